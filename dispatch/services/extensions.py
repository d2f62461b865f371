"""Extending an assignment: the asking, each answer in its turn, and withdrawing it."""

from collections.abc import Collection
from datetime import date, datetime
from typing import TypedDict, Unpack

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.text import capfirst

from dispatch.models import Approval, Assignment, DispatchSettings, Extension
from dispatch.rules import lengths
from dispatch.rules.extensions import STEPS, Step
from dispatch.rules.lengths import STANDARD, Count
from dispatch.selectors.extensions import all_extensions, centers_at, may_answer, sits_at
from dispatch.selectors.hands import both_ends, concerned_with
from dispatch.selectors.tours import replacements_for
from dispatch.services.counting import recount
from dispatch.services.guards import check_fields, latest_of_tour, possible_dates, require_days, time_after
from dispatch.services.journal import Journal, Kind, journal
from office.data.writing import require, save
from office.models import User
from office.rules.roles import Action
from office.rules.text import as_sentence, listed
from office.rules.times import local_day, show_day, show_time, start_of
from office.selectors.area import gacc_center

State = Extension.State


class Terms(TypedDict, total=False):
    length: int | date  # a number of days, or the last of them
    days_off: Collection[date]  # with none, a long assignment takes the usual two
    reason: str
    justification: str
    asked_by: str


def ask_extension(
    *, by: User | None, assignment_id: int, happened_at: datetime | None = None, **terms: Unpack[Terms]
) -> tuple[Extension, Journal]:
    with journal(by) as done:
        assignment = latest_of_tour(assignment_id)
        require_days(by, assignment, *both_ends(assignment))
        tour, resource, settings = assignment.tour, assignment.resource, DispatchSettings.current()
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
        is_team = bool(resource.type.organization)
        extension = Extension(
            tour=tour,
            assignment=assignment,
            length_before=tour.length,
            days_off_inside=tour.days_off_inside,
            is_team=is_team,
            is_directed=settings.nicc_agrees if is_team else settings.mac_concurs,
            happened_at=time_after(happened_at, tour.began_at, tour.zone, what="its assignment began"),
            entered_by=by,
        )
        _set_terms(done, extension, count, {"length": lengths.LONGEST_WITHOUT_DAYS_OFF, **terms})
        said = (
            f"An extension of {resource} is asked, {_in_words(extension)}. {extension.get_reason_display()}."
        )
        _record(done, assignment, said, extension.happened_at)
        _pass_on(done, extension, assignment, extension.happened_at)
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


def _in_words(extension: Extension) -> str:
    through = f", through {show_day(extension.last_day)}" if extension.last_day else ""
    off = f", with {listed(map(show_day, extension.days_off))} off" if extension.days_off else ""
    return f"to {extension.length} days{through}{off}"


def _record(done: Journal, assignment: Assignment, text: str, at: datetime, *, is_news: bool = False) -> None:
    told = [*concerned_with(assignment.request), assignment.resource.home_center] if is_news else []
    done.record(assignment.request, Kind.COUNTED, text, at, tell=told)


def _fresh(extension_id: int) -> tuple[Extension, Assignment]:
    extension = all_extensions().get(pk=extension_id)
    assignment = latest_of_tour(extension.assignment_id)
    extension.tour = assignment.tour
    return extension, assignment


def _refuse_if_closed(extension: Extension, *allowed: str) -> None:
    if extension.state not in (State.WAITING, *allowed):
        raise ValidationError(f"This extension is {extension.state}.")
    if extension.state == State.APPROVED and extension.length != extension.tour.length:
        raise ValidationError("A later extension has taken its place.")


def update_extension(*, by: User | None, extension_id: int, **terms: Unpack[Terms]) -> Journal:
    """Once someone has agreed to it, only the days off and the justification can change."""
    with journal(by) as done:
        extension, assignment = _fresh(extension_id)
        require_days(by, assignment, *both_ends(assignment))
        before = {name: getattr(extension, name) for name in Terms.__annotations__}
        _refuse_if_closed(extension, State.APPROVED)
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
            said = f"The extension of {assignment.resource} is changed, {_in_words(extension)}.{was}"
            _record(done, assignment, said, timezone.now(), is_news="days_off" in changed)
            if extension.state == State.APPROVED:
                _lengthen(assignment, extension.length, extension.days_off_inside)
    return done


