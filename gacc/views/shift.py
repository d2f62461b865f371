from dataclasses import replace

from django.http import HttpResponse
from django.shortcuts import render

from gacc.forms import ShiftForm
from gacc.selectors.board import area_board
from gacc.selectors.due_bands import bands_of
from gacc.selectors.shift import shift_hand_over
from gacc.views.scope import lines_for, scope_of
from incidents.selectors.incidents import incident_ids_under
from office.data.shared import shared
from office.selectors.area import every_center
from office.views.pages import Request
from office.web.desk import desk_of


def hand_over(request: Request) -> HttpResponse:
    """It is not live, so that two people read the same page while they talk."""
    desk = desk_of(request)
    form = ShiftForm(request.GET, zone=desk.zone)
    scope = scope_of(desk, form)
    shift = shift_hand_over(scope["narrowed"], since=form.cleaned_data.get("since"), at=desk.now)
    board = shared(area_board).of(scope["narrowed"] or every_center())
    if scope["own_fires_only"]:
        theirs = incident_ids_under(desk.user)
        shift, board, scope["whose"] = (
            shift.of_incidents(theirs),
            board.of_incidents(theirs),
            "your incidents",
        )
    # The next shift gets it all in the order of time, whoever prints it.
    due = [replace(line, may_answer=False) for line in lines_for(desk, shift.due, desk.now)]
    context = {
        **scope,
        "shift": shift,
        "at": desk.now,
        "board": board,
        "due": due,
        "bands": bands_of(due, desk.now),
        "coming": lines_for(desk, shift.coming, desk.now),
    }
    return render(request, "board/shift.html", context)
