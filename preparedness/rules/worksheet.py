"""One day's worksheet: what the records count, what people typed over that, and what it all comes to."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date, datetime
from functools import cached_property

from office.rules.text import counted, listed
from preparedness.rules.inputs import INPUTS, SECTIONS, Input, impossible
from preparedness.rules.scoring import COLUMNS, Row, Table

NICC_IS_STRETCHED_FROM = 4
# Ours: a typed count that lies further than either from the records is more likely a slip of the finger.
MOST_POINTS_OFF, MOST_COUNT_OFF = 40, 100
_TO_STAGE = {
    "crews_available": "crews",
    "aircraft_available": "aircraft",
    "cimts_available": "a CIMT",
    "national_level": "resources",
}


@dataclass(frozen=True)
class Record:
    """One of the things that a count is made of."""

    name: str
    note: str = ""
    link: str = ""


@dataclass(frozen=True)
class Counted:
    count: int | None = None  # None is missing, which is not 0
    age: int = 0  # days since it was entered, if it is carried
    is_partial: bool = False  # the true count is this or more
    source: str = ""  # or why it is missing

    @property
    def is_sound(self) -> bool:
        return self.count is not None and not self.age and not self.is_partial


@dataclass(frozen=True)
class Typed:
    count: int
    reason: str = ""
    by: str = ""
    at: datetime | None = None
    in_place_of: int | None = None  # what the records gave then


@dataclass(frozen=True)
class Line:
    input: Input
    row: Row | None  # none in the section that only advises
    counted: Counted
    typed: Typed | None

    @property
    def count(self) -> int | None:
        return self.typed.count if self.typed else self.counted.count

    @property
    def is_missing(self) -> bool:
        return self.count is None

    @property
    def is_partial(self) -> bool:
        return self.counted.is_partial and not self.typed

    @property
    def is_incomplete(self) -> bool:
        return self.is_missing or self.is_partial

    @property
    def age(self) -> int:
        return 0 if self.typed else self.counted.age

    @property
    def is_overruled(self) -> bool:
        return bool(self.typed and self.typed.reason) and self.counted.is_sound

    @property
    def has_moved(self) -> bool:
        """Whether an overruled count now hides something that its author never saw."""
        return (
            self.is_overruled
            and self.typed is not None
            and self.counted.count not in (self.typed.in_place_of, self.count)
        )

    @property
    def points(self) -> int:
        """A missing input has the least that its row can give, whatever the count proves to be."""
        if not self.row:
            return 0
        return self.row.least if self.count is None else self.row.score(self.count)

    def doubt_about(self, count: int) -> str:
        """Why to ask before taking that count in place of the records'."""
        found = self.counted.count or 0
        points = abs(self.row.score(count) - self.row.score(found)) if self.row else 0
        if points <= MOST_POINTS_OFF and abs(count - found) <= MOST_COUNT_OFF:
            return ""
        records = "have none" if self.counted.count is None else f"give {found}"
        worth = f", which is {counted(points, 'point')} apart" if points else ""
        return f"{self.input.label}: you typed {count}, and the records {records}{worth}."

    @property
    def columns(self) -> list[tuple[str, bool]]:
        """Each column's counts, and whether this count lies in it."""
        if not self.row:
            return []
        chosen = None if self.count is None else self.row.column_of(self.count)
        return [(text, place == chosen) for place, text in enumerate(_padded(self.row.count_headings))]

    @property
    def answer(self) -> bool | None:
        """The yes or no of the section that advises."""
        if self.count is None or self.row:
            return None
        return self.count >= (NICC_IS_STRETCHED_FROM if self.input.key == "national_level" else 1)

    @property
    def advice(self) -> str:
        is_short = self.answer is (self.input.key == "national_level")
        return f"Consider staging {_TO_STAGE[self.input.key]}, and a higher level" if is_short else ""

    @property
    def remark(self) -> str:
        """What a reader must know of the count, if it is not simply today's records."""
        if self.typed:
            was = self.typed.in_place_of
            how = "Typed" if was is None else f"Overruled from {was}"
            who = f" by {self.typed.by}" if self.typed.by else ""
            why = f": {self.typed.reason}" if self.typed.reason else ""
            return (
                how + who + why + (f" (the records now give {self.counted.count})" if self.has_moved else "")
            )
        if self.age:
            return f"{counted(self.age, 'day')} old. {self.counted.source}"
        return "" if self.counted.is_sound else self.counted.source


