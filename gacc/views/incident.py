"""The incident page, which puts together what several apps know."""

from datetime import timedelta

from django.db.models import Max, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from dispatch.obligations.days import day_obligations
from dispatch.obligations.orders import order_obligations
from dispatch.views.ordering import orders_panel
from gacc.forms import ViewedAtForm
from gacc.selectors.due_lines import due_lines, folded
from incidents.forms.actions import LogForm
from incidents.obligations import accident_obligations, border_obligations
from incidents.selectors.families import record_kept
from incidents.selectors.incidents import all_incidents, current_shares, may_edit
from incidents.selectors.sources import sourced_values
from incidents.views.panels import panels
from office.desk import desk_of
from office.reading import only_row, remember, sharing
from office.rules.roles import Action
from office.selectors.area import every_center
from office.views.pages import Request, live, page_of
from reporting.ics209.models import Ics209Settings
from reporting.ics209.obligations import hand_over_obligations, obligations_of
from reporting.ics209.rules.owed import is_weekly
from reporting.ics209.selectors.needs import critical_needs
from reporting.ics209.selectors.owed import marks_open_to, may_file, situation_of
from reporting.ics209.selectors.reports import approved_reports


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
    status = incident.status_at(at)
    case = situation_of(incident, at)
    settings = only_row(Ics209Settings)
    obligations = [
        *(obligations_of(incident, case) if case else ()),
        *hand_over_obligations(settings, at, incident),
    ]
    soon = timedelta(minutes=desk.area.warn_before_minutes)
    readings = list(sharing(incident.readings, "entered_by"))
    shares = current_shares(incident)
    reports_here = incident.in_area and not incident.voided_at
    calls = [*accident_obligations(at, incident), *border_obligations(at, incident)]
    orders = orders_panel(incident, user)
    orders_due = (
        [*order_obligations(at, incident), *day_obligations(at, incident)] if orders["has_any"] else []
    )
    calling = every_center()
    last_report = approved_reports().filter(incident=incident).last() if incident.ics209_status else None
    context = {
        "incident": incident,
        "zone": zone,
        "at": at,
        "viewed_at": viewed_at,
        "status": status,
        "may_edit": may_edit(user, incident),
        "may_restore": incident.voided_at and user.may(Action.EDIT_INCIDENTS, incident.center),
        "may_file": reports_here and may_file(user, incident),
        "open_marks": marks_open_to(user, incident, settings.standard)
        if reports_here and not incident.merged_at
        else [],
        "due": due_lines(obligations, user=user, centers=[incident.center], at=at, soon=soon),
        "is_weekly": case and is_weekly(case),
        "filings": incident.filings.filter(withdrawn_at=None)
        .annotate(report_id=Max("reports", filter=Q(reports__status="approved")))
        .order_by("-pk"),
        "marks": incident.marks.filter(withdrawn_at=None).reverse(),
        "values": sourced_values(incident),
        "readings": readings[::-1],
        "chart": {
            "zone": zone.key,
            "lines": {
                "acres": list(
                    {r.happened_at.timestamp() // 60 * 60: float(r.acres) for r in readings}.items()
                )
            },
        },
        "shares": shares,
        "origin_acres": (incident.acres or 0) - sum(share.acres for share in shares),
        "calls": due_lines(calls, user=user, centers=calling, at=at, soon=soon),
        "orders": orders,
        "orders_due": folded(due_lines(orders_due, user=user, centers=calling, at=at, soon=soon)),
        "needs": critical_needs(last_report if incident.is_open_to_change and status != "out" else None),
        **panels(incident, user=user, area=desk.area, at=at),
        "page": page_of(request, sharing(incident.log, "entered_by", "struck_by", "moved_from").reverse()),
        "log_form": LogForm(zone=zone, prefix="log"),
    }
    return render(request, "incidents/incident.html", context)
