from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.views.acting import act
from office.data.reading import sharing
from office.data.shared import shared
from office.data.writing import require
from office.forms.base import DeskForm, changed, drop_fields
from office.rules.roles import Action
from office.selectors.area import our_centers
from office.views.pages import Request, edits, form_page, live, page_of, posted, tell
from office.web.desk import desk_of
from office.web.links import reverse
from preparedness.filters import ActivationFilter
from preparedness.forms.records import ActivateForm, SeatForm, SpellForm
from preparedness.models import Activation
from preparedness.selectors.activations import all_activations, cautions_of, reasons_to_expand
from preparedness.selectors.history import activation_history
from preparedness.services.activations import (
    activate,
    add_seat,
    change_activation,
    change_seat,
    end_activation,
)
from preparedness.views.frame import tabbed, values_of


@live
def activation_list(request: Request) -> HttpResponse:
    filters, now = ActivationFilter(request.GET, all_activations()), desk_of(request).now
    page = page_of(request, filters.qs if filters.is_valid() else Activation.objects.none())
    rows = [
        (each, each.standing_at(now), sum(not seat.is_removed for seat in each.roster.all())) for each in page
    ]
    context = {
        "filters": filters,
        "centers": our_centers(),
        "page": page,
        "rows": rows,
        "to_consider": [
            (each, request.user.may(Action.ACTIVATE_SUPPORT, each.center))
            for each in shared(reasons_to_expand)
        ],
    }
    return tabbed(request, "activations", "activations", context)


@live
def activation_page(request: Request, pk: int) -> HttpResponse:
    activation = get_object_or_404(all_activations(), pk=pk)
    context = {
        "activation": activation,
        "standing": activation.standing_at(desk_of(request).now),
        "roster": [seat for seat in activation.roster.all() if not seat.is_removed],
        "may_change": request.user.may(Action.ACTIVATE_SUPPORT, activation.center),
        "page": page_of(request, activation_history(activation, activation.center.zone)),
    }
    return tabbed(request, "activation", "activations", context)


def switch_on(request: Request) -> HttpResponse:
    user = request.user
    require(user, Action.ACTIVATE_SUPPORT)
    theirs = [center for center in our_centers() if user.may(Action.ACTIVATE_SUPPORT, center)]
    form = ActivateForm(posted(request), centers=theirs, zone=desk_of(request).zone)
    form.fields["what"].initial = request.GET.get("what")

    def save() -> str:
        spell = dict(form.cleaned_data)
        chosen = form.offered[spell.pop("what")]
        activation = activate(by=user, kind=chosen.kind, center=chosen.center, **spell)
        tell(request, f"{activation} is on record. Add its roster.", cautions_of(activation))
        return activation.get_absolute_url()

    back = reverse("activations")
    return form_page(request, form, save=save, title="Activate", button="Activate", back=back, leads_on=True)


def _own(request: Request, pk: int) -> Activation:
    activation = get_object_or_404(sharing(Activation.objects, "center"), pk=pk)
    require(request.user, Action.ACTIVATE_SUPPORT, activation.center)
    return activation


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    activation = _own(request, pk)
    shown = values_of(activation, SpellForm.base_fields)
    form = SpellForm(posted(request), zone=activation.center.zone, initial=shown)
    return act(
        request,
        form,
        lambda: change_activation(by=request.user, activation_id=pk, **changed(form)),
        title=str(activation),
        button="Save",
        back=activation.get_absolute_url(),
    )


def switch_off(request: Request, pk: int) -> HttpResponse:
    activation = _own(request, pk)
    return act(
        request,
        DeskForm(posted(request)),
        lambda: end_activation(by=request.user, activation_id=pk),
        title=f"{activation}: end it now?",
        button="End it",
        back=activation.get_absolute_url(),
        done=f"{activation} has ended.",
        intro="Those who were told of it are told of its end.",
    )


@edits
def seat(request: Request, pk: int, seat_id: int | None = None) -> HttpResponse:
    activation = _own(request, pk)
    held = get_object_or_404(activation.roster, pk=seat_id) if seat_id is not None else None
    form = SeatForm(
        posted(request), zone=activation.center.zone, initial=values_of(held, SeatForm.base_fields)
    )
    if not held:
        drop_fields(form, "is_removed")

    def save() -> None:
        if held:
            change_seat(by=request.user, seat_id=held.pk, **changed(form))
        else:
            add_seat(by=request.user, activation=activation, **form.cleaned_data)

    title = str(held or "Add to the roster")
    return act(request, form, save, title=title, button="Save", back=activation.get_absolute_url())
