"""Who is in command: a team takes it, it is announced, and it is transferred."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings
from dispatch.rules import lengths
from dispatch.rules.statuses import Status
from dispatch.selectors.hands import concerned_with, receivers_of
from dispatch.selectors.requests import assigned_to
from dispatch.selectors.resources import commander_of
from dispatch.services.guards import check_fields, fresh_assignments, latest_of_tour, require_days
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.requests import require_ordering_center
from dispatch.services.travel import moment_of
from incidents.services import records
from incidents.services.editing import apply_changes
from office.data.writing import write
from office.models import User
from office.rules.text import counted
from office.rules.times import show_time
from office.selectors.area import gacc_center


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


def take_command(
    *, by: User | None, assignment_id: int, commander: str = "", happened_at: datetime | None = None
) -> Journal:
    """A team on scene takes over its incident. From a team that came before it, this is that team's transfer."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        require_days(by, assignment, *receivers_of(assignment))
        request, team = assignment.request, assignment.resource
        if not team.type.organization or assignment.status != Status.ON_SCENE:
            raise ValidationError(f"{team} is not a team on scene.")
        if assignment.command_passed_at:
            raise ValidationError(f"{team} has transferred command to {assignment.command_passed_to}.")
        at, commander = moment_of(assignment, happened_at), commander.strip() or commander_of(team)
        if outgoing := [each for each in incoming_teams(assignment) if each.pk < assignment.pk]:
            transfer = transfer_command(
                by=by, assignment_id=outgoing[-1].pk, to_team_id=team.pk, commander=commander, happened_at=at
            )
            done.warn(*transfer.warnings)
        _name_commander(done, request.incident_id, commander, team.type.organization, at)
        assignment.commander_told = commander
        assignment.save()
        under = "" if commander == team.name else f", under {commander}"
        done.record(request, Kind.NOTED, f"{team} takes command{under}.", at, tell=concerned_with(request))
        done.requests.append(request)
    return done


def _name_commander(done: Journal, incident_id: int, commander: str, organization: str, at: datetime) -> None:
    incident, facts = records.fresh(incident_id), {"commander": commander, "organization": organization}
    # Even a name that stays is marked as given now, since that is what answers the board's line.
    records.mark_local(incident, ["commander"], by=done.by)
    changes = {name: value for name, value in facts.items() if value != getattr(incident, name)}
    apply_changes(incident, changes, by=done.by, happened_at=at, reason="Transfer of command")


def announce_commander(
    *, by: User | None, incident_id: int, commander: str, happened_at: datetime | None = None
) -> int:
    """Record that assigned and incoming resources have heard. `commander` is the name that they were given."""
    with write():
        incident = records.fresh(incident_id)
        require_ordering_center(by, incident)
        if commander != incident.commander:
            raise ValidationError(
                f"The commander is now {incident.commander or 'not named'}, and not {commander}."
            )
        at = records.time_in_life(incident, happened_at)
        if (
            told := assigned_to([incident_id])
            .exclude(commander_told=commander)
            .update(commander_told=commander)
        ):
            text = f"{commander} is announced as commander to {counted(told, 'resource')}."
            records.log(incident, text, by=by, happened_at=at)
    return told
