"""Length of assignment: which day it is, the last one, the days off, and when the resource is free again."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum

from dispatch.rules.names import is_federal
from office.rules.text import counted
from office.rules.times import at_wall_time, local_day, show_day

DAY = timedelta(days=1)
STANDARD, LONGEST_WITHOUT_DAYS_OFF, LONGEST = 14, 21, 30
LONGEST_OF_ANYONE = 365  # ours, against a slip of the finger
DAYS_OFF_INSIDE, DAYS_OFF_AFTER_A_LONG_ONE, FEWEST_DAYS_OFF, MOST_DAYS_OFF = 2, 3, 2, 30
CIMT_UNAVAILABLE = 7
USUAL_TRIP_HOME = 2 * DAY  # ours: with no ETA, a resource is asked after once this has gone by
LONGEST_DELAY = 3  # ours: any more days past its expected day 1, and someone forgot to record its arrival


class Employer(StrEnum):
    FEDERAL = "federal"
    COOPERATOR = "cooperator"  # state and local governments too
    CONTRACT = "contract"


def employer_of(provider: str, agency: str) -> Employer:
    if provider == "contract":
        return Employer.CONTRACT
    # An agency that is not on record is held to the federal rule, which is the stricter.
    is_held = is_federal(agency) or agency.upper() == "OTHER"
    return Employer.FEDERAL if provider == "agency" and is_held else Employer.COOPERATOR


class Impossible(ValueError):
    """A date or a length that the standard does not allow. The message gives the nearest that it does."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


def first_full_day(arrived_at: datetime, zone: tzinfo, *, shift_start: time, is_cimt: bool = False) -> date:
    """A CIMT's follows its commander's travel, at whatever hour that ended."""
    day = local_day(arrived_at, zone)
    return day if not is_cimt and arrived_at <= at_wall_time(day, shift_start, zone) else day + DAY


def last_full_day(released_at: datetime, zone: tzinfo, *, worked_from: time) -> date:
    """Released in the morning, it spends that day on travel."""
    day = local_day(released_at, zone)
    return day if released_at >= at_wall_time(day, worked_from, zone) else day - DAY