def _padded(headings: list[str]) -> list[str]:
    return headings + [""] * (COLUMNS - len(headings))


@dataclass(frozen=True)
class Section:
    number: int
    title: str
    lines: list[Line]

    @property
    def points(self) -> int:
        return sum(line.points for line in self.lines)

    @property
    def runs(self) -> list[tuple[list[str], list[Line]]]:
        """As on the printed form, rows that score alike share one heading of points."""
        runs: list[tuple[list[str], list[Line]]] = []
        for line in self.lines:
            headings = line.row.point_headings if line.row else []
            if runs and runs[-1][0][: len(headings)] == headings:
                runs[-1][1].append(line)
            else:
                runs.append((_padded(headings), [line]))
        return runs


@dataclass(frozen=True)
class Sheet:
    day: date
    table: Table
    counted: Mapping[str, Counted] = field(default_factory=dict)
    typed: Mapping[str, Typed] = field(default_factory=dict)

    @cached_property
    def lines(self) -> dict[str, Line]:
        return {
            key: self._line(each)
            for key, each in INPUTS.items()
            if key in self.table.rows or not each.is_scored
        }

    def _line(self, each: Input) -> Line:
        """A count typed with no reason only stands in, until the records have one of their own."""
        found, typed = self.counted.get(each.key, Counted()), self.typed.get(each.key)
        stands = typed and (typed.reason or not found.is_sound)
        return Line(each, self.table.rows.get(each.key), found, typed if stands else None)

    @property
    def sections(self) -> list[Section]:
        """Those that score."""
        scored = [line for line in self.lines.values() if line.row]
        return [
            Section(number, title, lines)
            for number, title in SECTIONS.items()
            if (lines := [line for line in scored if line.input.section == number])
        ]

    @property
    def availability(self) -> list[Line]:
        return [line for line in self.lines.values() if not line.row]

    @property
    def counts(self) -> dict[str, int | None]:
        return {key: line.count for key, line in self.lines.items()}

    @cached_property
    def points(self) -> int:
        return sum(line.points for line in self.lines.values())

    @property
    def level(self) -> int:
        return self.table.level_of(self.points)

    @property
    def points_up(self) -> int | None:
        return self.table.points_up(self.points)

    @property
    def points_down(self) -> int | None:
        return self.table.points_down(self.points)

    @property
    def missing(self) -> list[str]:
        """The scored inputs that are missing, wholly or in part."""
        return [key for key, line in self.lines.items() if line.row and line.is_incomplete]

    @property
    def is_lower_bound(self) -> bool:
        return bool(self.missing)

    @property
    def aged(self) -> list[str]:
        return [key for key, line in self.lines.items() if line.age]

    @property
    def summary(self) -> str:
        least = "at least " if self.is_lower_bound else ""
        return f"{least}{counted(self.points, 'point')}, level {self.level}{' or higher' if least else ''}"

    @property
    def cautions(self) -> list[str]:
        said = []
        if self.missing:
            these = f"{counted(len(self.missing), 'input')} {'is' if len(self.missing) == 1 else 'are'}"
            said.append(f"Level {self.level} is a lower bound: {these} missing or incomplete.")
        if ages := sorted({self.lines[key].age for key in self.aged}):
            days = f"{listed(ages)} day{'' if ages == [1] else 's'}"
            said.append(f"Carried from earlier: {counted(len(self.aged), 'input')}, {days} old.")
        said += [
            f"{line.input.label}: overruled to {line.count}, and the records have since come to {line.counted.count}."
            for line in self.lines.values()
            if line.has_moved
        ]
        if self.counts.get("trigger_days") == 0 and self.counts.get("trigger_psas"):
            said.append("PSAs have a trigger, and yet no day has one. Check section 2.")
        return [*said, *self.faults]

    @property
    def faults(self) -> list[str]:
        """A count that was possible when it was typed may not fit a grid that came later."""
        return list(dict.fromkeys(impossible(self.counts, psas=self.table.psas).values()))


def what_if(day: date, table: Table, counts: Mapping[str, int | None]) -> Sheet:
    return Sheet(day, table, {key: Counted(count) for key, count in counts.items()})
