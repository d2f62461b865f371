from datetime import timedelta

from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render

from dispatch.views.board import board_panels
from gacc.forms import WHOLE_AREA, BoardForm
from gacc.selectors.board import area_board
from gacc.selectors.due_lines import due_lines, folded
from incidents.models import Feed, Incident
from incidents.rules.life import time_to_view
from office.desk import desk_of
from office.models import Center, Unit, UnitRequest, User
from office.rules.roles import Role
from office.selectors.area import every_center, watched_centers
from office.shared import shared
from office.views.pages import Request, live


@live
def board(request: Request) -> HttpResponse:
    desk = desk_of(request)
    form = BoardForm(request.GET, zone=desk.zone)
    form.is_valid()
    chosen, viewed_at = form.cleaned_data.get("center", ""), form.cleaned_data.get("at")
    centers, own = every_center(), watched_centers(request.user)
    narrowed = [center for center in centers if center.code == chosen] if chosen else own
    if chosen not in ("", WHOLE_AREA) and not narrowed:
        form.add_error("center", f"There is no center {chosen}, so the whole area is shown.")
    at = viewed_at or desk.now
    soon = timedelta(minutes=desk.area.warn_before_minutes)
    shown = (area_board(viewed_at) if viewed_at else shared(area_board)).of(narrowed or centers)
    due = folded(due_lines(shown.obligations, user=request.user, centers=centers, at=at, soon=soon))
    own_fires_only = request.user.role == Role.INCIDENT_TEAM and not chosen
    if own_fires_only:
        due = [line for line in due if line.may_answer]
    listed = [center for center in centers if center.kind == Center.Kind.LOCAL or center in narrowed]
    context = {
        "form": form,
        "board": shown,
        "at": at,
        "viewed_at": viewed_at,
        "chosen": chosen,
        "own_centers": own,
        "own_fires_only": own_fires_only,
        "narrowed": narrowed,
        "centers": listed,
        "due": due,
        "proposals": [line for line in due if line.obligation.kind == "level" and line.may_answer],
        "feed": Feed.current(),
        "to_review": shown.to_review,
        "custodian": _custodian_work(request.user),
        **board_panels(narrowed),
    }
    if not shown.active:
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
