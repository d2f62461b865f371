from collections.abc import Callable, Sequence

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from incidents.selectors.incidents import all_incidents, is_on_team
from office.data.writing import require
from office.forms.base import DeskForm
from office.views.pages import Request, form_page, posted, tell
from reporting.ics209.forms import FilingForm, MarkForm
from reporting.ics209.models import Ics209Filing, Ics209Mark, Ics209Report
from reporting.ics209.rules.owed import report_owed
from reporting.ics209.selectors.filers import marks_open_to, require_filer
from reporting.ics209.selectors.owed import current_standard, likely_report, situation_of
from reporting.ics209.services.filings import record_filing, withdraw_filing
from reporting.ics209.services.marks import action_for, add_mark, withdraw_mark


def filed(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    require_filer(request.user, incident)
    case = situation_of(incident, timezone.now())
    owed = report_owed(case) if case else None
    form = FilingForm(
        posted(request), initial={"report": likely_report(incident, owed)}, zone=incident.center.zone
    )

    def save() -> str:
        filing = record_filing(by=request.user, incident_id=pk, **form.cleaned_data)
        tell(request, f"{filing} for {incident.name} is recorded as filed.")
        return incident.get_absolute_url()

    return form_page(
        request,
        form,
        save=save,
        title=f"Record as filed in SIT-209: {incident.name}",
        button="Record as filed",
        back=incident.get_absolute_url(),
        template="reporting/filed.html",
        context={"incident": incident, "owed": owed},
        leads_on=True,  # or else the form under its dialog would show the next report
    )


def mark(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents(), pk=pk)
    marks = marks_open_to(request.user, incident, current_standard())
    if not marks:
        require_filer(request.user, incident)
    form = MarkForm(posted(request), marks=marks, zone=incident.center.zone)

    def save() -> str:
        tell(request, f"Recorded: {add_mark(by=request.user, incident_id=pk, **form.cleaned_data)}.")
        return incident.get_absolute_url()

    intro = "For what bears on whether a 209 is owed, and that no figure shows."
    if incident.complex:
        intro += f" {incident.complex.name} reports for this fire, so an event counts for that."
    return form_page(
        request,
        form,
        save=save,
        title=f"An event or decision: {incident.name}",
        button="Record",
        back=incident.get_absolute_url(),
        context={"intro": intro},
    )


def filing_withdraw(request: Request, pk: int) -> HttpResponse:
    filing = get_object_or_404(Ics209Filing, pk=pk)
    require_filer(request.user, filing.incident)
    report = filing.reports.filter(status=Ics209Report.Status.APPROVED).first()
    cautions = []
    if report:
        cautions.append(
            "The figures that it put on the incident stay. To mend a figure, correct the report instead."
        )
    if not report or report.handed_over_at:
        cautions.append("Nothing changes in the national SIT-209 program.")
    return _take_back(
        request,
        filing,
        lambda: withdraw_filing(by=request.user, filing_id=pk),
        report=report,
        cautions=cautions,
    )


def mark_withdraw(request: Request, pk: int) -> HttpResponse:
    record = get_object_or_404(Ics209Mark, pk=pk)
    incident = record.incident
    require(
        request.user,
        action_for(record.kind),
        incident.center,
        own_incident=is_on_team(request.user, incident),
    )
    return _take_back(request, record, lambda: withdraw_mark(by=request.user, mark_id=pk))


def _take_back(
    request: Request,
    record: Ics209Filing | Ics209Mark,
    withdraw: Callable[[], object],
    *,
    report: Ics209Report | None = None,
    cautions: Sequence[str] = (),
) -> HttpResponse:
    back = record.incident.get_absolute_url()

    def save() -> str:
        withdraw()
        tell(request, f"Taken back: {report or record}.")
        return back

    intro = f"“{report or record}” will no longer count for {record.incident.name}. It stays in the log."
    form = DeskForm(posted(request))
    return form_page(
        request,
        form,
        save=save,
        title="Take it back?",
        button="Take back",
        back=back,
        context={"intro": intro, "cautions": cautions},
    )
