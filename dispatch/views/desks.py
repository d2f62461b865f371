"""A center's inbox and outbox, and every request."""

from typing import Any

from django.db.models import Q
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from dispatch.exports.requests import REQUEST_COLUMNS, request_rows
from dispatch.filters import RequestFilter
from dispatch.models import Assignment, Catalog, ResourceRequest
from dispatch.selectors.lines import request_lines
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import (
    all_requests,
    in_inbox,
    in_outbox,
    open_requests,
    unanswered_notices,
)
from incidents.models import Incident
from office.data.narrowing import ids
from office.models import Center
from office.selectors.area import our_centers, watched_centers
from office.views.pages import Request, bad_filters, live, page_of
from office.web.desk import desk_of
from office.web.files import table_download
from office.web.paging import ROWS_ON_A_PAGE

WHOLE_AREA = "all"


@live
def inbox(request: Request) -> HttpResponse:
    user, now, chosen = request.user, desk_of(request).now, request.GET.get("center", "")
    every_center = our_centers()
    gacc = next(center for center in every_center if center.kind == Center.Kind.GACC)
    own = watched_centers(user) or ([gacc] if user.works_at_gacc else every_center)
    centers = every_center if chosen == WHOLE_AREA else [c for c in every_center if c.code == chosen] or own
    catalog = request.GET.get("catalog", "")
    on_the_desk = Q(type__catalog=catalog) if catalog in Catalog.values else Q()
    waiting = open_requests().filter(on_the_desk)
    page = page_of(request, waiting.filter(in_inbox(centers)))
    lists = {
        "outbox": waiting.filter(in_outbox(centers)),
        "moving": all_requests().filter(on_the_desk, _on_the_move(centers, gacc)),
    }
    shown = {name: list(rows[: ROWS_ON_A_PAGE + 1]) for name, rows in lists.items()}
    notices = unanswered_notices().filter(Q() if gacc in centers else Q(center__in=centers))[:ROWS_ON_A_PAGE]
    context: dict[str, Any] = {
        "centers": centers,
        "is_whole_area": len(centers) == len(every_center),
        "every_center": every_center,
        "desks": Catalog.choices,
        "page": page,
        "inbox": request_lines(page, user, now),
        "notices": notices,
        "to_the_gacc": [each for each in notices if each.is_to_the_gacc],
        "is_gacc": may_order(user, gacc),
    }
    for name, rows in shown.items():
        context |= {
            name: request_lines(rows[:ROWS_ON_A_PAGE], user, now),
            f"more_{name}": rows[ROWS_ON_A_PAGE:],
        }
    return render(request, "orders/inbox.html", context)


def _on_the_move(centers: list[Center], gacc: Center) -> Q:
    """On the way out or home, or soon to be released. The GACC watches them all."""
    is_moving = Q(arrived_at=None) | Q(released_at__isnull=False) | Q(release_planned_at__isnull=False)
    ours = Q() if gacc in centers else Q(sending_center__in=centers) | Q(request__ordering_center__in=centers)
    moving = Assignment.objects.filter(is_moving, ours, ended_at=None)
    return Q(pk__in=ids(moving.values_list("request", flat=True)))


@live
def request_list(request: Request) -> HttpResponse:
    filters = RequestFilter(request.GET, all_requests())
    page = page_of(request, filters.qs if filters.is_valid() else ResourceRequest.objects.none())
    incident_id = filters.form.cleaned_data.get("incident")
    context = {
        "filters": filters,
        "page": page,
        "lines": request_lines(page, request.user, desk_of(request).now),
        "centers": our_centers(),
        "incident": Incident.objects.filter(pk=int(incident_id)).first() if incident_id else None,
    }
    return render(request, "orders/list.html", context)


def request_export(request: Request, file_format: str) -> HttpResponseBase:
    filters = RequestFilter(request.GET, all_requests())
    if not filters.is_valid():
        return bad_filters(filters.form)
    return table_download(REQUEST_COLUMNS, request_rows(filters.qs), name="requests", file_format=file_format)
