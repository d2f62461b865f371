"""Asking for an extension, changing its terms, and withdrawing it."""

from collections.abc import Collection, Mapping
from datetime import date, datetime
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, Extension
from dispatch.rules import lengths
from dispatch.rules.lengths import STANDARD, Count
from dispatch.selectors.extensions import is_directed
from dispatch.selectors.hands import both_ends
from dispatch.services.approvals import (
    State,
    close_extension,
    fresh_extension,
    lengthen,
    put_on_trail,
    refuse_if_closed,
    take_signatures,
)
from dispatch.services.guards import check_fields, latest_of_tour, possible_dates, require_days, time_after
from dispatch.services.journal import Journal, journal
from office.models import User
from office.rules.text import as_sentence, listed
from office.rules.times import local_day, show_day, start_of


class Terms(TypedDict, total=False):
    length: int | date  # a number of days, or the last of them
    days_off: Collection[date]  # with none, a long assignment takes the usual two
    reason: str
    justification: str
    asked_by: str


def ask_extension(
    *,
    by: User | None,
    assignment_id: int,
    signed: Mapping[str, str] | None = None,
    happened_at: datetime | None = None,
    **terms: Unpack[Terms],
) -> tuple[Extension, Journal]:
    """`signed` has the names on a form that came signed, by their steps."""
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        require_days(by, assignment, *both_ends(assignment))
        tour, resource = assignment.tour, assignment.resource
        count = _running_count(assignment)
        if waiting := tour.extensions.filter(state=State.WAITING).first():
            raise ValidationError(
                f"{resource} has one under way, to {waiting.length} days. Change or withdraw it."
            )
        if not (tour.has_limit or resource.roster.filter(left_at=None).exists()):
            raise ValidationError(f"{resource} has no limit to extend.")
        if not count.can_be_extended:
            last = f"The nearest allowed last day is {show_day(count.limit_day)}, which it has."
            raise ValidationError(
                {"length": f"Length of assignment: it may not exceed {lengths.LONGEST} days. {last}"}
            )
        extension = Extension(
            tour=tour,
            assignment=assignment,
            length_before=tour.length,
            days_off_inside=tour.days_off_inside,
            is_team=bool(resource.type.organization),
            is_directed=is_directed(assignment),
            happened_at=time_after(happened_at, tour.began_at, tour.zone, what="its assignment began"),
            entered_by=by,
        )
        _set_terms(done, extension, count, {"length": lengths.LONGEST_WITHOUT_DAYS_OFF, **terms})
        said = f"An extension of {resource} is asked, {extension.in_words}. {extension.get_reason_display()}."
        put_on_trail(done, assignment, said, extension.happened_at)
        take_signatures(done, extension.pk, signed or {}, extension.happened_at)
        extension.refresh_from_db()
    return extension, done


def _running_count(assignment: Assignment) -> Count:
    if assignment.released_at:
        raise ValidationError(f"{assignment.resource} is released.")
    if not (count := assignment.tour.count):
        raise ValidationError(f"{assignment.resource} is on initial attack at home, which has no count.")
    return count


def _set_terms(done: Journal, extension: Extension, count: Count, terms: Terms) -> None:
    length = terms.get("length", extension.length)
    length = count.number_of(length) if isinstance(length, date) else length
    if length <= (shortest := max(extension.length_before, STANDARD)):
        nearest = (
            f"The nearest allowed last day is {show_day(count.date_of(shortest + 1))}, day {shortest + 1}."
        )
        said = f"An extension goes past day {shortest}. {nearest}"
        if extension.length_before < length:
            said = f"Up to {STANDARD} days takes no extension. Correct its dates instead. {nearest}"
        raise ValidationError({"length": said})
    kept = [count.date_of(number) for number in extension.days_off_inside if number <= length]
    if extension.pk and length <= lengths.LONGEST_WITHOUT_DAYS_OFF < extension.length:
        kept = []  # it no longer needs them
    days = terms.get("days_off", kept) or lengths.usual_days_off_inside(count.first_day, length, count.today)
    with possible_dates():
        done.warn(lengths.check_length(count.first_day, length, count.employer))
        extension.days_off_inside = list(lengths.days_off_inside(count.first_day, length, days))
    extension.length = length
    _check_days_gone_by(done, extension, [day for day in extension.days_off if day not in kept])
    for name in ("reason", "justification", "asked_by"):
        setattr(extension, name, str(terms.get(name, getattr(extension, name))).strip())
    check_fields(extension)
    extension.save()


def _check_days_gone_by(done: Journal, extension: Extension, days_off: list[date]) -> None:
    """A day off that has passed counts only if it was taken."""
    tour = extension.tour
    if not (gone := [day for day in days_off if day < local_day(timezone.now(), tour.zone)]):
        return
    shifts = tour.resource.shifts.filter(
        member=None, is_for_pilots=False, began_at__gte=start_of(gone[0], tour.zone)
    )
    if worked := sorted({local_day(each.began_at, tour.zone) for each in shifts} & {*gone}):
        raise ValidationError(
            {"days_off": f"It has a shift on {listed(map(show_day, worked))}. Choose other days off."}
        )
    done.warn(
        f"Days off that have passed: {listed(map(show_day, gone))}. If they were not taken, change them."
    )


def update_extension(*, by: User | None, extension_id: int, **terms: Unpack[Terms]) -> Journal:
    """Once someone has agreed to it, only the days off and the justification can change."""
    with journal(by) as done:
        extension, assignment = fresh_extension(extension_id)
        require_days(by, assignment, *both_ends(assignment))
        before = {name: getattr(extension, name) for name in Terms.__annotations__}
        refuse_if_closed(extension, State.APPROVED)
        _set_terms(done, extension, _running_count(assignment), terms)
        changed = [name for name, value in before.items() if getattr(extension, name) != value]
        if extension.approvals.all() and (
            agreed := [name for name in changed if name in ("length", "reason")]
        ):
            raise ValidationError(
                {agreed[0]: "People have agreed to this as it was. Withdraw it, and ask anew."}
            )
        if changed:
            texts = [name for name in changed if before[name] and isinstance(before[name], str)]
            was = "".join(f" Its {name.replace('_', ' ')} was: {as_sentence(before[name])}" for name in texts)
            said = f"The extension of {assignment.resource} is changed, {extension.in_words}.{was}"
            put_on_trail(done, assignment, said, timezone.now(), is_news="days_off" in changed)
            if extension.state == State.APPROVED:
                lengthen(assignment, extension.length, extension.days_off_inside)
    return done


def withdraw_extension(*, by: User | None, extension_id: int, reason: str = "") -> Journal:
    """One that waits, or was approved in error. The length goes back to what it was."""
    with journal(by) as done:
        extension, assignment = fresh_extension(extension_id)
        require_days(by, assignment, *both_ends(assignment))
        refuse_if_closed(extension, State.APPROVED)
        _running_count(assignment)
        was_approved, others = extension.state == State.APPROVED, assignment.tour.extensions
        if was_approved and others.filter(state=State.WAITING).exists():
            raise ValidationError("A further extension waits. Withdraw that one first.")
        close_extension(extension, State.WITHDRAWN, now := timezone.now(), reason.strip())
        if was_approved:
            earlier = others.filter(state=State.APPROVED).last()
            lengthen(assignment, extension.length_before, earlier.days_off_inside if earlier else [])
        said = f"The extension of {assignment.resource} to {extension.length} days is withdrawn."
        put_on_trail(
            done, assignment, f"{said} {as_sentence(reason)}" if reason.strip() else said, now, is_news=True
        )
    return done
