"""The incident page, which puts together what several apps know."""

from datetime import datetime, timedelta
from functools import partial
from typing import Any

from django.db.models import Max, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from dispatch.obligations.days import day_obligations
from dispatch.obligations.orders import order_obligations
from dispatch.selectors.requests import assigned_counts
from dispatch.views.ordering import orders_panel
from gacc.forms import ViewedAtForm
from gacc.selectors.due_lines import due_lines, folded
from incidents.forms.actions import LogForm
from incidents.models import Incident
from incidents.obligations import accident_obligations, border_obligations
from incidents.selectors.families import record_kept
from incidents.selectors.incidents import all_incidents
from incidents.selectors.nearby import A_SHIFT
from incidents.views.panels import panels
from office.data.reading import only_row, remember, sharing
from office.models import User
from office.rules.obligations import Obligation
from office.selectors.area import every_center
from office.views.pages import Request, live, page_of
from office.web.desk import desk_of
from reporting.ics209.models import Ics209Settings
from reporting.ics209.obligations import hand_over_obligations, obligations_of
from reporting.ics209.rules.owed import is_weekly
from reporting.ics209.selectors.filers import marks_open_to, may_file
from reporting.ics209.selectors.needs import critical_needs
from reporting.ics209.selectors.owed import situation_of
from reporting.ics209.selectors.reports import approved_reports

ALWAYS_SHOWN = 4  # lines that are due; the rest are folded away until they fall in this shift


@live
def incident_page(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(sharing(all_incidents(), "category", "complex", "merged_into"), pk=pk)
    if incident.duplicate_of_id:
        return redirect(f"{record_kept(incident).get_absolute_url()}?from={incident.pk}")
    remember([incident])
    desk, user, zone = desk_of(request), request.user, incident.center.zone
    form = ViewedAtForm(request.GET, zone=zone)
    viewed_at = form.cleaned_data["at"] if form.is_valid() else None
    at = viewed_at or desk.now
    soon = timedelta(minutes=desk.area.warn_before_minutes)
    lines_of = partial(due_lines, user=user, centers=every_center(), at=at, soon=soon)
    reports_due, reports = _ics209_panel(incident, user, at)
    orders = orders_panel(incident, user)
    owed = [*accident_obligations(at, incident), *border_obligations(at, incident), *reports_due]
    if orders["has_any"]:
        owed += [*order_obligations(at, incident), *day_obligations(at, incident)]
    owed.sort(key=lambda duty: (not duty.is_at_once, duty.due_at))
    lines = folded(lines_of(owed))
    shown = max(ALWAYS_SHOWN, sum(line.obligation.due_at <= at + A_SHIFT for line in lines))
    context: dict[str, Any] = {
        "incident": incident,
        "zone": zone,
        "at": at,
        "viewed_at": viewed_at,
        "status": incident.status_at(at),
        "due_first": lines[:shown],
        "due_later": lines[shown:],
        "due": lines_of(reports_due),
        **reports,
        "orders": orders,
        **panels(incident, user=user, area=desk.area, at=at),
        "page": page_of(request, sharing(incident.log, "entered_by", "struck_by", "moved_from").reverse()),
        "log_form": LogForm(zone=zone, prefix="log"),
    }
    if incident.is_complex:
        assigned = assigned_counts()
        context["members"] = [(each, assigned.get(each.fire.pk)) for each in context["members"]]
    return render(request, "incidents/incident.html", context)


def _ics209_panel(incident: Incident, user: User, at: datetime) -> tuple[list[Obligation], dict[str, Any]]:
    """What is due of its 209, and what the panel shows."""
    case, settings = situation_of(incident, at), only_row(Ics209Settings)
    owed = [*(obligations_of(incident, case) if case else ()), *hand_over_obligations(settings, at, incident)]
    reports_here = incident.in_area and not incident.voided_at
    may_mark = reports_here and not incident.merged_at
    last_report = approved_reports().filter(incident=incident).last() if incident.ics209_status else None
    has_needs = incident.is_open_to_change and incident.status_at(at) != "out"
    return owed, {
        "may_file": reports_here and may_file(user, incident),
        "open_marks": marks_open_to(user, incident, settings.standard) if may_mark else [],
        "is_weekly": case and is_weekly(case),
        "filings": incident.filings.filter(withdrawn_at=None)
        .annotate(report_id=Max("reports", filter=Q(reports__status="approved")))
        .order_by("-pk"),
        "marks": incident.marks.filter(withdrawn_at=None).reverse(),
        "needs": critical_needs(last_report if has_needs else None),
    }