@dataclass(frozen=True)
class Count:
    """One trip's dates. What is not yet known is reckoned from the plan, and then from the limit."""

    first_day: date
    length: int = STANDARD
    days_off_inside: tuple[int, ...] = ()  # by their numbers
    employer: Employer = Employer.FEDERAL
    usual_days_off: int = 3  # after a standard assignment, in its agency
    is_cimt: bool = False
    has_limit: bool = True
    planned_last_day: date | None = None
    worked_through: date | None = None  # once it is released
    return_travel: date | None = None
    is_home: bool = False
    days_off_given: int | None = None
    nmac_day: date | None = None
    today: date | None = None

    def date_of(self, number: int) -> date:
        return self.first_day + (number - 1) * DAY

    def number_of(self, day: date) -> int:
        return (day - self.first_day).days + 1

    @property
    def limit_day(self) -> date:
        return self.date_of(self.length)

    @property
    def day(self) -> int:
        """Today's number: 0 before day 1, and the last one worked once it is released."""
        return max(self.number_of(self.worked_through or self.today or self.first_day), 0)

    @property
    def last_day(self) -> date | None:
        """None for a resource with no limit, until its release is planned."""
        if self.worked_through:
            return self.worked_through
        return min(self._planned or self.limit_day, self.limit_day) if self.has_limit else self._planned

    @property
    def _planned(self) -> date | None:
        did_not_go = self.planned_last_day and self.today and self.today > self.planned_last_day + DAY
        return None if did_not_go else self.planned_last_day

    @property
    def leaves_in_time(self) -> bool:
        """Its release is planned within the limit, and the day for it has not gone by."""
        return self.last_day is not None and self.last_day == self._planned

    @property
    def is_leaving(self) -> bool:
        """On the day after its last, with its release planned or a CIMT's command to hand over."""
        has_the_morning = self.is_cimt and self.length == STANDARD
        return self.day == self.length + 1 and (self.leaves_in_time or has_the_morning)

    @property
    def is_past(self) -> bool:
        return self.has_limit and not self.worked_through and self.day > self.length and not self.is_leaving

    @property
    def is_presumed_there(self) -> bool:
        return self.day > LONGEST_DELAY

    @property
    def can_be_extended(self) -> bool:
        return not self.worked_through and (self.length < LONGEST or self.employer == Employer.COOPERATOR)

    @property
    def is_day_off(self) -> bool:
        return not self.worked_through and self.day in self.days_off_inside

    @property
    def in_words(self) -> str:
        if self.worked_through:
            return f"{counted(self.days_worked, 'day')} worked"
        if not self.day:
            return f"day 1 is {show_day(self.first_day, this_year=(self.today or self.first_day).year)}"
        if not self.has_limit:
            return f"day {self.day}, no limit"
        if self.is_leaving:
            return "leaves today" if self.leaves_in_time else f"day {self.day}, to travel home"
        return f"day {self.day} of {self.length}{', a day off' * self.is_day_off}"

    def works_on(self, day: date) -> bool:
        is_there = self.first_day <= day <= (self.last_day or day)
        return is_there and self.number_of(day) not in self.days_off_inside

    @property
    def _ends(self) -> date:
        """One that is past its limit has worked at least through yesterday."""
        so_far = self.today - DAY if self.today else self.first_day - DAY
        return self.worked_through or max(self.last_day or so_far, so_far)

    @property
    def days_assigned(self) -> int:
        return max(self.number_of(self._ends), 0)

    @property
    def days_worked(self) -> int:
        return self.days_assigned - sum(number <= self.days_assigned for number in self.days_off_inside)

    @property
    def dates_off_inside(self) -> list[date]:
        return [self.date_of(number) for number in self.days_off_inside]

    @property
    def return_day(self) -> date:
        if self.is_home and self.return_travel:
            return self.return_travel
        return max(self.return_travel or self._ends + DAY, self._ends, self.today or self._ends)

    @property
    def days_off_owed(self) -> int:
        if self.employer == Employer.CONTRACT or not self.has_limit or self.days_assigned < STANDARD:
            return 0
        is_long = self.days_assigned > LONGEST_WITHOUT_DAYS_OFF
        return max(self.usual_days_off, DAYS_OFF_AFTER_A_LONG_ONE if is_long else 0)

    @property
    def fewest_days_off(self) -> int:
        """Whichever the agency."""
        is_long = self.days_assigned > LONGEST_WITHOUT_DAYS_OFF
        return min(self.days_off_owed, DAYS_OFF_AFTER_A_LONG_ONE if is_long else FEWEST_DAYS_OFF)

    @property
    def days_off(self) -> int:
        if self.days_off_given is None:
            return self.days_off_owed
        return max(self.days_off_given, self.fewest_days_off if self.employer == Employer.FEDERAL else 0)

    @property
    def dates_off(self) -> list[date]:
        return [self.return_day + number * DAY for number in range(1, self.days_off + 1)]

    @property
    def has_seven_days(self) -> bool:
        return self.is_cimt and self.days_assigned > 0

    @property
    def rested_on(self) -> date:
        """With no exception made. Owed nothing, it is free on the day that it is home."""
        days = max(self.days_off, CIMT_UNAVAILABLE if self.has_seven_days else 0)
        return self.return_day + (days + 1 if days else 0) * DAY

    @property
    def available_on(self) -> date | None:
        if self.last_day is None:
            return None
        return min(max(self.nmac_day or date.max, self.return_day + DAY), self.rested_on)


def _nearest(day: date, what: str = "date") -> str:
    return f"The nearest allowed {what} is {show_day(day)}."


