"""A submitted report, and the fires behind its figures."""

from datetime import date

from django.db.models import Max, Q, Sum
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from incidents.models.choices import Ownership
from office.data.reading import sharing
from office.data.shared import shared_as
from office.rules.roles import Action
from office.views.pages import Request, bad_filters, page_of
from office.web.files import table_download
from office.web.paging import totals_of
from reporting.public_names import with_public_names
from reporting.sit.filters import LineFilter
from reporting.sit.models import SitReport
from reporting.sit.rules.burned import Cause
from reporting.sit.selectors.burns import standing_lines
from reporting.sit.selectors.tables import submitted_figures

_EXPORTED = {
    "center": "report__center__code",
    "day": "report__day",
    "incident": "incident__unique_fire_id",
    "protecting_unit": "protecting_unit__code",
    **{name: name for name in ("year", "ownership", "cause", "fires", "acres", "reason", "remark")},
}


def submitted_report(pk: int) -> SitReport:
    return get_object_or_404(sharing(SitReport.objects, "center", "submitted_by", "handed_over_by"), pk=pk)


def report_page(request: Request, pk: int) -> HttpResponse:
    report = submitted_report(pk)
    figures = submitted_figures(report)
    later = report.center.sit_reports.filter(day__gt=report.day).last()
    may_file = request.user.may(Action.FILE_SIT, report.center)
    context = {
        "report": report,
        "center": report.center,
        "day": report.day,
        "zone": report.center.zone,
        "figures": figures,
        "remarks": figures.remarks_with(report),
        "plans": with_public_names(report.plans),
        "priorities": with_public_names(report.priorities),
        "earlier": report.center.sit_reports.filter(day__lt=report.day).first(),
        "later": later,
        "may_revise": may_file and not later,
        "may_hand_over": may_file,
        "history": report.history.select_related("history_user").order_by("history_id"),
    }
    return render(request, "sit/report.html", context)


def fires(request: Request) -> HttpResponse:
    """The fires behind a year-to-date figure, with the days that reported each."""
    filters = LineFilter(request.GET, standing_lines())
    if not filters.is_valid():
        return bad_filters(filters.form)
    sums = {"fire_count": Sum("fires"), "acre_count": Sum("acres")}
    adjusted = Sum("acres", filter=~Q(reason=""))
    by_fire = filters.qs.values("incident", "incident__name", "incident__unique_fire_id").annotate(
        **sums, adjusted=adjusted, last_day=Max("report__day")
    )
    page = page_of(request, by_fire.order_by("-acre_count", "incident"))
    prescribed = Q(cause=Cause.PRESCRIBED)  # never added to the wildfires
    totals = {
        "Wildfires": totals_of(filters.qs.exclude(prescribed), **sums),
        "Prescribed": totals_of(filters.qs.filter(prescribed), **sums),
    }
    asked = (fires, page.number, *filters.form.cleaned_data.items())
    page.object_list = shared_as(asked, lambda _: list(page.object_list))
    context = {
        "ownership": dict(Ownership.choices).get(filters.form.cleaned_data["ownership"], ""),
        "asked": filters.form.cleaned_data,
        "page": page,
        "totals": [(label, total) for label, total in totals.items() if total["count"]],
    }
    return render(request, "sit/fires.html", context)


def export(request: Request, file_format: str) -> HttpResponseBase:
    """Every submitted line, so that any figure can be summed again."""
    filters = LineFilter(request.GET, standing_lines())
    if not filters.is_valid():
        return bad_filters(filters.form)
    lines = filters.qs.values_list(*_EXPORTED.values()).iterator()
    rows = ([str(cell) if isinstance(cell, date) else cell for cell in line] for line in lines)
    return table_download(list(_EXPORTED), rows, name="sit", file_format=file_format)
