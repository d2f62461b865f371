"""The morning status check, and notice of a release."""

from datetime import date, datetime, time, timedelta, tzinfo

from office.rules.obligations import DailyHour, Deadline
from office.rules.times import local_day, show_span


def status_hour(start_time: time | None, *, usual: time, grace: timedelta) -> time:
    """The standard takes either the usual hour or one soon after the start time, so the later holds."""
    if start_time is None:
        return usual
    start = datetime.combine(date.min, start_time)
    return max(usual, min(start + grace, datetime.combine(date.min, time(23, 59))).time())


def status_deadline(
    hour: time, zone: tzinfo, *, confirmed_at: datetime | None, listed_at: datetime, now: datetime
) -> Deadline | None:
    """None if today's is done, or the resource was listed only after today's hour."""
    daily, last = DailyHour(hour, zone, zone), confirmed_at or listed_at
    day = local_day(last, zone)
    if confirmed_at or listed_at > daily.on(day):
        day += timedelta(days=1)
    return daily.running(daily.on(day), now) if day <= local_day(now, zone) else None


def short_notice(*, told_at: datetime, leaves_at: datetime, needed: timedelta) -> str:
    given = max(leaves_at - told_at, timedelta())
    if given >= needed:
        return ""
    had = show_span(given) if given >= timedelta(minutes=1) else "none"
    return f"the GACC needs {needed / timedelta(hours=1):g} hours' notice of its release, and has {had}"
