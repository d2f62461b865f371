"""A fire under a standard at one time. What is dated later has not happened yet."""

from bisect import bisect_right
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property

from office.rules.obligations import DailyHour
from office.rules.text import counted
from reporting.ics209.rules.facts import Fire, Mark, Report, Standard

DAY = timedelta(days=1)


@dataclass(frozen=True)
class Situation:
    fire: Fire
    standard: Standard
    now: datetime

    @cached_property
    def sizes(self) -> list[tuple[datetime, Decimal]]:
        known = [size for size in self.fire.sizes if size[0] <= self.now]
        # An import dates a size by its last change, which may be long after the fire had that size.
        first = [
            (self.fire.discovered_at, acres) for _, acres in self.fire.sizes[:1] if self.fire.is_imported
        ]
        return known or first

    @property
    def has_clock(self) -> bool:
        return self.fire.discovered_at <= self.now and not (
            self.fire.is_imported and self.past(self.fire.out_at)
        )

    @property
    def acres(self) -> Decimal:
        return self.sizes[-1][1] if self.sizes else Decimal(0)

    def acres_at(self, at: datetime) -> Decimal | None:
        read = bisect_right(self.sizes, at, key=lambda size: size[0])
        return self.sizes[read - 1][1] if read else None

    def merged_between(self, start: datetime, end: datetime) -> Decimal:
        return sum((acres for at, acres in self.fire.merged_acres if start < at <= end), Decimal(0))

    @property
    def is_in_complex(self) -> bool:
        return self.fire.is_complex_member and (self.fire.joined_complex_at or self.now) <= self.now

    @property
    def percent_contained(self) -> int | None:
        since = self.fire.percent_contained_since
        return None if since and since > self.now else self.fire.percent_contained

    @property
    def state(self) -> str:
        fire = self.fire
        size = counted(self.acres, "acre") if self.sizes else "Size not known"
        fuel = f" in {fire.fuel}" if fire.fuel else ""
        return f"{size}{fuel}" + (
            "" if self.percent_contained is None else f", {self.percent_contained}% contained"
        )

    @property
    def known_marks(self) -> list[tuple[datetime, Mark]]:
        return [(at, mark) for at, mark in self.fire.marks if at <= self.now]

    def past(self, *instants: datetime | None) -> datetime | None:
        return min((at for at in instants if at and at <= self.now), default=None)

    def ended_since(self) -> datetime | None:
        return self.past(self.fire.controlled_at, self.fire.out_at)

    def contained_since(self) -> datetime | None:
        """With an open series, a containment date alone is not enough."""
        fire = self.fire
        is_open = fire.last_report is not None and fire.last_report.report is not Report.FINAL
        in_full = (fire.percent_contained_since or self.now) if self.percent_contained == 100 else None
        return self.past(self.ended_since(), in_full, None if is_open else fire.contained_at)

    def reached(self, limit: int) -> datetime | None:
        """Since when the fire has been at least this size."""
        since = None
        for at, acres in self.sizes:
            since = (since or at) if acres >= limit else None
        return since

    @property
    def hour(self) -> DailyHour:
        return self.standard.hour(self.fire.zone)

    def first_due(self, since: datetime) -> datetime:
        return self.standard.first_due(since, self.fire.zone)
