"""A day's worksheet as it stands. Nothing here is saved, so today's is right with the scheduler down."""

from dataclasses import asdict
from datetime import date, datetime, timedelta, tzinfo

from django.db.models import Max, Min, Q

from office.data.reading import sharing
from office.rules.times import local_day, show_day
from office.selectors.area import current_area
from preparedness.models import PsaGrid, Worksheet, WorksheetRow, WorksheetSettings
from preparedness.rules.grid_counts import Found, count_grids
from preparedness.rules.inputs import INPUTS
from preparedness.rules.scoring import Table
from preparedness.rules.worksheet import Counted, Sheet
from preparedness.selectors.availability import count_available
from preparedness.selectors.events import Landscape, count_planned, count_unplanned, has_cimt, teams_in
from preparedness.selectors.grids import psa_names

_NOT_KEPT = Counted(source="The worksheet was opened after its day, so the records were not counted")


def current_table(settings: WorksheetSettings, psas: int) -> Table:
    return Table({each.key: each.row for each in WorksheetRow.objects.all()}, settings.levels_from, psas)


def worksheet_on(day: date, settings: WorksheetSettings, now: datetime) -> Worksheet:
    """The stored worksheet, or an unsaved one. Today's is counted afresh; a past day's stays as its day left it."""
    zone = current_area().zone
    stored = sharing(Worksheet.objects.filter(day=day), "signed_by").first()
    if stored and day != local_day(now, zone):
        return stored
    worksheet, psas = stored or Worksheet(day=day, opened_at=now), psa_names()
    found = _count_outlooks(day, settings, psas)
    if day == local_day(now, zone):
        landscape = Landscape(now)
        teams = teams_in(landscape)
        worksheet.has_cimt = has_cimt(teams)
        found |= count_planned(landscape, settings, zone) | count_unplanned(landscape, teams)
        found |= count_available(settings, now, zone)
    else:
        found |= {key: (_NOT_KEPT, []) for key in INPUTS if key not in found}
    table, counted = current_table(settings, len(psas)), {key: each for key, (each, _) in found.items()}
    if not worksheet.signed_at:
        worksheet.table, worksheet.calculated_at = asdict(table), now
        worksheet.counted = {key: asdict(each) for key, each in counted.items()}
        worksheet.records = {key: [vars(each) for each in records] for key, (_, records) in found.items()}
    score(worksheet, now, latest=Sheet(day, table, counted, worksheet.sheet.typed))
    return worksheet


def todays_worksheet(now: datetime) -> Worksheet | None:
    """None where the area has no worksheet."""
    settings = WorksheetSettings.current()
    return worksheet_on(local_day(now, current_area().zone), settings, now) if settings else None


def score(worksheet: Worksheet, now: datetime, *, latest: Sheet | None = None) -> None:
    """`latest` is what the records have come to, where a signature keeps them off the worksheet."""
    sheet = worksheet.sheet
    worksheet.points, worksheet.level, worksheet.is_lower_bound = (
        sheet.points,
        sheet.level,
        sheet.is_lower_bound,
    )
    latest = latest or sheet
    if latest.level != worksheet.latest_level:
        worksheet.latest_level, worksheet.latest_level_at = latest.level, now
    worksheet.latest_points, worksheet.latest_cimts = latest.points, latest.counts["cimts_available"]


def _count_outlooks(day: date, settings: WorksheetSettings, psas: dict[str, str]) -> dict[str, Found]:
    """From the grids, or from a count that was typed on a later day than theirs."""
    lately = (day - timedelta(days=settings.carry_days), day)
    found = count_grids(day, [each.grid for each in PsaGrid.objects.filter(day__range=lately)], psas)
    for earlier in Worksheet.objects.filter(day__gte=lately[0], day__lt=day).defer("records").order_by("day"):
        age = (day - earlier.day).days
        for key, line in earlier.sheet.lines.items():
            if line.typed and key in found and (found[key][0].count is None or found[key][0].age >= age):
                source = f"Typed on {show_day(earlier.day, this_year=day.year)}"
                found[key] = Counted(line.typed.count, age, source=source), []
    return found


def season_so_far(day: date, settings: WorksheetSettings) -> tuple[date, date | None] | None:
    """If a worksheet is owed that day: the day on which they began, and the last that was signed."""
    season = settings.season
    if day < settings.first_day or not (season.holds(day) or season.may_begin_early(day)):
        return None
    days = Worksheet.objects.filter(day__range=(season.counts_from(day), day)).aggregate(
        first_cimt=Min("day", filter=Q(has_cimt=True)),
        last_signed=Max("day", filter=Q(signed_at__isnull=False)),
    )
    began = min(season.begins(day), days["first_cimt"] or date.max)
    return (max(began, settings.first_day), days["last_signed"]) if began <= day else None


def stored_summary(at: datetime, zone: tzinfo) -> Worksheet | None:
    """That day's points and level, as last stored."""
    return (
        Worksheet.objects.filter(day=local_day(at, zone))
        .only("day", "points", "level", "is_lower_bound", "calculated_at", "signed_at", "latest_points")
        .first()
    )
