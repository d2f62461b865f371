from datetime import date, timedelta

from dateutil.relativedelta import relativedelta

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
