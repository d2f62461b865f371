"""Times as dispatchers type and read them: 24-hour, in a center's zone."""

import re
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo

from office.rules.text import Unreadable, quoted

# Clocks on the wall and in the computer differ by a little.
CLOCK_SLACK = timedelta(minutes=10)
YEARS = range(1900, 2200)
_DAY = timedelta(days=1)
_PLAN_JUST_PASSED = timedelta(hours=4)

ZONE_HOURS = {
    "Z": 0, "UTC": 0, "GMT": 0, "EDT": -4, "EST": -5, "CDT": -5, "CST": -6, "MDT": -6, "MST": -7,
    "PDT": -7, "PST": -8, "AKDT": -8, "AKST": -9, "HDT": -9, "HST": -10, "AST": -4, "SST": -11, "CHST": 10,
}  # fmt: skip
_MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]

_TYPED = re.compile(
    r"(?:(?P<day>.+?)(?:,? |(?<=\d)T))??"
    r"(?P<hour>\d{1,2})(?::?(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?|(?= ?[AP]))"
    r"(?: ?(?P<half>[AP])\.?M?\.?)?"
    rf"(?: ?(?P<zone>{'|'.join(ZONE_HOURS)}))?"
)
_DAY_FORMS = [
    re.compile(r"(?P<month>\d{1,2})[/-](?P<day>\d{1,2})(?:[/-](?P<year>\d\d|\d{4}))?"),
    re.compile(r"(?P<year>\d{4})[/-](?P<month>\d{1,2})[/-](?P<day>\d{1,2})"),
    re.compile(rf"(?P<month>{'|'.join(_MONTHS)})[A-Z]*\.? (?P<day>\d{{1,2}})(?:,? (?P<year>\d{{4}}))?"),
    # As Excel shows a day that is typed like 7/22.
    re.compile(rf"(?P<day>\d{{1,2}})[- ](?P<month>{'|'.join(_MONTHS)})(?:[- ](?P<year>\d\d|\d{{4}}))?"),
]


class ClockChange(Unreadable):
    """A wall time that a clock change skips or repeats."""


def parse_time(text: str, *, zone: tzinfo, now: datetime, is_ahead: bool = False) -> datetime:
    """The instant meant by 1430, 14:30, 2:30 pm, 7/22 1430, now, or ISO 8601.

    `is_ahead` is for plans, where 0600 typed in the evening means tomorrow.
    """
    typed = " ".join(text.upper().split())
    if typed == "NOW":
        return now
    try:
        instant = _iso_with_offset(typed) or _wall_time(typed, zone, now, is_ahead=is_ahead)
        if instant.astimezone(UTC).year in YEARS:
            return instant.astimezone(UTC)
    except ClockChange:
        raise
    except (ValueError, OverflowError):
        pass
    raise Unreadable(f"{quoted(text)} is not a time. Type it like 1430, 2:30 pm, 7/22 1430 or now.")


def end_meant(typed: str, ended_at: datetime, *, began_at: datetime, zone: tzinfo) -> datetime:
    """An end that was typed with no day is the first such hour after the beginning."""
    match = _TYPED.fullmatch(" ".join(typed.upper().split())[:60])
    if not match or match["day"]:
        return ended_at
    began, hour = began_at.astimezone(zone), ended_at.astimezone(zone).time()
    return at_wall_time(began.date() + _DAY * (hour <= began.time()), hour, zone)


def _iso_with_offset(typed: str) -> datetime | None:
    if re.fullmatch(r"\d{4}-\d\d-\d\d[T ][\d:.]+(Z|[+-][\d:]+)", typed):
        return datetime.fromisoformat(typed)
    return None


def _wall_time(typed: str, zone: tzinfo, now: datetime, *, is_ahead: bool) -> datetime:
    match = _TYPED.fullmatch(typed[:60])
    if not match:
        raise ValueError(typed)
    hour, minute, second = (int(match[part] or 0) for part in ("hour", "minute", "second"))
    if match["half"]:
        if not 1 <= hour <= 12:
            raise ValueError(typed)
        hour = hour % 12 + (12 if match["half"] == "P" else 0)
    local_now = now.astimezone(zone).replace(tzinfo=None)
    day = _day(match["day"] or "TODAY", local_now.date())
    if (hour, minute, second) == (24, 0, 0):
        day, hour = day + timedelta(days=1), 0
    wall = datetime.combine(day, time(hour, minute, second))
    # 2350 typed just after midnight means last night.
    if not match["day"] and wall - local_now > (_DAY - _PLAN_JUST_PASSED if is_ahead else _DAY / 2):
        wall -= _DAY
    elif not match["day"] and is_ahead and local_now - wall > _PLAN_JUST_PASSED:
        wall += _DAY
    if match["zone"]:
        return wall.replace(tzinfo=timezone(timedelta(hours=ZONE_HOURS[match["zone"]])))
    return _only_instant(wall, zone)


