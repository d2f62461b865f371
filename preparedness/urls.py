from datetime import date

from django.urls import path, register_converter

from office.rules.times import YEARS
from preparedness.rules.grids import GridKind
from preparedness.views import (
    activations,
    boundaries,
    counts,
    events,
    grids,
    levels,
    outlooks,
    season,
    worksheets,
)


class DayConverter:
    regex = "[0-9]{4}-[0-9]{2}-[0-9]{2}"

    def to_python(self, text: str) -> date:
        if (day := date.fromisoformat(text)).year not in YEARS:
            raise ValueError(text)
        return day

    def to_url(self, day: date | str) -> str:
        return str(day)


class GridConverter:
    regex = "|".join(GridKind)
    to_python, to_url = GridKind, str


register_converter(DayConverter, "day")
register_converter(GridConverter, "grid")

urlpatterns = [
    path("preparedness/", worksheets.worksheet_page, name="preparedness"),
    path("preparedness/what-if/", worksheets.what_if_page, name="what-if"),
    path("preparedness/season/", season.season_page, name="season"),
    path("preparedness/season/export.<slug:file_format>", season.export, name="season-export"),
    path("preparedness/events/", events.event_list, name="planned-events"),
    path("preparedness/events/new/", events.edit, name="planned-event-new"),
    path("preparedness/events/<int:pk>/", events.edit, name="planned-event"),
    path("preparedness/<day:day>/", worksheets.worksheet_page, name="worksheet"),
    path("preparedness/<day:day>/open/", worksheets.open_sheet, name="worksheet-open"),
    path("preparedness/<day:day>/sign/", worksheets.sign, name="worksheet-sign"),
    path("preparedness/<day:day>/pdf/", worksheets.pdf, name="worksheet-pdf"),
    path("preparedness/<day:day>/history/", worksheets.history, name="worksheet-history"),
    path("preparedness/<day:day>/counts/", counts.all_counts, name="worksheet-counts"),
    path("preparedness/<day:day>/counts/<slug:key>/", counts.one_count, name="worksheet-count"),
    path("level/", levels.level_page, name="levels"),
    path("level/set/", levels.declare, name="level-set"),
    path("level/national/", levels.national, name="level-national"),
    path("level/actions/<int:pk>/", levels.tick, name="level-action"),
    path("level/actions/<int:pk>/stand-down/", levels.untick, name="level-action-stand-down"),
    path("outlooks/", outlooks.outlook_list, name="outlooks"),
    path("outlooks/new/", outlooks.edit, name="outlook-new"),
    path("outlooks/<int:pk>/", outlooks.outlook_page, name="outlook"),
    path("outlooks/<int:pk>/edit/", outlooks.edit, name="outlook-edit"),
    path("outlooks/boundaries/", boundaries.upload, name="boundaries"),
    path("outlooks/boundaries.geojson", boundaries.geojson, name="boundaries-geojson"),
    path("outlooks/<grid:kind>/", grids.grid_page, name="grid-today"),
    path("outlooks/<grid:kind>/<day:day>/", grids.grid_page, name="grid"),
    path("outlooks/<grid:kind>/<day:day>/edit/", grids.edit, name="grid-edit"),
    path("outlooks/<grid:kind>/<day:day>/paste/", grids.paste, name="grid-paste"),
    path("outlooks/<grid:kind>/<day:day>/carry/", grids.carry, name="grid-carry"),
    path("outlooks/<grid:kind>/<day:day>/history/", grids.history, name="grid-history"),
    path("activations/", activations.activation_list, name="activations"),
    path("activations/new/", activations.switch_on, name="activation-new"),
    path("activations/<int:pk>/", activations.activation_page, name="activation"),
    path("activations/<int:pk>/edit/", activations.edit, name="activation-edit"),
    path("activations/<int:pk>/end/", activations.switch_off, name="activation-end"),
    path("activations/<int:pk>/roster/", activations.seat, name="seat-new"),
    path("activations/<int:pk>/roster/<int:seat_id>/", activations.seat, name="seat"),
]
