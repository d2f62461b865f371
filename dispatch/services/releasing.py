"""Releasing resources, giving notice of it, and cancelling requests."""

from collections.abc import Collection
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings, Notice, ResourceRequest
from dispatch.rules.clocks import short_notice
from dispatch.rules.statuses import Status
from dispatch.selectors.cautions import late_release, late_replacement, one_day_short
from dispatch.selectors.hands import concerned_with, orderers_of, receivers_of
from dispatch.selectors.requests import assignment_of, with_subordinates
from dispatch.services.counting import drop_waiting_extension, presume_arrival, recount
from dispatch.services.guards import (
    fresh_assignments,
    fresh_request,
    refuse_unless_open,
    require_any,
    step_time,
)
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.notices import give_notice
from dispatch.services.statuses import set_status
from dispatch.services.teams import team_goes
from dispatch.services.travel import add_trip, moment_of
from office.models import LevelChange, User
from office.rules.text import as_sentence
from office.rules.times import show_time
from office.selectors.area import gacc_center
from office.selectors.levels import level_in_force

State = ResourceRequest.State


def notice_needed(at: datetime) -> timedelta | None:
    """Before an out-of-area resource is released, at the level in force."""
    settings, level = DispatchSettings.current(), level_in_force(LevelChange.Scope.AREA, at)
    is_needed = level and level.level >= settings.release_notice_from_level
    return timedelta(hours=settings.release_notice_hours) if is_needed else None


def release_warning(assignment: Assignment, leaves_at: datetime, needed: timedelta | None) -> str:
    if not (needed and assignment.resource.other_gacc and assignment.request.incident.in_area):
        return ""
    told_at = assignment.release_told_at or min(timezone.now(), leaves_at)
    short = short_notice(told_at=told_at, leaves_at=leaves_at, needed=needed)
    return short and f"{assignment.resource} is from another area. At this preparedness level {short}."


