"""Lines and books as rows to read, each with the fires behind it."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from incidents.models import Incident
from incidents.models.choices import Ownership
from office.models import Unit
from office.rules.text import counted, listed
from reporting.sit.models import SitLine, SitReport
from reporting.sit.rules.burned import Cause, Land
from reporting.sit.rules.ledger import (
    MOST_OFFERED_SINGLY,
    REMARKS,
    Book,
    Heading,
    Line,
    Reason,
    Tally,
    book_of,
    less,
    summed,
    total,
    wildfires_in,
)
from reporting.sit.selectors.burns import books_by, lines_until, standing_lines
from reporting.sit.selectors.choices import Choices, lines_to_submit, standing_choices
from reporting.sit.selectors.sheets import Sheet

NOT_KNOWN = "Not known"


@dataclass(frozen=True)
class Part:
    """One fire's part in a row."""

    incident: int | None
    name: str
    tally: Tally
    is_undetermined: bool


@dataclass(frozen=True)
class Row:
    heading: Heading
    unit: str
    tally: Tally
    parts: Sequence[Part] = ()

    @property
    def key(self) -> str:
        year, (unit, ownership), cause = self.heading
        return f"{year}-{unit or 0}-{ownership}-{cause}"

    @property
    def ownership(self) -> str:
        return ownership_in_words(self.heading.land.ownership)

    @property
    def label(self) -> str:
        return f"{self.unit or 'No unit'}, {self.ownership}, {self.heading.cause}"

    @property
    def undetermined(self) -> int:
        return sum(part.is_undetermined for part in self.parts)

    @property
    def fire_count(self) -> int:
        return sum(part.incident is not None for part in self.parts)

    @property
    def is_overruled(self) -> bool:
        return self.fire_count < len(self.parts)

    def as_json(self) -> dict[str, Any]:
        year, (_, ownership), cause = self.heading
        where = {
            "year": year,
            "protecting_unit": self.unit or None,
            "ownership": ownership,
            "cause": cause.value,
        }
        return where | {"label": self.label, "fires": self.tally.fires, "acres": self.tally.acres}


def ownership_in_words(ownership: str) -> str:
    return str(Ownership(ownership).label) if ownership else NOT_KNOWN


def _totals(rows: Iterable[Row]) -> list[tuple[str, Tally]]:
    """Wildfires and prescribed fires are never added up."""
    book = {row.heading: row.tally for row in rows}
    prescribed = total(book) - wildfires_in(book)
    return [("Wildfires", wildfires_in(book)), *([("Prescribed", prescribed)] if prescribed else ())]


class Names:
    """The units and fires that some lines and books speak of, read once."""

    def __init__(self, lines: Collection[Line], *books: Book) -> None:
        headings = [*(line.heading for line in lines), *(heading for book in books for heading in book)]
        units = Unit.objects.filter(pk__in={heading.land.unit or 0 for heading in headings} | {0})
        self.units: dict[int | None, str] = dict(units.values_list("pk", "code"))
        ids = {line.incident or 0 for line in lines} or {0}
        named = Incident.objects.filter(pk__in=ids).only(
            "name", "name_is_unsuitable", "unique_fire_id", "irwin_id"
        )
        self.fires: dict[int | None, str] = {fire.pk: fire.public_name for fire in named}

    def rows(self, book: Book) -> list[Row]:
        return _in_order(
            Row(heading, self.units.get(heading.land.unit, ""), tally) for heading, tally in book.items()
        )

    def opened(self, lines: Iterable[Line], undetermined: Collection[int] = ()) -> list[Row]:
        parts = defaultdict(list)
        for line in lines:
            is_marked = line.incident in undetermined and line.heading.cause is Cause.HUMAN
            name = self.fires.get(line.incident, "Overruled by the filer")
            parts[line.heading].append(Part(line.incident, name, line.tally, is_marked))
        return _in_order(
            Row(
                heading,
                self.units.get(heading.land.unit, ""),
                sum((part.tally for part in its), Tally()),
                its,
            )
            for heading, its in parts.items()
        )


