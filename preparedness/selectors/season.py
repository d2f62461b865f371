from bisect import bisect_left
from dataclasses import dataclass
from datetime import date, datetime, timedelta, tzinfo

from office.models import LevelChange
from office.rules.times import local_day, start_of
from preparedness.models import Worksheet

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class SeasonDay:
    day: date
    points: int | None
    indicated_level: int | None
    is_lower_bound: bool
    is_signed: bool
    declared_level: int | None  # in force as the day ended


def season_of(year: int, now: datetime, zone: tzinfo) -> list[SeasonDay]:
    """Every day from the year's first worksheet or change of level, with none left out."""
    rows = Worksheet.objects.filter(day__year=year).only(
        "day", "points", "level", "is_lower_bound", "signed_at"
    )
    sheets = {each.day: each for each in rows}
    changes = list(LevelChange.objects.filter(scope=LevelChange.Scope.AREA).reverse())
    times = [change.effective_at for change in changes]
    marked = [*sheets, *(day for at in times if (day := local_day(at, zone)).year == year)]
    today = local_day(now, zone)
    if not marked:
        return []
    days = []
    day, last = min(marked), today if today.year == year else max(marked)
    while day <= last:
        sheet, place = sheets.get(day), bisect_left(times, start_of(day + _DAY, zone))
        days.append(
            SeasonDay(
                day,
                points=sheet.points if sheet else None,
                indicated_level=sheet.level if sheet else None,
                is_lower_bound=bool(sheet and sheet.is_lower_bound),
                is_signed=bool(sheet and sheet.signed_at),
                declared_level=changes[place - 1].level if place else None,
            )
        )
        day += _DAY
    return days


def years_on_record(zone: tzinfo) -> list[int]:
    changed = LevelChange.objects.filter(scope=LevelChange.Scope.AREA).values_list("effective_at", flat=True)
    years = {each.year for each in Worksheet.objects.dates("day", "year")}
    return sorted(years | {local_day(at, zone).year for at in changed}, reverse=True)
