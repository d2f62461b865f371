"""The glide path: who times out on which day, and what is left."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property, lru_cache

from django.db.models import QuerySet

from dispatch.models import Assignment, DispatchSettings, Extension, ResourceRequest, ResourceType
from dispatch.rules.lengths import DAY, Count
from dispatch.selectors.tours import PersonCount, comes_late, replacements_for, sooner_than_their_resource
from incidents.models import Incident
from office.data.narrowing import among
from office.data.reading import sharing
from office.rules.times import show_day

DAYS_AHEAD = 14


def assigned_now() -> QuerySet[Assignment]:
    """Not yet released."""
    shared = (
        "request__incident__center",
        "request__ordering_center",
        "resource__type",
        "resource__home_center",
    )
    standing = Assignment.objects.filter(ended_at=None, released_at=None)
    return sharing(standing, *shared, "tour", "sending_center")


@lru_cache(maxsize=1024)
def _marks(count: Count | None, today: date) -> tuple[str, ...]:
    """Those who came on one day have the same."""
    return tuple(_mark(count, today + number * DAY) if count else "work" for number in range(DAYS_AHEAD))


def _mark(count: Count, day: date) -> str:
    if count.last_day and day >= count.last_day:
        return "last" if day == count.last_day else "gone"
    return "coming" if day < count.first_day else "work" if count.works_on(day) else "off"


@dataclass(frozen=True)
class GlideLine:
    assignment: Assignment
    count: Count | None  # None for initial attack at home
    days: list[date]
    replacement: ResourceRequest | None
    extension: Extension | None  # that waits
    sooner: list[PersonCount]  # its people who time out first

    @cached_property
    def last_day(self) -> date | None:
        return self.count.last_day if self.count else None

    @property
    def available_on(self) -> date | None:
        return self.count.available_on if self.count else None

    @property
    def marks(self) -> tuple[str, ...]:
        """For each day: work, last, off, coming or gone."""
        return _marks(self.count, self.days[0])

    @property
    def its_replacement(self) -> str:
        if not self.replacement:
            return ""
        is_late = comes_late(self.replacement, self.assignment.tour, self.count)
        return f"Replacement {self.replacement}, {'needed too late' if is_late else self.replacement.state}"

    @property
    def plans(self) -> str:
        planned = (
            self.count and self.count.leaves_in_time and "Release planned",
            self.extension and f"Extension to {self.extension.length} days waits",
            self.replacement and self.its_replacement,
            *(f"{each.member} times out {show_day(each.count.limit_day)}" for each in self.sooner),
        )
        return ". ".join(each for each in planned if isinstance(each, str))

    @property
    def cells(self) -> list[tuple[str, int | None]]:
        """Each mark, with that day's number."""
        count = self.count
        return [
            (mark, count.number_of(day) if count else None)
            for mark, day in zip(self.marks, self.days, strict=True)
        ]


@dataclass(frozen=True)
class Tally:
    """Of one day."""

    day: date
    working: int
    people: int
    timing_out: int  # of those working, for whom it is the last day
    coming: int  # assigned, and before their day 1


@dataclass(frozen=True)
class GlidePath:
    days: list[date]
    lines: list[GlideLine]  # the first to time out first

    def _tallies(self, lines: Iterable[GlideLine]) -> list[Tally]:
        working, people, last, coming = ([0] * len(self.days) for _ in range(4))
        alike = defaultdict(list)
        for line in lines:
            alike[line.marks].append(line.assignment.resource.head_count)
        for marks, heads in alike.items():
            for place, mark in enumerate(marks):
                coming[place] += len(heads) * (mark == "coming")
                if mark in ("work", "last"):
                    working[place] += len(heads)
                    people[place] += sum(heads)
                    last[place] += len(heads) * (mark == "last")
        return [Tally(*each) for each in zip(self.days, working, people, last, coming, strict=True)]

    @cached_property
    def totals(self) -> list[Tally]:
        return self._tallies(self.lines)

    @cached_property
    def by_type(self) -> list[tuple[ResourceType, list[Tally]]]:
        alike = defaultdict(list)
        for line in self.lines:
            alike[line.assignment.resource.type].append(line)
        return [(kind, self._tallies(alike[kind])) for kind in sorted(alike, key=lambda kind: kind.position)]

    @cached_property
    def past(self) -> int:
        return sum(bool(line.count and line.count.is_past) for line in self.lines)


def hosts(_: datetime) -> list[tuple[int, str]]:
    """The incidents that have anything assigned, and their complexes: each one's id and name."""
    fires = Incident.objects.filter(pk__in=assigned_now().order_by().values("request__incident"))
    both = among(fires, Incident.objects.filter(pk__in=fires.values("complex")))
    return list(Incident.objects.filter(both).order_by("name").values_list("pk", "name"))


def glide_path(assignments: Iterable[Assignment], at: datetime, today: date) -> GlidePath:
    days, listed = [today + number * DAY for number in range(DAYS_AHEAD)], list(assignments)
    replacements = replacements_for(listed)
    waiting = {
        each.tour_id: each
        for each in sharing(Extension.objects.filter(state=Extension.State.WAITING).order_by())
    }
    sooner = sooner_than_their_resource([each.tour for each in listed], DispatchSettings.current(), at)
    lines = [
        GlideLine(
            each,
            each.tour.count_at(at),
            days,
            replacements.get(each.tour_id),
            waiting.get(each.tour_id),
            sooner.get(each.tour_id, []),
        )
        for each in listed
    ]
    lines.sort(
        key=lambda line: (line.last_day or date.max, line.assignment.resource.name, line.assignment.pk)
    )
    return GlidePath(days, lines)
