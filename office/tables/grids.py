"""CSV files and workbooks: find the header, then read the rows under it."""

import csv
import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook

from office.tables.layout import (
    LINES_ABOVE_HEADER,
    MAX_ROWS,
    FileRefused,
    Layout,
    Row,
    Table,
    pick,
    too_many_rows,
)

MAX_UNPACKED_MEGABYTES = 1000
MAX_SHEET_CELLS = 40_000_000

_SEPARATORS = ",;\t|"
_LINE = re.compile(r"[^\r\n]*(?:\r+\n|\r|\n)|[^\r\n]+")

Grid = Iterable[Sequence[object]]


def read_csv(text: str, layout: Layout) -> Table:
    top = [line[:20_000] for line in islice(_lines(text), LINES_ABOVE_HEADER + 1)]
    headers = {mark: _header(_split(top, mark), layout) for mark in _SEPARATORS}
    separator = max(headers, key=lambda mark: len(headers[mark][1]))
    try:
        if max(text.count("\n"), text.count("\r")) > MAX_ROWS:
            _count(_split(_lines(text), separator), besides=headers[separator][0])
        table = _read(_split(_lines(text), separator), *headers[separator], layout, separator)
        _warn_of_other_tables(table, _split(top, separator), layout)
        return table
    except csv.Error as error:
        raise FileRefused(
            "A cell in this file runs on for over 131,072 characters. Look for a quote that is never closed."
        ) from error


def read_workbook(content: bytes, layout: Layout) -> Table:
    """Read the sheet whose headings fit best."""
    try:
        if content.startswith(b"PK"):
            _check_packing(content)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        sheets = [workbook.get_sheet_by_name(name) for name in workbook.sheet_names]
    except (CalamineError, zipfile.BadZipFile, EOFError, NotImplementedError, RuntimeError) as error:
        raise FileRefused(
            "This file cannot be opened as a workbook. If it is a zip archive, unpack it first; "
            "if it has a password or is damaged, save it again as .xlsx or CSV."
        ) from error
    found = [(sheet, _header(sheet.iter_rows(), layout)) for sheet in sheets if sheet.height]
    if not found:
        raise layout.refusal([])
    sheet, header = max(found, key=lambda pair: len(pair[1][1]))
    if sheet.height > MAX_ROWS:
        _count(sheet.iter_rows(), besides=header[0])
    table = _read(sheet.iter_rows(), *header, layout)
    _warn_of_other_tables(table, sheet.iter_rows(), layout)
    for other, (_, places) in found:
        if other is not sheet and not layout.lacks(set(places)):
            table.warnings.append(
                f"Only the sheet “{sheet.name}” was read. Import “{other.name}” on its own."
            )
    return table


def _check_packing(content: bytes) -> None:
    """A small workbook can unpack to, or claim, more cells than memory holds."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_MEGABYTES * 1_000_000:
            raise FileRefused(f"This workbook unpacks to over {MAX_UNPACKED_MEGABYTES:,} MB. Save it as CSV.")
        for name in archive.namelist():
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                with archive.open(name) as sheet:
                    _check_extent(iter(lambda: sheet.read(1 << 22), b""))


def _check_extent(chunks: Iterator[bytes]) -> None:
    columns = rows = 1
    for chunk in chunks:
        for letters in set(re.findall(rb'<c r="([A-Z]{2,3})\d+"[^>/]*>', chunk)):
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))))
        if last := re.findall(rb'<row r="(\d{1,9})"', chunk):
            rows = max(rows, int(last[-1]))
        if columns * rows > MAX_SHEET_CELLS:
            raise FileRefused(
                f"A sheet of this workbook spans over {MAX_SHEET_CELLS:,} cells. "
                "Delete what lies outside the table, or save it as CSV."
            )


def _lines(text: str) -> Iterator[str]:
    return (match[0] for match in _LINE.finditer(text))


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True)


def _header(grid: Grid, layout: Layout) -> tuple[int, dict[str, int]]:
    """The number of the top row with most of our columns, and their places in it."""
    best: tuple[int, dict[str, int]] = (0, {})
    try:
        for number, values in enumerate(islice(grid, LINES_ABOVE_HEADER + 1), start=1):
            if len(places := layout.place(values)) > len(best[1]):
                best = (number, places)
    except csv.Error:
        pass  # the wrong separator
    return best


def _warn_of_other_tables(table: Table, grid: Grid, layout: Layout) -> None:
    """Under another header, rows are passed over or fall into the wrong columns."""
    placings = (layout.place(values) for values in islice(grid, LINES_ABOVE_HEADER + 1))
    headers = {frozenset(places.items()) for places in placings if not layout.lacks(set(places))}
    if len(headers) > 1:
        where = f"Reading began at row {table.rows[0].number}" if table.rows else "No row was read"
        table.warnings.append(f"The file has more than one header. {where}. Import each table on its own.")


def _count(grid: Grid, *, besides: int) -> None:
    filled = (values for values in islice(grid, besides, None) if any(values))
    if next(islice(filled, MAX_ROWS, None), None):
        raise too_many_rows()


def _read(
    grid: Grid, header_number: int, places: dict[str, int], layout: Layout, separator: str = ""
) -> Table:
    if layout.lacks(set(places)):
        raise layout.refusal(places)
    numbered = enumerate(grid, start=1)
    _, header = next(islice(numbered, header_number - 1, None))
    headings = pick(header, places)
    rows, widths = [], []
    for number, values in numbered:
        cells = pick(values, places)
        if cells != headings and (cells or any(str(value).strip() for value in values)):
            rows.append(Row(number, cells, _fault(values, len(header), separator) if separator else ""))
            widths.append(len(values))
    # Some programs drop each row's empty last cells. A short last row among full ones is another matter.
    if len(widths) > 1 and widths[-1] < len(header) <= min(widths[:-1]):
        rows[-1].fault = (
            rows[-1].fault or "The file ends in the middle of this row. Was the download cut short?"
        )
    return Table(set(places), rows)


def _fault(values: Sequence[Any], width: int, separator: str) -> str:
    if "\n" in "".join(values) and any(
        "\n" in cell and cell.count(separator) >= width - 1 for cell in values
    ):
        return "A quote is opened in this row and not closed, which hides the rows after it."
    if any(cell.strip() for cell in values[width:]):
        return "It has more cells than the header, so its columns are shifted. Look for a stray separator."
    return ""
