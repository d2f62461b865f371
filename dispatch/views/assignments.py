"""What an assigned resource calls in: its steps, taking command, and the need of a formal order."""

from datetime import tzinfo
from typing import Any

from django.forms import Field
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.forms import assignments as forms
from dispatch.forms.fields import ticks
from dispatch.forms.requests import WhenForm
from dispatch.models import Assignment
from dispatch.rules.numbers import in_order
from dispatch.rules.statuses import Status
from dispatch.selectors.hands import both_ends, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_assignments, on_the_move
from dispatch.selectors.resources import commander_of
from dispatch.services import slips, travel
from dispatch.services.command import take_command
from dispatch.services.formal_orders import ask_formal_order
from dispatch.services.guards import require_any, require_days
from dispatch.views.acting import act
from office.forms.base import DeskForm
from office.models import User
from office.views.pages import Request, posted


def assignment_at_hand(request: Request, pk: int) -> Assignment:
    assignment = get_object_or_404(all_assignments(), pk=pk)
    require_any(request.user, *both_ends(assignment))
    return assignment


def act_on_assignment(
    request: Request, assignment: Assignment, form: DeskForm, service: Any, title: str, **more: Any
) -> HttpResponse:
    order = assignment.request
    more.setdefault("intro", f"{order}, {order.incident.name}.")
    more.setdefault("button", title)
    title = f"{title}: {assignment.resource}"
    return act(request, form, service, title=title, back=order.get_absolute_url(), **more)


def zone_of(assignment: Assignment) -> tzinfo:
    return assignment.request.incident.center.zone


def _company(user: User, assignment: Assignment) -> dict[str, Field]:
    """Who could take the step with it. Its subordinates come first, and are ticked."""
    order = assignment.request
    others = [
        each
        for each in on_the_move([order.incident_id])
        if each.can_move_with(assignment) and may_order(user, *both_ends(each))
    ]
    others.sort(key=lambda each: (not each.request.is_under(order), in_order(each.request.number)))
    rows = {each.pk: f"{each}, {each.resource.get_status_display().lower()}" for each in others}
    under = [each.pk for each in others if each.request.is_under(order)]
    return {"along": ticks("Along with it", rows, under)} if others else {}


def step(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    following = assignment.next_steps
    initial = {"status": request.GET.get("status") or next(iter(following), "")}
    form = forms.StepForm(
        posted(request),
        zone=zone_of(assignment),
        initial=initial,
        more_fields=_company(request.user, assignment),
    )
    # Once it is sent, the service says what is wrong with a step that has been overtaken.
    offered = [each for each in Status if each in following or each == request.POST.get("status")]
    form.fields["status"].choices = [(each.value, each.label) for each in offered]  # type: ignore[attr-defined]
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: travel.record_step(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Status",
        button="Record" if offered else "",
        cautions=[] if offered else [f"{assignment.resource} has no step left to record here."],
        done=f"That is on record for {assignment.resource} already.",
    )


def undo_step(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    last = assignment.step_to_take_back
    form = forms.UndoStepForm(posted(request), initial={"status": last})
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: slips.undo_step(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Take back",
        button="It was an error" if last else "",
        intro=f"{slips.step_in_words(last)} is struck, and the trail keeps it."
        if last
        else "It has no step that can be taken back.",
    )


def command(request: Request, pk: int) -> HttpResponse:
    assignment = get_object_or_404(all_assignments(), pk=pk)
    require_days(request.user, assignment, *receivers_of(assignment))
    incident, initial = assignment.request.incident, {"commander": commander_of(assignment.resource)}
    form = forms.CommandForm(posted(request), zone=zone_of(assignment), initial=initial)
    relieved = f", in place of {incident.commander}" if incident.commander else ""
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: take_command(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Takes command",
        button="Record",
        intro=f"{incident.name} and its next 209 will name this commander{relieved}.",
    )


def formal_order(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    form = WhenForm(posted(request), zone=assignment.sending_center.zone)
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: ask_formal_order(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Ask for a formal order",
        button="Ask",
        done="It has been asked for already.",
        intro=f"For the sending center. It is then due at once from {assignment.request.ordering_center}.",
    )
