"""Sections 1 and 2, counted from the meteorologist's grids."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from office.rules.text import counted, listed
from office.rules.times import show_day
from preparedness.rules.grids import ERC, TRIGGERS, Cells, Column, GridKind, as_typed, columns_of, within
from preparedness.rules.inputs import FORECAST_DAYS
from preparedness.rules.worksheet import Counted, Record, Sheet

Found = tuple[Counted, list[Record]]
SECTION_OF = {GridKind.CONDITIONS: 1, GridKind.FORECAST: 2}

_FROM_CONDITIONS: dict[str, tuple[str, Callable[[Any], bool]]] = {
    "erc_above_90": (ERC, lambda percentile: percentile > 90),
    "erc_80_to_90": (ERC, lambda percentile: 80 <= percentile <= 90),
    "critically_dry": ("critically_dry", bool),
    "fine_fuel": ("fine_fuel", bool),
    "drought": ("drought", bool),
}


def grids_awaited(sheet: Sheet) -> list[GridKind]:
    """Those whose section has a count that is missing, incomplete or carried."""
    weak = {line.input.section for line in sheet.lines.values() if line.is_incomplete or line.age}
    return [kind for kind, section in SECTION_OF.items() if section in weak]


def dryness_of(condition: Any) -> str:
    """A cell of the PSA grid in the forecast's letters, so that both are coloured alike. Only M counts for nothing."""
    if isinstance(condition, bool):
        return "V" if condition else "M"
    bands = {"erc_above_90": "V", "erc_80_to_90": "D"}
    return next((letter for key, letter in bands.items() if _FROM_CONDITIONS[key][1](condition)), "M")


@dataclass(frozen=True)
class Grid:
    kind: GridKind
    day: date
    cells: Cells
    as_of: date  # earlier than its day, if it was carried there and not looked over


def count_grids(day: date, grids: Sequence[Grid], psas: Mapping[str, str]) -> dict[str, Found]:
    """Each from the newest of `grids` that has anything to say of it."""
    newest_first = sorted(grids, key=lambda grid: grid.day, reverse=True)
    conditions = [grid for grid in newest_first if grid.kind == GridKind.CONDITIONS]
    found = {key: _count_column(day, conditions, psas, *how) for key, how in _FROM_CONDITIONS.items()}
    return found | _count_triggers(
        day, [grid for grid in newest_first if grid.kind == GridKind.FORECAST], psas
    )


def _source(grid: Grid, day: date) -> str:
    return f"From the {grid.kind.label} of {show_day(grid.as_of, this_year=day.year)}"


def _count_column(
    day: date, grids: Sequence[Grid], psas: Mapping[str, str], column: str, counts: Callable[[Any], bool]
) -> Found:
    for grid in grids:
        if values := {psa: grid.cells[psa][column] for psa in psas if column in grid.cells.get(psa, ())}:
            records = [
                Record(f"{psa} {psas[psa]}", f"Percentile {as_typed(value)}" if column == ERC else "")
                for psa, value in values.items()
                if counts(value)
            ]
            blanks = len(psas) - len(values)
            source = _source(grid, day) + (f", which leaves {counted(blanks, 'PSA')} blank" if blanks else "")
            return Counted(len(records), (day - grid.as_of).days, bool(blanks), source), records
    return Counted(source="No recent PSA grid gives this"), []


def _count_triggers(day: date, grids: Sequence[Grid], psas: Mapping[str, str]) -> dict[str, Found]:
    week = columns_of(GridKind.FORECAST, day)
    for grid in grids:
        if cells := within(grid.cells, list(psas), week):
            return _triggers(day, grid, cells, psas, week)
    return dict.fromkeys(
        ("trigger_days", "trigger_psas"), (Counted(source="No recent forecast covers this day"), [])
    )


def _triggers(
    day: date, grid: Grid, cells: Cells, psas: Mapping[str, str], week: Sequence[Column]
) -> dict[str, Found]:
    age = (day - grid.as_of).days
    # An older forecast cannot reach the end of today's week. Its age says so, and those days are no blanks.
    reached = week[: max(FORECAST_DAYS - age, 0)]
    blanks = sum(each.key not in cells.get(psa, ()) for psa in psas for each in reached)
    source = _source(grid, day) + (
        f", which covers {len(reached)} of the {FORECAST_DAYS} days" if age else ""
    )
    if blanks:
        source += f"{' and' if age else ', which'} leaves {counted(blanks, 'cell')} blank"
    triggers = [
        (psa, each.heading, TRIGGERS[code].lower())
        for each in week
        for psa, row in cells.items()
        if (code := row.get(each.key, "")[1:])
    ]
    by_day = [
        Record(heading, listed(f"{psa} ({what})" for psa, when, what in triggers if when == heading))
        for heading in dict.fromkeys(when for _, when, _ in triggers)
    ]
    by_psa = [
        Record(
            f"{code} {psas[code]}", listed(f"{when} ({what})" for psa, when, what in triggers if psa == code)
        )
        for code in sorted({psa for psa, _, _ in triggers})
    ]
    return {
        key: (Counted(len(records), age, bool(blanks), source), records)
        for key, records in (("trigger_days", by_day), ("trigger_psas", by_psa))
    }
