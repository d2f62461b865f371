"""An assignment's dates, for one that is only being thought of."""

from dataclasses import replace
from datetime import date

from dispatch.rules import lengths
from dispatch.rules.lengths import DAY, Count, Employer
from office.rules.times import show_day

LONGEST_TRIP_HOME = 60 * DAY


def calculate(
    *,
    first_day: date,
    length: int | date,
    is_cimt: bool,
    employer: Employer,
    usual_days_off: int,
    days_off: int | None = None,
    return_travel: int | date | None = None,
    days_off_inside: tuple[date, ...] = (),
) -> tuple[Count, list[str]]:
    """The count and any warnings. `length` may be the last day, and `return_travel` the days that it takes."""
    length = Count(first_day).number_of(length) if isinstance(length, date) else length
    warnings = [lengths.check_length(first_day, length, employer)]
    try:
        inside = lengths.days_off_inside(
            first_day, length, days_off_inside or lengths.usual_days_off_inside(first_day, length)
        )
    except lengths.Impossible as error:
        raise lengths.Impossible("days_off_inside", str(error)) from error
    count = Count(first_day, length, inside, employer, usual_days_off, is_cimt)
    if return_travel is not None:
        home = return_travel if isinstance(return_travel, date) else count.limit_day + return_travel * DAY
        lengths.check_return(count.limit_day, home)
        if home > (latest := count.limit_day + LONGEST_TRIP_HOME):
            nearest = f"The nearest allowed date is {show_day(latest)}."
            raise lengths.Impossible("return_travel", f"That is too long after the last work day. {nearest}")
        count = replace(count, return_travel=home)
    if days_off is not None:
        # A long assignment has its three, whatever the agency gives after a standard one.
        is_long = length > lengths.LONGEST_WITHOUT_DAYS_OFF
        fewest = count.fewest_days_off
        if days_off < fewest:
            owed = f"{fewest} days off are mandatory after {length} days"
            warnings.append(
                f"{owed}, so {fewest} are counted." if is_long else f"{owed} in a federal agency."
            )
        # Taken as the agency's own word, so that it is not raised to the federal minimum.
        count = replace(count, days_off_given=max(days_off, fewest * is_long), employer=Employer.COOPERATOR)
    return count, list(filter(None, warnings))