def release_resources(
    *,
    by: User | None,
    assignment_ids: Collection[int] = (),
    cancel_request_ids: Collection[int] = (),
    eta: datetime | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """Those released already are passed over, so that a repeat is safe. `eta` is their time home."""
    with journal(by) as done:
        for assignment in (
            fresh_assignments(assignment_ids) if assignment_ids or not cancel_request_ids else ()
        ):
            require_any(by, *receivers_of(assignment))
            done.requests.append(assignment.request)
            if assignment.released_at:
                done.warn(f"{assignment.resource} had left {assignment.request} already.")
            else:
                release(done, assignment, eta=eta, happened_at=happened_at)
        for request in map(fresh_request, cancel_request_ids):
            require_any(by, *orderers_of(request))
            if request.is_open:
                _cancel(done, request, "Cancelled.", step_time(request, None))
            elif request.state == State.FILLED:
                done.warn(
                    f"{request} has been filled meanwhile, with {request.filled_with}. Release that too."
                )
    return done


def release(
    done: Journal, assignment: Assignment, *, eta: datetime | None, happened_at: datetime | None
) -> None:
    """The caller has checked permission."""
    at = moment_of(assignment, happened_at)
    done.warn(release_warning(assignment, at, notice_needed(at)))
    let_go(done, assignment, at, state=State.RELEASED, said=f"{assignment.resource} is released.")
    if not assignment.ended_at:
        add_trip(done, assignment, etd=None, eta=eta, at=at)


def let_go(done: Journal, assignment: Assignment, at: datetime, *, state: State, said: str) -> None:
    """One that never left is available at once."""
    presume_arrival(done, assignment, at)
    count = assignment.tour.count_at(at)
    has_worked = count is not None and count.day > 0 and not assignment.tour.is_expected
    request, never_left = assignment.request, assignment.status == Status.COMMITTED and not has_worked
    assignment.released_at, assignment.ended_at = at, at if never_left else None
    assignment.save()
    request.state, request.stands_since = state, at
    request.save()
    recount(assignment)
    done.warn(one_day_short(assignment, at))
    status = Status.AVAILABLE if never_left else Status.RETURNING
    set_status(done, assignment.resource, status, at, assignment=assignment)
    kind = Kind.RELEASED if state == State.RELEASED else Kind.CANCELLED
    # The GACC may want it elsewhere.
    done.record(request, kind, said, at, tell=[*concerned_with(request), gacc_center()])
    drop_waiting_extension(done, assignment, at, because="It was released")
    team_goes(done, assignment, at)


def plan_release(*, by: User | None, assignment_ids: Collection[int], planned_at: datetime | None) -> Journal:
    """Tell the GACC ahead. With no time the plan is dropped, and the notice with it."""
    with journal(by) as done:
        now = timezone.now()
        if planned_at and planned_at <= now:
            raise ValidationError({"planned_at": "That time has passed. Release it instead."})
        for assignment in fresh_assignments(assignment_ids):
            require_any(by, *receivers_of(assignment))
            if assignment.released_at:
                raise ValidationError(f"{assignment.resource} is released already.")
            done.requests.append(assignment.request)
            if planned_at != assignment.release_planned_at:
                _plan(done, assignment, planned_at, now)
    return done


def _plan(done: Journal, assignment: Assignment, planned_at: datetime | None, now: datetime) -> None:
    request, resource = assignment.request, assignment.resource
    assignment.release_planned_at = planned_at
    assignment.release_told_at = planned_at and (assignment.release_told_at or now)
    assignment.save()
    recount(assignment)
    done.warn(late_release(assignment), late_replacement(assignment))
    request.notices.filter(kind=Notice.Kind.RELEASE, answered_at=None).delete()
    when = planned_at and show_time(planned_at, request.incident.center.zone)
    said = f"{resource} is to be released {when}" if when else f"The release of {resource} is called off"
    done.record(request, Kind.NOTED, f"{said}.", now, tell=[*concerned_with(request), gacc_center()])
    if planned_at and (needed := notice_needed(now)) and resource.other_gacc:
        done.warn(release_warning(assignment, planned_at, needed))
        give_notice(
            done,
            Notice.Kind.RELEASE,
            f"{said}, from {request.incident.public_name}",
            center=request.ordering_center,
            at=now,
            resource=resource,
            request=request,
            due_at=planned_at - needed if planned_at - needed > now else None,
        )


def cancel_request(
    *, by: User | None, request_id: int, reason: str = "", happened_at: datetime | None = None
) -> Journal:
    """With its subordinates. A resource on its way turns back; one on scene is released instead."""
    with journal(by) as done:
        request = fresh_request(request_id)
        require_any(by, *orderers_of(request))
        if request.state not in (State.OPEN, State.FILLED):
            refuse_unless_open(request)
        if _is_on_scene(request):
            raise ValidationError(f"{request.filled_with} is on scene. Release it instead.")
        at = step_time(request, happened_at)
        said = f"Cancelled: {as_sentence(reason)}" if reason.strip() else "Cancelled."
        for each in with_subordinates(request):
            if _is_on_scene(each):
                done.warn(f"{each}, {each.filled_with}, is on scene and stays. Release it when it is done.")
            elif each.is_open or (each.state == State.FILLED and (each == request or assignment_of(each))):
                _cancel(done, each, said, max(at, each.stands_since))
        done.requests.append(request)
    return done


def _is_on_scene(request: ResourceRequest) -> bool:
    assignment = assignment_of(request)
    return assignment is not None and assignment.status == Status.ON_SCENE


def _cancel(done: Journal, request: ResourceRequest, said: str, at: datetime) -> None:
    if assignment := assignment_of(request):
        let_go(done, assignment, max(at, assignment.last_step_at), state=State.CANCELLED, said=said)
        return
    if request.outside_party:
        done.warn(f"Tell {request.outside_party} that {request} is cancelled.")
    request.state, request.stands_since = State.CANCELLED, at
    request.save()
    done.record(request, Kind.CANCELLED, said, at, tell=concerned_with(request))
