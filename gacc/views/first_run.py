from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from gacc.selectors.first_run import first_run_steps, has_first_sit
from office.data.shared import shared
from office.rules.roles import Action
from office.views.pages import Request, live
from office.web.desk import Desk, desk_of

IS_FOLLOWED = "follows_first_run"  # in the session, so that other pages can lead back without a query


@live
def first_run(request: Request) -> HttpResponse:
    desk = desk_of(request)
    if first_run_reminder(desk) and IS_FOLLOWED not in request.session:
        request.session[IS_FOLLOWED] = True
    return render(request, "board/first_run.html", _progress(desk))


def first_run_reminder(desk: Desk) -> dict[str, Any] | None:
    """For the admin's board, until the first SIT."""
    if desk.user.may(Action.ADMINISTER) and not has_first_sit():
        return _progress(desk)
    desk.request.session.pop(IS_FOLLOWED, None)
    return None


def _progress(desk: Desk) -> dict[str, Any]:
    steps = shared(first_run_steps)
    return {
        "steps": [(step, [way for way in step.ways if desk.user.may(way.action)]) for step in steps],
        "done": sum(step.is_done for step in steps),
        "next_step": next((step for step in steps if not step.is_done), None),
    }
