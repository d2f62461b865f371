"""Hours worked, and the justification of those that break the work/rest ratio."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import TypedDict, Unpack

from django.core.exceptions import PermissionDenied, ValidationError
from django.db.models import Q

from dispatch.models import Catalog, Resource, Shift
from dispatch.rules.lengths import MOST_DAYS_OFF
from dispatch.rules.work_rest import DAY, faults
from dispatch.selectors.hands import may_keep_days
from dispatch.selectors.shifts import all_shifts, assignment_during, centers_for_shift, home_stretches
from dispatch.services.guards import check_fields, fresh_resource
from dispatch.services.journal import Journal, journal
from office.data.writing import require, save, time_gone_by
from office.models import User
from office.rules.roles import Action, Role
from office.rules.times import at_wall_time, local_day, show_day, show_time

LONGEST_ENTRY = timedelta(hours=72)
MOST_DAYS_AT_ONCE = 31
_JUSTIFICATION = {
    "justified_by": "Name the incident commander or agency administrator who justifies it.",
    "justification": "Say why the hours were needed.",
    "mitigation": "Work/rest: a justification must say what was done against fatigue.",
}


class Hours(TypedDict, total=False):
    began_at: datetime
    ended_at: datetime
    member_id: int | None  # None is the whole resource
    is_for_pilots: bool
    justified_by: str
    justification: str
    mitigation: str


def record_shift(
    *, by: User | None, resource_id: int, days: int = 1, **hours: Unpack[Hours]
) -> tuple[list[Shift], Journal]:
    """The same hours on each of `days` days, from the one given. A shift is never refused for its length."""
    with journal(by) as done:
        resource = fresh_resource(resource_id)
        made: list[Shift] = []
        if not 1 <= days <= MOST_DAYS_AT_ONCE:
            raise ValidationError({"days": f"Record 1 to {MOST_DAYS_AT_ONCE} days at once."})
        for number in range(days):
            shift = Shift(resource=resource, **hours)
            if number:
                ends = (each.astimezone(made[0].zone) for each in (shift.began_at, shift.ended_at))
                shift.began_at, shift.ended_at = (
                    at_wall_time(each.date() + number * DAY, each.time(), made[0].zone) for each in ends
                )
            _store(by, shift, "Shift recorded", ahead="days" if number else "ended_at")
            made.append(shift)
        _review(done, resource, made[0].began_at, made[-1].ended_at)
    return list(all_shifts().filter(pk__in=[each.pk for each in made]).reverse()), done


def update_shift(*, by: User | None, shift_id: int, **changes: Unpack[Hours]) -> Journal:
    with journal(by) as done:
        shift = _fresh(by, shift_id)
        if any(getattr(shift, name) != value for name, value in changes.items()):
            was = shift.work
            for name, value in changes.items():
                setattr(shift, name, value)
            _store(by, shift, "Shift justified" if "justified_by" in changes else "Shift changed")
            _review(
                done, shift.resource, min(was.began_at, shift.began_at), max(was.ended_at, shift.ended_at)
            )
    return done


def justify_shifts(*, by: User | None, shift_ids: Iterable[int], **why: Unpack[Hours]) -> Journal:
    """One justification for a run of days."""
    with journal(by) as done:
        for shift_id in shift_ids:
            shift = _fresh(by, shift_id)
            if any(getattr(shift, name) != text for name, text in why.items()):
                vars(shift).update(why)
                _store(by, shift, "Shift justified")
    return done


def remove_shift(*, by: User | None, shift_id: int) -> Journal:
    """The resource's history keeps what it said."""
    with journal(by) as done:
        shift = _fresh(by, shift_id)
        vars(shift).update(
            _history_user=by, _change_reason=f"Shift removed: {show_time(shift.began_at, shift.zone)}"
        )
        shift.delete()
        _review(done, shift.resource, shift.began_at, shift.ended_at)
    return done


def require_shifts(by: User | None, shift: Shift) -> None:
    centers = centers_for_shift(shift.resource, shift.assignment)
    if not may_keep_days(by, shift.assignment, *centers):
        require(by, Action.KEEP_DAYS, centers[0])


def _fresh(by: User | None, shift_id: int) -> Shift:
    if not (shift := all_shifts().filter(pk=shift_id).first()):
        raise ValidationError("That shift has been removed.")
    require_shifts(by, shift)
    return shift


