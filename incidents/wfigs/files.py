"""A whole export, checked before anything is stored."""

from collections import defaultdict
from datetime import datetime
from pathlib import Path
from uuid import UUID

from incidents.rules.matching import is_same_fire
from incidents.wfigs.columns import LAYOUT
from incidents.wfigs.rows import ImportedRow, RowReader
from office.rules.text import Unreadable
from office.tables.layout import Table
from office.tables.reading import read_table
from office.tables.report import ImportReport

_WITHOUT = {
    ("ModifiedOnDateTime_dt",): "no ModifiedOnDateTime_dt column, so each row is dated by its latest date",
    ("IncidentSize", "DailyAcres"): "no IncidentSize or DailyAcres column, so it gives no sizes",
    ("GACC",): "no GACC column, so each row's area is told from its center, unit or point",
    ("IncidentTypeCategory",): "no IncidentTypeCategory column, so new incidents are taken as wildfires",
    ("ICS209ReportStatus",): "no ICS209ReportStatus column, so 209s that were filed may show as owed",
    ("x",): "no points of origin, so first-reported coordinates or each perimeter's middle stand in",
}


def read_export(path: Path, report: ImportReport, *, now: datetime) -> list[ImportedRow]:
    return rows_of(read_table(path, LAYOUT), report, now=now)


def rows_of(table: Table, report: ImportReport, *, now: datetime) -> list[ImportedRow]:
    """The table's incidents, each once."""
    reader = RowReader(table, now=now)
    report.rows = len(table.rows)
    rows = []
    table.rows.reverse()
    while table.rows:  # let go of each row's text as it is read
        raw = table.rows.pop()
        try:
            rows.append(reader.read(raw))
        except Unreadable as error:
            report.reject(raw.number, raw.cells.get("IncidentName", "")[:255], str(error))
    for warning in table.warnings:
        report.warn(warning)
    for needed, consequence in _WITHOUT.items():
        if report.rows and not table.columns.intersection(needed):
            report.warn(f"The file has {consequence}.")
    if not report.rows:
        report.warn("The file has no rows.")
    if reader.spelling.day_first:
        report.warn("Its dates put the day before the month, and were read that way.")
    if reader.saw_rounded_dates:
        report.warn(
            "A spreadsheet rounded its dates (1.78E+12), so they may be hours off. Use the original file."
        )
    return _each_once(rows, report)


def _each_once(rows: list[ImportedRow], report: ImportReport) -> list[ImportedRow]:
    """Of rows that are one fire, keep the newest; of equally new ones, the last."""
    by_irwin_id: dict[UUID, ImportedRow] = {}
    by_fire_id: dict[str, list[ImportedRow]] = defaultdict(list)
    kept = []
    for row in sorted(
        rows, key=lambda r: (r.modified_at.timestamp() if r.modified_at else 0, r.number), reverse=True
    ):
        twin = by_irwin_id.get(row.irwin_id) if row.irwin_id else None
        if twin is None and row.fire_id:
            twin = next(
                (other for other in by_fire_id[row.fire_id] if is_same_fire(row.sighting, other.sighting)),
                None,
            )
        if twin:
            report.skipped += 1
            report.note(
                row.number, row.label, f"Row {twin.number} is the same incident, and is used instead."
            )
            twin.irwin_id = twin.irwin_id or row.irwin_id
        else:
            kept.append(row)
            by_fire_id[row.fire_id].append(row)
        if row.irwin_id:
            by_irwin_id[row.irwin_id] = twin or row
    return sorted(kept, key=lambda row: row.number)
