"""A team's turn: the order of the rotation, its transfer of command, and NMAC's exception to its seven days."""

from collections.abc import Sequence
from datetime import date, datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings, ResourceType, RotationOrder
from dispatch.rules import lengths
from dispatch.selectors.hands import concerned_with, keepers_of, receivers_of
from dispatch.selectors.requests import assigned_to
from dispatch.selectors.resources import commander_of
from dispatch.selectors.rotation import ROTATING, rotation_of
from dispatch.services.guards import check_fields, latest_of_tour, possible_dates, require_days
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.resting import rest_anew
from dispatch.services.travel import moment_of
from incidents.services import records
from incidents.services.editing import apply_changes
from office.models import User
from office.rules.roles import Action
from office.rules.text import as_sentence, listed
from office.rules.times import show_day, show_time
from office.selectors.area import gacc_center
from office.writing import require, write


def set_rotation(
    *, by: User | None, type: ResourceType, teams: Sequence[int], reason: str = ""
) -> RotationOrder:
    """`teams` are ids, first up first. Any that are left out follow, in the order that they had."""
    require(by, Action.ORDER_RESOURCES, gacc_center())
    with write():
        if type.organization not in ROTATING:
            raise ValidationError({"type": f"{type} has no rotation."})
        standing = [team.pk for team in rotation_of(type).teams]
        if not teams or len({*teams}) < len(teams) or {*teams} - {*standing}:
            raise ValidationError({"teams": f"Give the area's own teams of the type {type.code}, each once."})
        order = RotationOrder(
            type=type, teams=list(dict.fromkeys([*teams, *standing])), reason=reason.strip()
        )
        order.happened_at, order.entered_by = timezone.now(), by
        check_fields(order)
        order.save()
    return order


def incoming_teams(assignment: Assignment) -> list[Assignment]:
    """The others on scene there."""
    there = assigned_to([assignment.request.incident_id]).filter(
        command_passed_at=None, arrived_at__isnull=False
    )
    return list(there.exclude(resource__type__organization="").exclude(pk=assignment.pk))


def transfer_command(
    *,
    by: User | None,
    assignment_id: int,
    to_team_id: int | None = None,
    commander: str = "",
    organization: str = "",
    happened_at: datetime | None = None,
) -> Journal:
    """From this team to another on the incident, or to a named commander. The incident follows."""
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        require_days(by, assignment, *receivers_of(assignment))
        request, team = assignment.request, assignment.resource
        done.requests.append(request)
        if not team.type.organization or assignment.released_at or not assignment.arrived_at:
            raise ValidationError(f"{team} is not a team on scene.")
        if assignment.command_passed_at:
            raise ValidationError(
                f"{team} has transferred command to {assignment.command_passed_to} already."
            )
        if to_team_id:
            incoming = next(
                (each for each in incoming_teams(assignment) if each.resource_id == to_team_id), None
            )
            if not incoming:
                raise ValidationError(
                    {"to_team": f"Choose another team that is on scene at {request.incident.name}."}
                )
            commander, organization = (
                commander.strip() or commander_of(incoming.resource),
                incoming.resource.type.organization,
            )
        elif not (commander.strip() and organization):
            lacking = "organization" if commander.strip() else "commander"
            raise ValidationError(
                {lacking: "Choose the team that takes command, or give a commander and their type."}
            )
        at = moment_of(assignment, happened_at)
        assignment.command_passed_at, assignment.command_passed_to = at, commander.strip()
        assignment.commander_before = request.incident.commander
        check_fields(assignment)
        assignment.save()
        said = f"{team} transfers command to {assignment.command_passed_to}."
        done.record(request, Kind.COUNTED, said, at, tell=[*concerned_with(request), gacc_center()])
        _warn_if_late(done, assignment, at)
        _put_in_command(done, assignment, assignment.command_passed_to, organization, at)
    return done


def undo_transfer(*, by: User | None, assignment_id: int) -> Journal:
    """One that was recorded in error. The team has command again, unless that has changed since."""
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        require_days(by, assignment, *receivers_of(assignment))
        request, team, went_to = assignment.request, assignment.resource, assignment.command_passed_to
        done.requests.append(request)
        if not assignment.command_passed_at or assignment.released_at:
            raise ValidationError(f"{team} has no transfer of command to undo.")
        assignment.command_passed_at, assignment.command_passed_to = None, ""
        assignment.save()
        said = f"The transfer of command to {went_to} was recorded in error."
        done.record(
            request, Kind.COUNTED, said, now := timezone.now(), tell=[*concerned_with(request), gacc_center()]
        )
        if request.incident.commander == went_to:
            _put_in_command(
                done,
                assignment,
                assignment.commander_before or commander_of(team),
                team.type.organization,
                now,
            )
    return done


def _put_in_command(
    done: Journal, assignment: Assignment, commander: str, organization: str, at: datetime
) -> None:
    incident = records.fresh(assignment.request.incident_id, as_it_stands=True)
    facts = {"commander": commander, "organization": organization}
    changes = {name: value for name, value in facts.items() if value != getattr(incident, name)}
    if changes and incident.is_open_to_change:
        saved = apply_changes(incident, changes, by=done.by, happened_at=at, reason="Transfer of command")
        done.warn(*saved.warnings)


def _warn_if_late(done: Journal, assignment: Assignment, at: datetime) -> None:
    """It has happened, so it is recorded whatever the day."""
    tour = assignment.tour
    if not (count := tour.count_at(at)):
        return
    latest = lengths.must_leave_by(count, tour.zone, worked_from=DispatchSettings.current().worked_from)
    if at > latest:
        done.warn(f"Length of assignment: command was to transfer by {show_time(latest, tour.zone)}.")
    elif count.day > count.length:
        done.warn(f"This is day {count.day}, so the team's travel home must begin today.")


def record_nmac_request(
    *, by: User | None, assignment_id: int, available_on: date | None, asked_by: str = "", reason: str = ""
) -> Journal:
    """That a CIMT be available before its seven days are over. With no date the request is taken back."""
    require(by, Action.ORDER_RESOURCES, gacc_center())
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        tour, team, count = assignment.tour, assignment.resource, assignment.tour.count
        done.requests.append(assignment.request)
        if not (count and count.has_seven_days):
            raise ValidationError(f"{team} has no seven days. Only a CIMT has them, after an assignment.")
        if available_on:
            given = {"asked_by": asked_by, "reason": reason}
            if lacking := [name for name, text in given.items() if not text.strip()]:
                raise ValidationError(dict.fromkeys(lacking, "A request needs who at NMAC made it, and why."))
            with possible_dates():
                lengths.check_nmac_day(count, available_on)
            if count.is_home and count.today and count.today > count.return_day:
                done.warn(
                    "The seven days have begun. NMAC asks within them only in exceptional circumstances."
                )
            if cut := [day for day in count.dates_off if day >= available_on]:
                done.warn(f"That cuts into the members' days off: {listed(map(show_day, cut))}.")
            text = f"{asked_by.strip()}: {as_sentence(reason)}"
            said = f"NMAC asks that {team} be available on {show_day(available_on)}. {text}"
        else:
            text, said = "", f"NMAC's request for {team} is taken back."
        if (available_on, text) != (tour.nmac_day, tour.nmac_request):
            tour.nmac_day, tour.nmac_request = available_on, text
            check_fields(tour)
            tour.save()
            done.record(assignment.request, Kind.COUNTED, said, timezone.now(), tell=keepers_of(team))
            rest_anew(done, assignment)
    return done
