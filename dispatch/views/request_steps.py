"""Each step that a request can take."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from dispatch.exports.requests import iroc_entries
from dispatch.forms import requests as forms
from dispatch.forms.fields import on_the_clock_of
from dispatch.models import ResourceRequest
from dispatch.rules.channels import NICC, open_channels
from dispatch.selectors.available import barred_from_nicc, caution_for
from dispatch.selectors.cautions import owed_rest
from dispatch.selectors.drawdown import drawdown
from dispatch.selectors.hands import everyone_on
from dispatch.selectors.neighborhood import may_order, neighborhood, order_of
from dispatch.selectors.requests import all_requests, with_subordinates
from dispatch.selectors.resources import all_resources, whereabouts
from dispatch.selectors.rotation import out_of_turn, rotation_for
from dispatch.services import placing
from dispatch.services.amending import add_note, hand_over, update_request
from dispatch.services.filling import Visitor, adjoining_center, fill_request
from dispatch.services.guards import require_any
from dispatch.services.journal import Journal
from dispatch.services.releasing import cancel_request
from dispatch.views.acting import act
from office.forms.base import DeskForm, changed, drop_fields, keep_fields
from office.rules.text import listed
from office.selectors.area import gacc_center
from office.views.pages import Request, edits, id_in, posted
from office.web.links import reverse

_OF_A_VISITOR = ("name", "outside_home", "other_gacc", "provider", "agency", "head_count")


def _found(pk: int) -> ResourceRequest:
    return get_object_or_404(all_requests(), pk=pk)


def _step(
    request: Request,
    order: ResourceRequest,
    form: DeskForm,
    service: Callable[..., Journal],
    *,
    title: str,
    **more: Any,
) -> HttpResponse:
    """The form's fields are the service's arguments."""
    require_any(request.user, *everyone_on(order))
    more.setdefault("intro", f"{order.need}, for {order.incident.name}.")
    return act(
        request,
        form,
        lambda: service(by=request.user, request_id=order.pk, **form.cleaned_data),
        title=f"{title}: {order}",
        back=order.get_absolute_url(),
        order=order,
        **{"button": title, **more},
    )


def _form(request: Request, order: ResourceRequest, kind: type[DeskForm]) -> DeskForm:
    return kind(posted(request), zone=order.holder.zone)


def place(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)

    def service(*, to: str, wanted: Any, through_gacc: Any, offer: str, **others: Any) -> Journal:
        if through_gacc:
            return placing.place_request(to="GACC", wanted_id=through_gacc.pk, **others)
        if wanted and not offer:
            return placing.place_request(to=wanted.center.code, wanted_id=wanted.pk, **others)
        if not (offer or to):
            raise ValidationError({"to": "Choose whom to place it with."})
        return placing.place_request(to=offer or to, **others)

    channels = open_channels(neighborhood(timezone.now()), order_of(order))
    form = _form(request, order, forms.PlaceForm)
    return _step(
        request,
        order,
        form,
        service,
        title="Place",
        template="orders/place.html",
        channels=channels,
        barred_from_nicc=barred_from_nicc(order),
    )


def fill(request: Request, pk: int) -> HttpResponse:
    order, cautions = _found(pk), []
    resource = all_resources().filter(pk=id_in(request, "resource")).first()
    form, intro = _form(request, order, forms.FillForm), f"{order.need}, for {order.incident.name}."
    on_its_way = [*["gacc_approval"] * bool(adjoining_center(order)), "etd", "eta", "happened_at"]
    if order.type.is_supply:
        keep_fields(form, "filled_with", "happened_at")
    elif resource:
        keep_fields(form, *on_its_way)
        intro = f"{resource} ({resource.type}, {resource.center}) goes to {order.incident.name}."
        cautions = [*drawdown(timezone.now()).warnings_for(resource, order), caution_for(resource, order)]
        cautions += [out_of_turn(resource, rotation_for(order)), *owed_rest(resource, timezone.now())]
        cautions += [f"{resource} {whereabouts(resource)}."] * (not resource.is_free and not form.is_bound)
    else:
        keep_fields(form, *_OF_A_VISITOR, *on_its_way)
        intro = (
            f"What {order.outside_party or order.route or order.holder} is sending for {order.incident.name}."
        )
    if "eta" in form.fields:
        on_the_clock_of(form, "etd", resource.center if resource else order.holder)
        on_the_clock_of(form, "eta", order.incident.center)

    def service(**facts: Any) -> Journal:
        visitor = Visitor(**{name: facts.pop(name) for name in _OF_A_VISITOR}) if "name" in facts else None
        return fill_request(resource_id=resource.pk if resource else None, visitor=visitor, **facts)

    return _step(
        request,
        order,
        form,
        service,
        title="Fill",
        intro=intro,
        cautions=list(filter(None, cautions)),
        instead=order.is_open and {"link": reverse("request-unable", args=[pk]), "words": "Unable to fill"},
        in_columns=True,
    )


def send_back(request: Request, pk: int, is_unable: bool) -> HttpResponse:
    order = _found(pk)
    goes = f"It goes back to {placing.placed_by(order)}." if order.is_placed else "This closes the request."
    whose = f"Record the answer of {order.outside_party}. " if order.outside_party else ""
    return _step(
        request,
        order,
        _form(request, order, forms.ReasonForm),
        partial(placing.send_back, is_unable=is_unable),
        title="Unable to fill" if is_unable else "Return",
        intro=f"{order.need}, for {order.incident.name}. {whose}{goes}",
    )


def recall(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)
    return _step(
        request, order, _form(request, order, forms.WhenForm), placing.recall_request, title="Recall"
    )


def nicc_can_fill(request: Request, pk: int) -> HttpResponse:
    require_any(request.user, gacc_center())
    order = _found(pk)
    form = _form(request, order, forms.WhenForm)
    return _step(request, order, form, placing.nicc_can_fill, title="NICC can fill", button="Record")


def reorder(request: Request, pk: int) -> HttpResponse:
    order, made = _found(pk), []
    to = (
        NICC
        if order.is_open
        and NICC
        in open_channels(neighborhood(timezone.now()), replace(order_of(order), was_returned_by_nicc=False))
        else ""
    )

    def service(**facts: Any) -> Journal:
        done = placing.reorder(to=to, **facts)
        made.append(done.requests[0])
        return done

    return _step(
        request,
        order,
        _form(request, order, forms.WhenForm),
        service,
        title="Order again",
        intro=f"{order.need} takes a new number, linked to {order}{', and is placed with NICC' if to else ''}.",
        onward=lambda: made[0].get_absolute_url(),
    )


def cancel(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)
    form = _form(request, order, forms.ReasonForm)
    under = [each for each in with_subordinates(order)[1:] if each.state in ("open", "filled")]
    cautions = [f"Its subordinates go with it: {listed(under)}."] if under else []
    return _step(
        request,
        order,
        form,
        cancel_request,
        title="Cancel",
        button="Cancel the request",
        cautions=cautions,
        leave="Keep it",
    )


def note(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)
    return _step(request, order, _form(request, order, forms.NoteForm), add_note, title="Note", button="Add")


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)
    initial = {name: getattr(order, name) for name in forms.EditRequestForm.base_fields}
    form = forms.EditRequestForm(posted(request), zone=order.incident.center.zone, initial=initial)
    drop_fields(form, *forms.left_out_of(order.type.catalog))
    if order.state not in ("open", "filled"):
        keep_fields(form, "charge_code")

    def service(*, by: Any, request_id: int, **_: Any) -> Journal:
        return update_request(by=by, request_id=request_id, **changed(form))

    return _step(
        request,
        order,
        form,
        service,
        title="Edit",
        button="Save",
        done="Nothing was changed.",
        in_columns=True,
    )


@edits
def hand_over_page(request: Request, pk: int) -> HttpResponse:
    order = _found(pk)
    if request.method == "POST":
        require_any(request.user, *everyone_on(order))
    form = forms.HandOverForm(
        posted(request), zone=order.holder.zone, initial={"iroc_number": order.iroc_number}
    )
    return act(
        request,
        form,
        lambda: hand_over(by=request.user, request_id=pk, **form.cleaned_data),
        title=f"Hand over to IROC: {order}",
        button="It is in IROC",
        back=order.get_absolute_url(),
        done="Nothing was changed.",
        template="orders/hand_over.html",
        order=order,
        entries=iroc_entries(order),
        may_record=may_order(request.user, *everyone_on(order)),
    )
