"""What the preparedness pages share."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render

from office.data.history import Change
from office.rules.times import local_day
from office.views.pages import Request, page_of
from office.web.desk import desk_of
from preparedness.models import WorksheetSettings


def today_of(request: Request) -> date:
    """The area's day, whatever the viewer's own clock says."""
    desk = desk_of(request)
    return local_day(desk.now, desk.area.zone)


def settings_or_404() -> WorksheetSettings:
    if not (settings := WorksheetSettings.current()):
        raise Http404
    return settings


def tabbed(request: Request, template: str, tab: str, context: Mapping[str, Any]) -> HttpResponse:
    frame = {"tab": tab, "has_worksheet": WorksheetSettings.objects.exists(), "today": today_of(request)}
    return render(request, f"preparedness/{template}.html", {**frame, **context})


def days_around(day: date, last: date) -> dict[str, date | None]:
    step = timedelta(days=1)
    return {"day": day, "day_before": day - step, "day_after": day + step if day < last else None}


def history_page(request: Request, record: Any, changes: Sequence[Change]) -> HttpResponse:
    return render(request, "preparedness/history.html", {"record": record, "page": page_of(request, changes)})


def values_of(record: object, names: Mapping[str, Any]) -> dict[str, Any]:
    """A form's first values. A new record has none."""
    return {name: getattr(record, name) for name in names} if record else {}
