"""Keeping today's stored worksheet in step with the records."""

from datetime import datetime, timedelta

from django.utils import timezone

from office.data.writing import save, write
from office.models import User
from office.rules.times import local_day
from office.selectors.area import current_area
from office.selectors.writes import record_change_count
from preparedness.models import Recalculation, Worksheet, WorksheetSettings
from preparedness.selectors.worksheets import season_so_far, worksheet_on

AT_LEAST_EVERY = timedelta(hours=1)  # fires leave the last 24 hours with no write to say so


def keep_todays_sheet() -> bool:
    """For the minute task: recalculate if anything was written, hourly, and as the day turns. Whether it did.

    However many writes came in a minute, that is once.
    """
    if not (settings := WorksheetSettings.current()) or not _is_behind(timezone.now()):
        return False
    with write(is_routine=True):
        now = timezone.now()
        if not _is_behind(now):  # another worker was quicker
            return False
        recalculate(settings, now)
        Recalculation(pk=1, happened_at=now, changes_seen=record_change_count()).save()
    return True


def _is_behind(now: datetime) -> bool:
    last, zone = Recalculation.objects.first(), current_area().zone
    return (
        last is None
        or last.changes_seen != record_change_count()
        or abs(now - last.happened_at) >= AT_LEAST_EVERY
        or local_day(last.happened_at, zone) != local_day(now, zone)
    )


def recalculate(settings: WorksheetSettings | None, now: datetime, *, by: User | None = None) -> None:
    """Store today's worksheet, if there is one or one is owed. Call inside a write."""
    if not settings:
        return
    day = local_day(now, current_area().zone)
    worksheet = worksheet_on(day, settings, now)
    begins_the_season = (
        worksheet.has_cimt and day >= settings.first_day and settings.season.may_begin_early(day)
    )
    if worksheet.pk or begins_the_season or season_so_far(day, settings):
        store(worksheet, by=by)


def store(worksheet: Worksheet, *, by: User | None, reason: str = "") -> None:
    """History is kept of what people did and of each change in the score, and not of every recount."""
    figures = {name: getattr(worksheet, name) for name in ("points", "level", "is_lower_bound")}
    if reason or not worksheet.pk or not Worksheet.objects.filter(pk=worksheet.pk, **figures).exists():
        save(worksheet, by=by, reason=reason or ("Recalculated" if worksheet.pk else "Opened"))
    else:
        worksheet.save_without_historical_record()  # type: ignore[attr-defined]
