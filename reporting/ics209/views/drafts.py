"""Writing a report: its page, the saving behind it, and verifying it for approval."""

from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.loader import render_to_string
from django.utils import timezone
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST

from dispatch.selectors.neighborhood import ordering_center_for
from incidents.models import Incident
from incidents.selectors.families import record_kept
from incidents.selectors.incidents import all_incidents
from office.data.reading import only_row, remember, sharing
from office.data.writing import StaleVersion
from office.forms.base import DeskForm
from office.rules.json_text import parse_json
from office.rules.text import printable
from office.views.pages import Request, form_page, posted, tell
from office.web.files import pdf_response
from office.web.links import reverse
from reporting.ics209.forms import ApprovalForm
from reporting.ics209.models import Ics209Report, Ics209Settings
from reporting.ics209.pdf import unapproved_pdf
from reporting.ics209.rules.filling import other_measure
from reporting.ics209.selectors.drafts import Draft, draft_of
from reporting.ics209.selectors.filers import may_file, require_filer
from reporting.ics209.selectors.needs import critical_needs
from reporting.ics209.services.approval import approve_report
from reporting.ics209.services.drafts import Sitting, discard_draft, open_to_filing, save_draft
from reporting.ics209.views.layout import stops_of

MOVED_ON = "Someone has approved this report, or begun another, since you opened it."


def _incident(pk: int) -> Incident:
    remember([incident := get_object_or_404(sharing(all_incidents(), "category"), pk=pk)])
    return incident


def _shown(request: Request, draft: Draft) -> dict[str, Any]:
    # Until someone types, its needs are still the last report's.
    needs = critical_needs(draft.report if draft.report.pk else draft.compared_with, draft.values)
    stops = stops_of(draft)
    required = [panel for stop in stops for panel in stop.panels if panel.is_required]
    return {
        "draft": draft,
        "incident": draft.incident,
        "zone": draft.around.zone,
        "stops": stops,
        "needs": needs,
        "may_order": bool(needs) and ordering_center_for(request.user, draft.incident) is not None,
        "required": len(required),
        "done": sum(not panel.needs_work for panel in required),
    }


@never_cache
def draft_page(request: Request, pk: int) -> HttpResponse:
    incident = _incident(pk)
    if incident.duplicate_of_id:
        return redirect("ics209-draft", record_kept(incident).pk)
    if incident.voided_at or not incident.in_area or not may_file(request.user, incident):
        return redirect("ics209-series", pk)
    return render(
        request, "ics209/draft.html", _shown(request, draft_of(incident, by=request.user, now=timezone.now()))
    )


@require_POST
def save_typing(request: Request, pk: int) -> HttpResponse:
    """Takes what was typed since the last time, and answers with the whole form as it now stands."""
    incident = _incident(pk)
    try:
        sent = parse_json(request.body.decode())
        entries, seen = dict(sent["entries"]), {name: int(version) for name, version in sent["seen"].items()}
        sitting = Sitting(
            printable(str(sent["page"]))[:40], str(sent["follows"]), seen, dict(sent.get("over", {}))
        )
    except (ValueError, TypeError, KeyError, AttributeError, OverflowError):
        return HttpResponseBadRequest("That is not a page's typing.", content_type="text/plain")
    clashes = {}
    try:
        if entries:
            typed = save_draft(by=request.user, incident_id=pk, entries=entries, sitting=sitting)
            clashes = typed.clashes
        draft = draft_of(open_to_filing(incident.pk, request.user), by=request.user, now=timezone.now())
        if draft.follows != sitting.follows:
            raise StaleVersion
    except StaleVersion:
        return JsonResponse({"refusal": MOVED_ON}, status=HTTPStatus.CONFLICT)
    except ValidationError as error:
        return JsonResponse({"refusal": error.messages[0]}, status=HTTPStatus.CONFLICT)
    html = render_to_string("ics209/sheet.html", _shown(request, draft), request)
    return JsonResponse({"html": html, "clashes": clashes, "version": draft.report.version})


def verify(request: Request, pk: int) -> HttpResponse:
    incident, back = _incident(pk), reverse("ics209-draft", args=[pk])
    if incident.voided_at or not incident.in_area:
        return redirect(back)
    draft = draft_of(open_to_filing(pk, request.user), by=request.user, now=timezone.now())
    form = ApprovalForm(posted(request), draft=draft)

    def save() -> str:
        try:
            report = approve_report(
                by=request.user,
                incident_id=pk,
                acknowledged=[warning.warning for warning in draft.warnings],
                fingerprint=form.cleaned_data["fingerprint"],
            )
        except StaleVersion as error:
            raise ValidationError(ApprovalForm.CHANGED) from error
        tell(request, f"{report} for {incident.name} is approved.")
        return reverse(
            "ics209-hand-over" if only_row(Ics209Settings).hand_over else "ics209-report",
            args=[report.pk],
        )

    changed = [panel.block for stop in stops_of(draft) for panel in stop.panels if panel.is_changed]
    context = {
        "draft": draft,
        "zone": draft.around.zone,
        "measure": other_measure(draft.values) or "acres",
        "changed": changed,
        "errors": [(finding, draft.where(finding)) for finding in draft.errors],
        "warnings": [(finding, draft.where(finding)) for finding in draft.warnings],
    }
    version = str(draft.values["report"]).capitalize()
    return form_page(
        request,
        form,
        save=save,
        title=f"{incident.name}: {version} #{draft.values['number'] or ''}",
        button="" if draft.errors else "Approve",
        back=back,
        template="ics209/verify.html",
        context=context,
        leads_on=True,
    )


def draft_pdf(request: Request, pk: int) -> HttpResponse:
    draft = draft_of(_incident(pk), by=request.user, now=timezone.now())
    return pdf_response(unapproved_pdf(draft), f"209 draft {draft.incident.public_name}")


def discard(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(Ics209Report, pk=pk)
    require_filer(request.user, report.incident)

    def save() -> str:
        discard_draft(by=request.user, report_id=pk)
        tell(request, "The draft is discarded.")
        return report.incident.get_absolute_url()

    return form_page(
        request,
        DeskForm(posted(request)),
        save=save,
        title=f"Discard the draft for {report.incident.name}?",
        button="Discard",
        back=reverse("ics209-draft", args=[report.incident_id]),
        context={"intro": "Everything typed into it goes, by anyone. Approved reports stay as they are."},
        leads_on=True,
    )
