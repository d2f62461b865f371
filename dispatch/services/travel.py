"""Travel legs, and the steps that a resource calls in on its way."""

from collections.abc import Collection
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, TravelLeg
from dispatch.rules.lengths import USUAL_TRIP_HOME
from dispatch.rules.statuses import Status
from dispatch.rules.travel import FURTHEST_AHEAD, LONGEST_LEG, runs_into_the_night
from dispatch.selectors.hands import both_ends
from dispatch.services.counting import presume_arrival, recount
from dispatch.services.guards import check_fields, fresh_assignments, refuse_if_ended, require_any, time_after
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.resting import come_home
from dispatch.services.statuses import set_status
from office.models import User
from office.rules.times import show_time

_STAMPS = {Status.EN_ROUTE: "departed_at", Status.ON_SCENE: "arrived_at", Status.IN_QUARTERS: "ended_at"}


def record_step(
    *,
    by: User | None,
    assignment_id: int,
    status: str,
    along: Collection[int] = (),
    happened_at: datetime | None = None,
) -> Journal:
    """En route, on scene, or back in quarters, for it and for all or none of those `along` with it.

    A repeat changes nothing.
    """
    with journal(by) as done:
        for pk in dict.fromkeys((assignment_id, *along)):
            [assignment] = fresh_assignments([pk])
            require_any(by, *both_ends(assignment))
            done.requests.append(assignment.request)
            if status != assignment.status:
                _call_in(done, assignment, status, happened_at)
    return done


def _call_in(done: Journal, assignment: Assignment, status: str, happened_at: datetime | None) -> None:
    refuse_if_ended(assignment)
    if status not in assignment.next_steps:
        now = assignment.resource.get_status_display().lower()
        following = " or ".join(step.label.lower() for step in assignment.next_steps) or "its release"
        raise ValidationError({"status": f"{assignment.resource} is {now}. Next comes {following}."})
    at = moment_of(assignment, happened_at)
    if not happened_at:  # one click may be catching up on a step of days ago
        presume_arrival(done, assignment, at)
        done.warn(_home_at_last(assignment, at))
    take_step(done, assignment, Status(status), at)


def _home_at_last(assignment: Assignment, at: datetime) -> str:
    count = assignment.tour.count
    if not (
        count and count.days_off and assignment.released_at and at - assignment.released_at > USUAL_TRIP_HOME
    ):
        return ""
    return (
        f"The days off of {assignment.resource} count from today. If it was home earlier, correct its dates."
    )


def moment_of(assignment: Assignment, typed: datetime | None) -> datetime:
    zone = assignment.request.incident.center.zone
    return time_after(typed, assignment.last_step_at, zone, what=f"the last step of {assignment.resource}")


def take_step(done: Journal, assignment: Assignment, status: Status, at: datetime) -> None:
    setattr(assignment, _STAMPS[status], at)
    assignment.save()
    recount(assignment)
    done.record(assignment.request, Kind.MOVED, f"{assignment.resource} is {status.label.lower()}.", at)
    if status == Status.IN_QUARTERS:
        come_home(done, assignment, at)
    else:
        set_status(done, assignment.resource, status, at, assignment=assignment)


def usual_leg(assignment: Assignment, *, is_homeward: bool | None = None) -> dict[str, Any]:
    """Between its station and the fire, each end on its own clock."""
    resource, request = assignment.resource, assignment.request
    is_homeward = (
        bool(assignment.released_at or assignment.arrived_at) if is_homeward is None else is_homeward
    )
    fire = (request.deliver_to[:120] or request.incident.public_name[:120], request.incident.center.time_zone)
    home = (resource.station or resource.outside_home or resource.center.town, resource.center.time_zone)
    if assignment.follows and not is_homeward:
        last = assignment.follows.request.incident
        home = (last.public_name[:120], last.center.time_zone)
    (origin, from_zone), (destination, to_zone) = (fire, home) if is_homeward else (home, fire)
    return {
        "is_homeward": is_homeward,
        "mode": TravelLeg.Mode.AIRCRAFT if resource.type.catalog == "A" else TravelLeg.Mode.GROUND,
        "origin": origin,
        "destination": destination,
        "etd_time_zone": from_zone,
        "eta_time_zone": to_zone,
    }


