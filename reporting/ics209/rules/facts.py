"""What the rules are told: an area's standard, and a fire."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from decimal import Decimal
from enum import StrEnum

from incidents.rules.names import WILDFIRE
from office.rules.obligations import DailyHour
from office.rules.times import at_wall_time, local_day


class Report(StrEnum):
    INITIAL = "initial"
    UPDATE = "update"
    FINAL = "final"


class Mark(StrEnum):
    """What people tell us, where no figure shows it."""

    SERIOUS_INJURY = "serious_injury"
    ENTRAPMENT = "entrapment"
    FATALITY = "fatality"
    SIGNIFICANT = "significant"
    SIGNIFICANT_EXPECTED = "significant_expected"
    TEAM_REQUESTED = "team_requested"
    CRITICAL_RESOURCES = "critical_resources"
    TO_BE_COMPLEXED = "to_be_complexed"
    GACC_REQUEST = "gacc_request"
    GACC_CONCURS_FINAL = "gacc_concurs_final"
    WEEKLY_ALLOWED = "weekly_allowed"


MARK_WORDS = {
    Mark.SERIOUS_INJURY: "A serious injury",
    Mark.ENTRAPMENT: "An entrapment",
    Mark.FATALITY: "A fatality",
    Mark.SIGNIFICANT: "A significant event or change",
    Mark.SIGNIFICANT_EXPECTED: "A significant event is expected",
    Mark.TEAM_REQUESTED: "A Type 1, Type 2 or complex team will be requested",
    Mark.CRITICAL_RESOURCES: "Critical resources are committed for over 72 hours",
    Mark.TO_BE_COMPLEXED: "It will be put in a complex",
    Mark.GACC_REQUEST: "The GACC asks for a report",
    Mark.GACC_CONCURS_FINAL: "The GACC concurs in a Final",
    Mark.WEEKLY_ALLOWED: "The GACC allows weekly reports",
}
GACC_MARKS = frozenset({Mark.GACC_REQUEST, Mark.GACC_CONCURS_FINAL, Mark.WEEKLY_ALLOWED})
ACCIDENT_MARKS = frozenset({Mark.SERIOUS_INJURY, Mark.ENTRAPMENT, Mark.FATALITY})
# An area chooses among these. Size, its teams, accidents and the GACC's request count everywhere.
TRIGGERS = (
    *(mark.value for mark in Mark if mark not in GACC_MARKS | ACCIDENT_MARKS),
    "doubled",
    "grew",
    "uncontained",
)


@dataclass(frozen=True)
class Standard:
    """One area's reporting rules."""

    due_time: time
    due_zone: tzinfo | None  # None is each center's own
    cutoff_time: time
    cutoff_zone: tzinfo
    triggers: frozenset[str]
    teams: Mapping[str, str]  # the organizations that make a report owed, with their names
    timber_acres: int = 100
    grass_acres: int = 300
    growth_acres: int = 1000
    doubling_from_acres: int = 10
    uncontained_hours: int = 72
    critical_resources: int = 1
    operational_period_hours: int = 24
    weekly_allowed: bool = False
    weekly_day: int = 3

    def large_from(self, fuel: str) -> int:
        return self.timber_acres if fuel in ("timber", "slash") else self.grass_acres

    def hour(self, zone: tzinfo) -> DailyHour:
        return DailyHour(self.due_time, self.due_zone or zone, zone)

    def cutoff_on(self, day: date) -> datetime:
        return at_wall_time(day, self.cutoff_time, self.cutoff_zone)

    def first_due(self, since: datetime, zone: tzinfo) -> datetime:
        """That day's deadline, or the national cut-off for what comes after it."""
        day = local_day(since, zone)
        if since <= (due_at := self.hour(zone).on(day)):
            return due_at
        return max(since, self.cutoff_on(day + timedelta(days=1)))


@dataclass(frozen=True)
class LastReport:
    report: Report
    period_to: datetime
    filed_at: datetime
    acres: Decimal | None = None


@dataclass(frozen=True)
class Fire:
    zone: tzinfo
    discovered_at: datetime
    category: str = WILDFIRE
    sizes: tuple[tuple[datetime, Decimal], ...] = ()  # in order of time
    fuel: str = ""
    percent_contained: int | None = None
    percent_contained_since: datetime | None = None
    contained_at: datetime | None = None
    controlled_at: datetime | None = None
    out_at: datetime | None = None
    organization: str = ""
    organization_since: datetime | None = None
    full_suppression_percent: int | None = None
    is_imported: bool = False
    is_complex_member: bool = False
    joined_complex_at: datetime | None = None
    merged_at: datetime | None = None  # into another fire
    on_its_own_at: datetime | None = None  # out of a complex or a merge again
    merged_acres: tuple[tuple[datetime, Decimal], ...] = ()  # what merges added to its own size
    last_report: LastReport | None = None
    marks: tuple[tuple[datetime, Mark], ...] = ()
    critical_resources: tuple[tuple[datetime, str], ...] = ()  # those on it now, as they were committed
