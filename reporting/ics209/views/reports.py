"""Reading reports: the area's, one incident's series, one report, and its hand-over."""

from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render

from dispatch.selectors.neighborhood import ordering_center_for
from incidents.models import Incident
from incidents.selectors.incidents import all_incidents, void_incidents
from office.forms.base import DeskForm
from office.selectors.area import our_centers, watched_centers
from office.views.pages import Request, bad_filters, form_page, live, page_of, posted, tell
from office.web.files import pdf_response, table_download
from office.web.links import reverse
from reporting.hand_over.forms import HandOverForm
from reporting.ics209.export import REPORT_COLUMNS, report_rows
from reporting.ics209.filters import ReportFilter
from reporting.ics209.models import Ics209Report
from reporting.ics209.pdf import approved_pdf
from reporting.ics209.rules.filling import other_measure
from reporting.ics209.rules.items import Values
from reporting.ics209.selectors.filers import may_file, require_filer
from reporting.ics209.selectors.needs import critical_needs
from reporting.ics209.selectors.reports import all_reports, neighbors_of
from reporting.ics209.selectors.standing import standings
from reporting.ics209.services.approval import hand_over_report
from reporting.ics209.services.drafts import ONE_DRAFT, start_correction
from reporting.ics209.views.layout import listing_of

CHARTED = {
    "acres": "Acres",
    "percent_contained": "Percent contained",
    "personnel": "Personnel",
    "cost": "Cost to date ($)",
}


def _may_file(request: Request, incident: Incident) -> bool:
    return incident.in_area and not incident.voided_at and may_file(request.user, incident)


def _frozen(pk: int) -> Ics209Report:
    return get_object_or_404(all_reports().exclude(approved_at=None), pk=pk)


def _filters(request: Request) -> ReportFilter:
    return ReportFilter(
        request.GET, all_reports().filter(status="approved").exclude(incident__in=void_incidents())
    )


def export(request: Request, file_format: str) -> HttpResponseBase:
    filters = _filters(request)
    if not filters.is_valid():
        return bad_filters(filters.form)
    return table_download(REPORT_COLUMNS, report_rows(filters.qs), name="ics209", file_format=file_format)


@live
def report_list(request: Request) -> HttpResponse:
    filters = _filters(request)
    own = [] if "all" in request.GET else watched_centers(request.user)
    is_valid = filters.is_valid()
    chosen = filters.form.cleaned_data.get("center")
    context = {
        "filters": filters,
        "centers": our_centers(),
        "own": [] if chosen else own,
        "standings": [
            each
            for each in standings(request.user)
            if (each.incident.center.code == chosen if chosen else not own or each.incident.center in own)
        ],
        "page": page_of(request, filters.qs if is_valid else Ics209Report.objects.none()),
    }
    return render(request, "ics209/list.html", context)


def _charts(standing: list[Values]) -> dict[str, Any]:
    """Sizes are charted in the last report's measure, and those in any other are left out."""
    measure = other_measure(standing[-1]) if standing else ""
    labels = CHARTED | ({"acres": measure.capitalize()} if measure else {})

    def points(name: str) -> list[tuple[float, float]]:
        given = (
            v for v in standing if v[name] is not None and (name != "acres" or other_measure(v) == measure)
        )
        return list({v["period_to"].timestamp(): float(v[name]) for v in given}.items())

    return {name: {"label": label, "points": points(name)} for name, label in labels.items()}


@live
def series(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    made = list(all_reports().filter(incident=incident).exclude(status=Ics209Report.Status.DISCARDED))
    frozen = sorted((r for r in made if r.approved_at), key=lambda r: (r.values["period_to"], r.pk))
    standing = [report.values for report in frozen if report.status == Ics209Report.Status.APPROVED]
    charts = _charts(standing)
    context = {
        "incident": incident,
        "zone": incident.center.zone,
        "reports": frozen[::-1],
        "has_draft": any(report.status == Ics209Report.Status.DRAFT for report in made),
        "may_file": _may_file(request, incident),
        "charts": charts if len(standing) > 1 else {},
        "chart": {
            "zone": incident.center.zone.key,
            "lines": {name: c["points"] for name, c in charts.items()},
        },
    }
    return render(request, "ics209/series.html", context)


def _about(request: Request, report: Ics209Report) -> dict[str, Any]:
    earlier, later = neighbors_of(report)
    revisions = all_reports().filter(filing=report.filing).exclude(approved_at=None).exclude(pk=report.pk)
    return {
        "report": report,
        "incident": report.incident,
        "zone": report.incident.center.zone,
        "earlier": earlier,
        "later": later,
        "compared_with": report.corrects or earlier,
        "revisions": revisions,
        "listing": listing_of(report, report.corrects or earlier),
        "may_file": report.status == Ics209Report.Status.APPROVED and _may_file(request, report.incident),
    }


@live
def report_page(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(all_reports(), pk=pk)
    if not report.approved_at:
        return redirect("ics209-draft", report.incident_id)
    about, incident = _about(request, report), report.incident
    # Only the last report says what is needed now.
    stands = not about["later"] and incident.is_open_to_change
    needs = critical_needs(report if stands else None)
    may_order = bool(needs) and ordering_center_for(request.user, incident) is not None
    return render(request, "ics209/report.html", {**about, "needs": needs, "may_order": may_order})


def pdf(request: Request, pk: int) -> HttpResponse:
    report = _frozen(pk)
    return pdf_response(approved_pdf(report), f"{report} {report.incident.public_name}")


def hand_over(request: Request, pk: int) -> HttpResponse:
    report = _frozen(pk)
    form = HandOverForm(posted(request), zone=report.incident.center.zone)

    def save() -> str:
        hand_over_report(by=request.user, report_id=pk, **form.cleaned_data)
        tell(request, f"{report} for {report.incident.name} is recorded as filed in SIT-209.")
        return reverse("board")

    return form_page(
        request,
        form,
        save=save,
        title=f"Hand over to SIT-209: {report.short_name}, {report.incident.name}",
        button="Record as filed",
        back=report.get_absolute_url(),
        template="ics209/hand_over.html",
        context=_about(request, report),
    )


def correct(request: Request, pk: int) -> HttpResponse:
    report, refusal = _frozen(pk), ""
    require_filer(request.user, report.incident)
    if report.incident.ics209_reports.filter(status=Ics209Report.Status.DRAFT).exists():
        refusal = ONE_DRAFT.format(incident=report.incident.name)

    def save() -> str:
        start_correction(by=request.user, report_id=pk)
        return reverse("ics209-draft", args=[report.incident_id])

    intro = "A correction is a new revision. This one stands until that is approved, and stays on record afterwards."
    return form_page(
        request,
        DeskForm(posted(request)),
        save=save,
        title=f"Correct {report}?",
        button="" if refusal else "Begin the correction",
        back=report.get_absolute_url(),
        template="ics209/correct.html",
        context={"intro": intro, "refusal": refusal, "report": report},
        leads_on=True,
    )