def add_trip(
    done: Journal, assignment: Assignment, *, etd: datetime | None, eta: datetime | None, at: datetime
) -> None:
    """The one leg that a fill or a release comes with."""
    if etd and not eta:
        raise ValidationError({"eta": "Give the ETA too."})
    if eta:
        _save_leg(
            done, TravelLeg(assignment=assignment, etd=etd or at, eta=eta, **usual_leg(assignment)), "Travel"
        )


def add_leg(*, by: User | None, assignment_id: int, **facts: Any) -> tuple[TravelLeg, Journal]:
    """`facts` are the leg's fields. Only the ETD and the ETA are needed."""
    with journal(by) as done:
        assignment = _under_way(by, assignment_id)
        usual = usual_leg(assignment, is_homeward=facts.get("is_homeward"))
        leg = TravelLeg(assignment=assignment, **usual | facts)
        _save_leg(done, leg, "Travel")
    return leg, done


def update_leg(*, by: User | None, leg_id: int, **changes: Any) -> tuple[TravelLeg, Journal]:
    with journal(by) as done:
        leg = _leg(by, leg_id)
        if any(getattr(leg, name) != value for name, value in changes.items()):
            vars(leg).update(changes)
            _save_leg(done, leg, "Travel changed")
    return leg, done


def remove_leg(*, by: User | None, leg_id: int) -> Journal:
    """The trail keeps what it said."""
    with journal(by) as done:
        leg = _leg(by, leg_id)
        done.record(leg.assignment.request, Kind.NOTED, f"Travel removed: {_in_words(leg)}.", timezone.now())
        leg.delete()
        recount(leg.assignment)
    return done


def _leg(by: User | None, leg_id: int) -> TravelLeg:
    if not (leg := TravelLeg.objects.filter(pk=leg_id).first()):
        raise ValidationError("That leg has been removed.")
    leg.assignment = _under_way(by, leg.assignment_id)
    return leg


def _under_way(by: User | None, assignment_id: int) -> Assignment:
    [assignment] = fresh_assignments([assignment_id])
    require_any(by, *both_ends(assignment))
    refuse_if_ended(assignment)
    return assignment


def _save_leg(done: Journal, leg: TravelLeg, lead: str) -> None:
    check_fields(leg)
    leaves, request = show_time(leg.etd, leg.etd_zone), leg.assignment.request
    if leg.eta <= leg.etd:
        there = show_time(leg.etd, leg.eta_zone)
        both = leaves if there == leaves else f"{leaves}, which is {there}"
        raise ValidationError(
            {"eta": f"The ETA must come after the ETD, {both}. Give its day, like tomorrow 0900."}
        )
    if leg.eta - leg.etd > LONGEST_LEG:
        raise ValidationError(
            {"eta": f"That is over {LONGEST_LEG.days} days after the ETD, {leaves}. Check the day."}
        )
    if leg.etd > timezone.now() + FURTHEST_AHEAD:
        raise ValidationError(
            {"etd": f"{leaves} is over {FURTHEST_AHEAD.days} days from now. Check the day."}
        )
    leg.save()
    recount(leg.assignment)
    others = leg.assignment.legs.filter(is_homeward=leg.is_homeward).exclude(pk=leg.pk)
    if other := others.filter(etd__lt=leg.eta, eta__gt=leg.etd).first():
        done.warn(f"This overlaps another leg: {_in_words(other)}.")
    done.record(request, Kind.NOTED, f"{lead}: {_in_words(leg)}.", timezone.now())
    if drives_by_night(leg):
        done.warn(
            f"Night travel: {leg.assignment.resource} drives between 2200 and 0500. "
            "Avoid it, or agree the times with the ordering office."
        )
    if not leg.is_homeward and leg.eta > request.needed_at > request.happened_at:
        done.warn(
            f"{leg.assignment.resource} arrives after it is needed, {show_time(request.needed_at, leg.eta_zone)}."
        )


def drives_by_night(leg: TravelLeg) -> bool:
    is_urgent = not leg.is_homeward and (
        leg.assignment.request.is_initial_attack or leg.is_first_reinforcement
    )
    is_night = runs_into_the_night(leg.etd, leg.eta, from_zone=leg.etd_zone, to_zone=leg.eta_zone)
    return is_night and leg.mode == TravelLeg.Mode.GROUND and not is_urgent


def _in_words(leg: TravelLeg) -> str:
    times = f"ETD {show_time(leg.etd, leg.etd_zone)}, ETA {show_time(leg.eta, leg.eta_zone)}"
    return ", ".join(filter(None, (str(leg), leg.carrier, times)))
