"""The 2:1 work/rest ratio, and days off at the home unit."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime, timedelta

from dispatch.rules.names import agency_of
from office.rules.times import show_span

DAY = timedelta(days=1)
LONGEST_SHIFT = timedelta(hours=16)
LONGEST_BREAK = timedelta(hours=1)  # ours: a meal is no rest, and does not end a shift
DAY_OFF_NOTICE = 2 * DAY  # ours
HOME_DAYS_OFF, HOME_PERIOD, USFS_HOME_PERIOD = 2, 21, 14


@dataclass(frozen=True, order=True)
class Work:
    """Work or travel. The instants are in UTC, so that a clock change adds no hour."""

    began_at: datetime
    ended_at: datetime


def faults(worked: Iterable[Work]) -> dict[Work, list[str]]:
    """What needs a justification, among one person's hours. Too short a rest falls to the shift that cut it."""
    found: dict[Work, list[str]] = {}
    last, hours = None, timedelta()
    for work in sorted(worked):
        if last and (rest := work.began_at - last.ended_at) > LONGEST_BREAK:
            if 2 * rest < hours:
                found[work] = [
                    f"{show_span(rest)} of rest after {show_span(hours)} of work is less than 1 for 2"
                ]
            hours = timedelta()
        last, hours = work, hours + (work.ended_at - work.began_at)
        if hours > LONGEST_SHIFT:
            found.setdefault(work, []).append(f"A shift of {show_span(hours)} is over 16 hours")
    return found


def home_period(agency: str) -> int:
    return USFS_HOME_PERIOD if agency_of(agency) == "USFS" else HOME_PERIOD


def next_day_off(worked: Collection[date], today: date, period: int) -> date:
    """The first day from today that must be off, if every day until then is worked."""
    day = today
    while True:
        before = (day - number * DAY for number in range(1, period))
        if sum(each < today and each not in worked for each in before) < HOME_DAYS_OFF:
            return day
        day += DAY
