"""Taking back a resource's last step, when it was recorded in error. The trail keeps both."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, Notice, ResourceRequest
from dispatch.rules.statuses import Status
from dispatch.selectors.hands import both_ends, concerned_with, receivers_of
from dispatch.services.counting import recount
from dispatch.services.guards import fresh_assignments, require_any
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.statuses import set_status
from dispatch.services.teams import team_comes
from incidents.services import records
from office.data.writing import save
from office.models import User
from office.selectors.area import gacc_center


def undo_step(*, by: User | None, assignment_id: int, status: str) -> Journal:
    """`status` names the step, so that a repeat takes back no other. Returning stands for the release."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        require_any(by, *(receivers_of if status == Status.RETURNING else both_ends)(assignment))
        request, resource, now = assignment.request, assignment.resource, timezone.now()
        has_gone_again = resource.assignments.filter(pk__gt=assignment.pk).exists()
        if status != assignment.step_to_take_back or has_gone_again:
            stands = resource.get_status_display().lower()
            raise ValidationError(f"{resource} is {stands}, so there is no such step to take back.")
        # Others were told of these two.
        told = [*concerned_with(request), gacc_center()] if assignment.released_at else []
        if status == Status.IN_QUARTERS:
            _not_yet_home(done, assignment)
        elif status == Status.RETURNING:
            _not_released(done, assignment)
        elif status == Status.ON_SCENE:
            assignment.arrived_at = None
        else:
            assignment.departed_at = None
        assignment.save()
        recount(assignment)
        before = assignment.status or Status.COMMITTED
        said = f"{step_in_words(Status(status))} was recorded in error"
        set_status(done, resource, before, now, assignment=assignment, note=said, is_news=False)
        done.record(request, Kind.MOVED, f"{said}. {resource} is {before.label.lower()}.", now, tell=told)
        done.requests.append(request)
    return done


def step_in_words(status: Status) -> str:
    return "The release" if status == Status.RETURNING else f"“{status.label}”"


def _not_released(done: Journal, assignment: Assignment) -> None:
    assert assignment.released_at
    request, tour = assignment.request, assignment.tour
    records.fresh(request.incident_id)  # which refuses a fire that has merged since
    assignment.legs.filter(is_homeward=True, etd=assignment.released_at).delete()  # it came with the release
    assignment.released_at = None
    tour.fixed = [name for name in tour.fixed if name == "first_day"]
    request.state, request.stands_since = ResourceRequest.State.FILLED, timezone.now()
    request.save()
    if not assignment.command_passed_at:
        team_comes(done, assignment, request.stands_since)


def _not_yet_home(done: Journal, assignment: Assignment) -> None:
    assert assignment.ended_at
    resource, tour = assignment.resource, assignment.tour
    if not resource.is_active:
        if not resource.is_visitor:
            raise ValidationError(f"{resource} is no longer on the list. Make it active first.")
        resource.is_active = True
        save(resource, by=done.by, reason="Not yet home")
    resource.notices.filter(
        kind=Notice.Kind.NATIONAL, happened_at=assignment.ended_at, answered_at=None
    ).delete()
    assignment.ended_at = tour.rests_until = None
    tour.fixed = [name for name in tour.fixed if name != "return_travel"]