def parse_day(text: str, *, today: date, is_ahead: bool = False) -> date:
    """The day meant by 7/22, Jul 22, 2026-07-22 or tomorrow. `is_ahead` is for plans, which may be months off."""
    try:
        day = _day(" ".join(text.upper().split()), today, days_ahead=275 if is_ahead else 31)
        if day.year in YEARS:
            return day
    except (ValueError, OverflowError):
        pass
    raise Unreadable(f"{quoted(text)} is not a date. Type it like 7/22, 7/22/2026 or tomorrow.")


def _day(typed: str, today: date, days_ahead: int = 31) -> date:
    if typed in (words := {"YESTERDAY": -1, "TODAY": 0, "TOMORROW": 1}):
        return today + timedelta(days=words[typed])
    match = next(filter(None, (form.fullmatch(typed) for form in _DAY_FORMS)), None)
    if not match:
        raise ValueError(typed)
    month = int(match["month"]) if match["month"].isdigit() else _MONTHS.index(match["month"]) + 1
    if match["year"]:
        century = 2000 if len(match["year"]) == 2 else 0
        return date(century + int(match["year"]), month, int(match["day"]))
    horizon = today + timedelta(days=days_ahead)  # the latest that a date with no year can mean
    year = horizon.year if (month, int(match["day"])) <= (horizon.month, horizon.day) else horizon.year - 1
    return date(year, month, int(match["day"]))


def _only_instant(wall: datetime, zone: tzinfo) -> datetime:
    first, second = wall.replace(tzinfo=zone, fold=0), wall.replace(tzinfo=zone, fold=1)
    if first.utcoffset() == second.utcoffset():
        return first
    exists = first.astimezone(UTC).astimezone(zone).replace(tzinfo=None) == wall
    trouble = "happens twice" if exists else "is skipped"
    raise ClockChange(
        f"{wall:%H%M} {trouble} on {wall:%b} {wall.day}, when the clocks change. "
        f"Do you mean {first:%H%M %Z} or {second:%H%M %Z}? Add the zone to the time."
    )


def show_clock(instant: datetime, zone: tzinfo) -> str:
    local = instant.astimezone(zone)
    return f"{local.hour:02}{local.minute:02} {local.tzname()}"


def show_time(instant: datetime, zone: tzinfo, *, this_year: int | None = None) -> str:
    """Jul 22, 2026 1430 MDT. The year is left out when it is `this_year`."""
    local = instant.astimezone(zone)
    return f"{show_day(local, this_year=this_year)} {show_clock(local, zone)}"


def typed_time(instant: datetime, zone: tzinfo) -> str:
    """As it goes into a box, to be read back as the same minute."""
    local = instant.astimezone(zone)
    hours = ZONE_HOURS.get(f"{local:%Z}".upper())
    if hours is None or local.utcoffset() != timedelta(hours=hours):  # a name that we would not read rightly
        return local.isoformat(" ", "minutes")
    return f"{local.month}/{local.day}/{local:%Y %H%M %Z}"


def show_day(day: date, *, this_year: int | None = None) -> str:
    return f"{_MONTHS[day.month - 1].title()} {day.day}{'' if day.year == this_year else f', {day.year}'}"


def show_span(span: timedelta) -> str:
    minutes = int(abs(span).total_seconds() // 60)
    if minutes < 60:
        return f"{minutes} min"
    if minutes < 48 * 60:
        return f"{minutes // 60} h {minutes % 60:02} min"
    return f"{minutes // (24 * 60)} days"


def local_day(instant: datetime, zone: tzinfo) -> date:
    return instant.astimezone(zone).date()


def day_ended_by(instant: datetime, zone: tzinfo) -> date:
    """The local day on which a period ends. Midnight ends the day before."""
    return local_day(instant.astimezone(UTC) - timedelta(microseconds=1), zone)


def at_wall_time(day: date, hour: time, zone: tzinfo) -> datetime:
    """That hour on that day. A skipped hour falls just after the change, a repeated one on its first pass."""
    return datetime.combine(day, hour, zone).astimezone(UTC)


def start_of(day: date, zone: tzinfo) -> datetime:
    return at_wall_time(day, time(), zone)
