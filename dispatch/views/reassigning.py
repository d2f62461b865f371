"""Sending an assigned resource on to another incident."""

from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.utils import timezone

from dispatch.forms import assignments as forms
from dispatch.models import Assignment
from dispatch.rules.statuses import PERMISSIONS
from dispatch.selectors.cautions import days_left
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import open_requests
from dispatch.services.reassigning import permissions_to_ask, reassign
from dispatch.views.assignments import act_on_assignment, assignment_at_hand, zone_of
from incidents.selectors.incidents import all_incidents, is_active
from office.forms.base import drop_fields
from office.models import Center, User
from office.views.pages import Request, as_id, posted

MOST_CHOICES = 300


def _destinations(user: User, assignment: Assignment) -> list[tuple[str, Any]]:
    centers = [center for center in Center.objects.all() if may_order(user, center)]
    waiting = open_requests().filter(
        holder__in=centers, outside_party="", type__catalog=assignment.resource.type.catalog
    )
    fires = all_incidents().filter(
        is_active(timezone.now()), center__in=centers, voided_at=None, merged_into=None
    )
    if not assignment.released_at:
        waiting, fires = (
            waiting.exclude(incident=assignment.request.incident),
            fires.exclude(pk=assignment.request.incident_id),
        )
    fitting: dict[bool, list[tuple[str, str]]] = {True: [], False: []}
    for each in waiting[:MOST_CHOICES]:
        label = f"{each.incident.name}, {each} {each.need}"
        fitting[each.type_id == assignment.resource.type_id].append((f"request:{each.pk}", label))
    return [
        ("", ""),
        ("Open requests for its type", fitting[True]),
        (
            "Incidents, under a new request",
            [(f"incident:{each.pk}", str(each)) for each in fires[:MOST_CHOICES]],
        ),
        ("Open requests for another type", fitting[False]),
    ]


def reassign_page(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    form = forms.ReassignForm(posted(request), zone=zone_of(assignment))
    form.fields["to"].choices = _destinations(request.user, assignment)  # type: ignore[attr-defined]
    kind, _, chosen = request.POST.get("to", "").partition(":")
    if as_id(chosen):
        onward = all_incidents().filter(Q(requests=chosen) if kind == "request" else Q(pk=chosen)).first()
        form.fields["eta"].zone = onward.center.zone if onward else zone_of(assignment)  # type: ignore[attr-defined]
    asked = permissions_to_ask(request.user, assignment)
    drop_fields(form, *(f"{whose}_permission" for whose in PERMISSIONS if whose not in asked))

    def service() -> object:
        facts = form.cleaned_data
        del facts["to"]
        given = {whose: facts.pop(f"{whose}_permission", "") for whose in PERMISSIONS}
        return reassign(
            by=request.user, assignment_id=pk, permissions=given, **facts | {f"{kind}_id": int(chosen)}
        )

    return act_on_assignment(
        request,
        assignment,
        form,
        service,
        "Reassign",
        cautions=filter(None, [days_left(assignment)]),
    )
