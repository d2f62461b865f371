"""What is done for an incident as a whole: ordering, releasing, announcing, coding."""

from typing import Any

from django import forms
from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatch.forms.requests import CodeForm, OrderForm, SearchForm, WhenForm
from dispatch.models import Assignment, SpecialRoute
from dispatch.models.requests import funding_of
from dispatch.rules.numbers import in_order
from dispatch.selectors.available import find_available, kindred_available, own_initial_attack
from dispatch.selectors.lines import request_lines
from dispatch.selectors.loans import loans_of
from dispatch.selectors.neighborhood import ordering_center_for, routes_for
from dispatch.selectors.requests import LeftOn, all_requests, assigned_to
from dispatch.services.codes import give_code
from dispatch.services.command import announce_commander
from dispatch.services.journal import Journal
from dispatch.services.ordering import order_chosen, order_resources
from dispatch.services.requests import draft_request, require_ordering_center, usual_need
from dispatch.views.acting import act
from incidents.models import Incident
from incidents.selectors.incidents import all_incidents
from incidents.views.acting import refusal_of
from office.forms.base import drop_fields
from office.models import Center, User
from office.rules.text import listed
from office.selectors.area import gacc_center
from office.views.pages import Request, as_id, id_in, posted

LINES_ON_THE_PANEL = 30
_FROM_THE_ADDRESS = ("type", "count", "special_needs", "critical_need", "needed_at", "parent")


def orderable(request: Request, pk: int) -> tuple[Incident, Center]:
    incident = get_object_or_404(all_incidents(), pk=pk)
    return incident, require_ordering_center(request.user, incident)


def order(request: Request, pk: int) -> HttpResponse:
    incident, center = orderable(request, pk)
    asked = {name: request.GET[name] for name in _FROM_THE_ADDRESS if name in request.GET}
    initial = usual_need(incident, timezone.now()) | asked
    form = OrderForm(posted(request), zone=incident.center.zone, initial=initial)
    form.fields["type"].widget.attrs["autofocus"] = not form.is_bound
    routes = routes_for(incident)
    form.fields["route"].queryset = SpecialRoute.objects.filter(pk__in=[each.pk for each in routes])  # type: ignore[attr-defined]
    is_uncoded = funding_of(incident).lacks_fire_code
    drop_fields(
        form, *["route"] * (not routes), *["fire_code"] * (not is_uncoded and "fire_code" not in request.POST)
    )
    drop_fields(form, *["gacc_approval"] * (incident.in_area or center.kind == Center.Kind.GACC))

    def service() -> Journal:
        if not form.cleaned_data["type"]:
            return order_chosen(by=request.user, incident_id=pk, **form.chosen())
        return noting_the_unplaced(order_resources(by=request.user, incident_id=pk, **form.order()))

    return act(
        request,
        form,
        service,
        title=f"Order for {incident.name}",
        button="Order",
        back=incident.get_absolute_url(),
        template="orders/order.html",
        incident=incident,
        parent=incident.requests.filter(pk=id_in(request, "parent")).first(),
        refusal=refusal_of(incident),
        **_offered(incident, center, request.POST if form.is_bound else initial),
    )


def noting_the_unplaced(done: Journal) -> Journal:
    """So that nobody takes a request that is with nobody for one that is on its way."""
    if waiting := [each for each in done.requests if each.is_open and not each.is_placed]:
        done.warn(
            f"Not placed yet: {listed(waiting)}. Fill or place each from the inbox of {waiting[0].holder}."
        )
    return done


def available(request: Request, pk: int) -> HttpResponse:
    """The order form's list, as the need changes."""
    incident, center = orderable(request, pk)
    return render(request, "orders/offered.html", _offered(incident, center, request.GET))


def _offered(incident: Incident, center: Center, typed: Any) -> dict[str, Any]:
    form, now = SearchForm(typed), timezone.now()
    ticked = typed.getlist("resources") if hasattr(typed, "getlist") else []
    if not form.is_valid():
        is_attack = incident.in_area and form.cleaned_data["is_initial_attack"] and not typed.get("parent")
        own = own_initial_attack(incident, center, now) if is_attack else []
        return {"center": center, "candidates": own, "ticked": ticked}
    draft = draft_request(incident, center, now, **form.cleaned_data)
    return {
        "center": center,
        "draft": draft,
        "search": (search := find_available(draft, now)),
        "candidates": search.candidates,
        "kindred": [] if search.candidates else kindred_available(draft.type, now),
        "ticked": ticked,
        "place_with": typed["place_with"] if "place_with" in typed else _with_its_parent(incident, typed),
    }


def _with_its_parent(incident: Incident, typed: Any) -> str:
    """Where the ordering center placed it."""
    pk = as_id(str(typed.get("parent", "")))
    parent = all_requests().filter(incident=incident, pk=pk).first() if pk else None
    if not (parent and parent.is_placed):
        return ""
    if parent.came_through_gacc:
        return gacc_center().code
    return parent.outside_party if parent.holder == parent.ordering_center else parent.holder.code


def fire_code(request: Request, pk: int) -> HttpResponse:
    incident, _ = orderable(request, pk)
    form = CodeForm(posted(request))
    drop_fields(form, *["charge_code"] * (not funding_of(incident).takes_another_code))
    return act(
        request,
        form,
        lambda: give_code(by=request.user, incident_id=pk, **form.cleaned_data),
        title=f"FireCode: {incident.name}",
        button="Save",
        back=incident.get_absolute_url(),
        done="The code is saved, and its requests are charged to it.",
    )


def announce(request: Request, pk: int) -> HttpResponse:
    incident, _ = orderable(request, pk)
    untold = assigned_to([pk]).exclude(commander_told=incident.commander)
    commander = forms.CharField(widget=forms.HiddenInput, initial=incident.commander)
    form = WhenForm(posted(request), zone=incident.center.zone, more_fields={"commander": commander})
    names = [f"{each.resource}{'' if each.arrived_at else ' (incoming)'}" for each in untold]
    return act(
        request,
        form,
        lambda: announce_commander(by=request.user, incident_id=pk, **form.cleaned_data),
        title=f"Announce the commander: {incident.name}",
        button="They are told" if names and incident.commander else "",
        back=incident.get_absolute_url(),
        done="The announcement is in the log.",
        intro=f"Tell {listed(names)}, and the fire management staff, that {incident.commander} has command."
        if names and incident.commander
        else "Every assigned resource has been told.",
    )


def orders_panel(incident: Incident, user: User) -> dict[str, Any]:
    """For the incident page. What still needs a step comes first."""
    out = Assignment.objects.filter(request__incident=incident, ended_at=None).values("request")
    standing = all_requests().filter(Q(state="open") | Q(pk__in=out), incident=incident)
    lines = request_lines(standing, user, timezone.now())
    lines.sort(
        key=lambda line: (
            bool(line.assignment and not line.assignment.next_steps),
            in_order(line.request.number),
        )
    )
    assigned = [line.assignment for line in lines if line.assignment and not line.assignment.released_at]
    return {
        "lines": lines[:LINES_ON_THE_PANEL],
        "loans": loans_of([incident]),
        "more": len(lines[LINES_ON_THE_PANEL:]),
        "left": LeftOn(len(assigned), sum(line.request.is_open for line in lines)),
        "people": sum(each.resource.head_count for each in assigned),
        "has_any": bool(lines) or incident.requests.exists(),
        "may_order": incident.is_open_to_change and ordering_center_for(user, incident) is not None,
    }
