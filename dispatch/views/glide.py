"""The glide path, as a page and as files."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render

from dispatch.exports.days import glide_file
from dispatch.filters import GlideFilter
from dispatch.selectors.glide import hosts
from dispatch.selectors.neighborhood import may_order
from incidents.selectors.incidents import incident_ids_under
from office.data.shared import shared
from office.rules.roles import Action
from office.selectors.area import our_centers
from office.views.pages import Request, bad_filters, live, page_of
from office.web.desk import desk_of


@live
def glide_page(request: Request) -> HttpResponse:
    desk, user, filters = desk_of(request), request.user, GlideFilter(request.GET)
    path = filters.glide_path(desk.zone)
    page = page_of(request, path.lines)
    own = incident_ids_under(user)
    most = max(each.working for each in path.totals) or 1
    context = {
        "filters": filters,
        "centers": our_centers(),
        "incidents": shared(hosts),
        "scope": filters.scope,
        "path": path,
        # Of a bar 100 high: where it begins, and the part of it that times out.
        "bars": [
            (each, 100 - 100 * each.working // most, -(-100 * each.timing_out // most))
            for each in path.totals
        ],
        "page": page,
        "rows": [
            {
                "line": line,
                "may_replace": may_order(user, (out := line.assignment).request.ordering_center),
                "may_extend": any(
                    user.may(Action.KEEP_DAYS, center, own_incident=out.request.incident_id in own)
                    for center in (out.host, out.sending_center)
                ),
            }
            for line in page
        ],
    }
    return render(request, "days/glide.html", context)


def download(request: Request, file_format: str) -> HttpResponseBase:
    desk, filters = desk_of(request), GlideFilter(request.GET)
    if not filters.is_valid():
        return bad_filters(filters.form)
    return glide_file(filters.glide_path(desk.zone), file_format, scope=filters.scope, zone=desk.zone)
