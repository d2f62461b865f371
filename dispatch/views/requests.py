"""A request's page."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatch.exports.requests import request_entries
from dispatch.models import Resource, ResourceRequest
from dispatch.models.resources import free_at
from dispatch.selectors.available import SHOWN, barred_from_nicc, find_available
from dispatch.selectors.hands import both_ends, everyone_on
from dispatch.selectors.lines import request_lines
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_requests, assignment_of, with_subordinates
from dispatch.selectors.resources import all_resources
from dispatch.services import placing
from dispatch.services.travel import drives_by_night
from office.data.reading import sharing
from office.views.pages import Request, live
from office.web.desk import desk_of


@live
def request_page(request: Request, pk: int) -> HttpResponse:
    order, user, now = get_object_or_404(all_requests(), pk=pk), request.user, desk_of(request).now
    line, *subordinates = request_lines(with_subordinates(order), user, now)
    assignment = assignment_of(order)
    is_searched = order.is_open and not order.outside_party
    successor = sharing(order.replaced_by, "incident").first()
    context = {
        "order": order,
        "line": line,
        "zone": order.incident.center.zone,
        "subordinates": subordinates,
        "assignment": assignment,
        "legs": [(leg, drives_by_night(leg)) for leg in assignment.legs.all()] if assignment else [],
        "steps": sharing(order.steps, "entered_by").reverse(),
        "search": find_available(order, now, neighbors_too="neighbors" in request.GET)
        if is_searched
        else None,
        "others": _other_types(order) if is_searched and line.may_answer else [],
        "entries": [("Report to", order.deliver_to), *request_entries(order)],
        "successor": successor,
        "barred_from_nicc": barred_from_nicc(order) if line.may_answer else "",
        "may_ask_formal": assignment
        and assignment.needs_formal_order
        and may_order(user, assignment.sending_center),
        "may_take_back_home": assignment
        and assignment.ended_at
        and assignment.step_to_take_back
        and may_order(user, *both_ends(assignment)),
        "may_note": may_order(user, *everyone_on(order)),
        "may_reorder": not successor
        and placing.can_be_reordered(order)
        and (line.may_answer or line.may_change),
    }
    return render(request, "orders/request.html", context)


def _other_types(order: ResourceRequest) -> list[Resource]:
    """What the holder has in the same catalog, to send instead."""
    own = all_resources().filter(center=order.holder, type__catalog=order.type.catalog, is_active=True)
    return list(own.filter(free_at(timezone.now())).exclude(type=order.type)[:SHOWN])