def _store(by: User | None, shift: Shift, reason: str, *, ahead: str = "ended_at") -> None:
    resource = shift.resource
    shift.assignment = assignment_during(resource, *sorted((shift.began_at, shift.ended_at)))
    began = show_time(shift.began_at, shift.zone)
    if by and by.role == Role.INCIDENT_TEAM and not shift.assignment:
        raise PermissionDenied(
            f"{resource} was on no incident at {began}, so that shift is for its center to record."
        )
    require_shifts(by, shift)
    if shift.hours <= timedelta():
        raise ValidationError(
            {"ended_at": f"It must end after it began, {began}. Give its day, like 7/22 0600."}
        )
    if shift.hours > LONGEST_ENTRY:
        raise ValidationError({"ended_at": f"That is over 72 hours after it began, {began}. Check the day."})
    time_gone_by(shift.ended_at, shift.zone, field=ahead)
    if shift.member_id and not resource.roster.filter(pk=shift.member_id).exists():
        raise ValidationError({"member": f"Choose someone on the roster of {resource}."})
    if shift.member and shift.member.is_pilot:
        shift.is_for_pilots = True
    elif shift.is_for_pilots and resource.type.catalog != Catalog.AIRCRAFT:
        raise ValidationError({"is_for_pilots": f"{resource} is no aircraft."})
    for name in _JUSTIFICATION:
        setattr(shift, name, getattr(shift, name).strip())
    if (
        0
        < len(lacking := [name for name in _JUSTIFICATION if not getattr(shift, name)])
        < len(_JUSTIFICATION)
    ):
        raise ValidationError({name: _JUSTIFICATION[name] for name in lacking})
    check_fields(shift)
    theirs = Q(member=None) | Q(member=shift.member_id) if shift.member_id else Q()
    others = resource.shifts.filter(theirs, is_for_pilots=shift.is_for_pilots).exclude(pk=shift.pk)
    if other := others.filter(began_at__lt=shift.ended_at, ended_at__gt=shift.began_at).first():
        hours = f"{show_time(other.began_at, shift.zone)} to {show_time(other.ended_at, shift.zone)}"
        raise ValidationError(
            {"began_at": f"{other} has a shift from {hours}. Record only the hours beyond it."}
        )
    save(shift, by=by, reason=reason)


def _mandatory_days_off(resource: Resource, since: datetime, until: datetime) -> set[date]:
    days: set[date] = set()
    for tour in resource.tours.filter(began_at__lt=until).exclude(ended_at__lt=since - MOST_DAYS_OFF * DAY):
        if count := tour.count:
            days.update(day for day in count.dates_off_inside if day <= (count.worked_through or day))
            days.update(count.dates_off if count.is_home else ())
    return days


def _review(done: Journal, resource: Resource, since: datetime, until: datetime) -> None:
    """A shift bears on those that follow it. A person's hours are the resource's and their own together."""
    around = (since - 3 * LONGEST_ENTRY, until + LONGEST_ENTRY)
    shifts = list(all_shifts().filter(resource=resource, began_at__range=around).reverse())
    counted = [each for each in shifts if not each.is_for_pilots]
    found: dict[Shift, list[str]] = {each: [] for each in shifts}
    for member in dict.fromkeys([None, *(each.member for each in counted)]):
        theirs = {each.work: each for each in counted if each.member in (None, member)}
        for work, texts in faults(theirs).items():
            shift = theirs[work]
            whose = f" ({member})" if member != shift.member else ""
            found[shift] += [f"{text}{whose}" for text in texts if text not in found[shift]]
    off, owed = _mandatory_days_off(resource, *around), []
    for shift, texts in found.items():
        if not shift.is_for_pilots and local_day(shift.began_at, shift.zone) in off:
            texts.append("It falls on a mandatory day off")
        if shift.began_at >= since and (fault := ". ".join(texts)[:400]) != shift.fault:
            Shift.objects.filter(pk=shift.pk).update(fault=fault)
            began = show_time(shift.began_at, shift.zone)
            if fault and shift.justified_by and shift.fault:
                done.warn(
                    f"Work/rest, {began}: {fault}. Its justification was given for other hours. Check it."
                )
            elif fault and not shift.justified_by:
                owed.append(f"Work/rest, {began}: {fault}. It needs a justification")
    if owed:
        done.warn(f"{owed[0]}, and so do {len(owed) - 1} more." if len(owed) > 2 else f"{'. '.join(owed)}.")
    for stretch in home_stretches(until, resource):
        if stretch.is_broken:
            done.warn(
                f"Home unit: {stretch} has had fewer than 2 days off in the {stretch.period} "
                f"through {show_day(stretch.today)}."
            )
