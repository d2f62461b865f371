from collections.abc import Collection, Sequence
from datetime import date, timedelta
from itertools import groupby

from dateutil.relativedelta import relativedelta

from office.rules.text import listed

MONTHS_COVERED = {"monthly": 1, "seasonal": 4}
_WEEK = timedelta(days=7)


def usual_last_date(kind: str, issued_date: date) -> date:
    """One that is issued in a month's last week is about the months that follow."""
    if kind not in MONTHS_COVERED:
        return issued_date + _WEEK - timedelta(days=1)
    return issued_date + _WEEK + relativedelta(months=MONTHS_COVERED[kind] - 1, day=31)


def month_to_look_ahead_to(day: date) -> date | None:
    """In a month's last week, the first day of the next."""
    ahead = day + _WEEK
    return ahead.replace(day=1) if ahead.month != day.month else None


def in_runs(codes: Collection[str], every_code: Sequence[str]) -> str:
    """Three or more that follow one another are given by their ends, like GB01 to GB21."""
    runs = (list(run) for is_in, run in groupby(every_code, key=codes.__contains__) if is_in)
    return listed(part for run in runs for part in ([f"{run[0]} to {run[-1]}"] if len(run) > 2 else run))
