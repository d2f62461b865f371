"""An extension's way through those who must agree to it: each answer in its turn, and what the last one does."""

from collections.abc import Mapping
from datetime import date, datetime

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone
from django.utils.text import capfirst

from dispatch.models import Approval, Assignment, DispatchSettings, Extension
from dispatch.rules.extensions import STEPS, Step
from dispatch.selectors.extensions import all_extensions, centers_at, may_answer, sits_at
from dispatch.selectors.hands import concerned_with
from dispatch.selectors.tours import replacements_for
from dispatch.services.counting import recount
from dispatch.services.guards import check_fields, latest_of_tour, time_after
from dispatch.services.journal import Journal, Kind, journal
from office.data.writing import require, save
from office.models import User
from office.rules.roles import Action
from office.rules.text import as_sentence, listed
from office.rules.times import local_day, show_day, show_time
from office.selectors.area import gacc_center

State = Extension.State


def put_on_trail(
    done: Journal, assignment: Assignment, text: str, at: datetime, *, is_news: bool = False
) -> None:
    told = [*concerned_with(assignment.request), assignment.resource.home_center] if is_news else []
    done.record(assignment.request, Kind.COUNTED, text, at, tell=told)


def fresh_extension(extension_id: int) -> tuple[Extension, Assignment]:
    extension = all_extensions().get(pk=extension_id)
    assignment = latest_of_tour(extension.assignment_id)
    extension.tour = assignment.tour
    return extension, assignment


def refuse_if_closed(extension: Extension, *allowed: str) -> None:
    if extension.state not in (State.WAITING, *allowed):
        raise ValidationError(f"This extension is {extension.state}.")
    if extension.state == State.APPROVED and extension.length != extension.tour.length:
        raise ValidationError("A later extension has taken its place.")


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
    signed: Mapping[str, str] | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """`name` is who gave the answer, which `by` records. `signed` has the names under later steps of a written form.

    `step` is named so that a repeat takes no further one, and `length` so that nobody agrees to what they did not hear.
    """
    with journal(by) as done:
        extension, assignment = fresh_extension(extension_id)
        _require_turn(by, extension, assignment, STEPS[step])
        if length not in (None, extension.length):
            raise ValidationError(
                f"It has been changed from {length} days, and is now {extension.in_words}. Ask them again."
            )
        if way == Approval.Way.IN_PERSON and not sits_at(by, STEPS[step].waits_on, assignment):
            raise ValidationError({"way": "For another center, record what you took by phone or in writing."})
        if not (agrees or remark.strip()):
            raise ValidationError({"remark": "Say why it is declined."})
        if signed and not agrees:
            raise ValidationError({"agrees": "A no ends the extension, so nobody signs after it."})
        last_at = max(each.happened_at for each in (extension, *extension.approvals.all()))
        at = time_after(happened_at, last_at, extension.tour.zone, what="the step before it")
        answer = Approval(step=step, name=name, way=way, agrees=agrees, remark=remark.strip(), happened_at=at)
        _keep_answer(done, extension, assignment, answer)
        if agrees:
            take_signatures(done, extension_id, signed or {}, at)
        else:
            close_extension(extension, State.DECLINED, at, answer.remark)
    return done


def take_signatures(done: Journal, extension_id: int, signed: Mapping[str, str], at: datetime) -> None:
    """Each name is a yes in writing. Only the center whose turn comes after them all is told that it waits."""
    extension, assignment = fresh_extension(extension_id)
    turns = [step.key for step, _ in extension.steps]
    if strays := [STEPS[key].who for key in signed if key not in turns]:
        raise ValidationError(f"This extension takes no answer from {listed(strays)}.")
    for key in sorted(signed, key=turns.index):
        _require_turn(done.by, extension, assignment, STEPS[key])
        answer = Approval(step=key, name=signed[key], way=Approval.Way.IN_WRITING, happened_at=at)
        _keep_answer(done, extension, assignment, answer)
        extension, assignment = fresh_extension(extension_id)
    _pass_on(done, extension, assignment, at)


def _keep_answer(done: Journal, extension: Extension, assignment: Assignment, answer: Approval) -> None:
    answer.extension, answer.name, answer.entered_by = extension, answer.name.strip(), done.by
    check_fields(answer)
    answer.save()
    asked, how = STEPS[answer.step], f"{answer.name}, {answer.get_way_display().lower()}"
    said = f"Extension: {asked.who} {asked.verb if answer.agrees else 'declines'} ({how})."
    if answer.remark:
        said += f" {as_sentence(answer.remark)}"
    put_on_trail(done, assignment, said, answer.happened_at, is_news=not answer.agrees)


def require_step(by: User | None, step: Step, assignment: Assignment) -> None:
    if not may_answer(by, step, assignment):
        require(by, Action.KEEP_DAYS, own_incident=True)
        desk = centers_at(step.waits_on, assignment)[0]
        raise PermissionDenied(f"The answer of {step.who} is for {desk} to record.")


def _require_turn(by: User | None, extension: Extension, assignment: Assignment, asked: Step) -> None:
    require_step(by, asked, assignment)
    if given := dict(extension.steps).get(asked):
        at = show_time(given.happened_at, extension.tour.zone)
        raise ValidationError(f"{capfirst(asked.who)} has answered already: {given.name}, {at}.")
    refuse_if_closed(extension)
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
    close_extension(extension, State.APPROVED, at)
    lengthen(assignment, extension.length, extension.days_off_inside)
    put_on_trail(done, assignment, f"{resource} is extended {extension.in_words}.", at, is_news=True)
    if extension.last_day and (assignment.tour.planned_last_day or date.max) < extension.last_day:
        done.warn(f"The release or travel home of {resource} is still planned before then. Change it.")
    if replacement := replacements_for([assignment]).get(assignment.tour_id):
        needed = show_time(replacement.needed_at, assignment.tour.zone)
        done.warn(f"{replacement} is to replace it, needed {needed}. Change that time, or cancel it.")


def close_extension(extension: Extension, state: State, at: datetime, note: str = "") -> None:
    extension.state, extension.closed_at, extension.closing_note = state, at, note
    check_fields(extension)
    extension.save()


def lengthen(assignment: Assignment, length: int, days_off_inside: list[int]) -> None:
    assignment.tour.length, assignment.tour.days_off_inside = length, days_off_inside
    recount(assignment)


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
            extension, assignment = fresh_extension(pk)
            waited_on, extension.is_directed = extension.next_step, now[extension.is_team]
            extension.save()
            if extension.next_step != waited_on:
                _pass_on(done, extension, assignment, timezone.now())
    return done
