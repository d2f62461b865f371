from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render

from dispatch.views.board import board_panels
from gacc.forms import BoardForm
from gacc.selectors.board import area_board
from gacc.selectors.due_bands import bands_of
from gacc.views.first_run import first_run_reminder
from gacc.views.scope import lines_for, scope_of
from incidents.models import Feed, Incident
from incidents.rules.life import time_to_view
from incidents.selectors.incidents import incident_ids_under
from office.data.shared import shared
from office.models import Unit, UnitRequest, User
from office.rules.roles import Role
from office.selectors.area import every_center
from office.views.pages import Request, live
from office.web.desk import desk_of


@live
def board(request: Request) -> HttpResponse:
    desk = desk_of(request)
    form = BoardForm(request.GET, zone=desk.zone)
    scope = scope_of(desk, form)
    viewed_at = form.cleaned_data.get("at")
    at = viewed_at or desk.now
    shown = (area_board(viewed_at) if viewed_at else shared(area_board)).of(
        scope["narrowed"] or every_center()
    )
    due = lines_for(desk, shown.obligations, at)
    if own_fires_only := scope["own_fires_only"]:
        due = [line for line in due if line.may_answer]
        shown = shown.of_incidents(incident_ids_under(request.user))
    context = {
        **scope,
        "board": shown,
        "at": at,
        "viewed_at": viewed_at,
        "due": due,
        "bands": bands_of(due, at),
        "proposals": [line for line in due if line.obligation.kind == "level" and line.may_answer],
        "feed": Feed.current(),
        "to_review": shown.to_review,
        "custodian": _custodian_work(request.user),
        "first_run": first_run_reminder(desk),
        **({} if own_fires_only else board_panels(scope["narrowed"])),
    }
    if not shown.active and not own_fires_only:
        context["is_empty_office"] = not Incident.objects.exists()
        newest = Incident.objects.filter(in_area=True).aggregate(at=Max("source_modified_at"))["at"]
        context["newest_change_at"] = newest
        context["its_day"] = None if viewed_at else time_to_view(newest, now=desk.now)
    return render(request, "board/board.html", context)


def _custodian_work(user: User) -> dict[str, int]:
    if user.role != Role.DATA_CUSTODIAN:
        return {}
    return {
        "requests": UnitRequest.objects.filter(status=UnitRequest.Status.OPEN).count(),
        "provisional": Unit.objects.filter(is_provisional=True).count(),
    }
