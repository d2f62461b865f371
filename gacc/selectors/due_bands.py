"""A long list of what is due, laid out to be read: in bands by urgency, with the lines of one kind in one group."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import Enum

from gacc.obligations import KIND_NAMES
from gacc.selectors.due_lines import DueLine

MOST_IN_A_PLAIN_LIST = 25
FEWEST_IN_A_GROUP = 3
MOST_NAMED = 8
ONE_SHIFT = timedelta(hours=12)


class Urgency(Enum):
    AT_ONCE = "Now", "now"
    LATE = "Late", "late"
    SOON = "Due soon", "soon"
    THIS_SHIFT = "In the next 12 hours", "in 12 h"
    LATER = "Later", "later"
    NOT_OURS = "For others to answer", "for others"

    def __init__(self, heading: str, in_short: str) -> None:
        self.heading, self.in_short = heading, in_short


@dataclass(frozen=True)
class Group:
    """One line that stands alone, or several that open from one."""

    lines: list[DueLine]

    @property
    def first(self) -> DueLine:
        return self.lines[0]

    @property
    def name(self) -> str:
        return KIND_NAMES.get(kind := self.first.obligation.kind) or kind.replace("_", " ").capitalize()

    @property
    def late(self) -> int:
        return sum(line.is_late for line in self.lines)

    @property
    def subjects(self) -> list[str]:
        """Many centers' lines are counted by center, which says whom to call."""
        centers = Counter(line.obligation.center for line in self.lines)
        if len(self.lines) > MOST_NAMED and len(centers) > 1:
            return [f"{center} ({count})" for center, count in centers.most_common()]
        return self.every_subject

    @property
    def every_subject(self) -> list[str]:
        duties = (line.obligation for line in self.lines)
        return list(dict.fromkeys(duty.incident_name or duty.center or duty.title for duty in duties))


@dataclass(frozen=True)
class Band:
    urgency: Urgency | None  # None for a list that is short enough to need no bands
    groups: list[Group]

    @property
    def count(self) -> int:
        return sum(len(group.lines) for group in self.groups)


def bands_of(lines: Sequence[DueLine], at: datetime, *, most_plain: int = MOST_IN_A_PLAIN_LIST) -> list[Band]:
    if len(lines) <= most_plain:
        return [Band(None, _alone(lines))]
    answers_any = any(line.may_answer for line in lines)
    bands: dict[Urgency, list[DueLine]] = {urgency: [] for urgency in Urgency}
    for line in lines:
        bands[_urgency(line, at, is_ours=line.may_answer or not answers_any)].append(line)
    return [
        # A call to make at once is never out of sight.
        Band(urgency, _alone(its) if urgency is Urgency.AT_ONCE else _by_kind(its))
        for urgency, its in bands.items()
        if its
    ]


def _urgency(line: DueLine, at: datetime, *, is_ours: bool) -> Urgency:
    if line.obligation.is_at_once:
        return Urgency.AT_ONCE
    if not is_ours:
        return Urgency.NOT_OURS
    if line.is_late:
        return Urgency.LATE
    if line.is_soon:
        return Urgency.SOON
    return Urgency.THIS_SHIFT if line.obligation.due_at - at <= ONE_SHIFT else Urgency.LATER


def _alone(lines: Sequence[DueLine]) -> list[Group]:
    return [Group([line]) for line in lines]


def _by_kind(lines: Sequence[DueLine]) -> list[Group]:
    """A group stands where its first line would."""
    counts, groups = Counter(line.obligation.kind for line in lines), defaultdict(list)
    for place, line in enumerate(lines):
        kind = line.obligation.kind
        groups[kind if counts[kind] >= FEWEST_IN_A_GROUP else place].append(line)
    return [Group(alike) for alike in groups.values()]
