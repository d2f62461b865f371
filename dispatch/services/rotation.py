"""A team's turn: the order of the rotation, and NMAC's exception to its seven days."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import ResourceType, RotationOrder
from dispatch.rules import lengths
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.rotation import ROTATING, rotation_of
from dispatch.services.guards import check_fields, latest_of_tour, possible_dates
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.resting import rest_anew
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import as_sentence, listed
from office.rules.times import show_day
from office.selectors.area import gacc_center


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
