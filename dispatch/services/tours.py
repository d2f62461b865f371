"""Correcting a tour's dates, a person's own day 1, and ordering a replacement."""

from dataclasses import replace
from datetime import date
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings, Extension, OwnFirstDay, RosterMember, Tour
from dispatch.rules import lengths
from dispatch.rules.lengths import DAY, STANDARD, Count
from dispatch.selectors.cautions import late_replacement
from dispatch.selectors.codes import code_to_carry
from dispatch.selectors.hands import both_ends, concerned_with, keepers_of
from dispatch.selectors.tours import replacements_for
from dispatch.services.counting import recount
from dispatch.services.guards import latest_of_tour, possible_dates, require_any
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.requests import Need, make_requests, require_ordering_center
from dispatch.services.resting import rest_anew
from incidents.services import records
from office.models import User
from office.rules.text import as_sentence, listed
from office.rules.times import local_day, show_day

# How far from its commitment a day 1 can lie. One from another area may come with days already worked.
EARLIEST_START, LATEST_START = 60 * DAY, 30 * DAY
_LABELS = {
    "first_day": "Day 1",
    "length": "Length",
    "worked_through": "Last day worked",
    "return_travel": "Return travel",
    "days_off": "Days off",
}


class Dates(TypedDict, total=False):
    """None gives a value back to the travel and status, or to the rule."""

    first_day: date | None
    length: int | None
    worked_through: date | None
    return_travel: date | None
    days_off: int | None


def dates_of(tour: Tour) -> Dates:
    """Those that can be corrected at this point of the tour."""
    dates: Dates = {"first_day": tour.first_day}
    if not (count := tour.count):
        return dates
    if tour.worked_through:
        dates["worked_through"] = tour.worked_through
    elif not tour.is_extended:
        dates["length"] = tour.length
    if tour.ended_at:
        dates["return_travel"] = tour.return_travel
    dates["days_off"] = count.days_off
    return dates


def correct_dates(*, by: User | None, assignment_id: int, reason: str, **changes: Unpack[Dates]) -> Journal:
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        require_any(by, *both_ends(assignment), *keepers_of(assignment.resource))
        done.requests.append(assignment.request)
        tour, before = assignment.tour, dict(dates_of(assignment.tour))
        was = tour.count
        with possible_dates():
            _apply(done, assignment, changes)
        after = dict(dates_of(tour))
        said = [
            f"{_LABELS[name]}: {_shown(before.get(name))} → {_shown(after.get(name))}."
            for name in changes
            if before.get(name) != after.get(name)
        ]
        if said:
            if not reason.strip():
                raise ValidationError({"reason": "Say why, for the record."})
            text = f"The dates of {assignment.resource} are corrected. {' '.join(said)} {as_sentence(reason)}"
            done.record(
                assignment.request,
                Kind.COUNTED,
                text,
                timezone.now(),
                tell=concerned_with(assignment.request),
            )
            rest_anew(done, assignment)
            done.warn(late_replacement(assignment))
            if was and (count := tour.count) and count.days_off < was.days_off and "days_off" not in changes:
                done.warn(
                    f"With {count.days_assigned} days it now has {count.days_off} days off, and not {was.days_off}."
                )
    return done


def _shown(value: object) -> str:
    return show_day(value) if isinstance(value, date) else "none" if value is None else str(value)


def _apply(done: Journal, assignment: Assignment, changes: Dates) -> None:
    tour, was_first = assignment.tour, assignment.tour.first_day
    if "first_day" in changes:
        _check_first_day(assignment, changes["first_day"])
    if "worked_through" in changes and not assignment.released_at:
        raise ValidationError({"worked_through": "It is not released yet. Release it, or plan its release."})
    if "return_travel" in changes and not assignment.ended_at:
        raise ValidationError({"return_travel": "It is not home yet. Add its travel home instead."})
    for name in ("first_day", "worked_through", "return_travel"):
        if name in changes:
            setattr(tour, name, day := changes.get(name))
            tour.fixed = sorted({*tour.fixed} - {name} | ({name} if day else set()))
    if "length" in changes:
        _set_length(tour, STANDARD if changes["length"] is None else changes["length"])
    _check_its_end(assignment, changes)
    recount(assignment)
    if was_first and tour.first_day and tour.first_day != was_first:
        _keep_days_off_where_they_are(tour, was_first, tour.first_day)
    if "days_off" in changes:
        if (days := changes["days_off"]) is not None:
            if not tour.count:
                raise ValidationError({"days_off": "It has no count. Give its day 1 too."})
            done.warn(lengths.check_days_off(tour.count, days))
        tour.days_off_given = days
        tour.save()


def _keep_days_off_where_they_are(tour: Tour, was_first: date, first_day: date) -> None:
    """They are kept by their numbers, which a new day 1 changes."""
    live = tour.extensions.filter(state__in=(Extension.State.WAITING, Extension.State.APPROVED))
    kept: list[Tour | Extension] = [tour, *live]
    for each in kept:
        days = [Count(was_first).date_of(number) for number in each.days_off_inside]
        if days:
            earliest = days[-1] - (min(each.length, lengths.LONGEST_WITHOUT_DAYS_OFF) - 1) * DAY
            fault = f"Its days off, {listed(map(show_day, days))}, would not fit."
            _within("first_day", first_day, earliest, days[0], fault)
            each.days_off_inside = [Count(first_day).number_of(day) for day in days]
        each.save()


