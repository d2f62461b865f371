"""The board for a screen that a room reads and nobody touches, so nothing on it scrolls."""

from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import render

from gacc.forms import CenterForm
from gacc.selectors.board import area_board
from gacc.selectors.due_bands import bands_of
from gacc.views.scope import lines_for, scope_of
from office.data.shared import shared
from office.selectors.area import every_center
from office.views.pages import Request, live
from office.web.desk import desk_of

DUE_ROWS = 11
FIRE_ROWS = 6


@live
def wall(request: Request) -> HttpResponse:
    desk = desk_of(request)
    scope = scope_of(desk, CenterForm(request.GET))
    shown = shared(area_board).of(scope["narrowed"] or every_center())
    # The room sees the same, whoever is signed in.
    due = [replace(line, may_answer=False) for line in lines_for(desk, shown.obligations, desk.now)]
    groups = [group for band in bands_of(due, desk.now, most_plain=DUE_ROWS) for group in band.groups]
    unseen = [line for group in groups[DUE_ROWS:] for line in group.lines]
    context = {
        **scope,
        "board": shown,
        "at": desk.now,
        "due": due,
        "late": sum(line.is_late for line in due),
        "groups": groups[:DUE_ROWS],
        "unseen": len(unseen),
        "unseen_late": sum(line.is_late for line in unseen),
        "fires": [line for line in shown.active if not line.incident.complex_id][:FIRE_ROWS],
    }
    return render(request, "board/wall.html", context)
