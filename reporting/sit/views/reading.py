"""Who has filed, a submitted report, the fires behind a figure, and the hand-over."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import Max, Q, Sum
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.urls import reverse

from incidents.models.choices import Ownership
from office.desk import desk_of
from office.forms import DayForm
from office.models import Center
from office.rules.roles import Action
from office.rules.text import whole
from office.rules.times import local_day
from office.views.pages import Request, bad_filters, form_page, live, page_of, posted, tell
from reporting.files import table_download
from reporting.hand_over import ToCopy
from reporting.sit.filters import LineFilter
from reporting.sit.forms import SitHandOverForm
from reporting.sit.models import FrequencyChange, SitReport
from reporting.sit.rules.ledger import Tally
from reporting.sit.rules.schedule import DAY
from reporting.sit.selectors.burns import standing_lines
from reporting.sit.selectors.filed import Filed, who_has_filed
from reporting.sit.selectors.schedule import current_schedule, last_reports
from reporting.sit.selectors.tables import Figures, Row, submitted_figures
from reporting.sit.services.submitting import hand_over_sit

_EXPORTED = {
    "center": "report__center__code",
    "day": "report__day",
    "incident": "incident__unique_fire_id",
    "protecting_unit": "protecting_unit__code",
    **{name: name for name in ("year", "ownership", "cause", "fires", "acres", "reason", "remark")},
}


@live
def overview(request: Request) -> HttpResponse:
    desk, schedule = desk_of(request), current_schedule()
    form = DayForm(request.GET, zone=desk.zone)
    today = local_day(desk.now, desk.area.zone)
    # A calendar day is reported after it ends, so until noon the day before is the one in question.
    is_catching_up = schedule.covers_calendar_day and desk.now.astimezone(desk.area.zone).hour < 12
    day = (form.is_valid() and form.cleaned_data["day"]) or (
        today - DAY if is_catching_up and today > schedule.first_day else today
    )
    rows, last = who_has_filed(day, desk.now, schedule), last_reports()
    fileable = {
        row.center.pk
        for row in rows
        if day <= local_day(desk.now, row.center.zone)
        and (row.center.pk not in last or last[row.center.pk].day < day)
    }

    def missed_by(row: Filed) -> int:
        if row.center.pk not in fileable or row.center.kind != Center.Kind.LOCAL:
            return 0
        missed = schedule.missed_before(day, last[row.center.pk].day if row.center.pk in last else None)
        return sum(schedule.due_at(each, row.center.zone) < desk.now for each in missed)

    context = {
        "form": form,
        "day": day,
        "before": day - DAY,
        "after": day + DAY if day < today else None,
        "rows": [
            (row, row.center.pk in fileable and request.user.may(Action.FILE_SIT, row.center), missed_by(row))
            for row in rows
        ],
        "owing": sum(row.due_at is not None for row in rows),
        "filed": sum(bool(row.report and row.due_at) for row in rows),
        "overdue": sum(row.is_overdue for row in rows),
        "daily": sum((row.daily_wildfires for row in rows), Tally()),
        "to_date": sum((row.wildfires_to_date for row in rows), Tally()),
        "is_weekly": schedule.is_weekly(day),
        "next_owed": schedule.next_owed(day),
        "switch": FrequencyChange.objects.select_related("entered_by").first(),
    }
    return render(request, "sit/overview.html", context)


def _report(pk: int) -> SitReport:
    return get_object_or_404(
        SitReport.objects.select_related("center", "submitted_by", "handed_over_by"), pk=pk
    )


def _plans(report: SitReport) -> list[dict[str, Any]]:
    return [
        plan
        | {
            "planned_date": date.fromisoformat(plan["planned_date"]),
            "acres": plan["acres"] and Decimal(plan["acres"]),
        }
        for plan in report.planned_burns
    ]


def report_page(request: Request, pk: int) -> HttpResponse:
    report = _report(pk)
    figures = submitted_figures(report)
    later = report.center.sit_reports.filter(day__gt=report.day).last()
    context = {
        "report": report,
        "center": report.center,
        "day": report.day,
        "zone": report.center.zone,
        "figures": figures,
        "remarks": figures.remarks_with(report),
        "plans": _plans(report),
        "priorities": report.priorities,
        "earlier": report.center.sit_reports.filter(day__lt=report.day).first(),
        "later": later,
        "may_revise": not later and request.user.may(Action.FILE_SIT, report.center),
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
    context = {
        "ownership": dict(Ownership.choices).get(filters.form.cleaned_data["ownership"], ""),
        "asked": filters.form.cleaned_data,
        "page": page_of(request, by_fire.order_by("-acre_count", "incident")),
        "total": filters.qs.aggregate(**sums),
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


def _figure(label: str, figure: int | Decimal) -> ToCopy:
    return ToCopy(label, whole(figure), whole(figure).replace(",", ""))


def _to_copy(report: SitReport, figures: Figures) -> Iterator[tuple[str, list[tuple[str, list[ToCopy]]]]]:
    """The five parts, in the national program's order."""

    def words(text: object, label: str = "") -> list[ToCopy]:
        return [ToCopy(label, str(text), str(text))] if text not in (None, "") else []

    def tallies(rows: list[Row]) -> list[tuple[str, list[ToCopy]]]:
        return [
            (row.label, [_figure("Fires", row.tally.fires), _figure("Acres", row.tally.acres)])
            for row in rows
        ]

    yield (
        "Daily fire statistics",
        [
            *(tallies([row for row in figures.daily if row.tally]) or [("Fires and acres", words(0))]),
            ("Fire danger", words(report.get_fire_danger_display())),
            ("Preparedness level", words(report.level)),
            ("Uncontrolled A to C fires", words(report.uncontrolled)),
        ],
    )
    yield (
        "Planned RX",
        [
            (
                f"{plan['name']}, {plan['unit']}",
                [
                    *words(f"{plan['planned_date']:%m/%d/%Y}", "Date"),
                    *([_figure("Acres", plan["acres"])] if plan["acres"] else ()),
                ],
            )
            for plan in _plans(report)
        ],
    )
    yield "Remarks", [("Remarks", words(figures.remarks_with(report)))]
    yield "Year-to-date statistics", tallies(figures.year_to_date)
    yield "Incident priority", [(fire["name"], words(rank)) for rank, fire in enumerate(report.priorities, 1)]


def hand_over(request: Request, pk: int) -> HttpResponse:
    report = _report(pk)
    form = SitHandOverForm(posted(request), initial={"revision": report.revision}, zone=report.center.zone)

    def save() -> str:
        hand_over_sit(by=request.user, report_id=pk, **form.cleaned_data)
        tell(request, f"{report} is recorded as filed in SIT-209.")
        return reverse("board")

    context = {
        "report": report,
        "zone": report.center.zone,
        "parts": list(_to_copy(report, submitted_figures(report))),
        "may_file": request.user.may(Action.FILE_SIT, report.center),
    }
    return form_page(
        request,
        form,
        save=save,
        title=f"Hand over {report}",
        button="Record as filed",
        back=report.get_absolute_url(),
        template="sit/hand_over.html",
        context=context,
    )