def answer_step(
    *,
    by: User | None,
    extension_id: int,
    step: str,
    name: str,
    way: str = Approval.Way.PHONE,
    agrees: bool = True,
    remark: str = "",
    length: int | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """`name` is who gave the answer, which `by` records.

    `step` is named so that a repeat takes no further one, and `length` so that nobody agrees to what they did not hear.
    """
    with journal(by) as done:
        extension, assignment = _fresh(extension_id)
        asked = STEPS[step]
        require_step(by, asked, assignment)
        _refuse_out_of_turn(extension, asked)
        if length not in (None, extension.length):
            raise ValidationError(
                f"It has been changed from {length} days, and is now {_in_words(extension)}. Ask them again."
            )
        if way == Approval.Way.IN_PERSON and not sits_at(by, asked.waits_on, assignment):
            raise ValidationError({"way": "For another center, record what you took by phone or in writing."})
        if not (agrees or remark.strip()):
            raise ValidationError({"remark": "Say why it is declined."})
        last_at = max(each.happened_at for each in (extension, *extension.approvals.all()))
        at = time_after(happened_at, last_at, extension.tour.zone, what="the step before it")
        approval = Approval(extension=extension, step=step, name=name.strip(), way=way, agrees=agrees)
        approval.remark, approval.happened_at, approval.entered_by = remark.strip(), at, by
        check_fields(approval)
        approval.save()
        how = f"{approval.name}, {approval.get_way_display().lower()}"
        said = f"Extension: {asked.who} {asked.verb if agrees else 'declines'} ({how})."
        _record(
            done,
            assignment,
            f"{said} {as_sentence(remark)}" if approval.remark else said,
            at,
            is_news=not agrees,
        )
        if agrees:
            _pass_on(done, *_fresh(extension_id), at)
        else:
            _close(extension, State.DECLINED, at, approval.remark)
    return done


def require_step(by: User | None, step: Step, assignment: Assignment) -> None:
    if not may_answer(by, step, assignment):
        require(by, Action.KEEP_DAYS, own_incident=True)
        desk = centers_at(step.waits_on, assignment)[0]
        raise PermissionDenied(f"The answer of {step.who} is for {desk} to record.")


def _refuse_out_of_turn(extension: Extension, asked: Step) -> None:
    if given := dict(extension.steps).get(asked):
        at = show_time(given.happened_at, extension.tour.zone)
        raise ValidationError(f"{capfirst(asked.who)} has answered already: {given.name}, {at}.")
    _refuse_if_closed(extension)
    if asked != extension.next_step:
        order = ", then ".join(step.who for step, _ in extension.steps)
        raise ValidationError(f"Next, {extension.next_step}. The order is {order}.")


def _pass_on(done: Journal, extension: Extension, assignment: Assignment, at: datetime) -> None:
    """To the next step's center. After the last, the tour is longer."""
    resource = assignment.resource
    if step := extension.next_step:
        news = f"The extension of {resource} to {extension.length} days waits on {step.who}"
        done.tell(centers_at(step.waits_on, assignment)[0], news, extension.get_absolute_url())
        return
    asked_on = local_day(extension.happened_at, extension.tour.zone)
    if gone := [day for day in extension.days_off if asked_on <= day < local_day(at, extension.tour.zone)]:
        done.warn(
            f"Days off that passed while it waited: {listed(map(show_day, gone))}. If they were not taken, change them."
        )
    _close(extension, State.APPROVED, at)
    _lengthen(assignment, extension.length, extension.days_off_inside)
    _record(done, assignment, f"{resource} is extended {_in_words(extension)}.", at, is_news=True)
    if extension.last_day and (assignment.tour.planned_last_day or date.max) < extension.last_day:
        done.warn(f"The release or travel home of {resource} is still planned before then. Change it.")
    if replacement := replacements_for([assignment]).get(assignment.tour_id):
        needed = show_time(replacement.needed_at, assignment.tour.zone)
        done.warn(f"{replacement} is to replace it, needed {needed}. Change that time, or cancel it.")


def _close(extension: Extension, state: State, at: datetime, note: str = "") -> None:
    extension.state, extension.closed_at, extension.closing_note = state, at, note
    check_fields(extension)
    extension.save()


def _lengthen(assignment: Assignment, length: int, days_off_inside: list[int]) -> None:
    assignment.tour.length, assignment.tour.days_off_inside = length, days_off_inside
    recount(assignment)


def withdraw_extension(*, by: User | None, extension_id: int, reason: str = "") -> Journal:
    """One that waits, or was approved in error. The length goes back to what it was."""
    with journal(by) as done:
        extension, assignment = _fresh(extension_id)
        require_days(by, assignment, *both_ends(assignment))
        _refuse_if_closed(extension, State.APPROVED)
        _running_count(assignment)
        was_approved, others = extension.state == State.APPROVED, assignment.tour.extensions
        if was_approved and others.filter(state=State.WAITING).exists():
            raise ValidationError("A further extension waits. Withdraw that one first.")
        _close(extension, State.WITHDRAWN, now := timezone.now(), reason.strip())
        if was_approved:
            earlier = others.filter(state=State.APPROVED).last()
            _lengthen(assignment, extension.length_before, earlier.days_off_inside if earlier else [])
        said = f"The extension of {assignment.resource} to {extension.length} days is withdrawn."
        _record(
            done, assignment, f"{said} {as_sentence(reason)}" if reason.strip() else said, now, is_news=True
        )
    return done


def set_directions(
    *, by: User | None, mac_concurs: bool | None = None, nicc_agrees: bool | None = None
) -> Journal:
    """Whether the MAC group and NICC have asked for a say. It holds at once for the extensions that wait."""
    require(by, Action.KEEP_DAYS, gacc_center())
    with journal(by) as done:
        settings = DispatchSettings.current()
        was = (settings.mac_concurs, settings.nicc_agrees)
        now = (was[0] if mac_concurs is None else mac_concurs, was[1] if nicc_agrees is None else nicc_agrees)
        if now == was:
            return done
        settings.pk, (settings.mac_concurs, settings.nicc_agrees) = 1, now
        save(settings, by=by, reason="Directions on extensions")
        for pk in Extension.objects.filter(state=State.WAITING).values_list("pk", flat=True):
            extension, assignment = _fresh(pk)
            waited_on, extension.is_directed = extension.next_step, now[extension.is_team]
            extension.save()
            if extension.next_step != waited_on:
                _pass_on(done, extension, assignment, timezone.now())
    return done