def _in_order(rows: Iterable[Row]) -> list[Row]:
    return sorted(rows, key=lambda row: (-row.heading.year, row.unit, row.ownership, row.heading.cause))


@dataclass(frozen=True)
class Adjustment:
    remark: str
    rows: list[Row]
    key: str = ""
    is_ticked: bool = True

    @property
    def fires(self) -> list[tuple[int | None, str]]:
        return list(
            dict.fromkeys(
                (part.incident, part.name) for row in self.rows for part in row.parts if part.incident
            )
        )


@dataclass(frozen=True)
class Figures:
    """A report's daily statistics, adjustments and year to date."""

    daily: list[Row]
    adjustments: list[Adjustment]
    year_to_date: list[Row]
    differences: list[dict[str, Any]]  # the year to date less the incident records

    @property
    def ticked(self) -> int:
        return sum(each.is_ticked for each in self.adjustments)

    @property
    def without_ownership(self) -> list[str]:
        """The day's fires that the national program has no place for."""
        unknown = (part for row in self.daily if not row.heading.land.ownership for part in row.parts)
        return [part.name for part in unknown if part.incident]

    @property
    def daily_totals(self) -> list[tuple[str, Tally]]:
        return _totals(self.daily)

    @property
    def year_totals(self) -> list[tuple[str, Tally]]:
        return _totals(self.year_to_date)

    def remarks_with(self, report: SitReport) -> str:
        """The filer's remarks, and after them the reasons for what was overruled or adjusted."""
        notes = [report.remarks, f"Overruled: {report.overrule_reason}" if report.overrule_reason else ""]
        for each in self.adjustments:
            names = [name for _, name in each.fires]
            fires = listed(names) if len(names) <= MOST_OFFERED_SINGLY else counted(len(names), "fire")
            notes.append(
                f"Year to date adjusted{f' for {fires}' if fires else ''}: {each.remark.rstrip('.')}."
            )
        return "\n".join(filter(None, notes))


def as_line(stored: SitLine) -> Line:
    heading = Heading(stored.year, Land(stored.protecting_unit_id, stored.ownership), Cause(stored.cause))
    return Line(
        stored.incident_id,
        heading,
        Tally(stored.fires, stored.acres),
        Reason(stored.reason) if stored.reason else None,
    )


def submitted_figures(report: SitReport) -> Figures:
    stored = list(standing_lines().filter(report=report))
    lines = [as_line(line) for line in stored]
    year = books_by(lines_until(report.day, [report.center]))[()]
    names, undetermined = (
        Names(lines, year),
        {line.incident_id or 0 for line in stored if line.is_undetermined},
    )
    by_remark = defaultdict(list)
    for each, line in zip(stored, lines, strict=True):
        if line.reason:
            by_remark[each.remark].append(line)
    return Figures(
        names.opened((line for line in lines if not line.reason), undetermined),
        [Adjustment(remark, names.opened(its, undetermined)) for remark, its in by_remark.items()],
        names.rows(year),
        differences=[row | {"acres": Decimal(row["acres"])} for row in report.differences],
    )


def proposed_figures(sheet: Sheet, choices: Choices | None = None) -> Figures:
    """Every offer is listed. The daily figures and the year are as those choices would leave them."""
    choices = choices or standing_choices(sheet)
    lines = lines_to_submit(sheet, choices)
    names = Names([*sheet.lines, *lines], sheet.reported, sheet.on_record)
    year = summed([*sheet.reported.items(), *book_of(lines).items()])
    return Figures(
        names.opened((line for line in lines if not line.reason), sheet.undetermined),
        [
            Adjustment(
                REMARKS[o.reason],
                names.opened(o.lines, sheet.undetermined),
                o.key,
                o.key not in choices.declined,
            )
            for o in sheet.offers
        ],
        names.rows({heading: tally for heading, tally in year.items() if heading.year == sheet.day.year}),
        differences=[row.as_json() for row in names.rows(less(year, sheet.on_record))],
    )
