"""The NWCG list of unit identifiers, or our own export of it."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from office.data.bulk import batches, record_history, update_all
from office.data.writing import require, write
from office.models import Center, Unit, User
from office.rules.roles import Action
from office.rules.text import Unreadable, quoted
from office.rules.unit_ids import parse_unit_id
from office.selectors.units import ids_by_any_code
from office.services.units import UNNAMED
from office.tables.layout import Layout, Limits, Row
from office.tables.reading import read_table
from office.tables.report import ImportReport
from office.tables.values import is_yes

_TEXT_COLUMNS = ("name", "agency", "country", "geographic_area", "unit_type", "wildland_role")
_HEADINGS = {column.replace("_", ""): column for column in _TEXT_COLUMNS} | {
    "unitid": "unit_id",
    "unitidentifier": "unit_id",
    "unitname": "name",
    "state": "state",
    "code": "code",
    "unitcode": "code",
    "active": "is_active",
    "provisional": "is_provisional",
    "centers": "centers",
}


def _lacks(columns: set[str]) -> list[str]:
    identified = {"state", "code"} <= columns or "unit_id" in columns
    return ["State and Code (or UnitId) columns"] * (not identified) + ["a Name column"] * (
        "name" not in columns
    )


LIMITS = Limits(20, 50_000, workbook_megabytes=300, workbook_seconds=15, advice="Split it by state.")
LAYOUT = Layout(
    "a list of units", lambda text: (_HEADINGS[text], 0) if text in _HEADINGS else None, _lacks, LIMITS
)


def import_units(
    *, by: User | None, path: Path, name: str = "", dry_run: bool = False, keep_names: bool = False
) -> ImportReport:
    """Add the file's units and update ours from it. Blank cells and missing units change nothing."""
    require(by, Action.EDIT_UNITS)
    table = read_table(path, LAYOUT)
    report = ImportReport(rows=len(table.rows))
    for warning in table.warnings:
        report.warn(warning)
    rows = _identified(table.rows, report)
    if keep_names:
        named = set(Unit.objects.exclude(name=UNNAMED).values_list("code", flat=True))
        for code, row in rows:
            if code in named:
                row.cells = {
                    column: text for column, text in row.cells.items() if column not in ("name", "agency")
                }
    known, centers = ids_by_any_code(Unit), ids_by_any_code(Center)
    for batch in batches(rows):
        if dry_run:
            _compare(batch, known, centers, report)
        else:
            with write():
                _store(
                    *_compare(batch, known, centers, report),
                    by=by,
                    reason=f"Imported from {name or path.name}",
                )
    return report


def _identified(rows: Sequence[Row], report: ImportReport) -> list[tuple[str, Row]]:
    by_code: dict[str, Row] = {}
    for row in rows:
        cells = row.cells
        typed = (
            f"{cells['state']}-{cells['code']}" if {"state", "code"} <= set(cells) else cells.get("unit_id")
        )
        try:
            if row.fault or not typed:
                raise Unreadable(row.fault or "It has no State and Code.")
            code = parse_unit_id(typed)
        except Unreadable as error:
            report.reject(row.number, cells.get("name", ""), str(error))
            continue
        if earlier := by_code.get(code):
            report.skipped += 1
            report.note(earlier.number, code, f"Row {row.number} has the same unit, and is used instead.")
        by_code[code] = row
    return list(by_code.items())


def _values(row: Row) -> dict[str, Any]:
    values: dict[str, Any] = {"is_provisional": is_yes(row.cells.get("is_provisional", ""))}
    for column in _TEXT_COLUMNS:
        if column in row.cells:
            limit = getattr(Unit._meta.get_field(column), "max_length", None)
            text = " ".join(row.cells[column].split())
            values[column] = (text.upper() if column == "country" else text)[:limit]  # capitals can be longer
    if "is_active" in row.cells:
        values["is_active"] = is_yes(row.cells["is_active"])
    return values


def _listed_centers(code: str, row: Row, centers: dict[str, int], report: ImportReport) -> set[int]:
    found = set()
    for typed in filter(None, re.split(r"[\s,;]+", row.cells.get("centers", ""))):
        try:
            found.add(centers[parse_unit_id(typed)])
        except (KeyError, Unreadable):
            report.note(row.number, code, f"There is no center {quoted(typed)}, so it was left out.")
    return found


def _compare(
    batch: Sequence[tuple[str, Row]], known: dict[str, int], centers: dict[str, int], report: ImportReport
) -> tuple[list[Unit], list[Unit], list[tuple[Unit, int]]]:
    """The units to add, those to update, and the centers that newly serve them."""
    ours = Unit.objects.prefetch_related("centers").in_bulk([code for code, _ in batch], field_name="code")
    added, changed, links = [], [], []
    for code, row in batch:
        values, unit = _values(row), ours.get(code)
        serving = _listed_centers(code, row, centers, report)
        if unit is None and code in known:
            report.skipped += 1
            report.note(row.number, code, "This office has since given the unit a new ID, which is kept.")
            continue
        if unit is None:
            unit = Unit(**{"code": code, "name": UNNAMED, **values})
            added.append(unit)
        else:
            serving -= {center.pk for center in unit.centers.all()}
            if not serving and all(getattr(unit, column) == value for column, value in values.items()):
                report.unchanged += 1
                continue
            if unit.name not in (UNNAMED, values.get("name", unit.name)):
                report.note(
                    row.number, code, f"Renamed from {quoted(unit.name)} to {quoted(values['name'])}."
                )
            vars(unit).update(values)
            changed.append(unit)
        links += [(unit, center_id) for center_id in serving]
    report.created += len(added)
    report.updated += len(changed)
    return added, changed, links


def _store(
    added: list[Unit], changed: list[Unit], links: list[tuple[Unit, int]], *, by: User | None, reason: str
) -> None:
    Unit.objects.bulk_create(added)
    update_all(Unit, changed)
    link = Unit.centers.through
    link.objects.bulk_create(link(unit_id=unit.pk, center_id=center_id) for unit, center_id in links)
    record_history(Unit, [unit.pk for unit in added], "+", by=by, reason=reason)
    record_history(Unit, [unit.pk for unit in changed], "~", by=by, reason=reason)
