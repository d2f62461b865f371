from collections.abc import Mapping
from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import Unreadable, quoted
from office.rules.times import YEARS, local_day, show_day
from office.selectors.area import current_area
from preparedness.models import PsaGrid, WorksheetSettings
from preparedness.rules.grids import GridKind, as_typed, cell_name, columns_of, within
from preparedness.rules.pasting import PsaFinder
from preparedness.selectors.grids import grid_of, grid_to_carry, psa_names
from preparedness.services.recalculating import recalculate

CONFLICT = "conflict"

TypedCells = Mapping[str, Mapping[str, Any]]


def save_grid(
    *, by: User | None, kind: str, day: date, cells: TypedCells, shown: TypedCells | None = None
) -> PsaGrid:
    """Sets the cells that are given, and clears those given as blank. A carried grid becomes the day's own.

    With `shown`, the cells as this person first saw them, only their own changes are made.
    """
    require(by, Action.KEEP_OUTLOOKS)
    with write():
        grid = grid_of(kind, day) or PsaGrid(kind=kind, day=day)
        faults: dict[str, ValidationError] = {}
        for (psa, column), value in _read(cells, kind, day).items():
            row = grid.cells.setdefault(psa, {})
            seen = row.get(column) if shown is None else shown.get(psa, {}).get(column)
            if value == seen:
                continue
            was_carried_meanwhile = seen is None and grid.carried_from
            if row.get(column) not in (seen, value) and not was_carried_meanwhile:
                theirs = as_typed(row.get(column)) or "blank"
                faults[cell_name(psa, column)] = ValidationError(
                    f"Someone changed this to {theirs} while you were typing. Save again to put yours in its place.",
                    code=CONFLICT,
                )
            row[column] = value
        if faults:
            raise ValidationError(faults)
        rows = {psa: {key: v for key, v in row.items() if v is not None} for psa, row in grid.cells.items()}
        grid.cells, grid.carried_from = {psa: row for psa, row in rows.items() if row}, None
        if not (grid.cells or grid.pk):
            raise ValidationError("Nothing is filled in yet.")
        return _store(grid, by=by)


def carry_grid(*, by: User | None, kind: str, day: date) -> PsaGrid:
    """Into the blanks. The worksheet goes on showing its age, until someone saves it as that day's own."""
    require(by, Action.KEEP_OUTLOOKS)
    with write():
        grid, psas = grid_of(kind, day) or PsaGrid(kind=kind, day=day), psa_names()
        if not (last := grid_to_carry(kind, day, psas, own=grid.cells)):
            raise ValidationError(
                f"There is no earlier {GridKind(kind).label} that fills a blank of {show_day(day)}."
            )
        for psa, row in within(last.cells, list(psas), columns_of(kind, day)).items():
            grid.cells[psa] = row | grid.cells.get(psa, {})
        grid.carried_from = last.as_of
        return _store(grid, by=by, reason=f"Carried from {show_day(last.as_of)}")


def _read(cells: TypedCells, kind: str, day: date) -> dict[tuple[str, str], Any]:
    find, columns = PsaFinder(psa_names()), {each.key: each for each in columns_of(kind, day)}
    values, faults = {}, {}
    for label, row in cells.items():
        if not (psa := find(label)):
            raise ValidationError({"cells": f"{quoted(label)} is not one of this area's PSAs."})
        for key, typed in row.items():
            if key not in columns:
                raise ValidationError(
                    {"cells": f"{quoted(key)} is not a column. They are {', '.join(columns)}."}
                )
            try:
                values[psa, key] = columns[key].read(typed)
            except Unreadable as error:
                faults[cell_name(psa, key)] = str(error)
    if faults:
        raise ValidationError(faults)
    return values


def _store(grid: PsaGrid, *, by: User | None, reason: str = "") -> PsaGrid:
    now, settings = timezone.now(), WorksheetSettings.current()
    age = local_day(now, current_area().zone) - grid.day
    if age < timedelta(days=-1) or grid.day.year not in YEARS:
        raise ValidationError({"day": "A grid is for a day gone by, today or tomorrow."})
    grid.saved_at, grid.saved_by = now, by
    save(grid, by=by, reason=reason)
    if settings and 0 <= age.days <= settings.carry_days:
        recalculate(settings, now, by=by)
    return grid
