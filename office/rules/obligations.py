"""An obligation is one thing that is due. Apps derive them from their records; nothing stores them."""

from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, tzinfo
from enum import StrEnum

from office.rules.roles import Action
from office.rules.times import at_wall_time, local_day


@dataclass(frozen=True)
class Deadline:
    due_at: datetime
    missed_days: int = 0
    last_missed_at: datetime | None = None

    def is_late(self, now: datetime) -> bool:
        return self.missed_days > 0 or now > self.due_at


class Opens(StrEnum):
    """What an obligation's button does with its link."""

    DIALOG = "dialog"
    PAGE = "page"
    DONE = "done"  # posts to it: the click is the whole answer


class Stage(StrEnum):
    DUE_SOON = "due_soon"
    OVERDUE = "overdue"
    ESCALATED = "escalated"
    NOTICE = "notice"  # news, with no deadline


@dataclass(frozen=True)
class Obligation:
    key: str  # the same for as long as it is the same duty
    kind: str
    center: str
    zone: tzinfo
    title: str
    reasons: tuple[str, ...]
    deadline: Deadline
    page: str  # the record that it is about
    link: str  # the form that answers it
    button: str
    action: Action  # what a person must be allowed to do, to answer it
    incident: str | None = None
    incident_id: int | None = None
    incident_name: str = ""
    is_at_once: bool = False  # due from the moment it arises, and ahead of all else
    opens: Opens = Opens.DIALOG
    warn_before: timedelta | None = None  # if it needs more notice than the area's usual minutes

    @property
    def due_at(self) -> datetime:
        return self.deadline.due_at

    def alert_key(self, stage: Stage, due_at: datetime) -> str:
        return f"{self.key}:{int(due_at.timestamp())}:{stage}"

    def alert_keys(self) -> list[str]:
        """Of every alert that its deadline can have raised."""
        times = filter(None, (self.due_at, self.deadline.last_missed_at))
        return [self.alert_key(stage, at) for at in times for stage in Stage if stage is not Stage.NOTICE]


@dataclass(frozen=True)
class DailyHour:
    """A duty due at one hour of each reporting day. The hour may be set in another zone than the day."""

    hour: time
    hour_zone: tzinfo
    day_zone: tzinfo

    def on(self, day: date) -> datetime:
        return at_wall_time(day, self.hour, self.hour_zone)

    def running(self, first_due_at: datetime, now: datetime) -> Deadline:
        """The deadline of the day now running, for a duty unmet since `first_due_at`."""
        today = local_day(now, self.day_zone)
        missed = (today - local_day(first_due_at, self.day_zone)).days
        if missed <= 0:
            return Deadline(first_due_at)
        last_missed_at = first_due_at if missed == 1 else self.on(today - timedelta(days=1))
        return Deadline(self.on(today), missed, last_missed_at)


def alert_stage(
    deadline: Deadline, *, now: datetime, warn_before: timedelta, escalate_after: timedelta
) -> tuple[Stage, datetime] | None:
    """The one alert that fits now, and the due time it is about. Stages that were slept through are dropped."""
    for due_at in filter(None, (deadline.due_at, deadline.last_missed_at)):
        if now >= due_at + escalate_after:
            return Stage.ESCALATED, due_at
        if now > due_at:
            return Stage.OVERDUE, due_at
        if now >= due_at - warn_before:
            return Stage.DUE_SOON, due_at
    return None
