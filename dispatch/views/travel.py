"""The legs of a resource's trip out and home."""

from functools import partial

from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.forms import assignments as forms
from dispatch.models import TravelLeg
from dispatch.services import travel
from dispatch.views.assignments import act_on_assignment, assignment_at_hand
from office.forms.base import DeskForm, changed
from office.views.pages import Request, edits, posted


def add_leg(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    initial = travel.usual_leg(assignment)
    if last := assignment.legs.filter(is_homeward=initial["is_homeward"]).last():
        ends = "" if last.destination == initial["destination"] else initial["destination"]
        initial |= {"origin": last.destination, "destination": ends, "etd_time_zone": last.eta_time_zone}
    form = forms.LegForm(posted(request), initial=initial)
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: travel.add_leg(by=request.user, assignment_id=pk, **form.cleaned_data)[1],
        "Travel",
        button="Add the leg",
        in_columns=True,
    )


@edits
def edit_leg(request: Request, pk: int) -> HttpResponse:
    leg = get_object_or_404(TravelLeg, pk=pk)
    form = forms.EditLegForm(
        posted(request), initial={name: getattr(leg, name) for name in forms.LegForm.base_fields}
    )
    return act_on_assignment(
        request,
        assignment_at_hand(request, leg.assignment_id),
        form,
        lambda: travel.update_leg(by=request.user, leg_id=pk, **changed(form))[1],
        "Travel",
        button="Save",
        done="Nothing was changed.",
        in_columns=True,
    )


def remove_leg(request: Request, pk: int) -> HttpResponse:
    leg = get_object_or_404(TravelLeg, pk=pk)
    assignment, form = assignment_at_hand(request, leg.assignment_id), DeskForm(posted(request))
    service = partial(travel.remove_leg, by=request.user, leg_id=pk)
    return act_on_assignment(
        request, assignment, form, service, "Remove the leg", intro=f"{leg}. The trail keeps what it said."
    )
