"""The incident page, which puts together what several apps know."""

from datetime import timedelta

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from gacc.board import due_lines, marker
from gacc.forms import ViewedAtForm
from incidents.forms.actions import LogForm
from incidents.selectors.incidents import all_incidents, complex_members, current_shares, may_edit
from incidents.selectors.sources import sourced_values
from office.desk import desk_of
from office.rules.roles import Action
from office.views.pages import Request, live, page_of
from reporting.ics209.obligations import obligations_of
from reporting.ics209.rules.owed import is_weekly
from reporting.ics209.selectors import current_standard, marks_open_to, may_file, situation_of


@live
def incident_page(request: Request, pk: int) -> HttpResponse:
    incident = get_object_or_404(all_incidents().select_related("category"), pk=pk)
    desk, user, zone = desk_of(request), request.user, incident.center.zone
    form = ViewedAtForm(request.GET, zone=zone)
    viewed_at = form.cleaned_data["at"] if form.is_valid() else None
    at = viewed_at or desk.now
    status = incident.status_at(at)
    case = situation_of(incident, at)
    obligations = list(obligations_of(incident, case)) if case else []
    soon = timedelta(minutes=desk.area.warn_before_minutes)
    readings = list(incident.readings.select_related("entered_by"))
    shares, members = current_shares(incident), list(complex_members(incident))
    reports_here = incident.in_area and not incident.voided_at
    namesakes = (
        all_incidents()
        .filter(unique_fire_id=incident.unique_fire_id)
        .exclude(pk=pk)
        .exclude(unique_fire_id="")
    )
    context = {
        "incident": incident,
        "zone": zone,
        "at": at,
        "viewed_at": viewed_at,
        "status": status,
        "may_edit": may_edit(user, incident),
        "may_restore": incident.voided_at and user.may(Action.EDIT_INCIDENTS, incident.center),
        "may_file": reports_here and may_file(user, incident),
        "open_marks": marks_open_to(user, incident, current_standard()) if reports_here else [],
        "due": due_lines(obligations, user=user, centers=[incident.center], at=at, soon=soon),
        "is_weekly": case and is_weekly(case),
        "filings": incident.filings.filter(withdrawn_at=None).order_by("-pk"),
        "marks": incident.marks.filter(withdrawn_at=None).reverse(),
        "values": sourced_values(incident),
        "readings": readings[::-1],
        "chart": {"zone": zone.key, "sizes": [[r.happened_at.timestamp(), float(r.acres)] for r in readings]},
        "shares": shares,
        "origin_acres": (incident.acres or 0) - sum(share.acres for share in shares),
        "members": members,
        "namesakes": namesakes,
        "markers": [marker(each, each.status_at(at)) for each in (incident, *members) if each.point],
        "page": page_of(request, incident.log.select_related("entered_by", "struck_by").reverse()),
        "log_form": LogForm(zone=zone, prefix="log"),
    }
    return render(request, "incidents/incident.html", context)
