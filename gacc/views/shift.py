from django.http import HttpResponse
from django.shortcuts import render

from gacc.forms import ShiftForm
from gacc.selectors.board import area_board
from gacc.selectors.shift import shift_hand_over
from gacc.views.scope import lines_for, scope_of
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
    context = {
        **scope,
        "shift": shift,
        "at": desk.now,
        "board": shared(area_board).of(scope["narrowed"] or every_center()),
        "due": lines_for(desk, shift.due, desk.now),
        "coming": lines_for(desk, shift.coming, desk.now),
    }
    return render(request, "board/shift.html", context)
