"""When a center's SIT is due, and what time it covers."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum

from office.rules.obligations import Deadline
from office.rules.times import at_wall_time, local_day, start_of

DAY = timedelta(days=1)
NIGHT_ENDS = time(2)  # when the national center collects reports
LONGEST_LOOK_BACK = timedelta(days=366)


class Frequency(StrEnum):
    DAILY = "daily"
    WEEKLY = "weekly"
    SEASONAL = "seasonal"  # as the area's months say


@dataclass(frozen=True)
class Period:
    start: datetime  # what happened at this very instant belongs to the report before
    end: datetime


@dataclass(frozen=True)
class Schedule:
    due_time: time
    due_zone: tzinfo | None  # None is each center's own
    first_day: date
    covers_calendar_day: bool = False  # and is due the day after; or else it covers the time since the last
    daily_months: frozenset[int] = frozenset(range(1, 13))
    weekly_day: int = 3
    switches: tuple[tuple[date, Frequency], ...] = ()  # as they were made
    earlier_times: Mapping[int, time] = field(default_factory=dict)  # from each level up
    levels: tuple[tuple[datetime, int], ...] = ()  # in order of time

    def is_weekly(self, day: date) -> bool:
        switched = next((to for since, to in reversed(self.switches) if since <= day), Frequency.SEASONAL)
        if switched is Frequency.SEASONAL:
            return day.month not in self.daily_months
        return switched is Frequency.WEEKLY

    def is_owed(self, day: date) -> bool:
        return day >= self.first_day and (day.weekday() == self.weekly_day or not self.is_weekly(day))

    def next_owed(self, day: date) -> date:
        day = max(day, self.first_day)
        while not self.is_owed(day):
            day += DAY
        return day

    def due_at(self, day: date, zone: tzinfo) -> datetime:
        """An earlier hour holds only if its level is in force by then, so that nobody is made late afterwards."""

        def at(hour: time) -> datetime:
            return at_wall_time(day + DAY * self.covers_calendar_day, hour, self.due_zone or zone)

        earlier = (at(hour) for level, hour in self.earlier_times.items() if self._level(at(hour)) >= level)
        return min([at(self.due_time), *earlier])

    def first_day_from(self, now: datetime, zones: Collection[tzinfo]) -> date:
        """For an office that is set up now: no center starts out late."""
        day = self.first_day
        while any(self.due_at(day, zone) <= now for zone in zones):
            day += DAY
        return day

    def _level(self, at: datetime) -> int:
        return next((level for since, level in reversed(self.levels) if since <= at), 0)

    def missed_before(self, day: date, last_filed: date | None) -> list[date]:
        def days() -> Iterator[date]:
            each = max(self.first_day, day - LONGEST_LOOK_BACK, last_filed + DAY if last_filed else date.min)
            while each < day:
                yield each
                each += DAY

        return [each for each in days() if self.is_owed(each)]

    def running(self, last_filed: date | None, zone: tzinfo, now: datetime) -> tuple[date, Deadline] | None:
        """The reporting day now running and its deadline, unless today's report is in."""
        today = local_day(now, zone)
        if today < self.first_day or (last_filed and last_filed >= today):
            return None
        is_still_open = self._owes_yesterday(last_filed, today) and now <= self.due_at(today - DAY, zone)
        day = today - DAY if is_still_open else self.next_owed(today)
        missed = self.missed_before(day, last_filed)
        return day, Deadline(
            self.due_at(day, zone), len(missed), self.due_at(missed[-1], zone) if missed else None
        )

    def _owes_yesterday(self, last_filed: date | None, today: date) -> bool:
        return (
            self.covers_calendar_day and self.is_owed(today - DAY) and (last_filed or date.min) < today - DAY
        )

    def day_to_file(self, last_filed: date | None, zone: tzinfo, now: datetime) -> date:
        """A calendar day is reported once it has ended, late if need be. So is any day, in the small hours."""
        today = local_day(now, zone)
        is_unfiled = today - DAY in self.missed_before(today, last_filed)
        is_night = now < at_wall_time(today, NIGHT_ENDS, zone)
        return today - DAY if is_unfiled and (self.covers_calendar_day or is_night) else today

    def answered_by(self, day: date, last_filed: date | None) -> date:
        """The day whose deadline a report answers. If none is owed, that is one missed, or else the next."""
        if self.is_owed(day):
            return day
        return max(self.missed_before(day, last_filed), default=self.next_owed(day))

    def period(self, day: date, zone: tzinfo, now: datetime, *, last_ended_at: datetime | None) -> Period:
        if self.covers_calendar_day:
            return Period(start_of(day, zone), start_of(day + DAY, zone))
        end = now if day >= local_day(now, zone) else self.due_at(day, zone)
        start = last_ended_at or end - DAY
        return Period(start, max(start, end))