def _check_first_day(assignment: Assignment, day: date | None) -> None:
    tour = assignment.tour
    if day is None:
        if assignment.follows_id or tour.extensions.exists():
            raise ValidationError({"first_day": "Its count has been carried on or extended. Give a date."})
        return
    began = local_day(tour.began_at, tour.zone)
    latest = tour.worked_through or max(began, local_day(timezone.now(), tour.zone)) + LATEST_START
    _within("first_day", day, began - EARLIEST_START, latest, "That is too far from this assignment.")


def _within(field: str, day: date, earliest: date, latest: date, fault: str) -> None:
    if not earliest <= day <= latest:
        nearest = show_day(min(max(day, earliest), latest))
        raise ValidationError({field: f"{fault} The nearest allowed date is {nearest}."})


def _set_length(tour: Tour, length: int) -> None:
    if length == tour.length:
        return
    if not tour.first_day:
        raise ValidationError({"length": "It has no count. Give its day 1 too."})
    if tour.extensions.filter(state__in=(Extension.State.WAITING, Extension.State.APPROVED)).exists():
        raise ValidationError({"length": "It has an extension. Withdraw that, or plan an earlier release."})
    if length > STANDARD:
        last = show_day(Count(tour.first_day).limit_day)
        raise ValidationError(
            {"length": f"Past {STANDARD} days it takes an extension. The nearest allowed last day is {last}."}
        )
    lengths.check_length(tour.first_day, length, lengths.Employer(tour.employer))
    tour.length = length


def _check_its_end(assignment: Assignment, changes: Dates) -> None:
    tour = assignment.tour
    start = tour.first_day or local_day(tour.began_at, tour.zone)
    today = max(local_day(timezone.now(), zone) for zone in (tour.zone, assignment.resource.center.zone))
    if last := changes.get("worked_through"):
        is_home = tour.return_travel and tour.ended_at and "return_travel" not in changes
        latest = tour.return_travel if is_home and tour.return_travel else today
        fault = "The last day worked lies between day 1 and its return travel, and not ahead."
        _within("worked_through", last, min(start, latest), latest, fault)
    if home := changes.get("return_travel"):
        lengths.check_return(tour.worked_through or start, home)
        _within("return_travel", home, home if home < today else today, today, "That is in the future.")


def set_own_first_day(*, by: User | None, member_id: int, first_day: date | None) -> Journal:
    """For a person who came with days already worked. With no date it follows from their joining again."""
    with journal(by) as done:
        member = RosterMember.objects.select_related("resource").get(pk=member_id)
        if not member.resource.assignment_id:
            require_any(by, *keepers_of(member.resource))
            raise ValidationError(f"{member.resource} is on no assignment.")
        assignment = latest_of_tour(member.resource.assignment_id)
        require_any(by, *both_ends(assignment))
        done.requests.append(assignment.request)
        if member.left_at or not (count := assignment.tour.count):
            raise ValidationError(f"{member} has no count on {assignment.resource}.")
        own = OwnFirstDay.objects.filter(tour=assignment.tour, member=member)
        if first_day == own.values_list("first_day", flat=True).first():
            return done
        own.delete()
        said = f"Day 1 of {member} follows from when they joined."
        if first_day:
            latest = max(count.first_day, count.today or count.first_day) + DAY
            _within(
                "first_day",
                first_day,
                count.first_day - EARLIEST_START,
                latest,
                "That is too far from this assignment.",
            )
            own.create(tour=assignment.tour, member=member, first_day=first_day)
            last = show_day(replace(count, first_day=first_day).limit_day)
            said = f"{member} has their own count: day 1 is {show_day(first_day)}, and the last day {last}."
        done.record(
            assignment.request, Kind.COUNTED, said, timezone.now(), tell=concerned_with(assignment.request)
        )
    return done


def order_replacement(*, by: User | None, assignment_id: int) -> Journal:
    """A request for the same type, needed when this one times out. A repeat orders no second one."""
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        old, resource, count = assignment.request, assignment.resource, assignment.tour.count
        center = require_ordering_center(by, old.incident)
        if standing := replacements_for([assignment]).get(assignment.tour_id):
            done.requests.append(standing)
            done.warn(f"{standing} is on order already, to replace {resource}.")
            return done
        if old.incident_id != Assignment.objects.get(pk=assignment_id).request.incident_id:
            raise ValidationError(f"{resource} has gone on to {old.incident.name}. Replace it from there.")
        if assignment.ended_at:
            raise ValidationError(f"{resource} is home. Order from the incident instead.")
        if not (count and count.last_day):
            raise ValidationError(
                f"{resource} has no last day. Plan its release, or order from the incident."
            )
        now, incident = timezone.now(), records.fresh(old.incident_id)
        needed_at = lengths.replacement_needed_at(
            count.last_day,
            assignment.tour.zone,
            shift_start=DispatchSettings.current().shift_start,
            is_team=bool(resource.type.organization),
        )
        need: Need = {
            "type": old.type,
            "description": old.description,
            "needed_at": max(needed_at, now),
            "deliver_to": old.deliver_to,
            "special_needs": f"Replaces {resource}, {old}, whose last work day is {show_day(count.last_day)}.",
            "is_initial_attack": False,
            "relieves": assignment.tour,
        }
        if code := code_to_carry(old):
            need["charge_code"] = code
        [new] = make_requests(done, incident, center, **need)
        done.record(old, Kind.COUNTED, f"Its replacement is {new}.", now)
    return done
