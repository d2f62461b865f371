from dataclasses import astuple

from django.http import HttpResponse, HttpResponseBase

from office.rules.times import YEARS
from office.views.pages import Request, live
from office.web.desk import desk_of
from office.web.files import table_download
from preparedness.models import WorksheetSettings
from preparedness.selectors.season import SeasonDay, season_of, years_on_record
from preparedness.views.frame import tabbed, today_of

_COLUMNS = ("Day", "Points", "Indicated level", "Lower bound", "Signed", "Declared level")


def _season(request: Request) -> tuple[int, list[SeasonDay]]:
    desk, asked = desk_of(request), request.GET.get("year", "")
    year = next((each for each in YEARS if str(each) == asked), today_of(request).year)
    return year, season_of(year, desk.now, desk.area.zone)


@live
def season_page(request: Request) -> HttpResponse:
    (year, days), settings = _season(request), WorksheetSettings.current()
    context = {
        "year": year,
        "years": years_on_record(desk_of(request).area.zone),
        "days": days[::-1],
        "has_points": any(each.points is not None for each in days),
        "chart": {"days": list(map(vars, days)), "levels_from": settings.levels_from if settings else []},
    }
    return tabbed(request, "season", "season", context)


def export(request: Request, file_format: str) -> HttpResponseBase:
    year, days = _season(request)
    rows = (
        [("Yes" if value else "No") if isinstance(value, bool) else value for value in row]
        for row in map(astuple, days)
    )
    return table_download(_COLUMNS, rows, name=f"season-{year}", file_format=file_format)