def check_length(first_day: date, length: int, employer: Employer) -> str:
    """A warning, for a length that the federal rule forbids and the resource's own may allow."""
    count = Count(first_day)
    if length < 1:
        raise Impossible("length", f"It cannot end before day 1. {_nearest(first_day, 'last day')}")
    most = LONGEST_OF_ANYONE if employer == Employer.COOPERATOR else LONGEST
    if length > most:
        nearest = _nearest(count.date_of(most), "last day")
        raise Impossible("length", f"Length of assignment: it may not exceed {most} days. {nearest}")
    if length > LONGEST:
        limit = show_day(count.date_of(LONGEST))
        return f"That is past day {LONGEST}, {limit}, the federal limit. Check the policy of its own agency."
    return ""


def days_off_inside(first_day: date, length: int, days: Collection[date]) -> tuple[int, ...]:
    """Their numbers. Past 21 days there must be two, before day 22."""
    count = Count(first_day)
    numbers = tuple(sorted({count.number_of(day) for day in days}))
    latest = min(length, LONGEST_WITHOUT_DAYS_OFF)
    if numbers and numbers[0] < 1:
        raise Impossible("days_off", f"A day off cannot come before day 1. {_nearest(first_day)}")
    if numbers and numbers[-1] > latest:
        free = next(number for number in range(latest, -latest, -1) if number not in numbers)
        nearest = _nearest(count.date_of(free))
        raise Impossible("days_off", f"Length of assignment: the days off fall by day {latest}. {nearest}")
    if length > LONGEST_WITHOUT_DAYS_OFF and len(numbers) < DAYS_OFF_INSIDE:
        raise Impossible(
            "days_off",
            f"Length of assignment: past {LONGEST_WITHOUT_DAYS_OFF} days it takes two different days off, "
            f"by {show_day(count.date_of(latest))}. Give both.",
        )
    return numbers


def usual_days_off_inside(first_day: date, length: int, today: date | None = None) -> list[date]:
    """Days 15 and 16, or the first two that are still ahead. Too late for that, someone must say which they were."""
    count = Count(first_day, today=today)
    first = min(max(STANDARD, count.day) + 1, LONGEST_WITHOUT_DAYS_OFF - 1)
    if length <= LONGEST_WITHOUT_DAYS_OFF or count.day > first:
        return []
    return [count.date_of(first), count.date_of(first + 1)]


def check_return(last_day: date, return_travel: date) -> None:
    if return_travel < last_day:
        raise Impossible(
            "return_travel", f"Return travel cannot come before the last work day. {_nearest(last_day)}"
        )


def check_days_off(count: Count, days: int) -> str:
    """A warning, where the resource's own agency has the say."""
    if days >= count.fewest_days_off:
        return ""
    owed = f"{count.fewest_days_off} days off follow an assignment of {count.days_assigned} days"
    if count.employer != Employer.FEDERAL:
        return f"Under the federal rule {owed}. Check the policy of its own agency."
    nearest = _nearest(count.return_day + (count.fewest_days_off + 1) * DAY, "date to be available")
    raise Impossible("days_off", f"At least {owed}. {nearest}")


def check_nmac_day(count: Count, day: date) -> None:
    if day <= count.return_day:
        nearest = _nearest(count.return_day + DAY)
        raise Impossible("available_on", f"That is not after the commander's return travel. {nearest}")
    if day >= count.rested_on:
        free = f"The team is available on {show_day(count.rested_on)} with no request."
        raise Impossible("available_on", f"{free} {_nearest(count.rested_on - DAY)}")


def must_leave_by(count: Count, zone: tzinfo, *, worked_from: time) -> datetime:
    """The end of the last day. After 14 days a CIMT has the morning of day 15 too, to transfer command."""
    has_the_morning = count.is_cimt and count.length <= STANDARD
    return at_wall_time(count.limit_day + DAY, worked_from if has_the_morning else time(), zone)


def replacement_needed_at(last_day: date, zone: tzinfo, *, shift_start: time, is_team: bool) -> datetime:
    """For the next shift. A team's is needed a day sooner, to take command."""
    return at_wall_time(last_day if is_team else last_day + DAY, shift_start, zone)
