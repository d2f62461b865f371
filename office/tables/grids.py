"""CSV files, and the rows of any grid: find the header, then read the rows under it."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from office.tables.layout import (
    LINES_ABOVE_HEADER,
    MAX_CELL_CHARACTERS,
    FileRefused,
    Layout,
    Row,
    Table,
    pick,
)

MAX_LINES = 2_000_000  # blank ones too: Excel may save a million under a table
MAX_ROW_CHARACTERS = 1_000_000
MAX_COLUMNS = 16_384  # as in Excel

_SEPARATORS = ",;\t|"
_LINE = re.compile(rf"(?!\Z)[^\r\n]{{0,{MAX_ROW_CHARACTERS + 1}}}(?:\r{{0,4}}\n|\r)?")
_LONGEST_LINE_END = 5

Grid = Iterable[Sequence[object]]


def read_csv(text: Iterable[str], layout: Layout) -> Table:
    """The text comes in pieces, and is gone through more than once."""
    ends = [(piece.count("\n"), piece.count("\r")) for piece in text]
    if (lines := max(map(sum, zip(*ends, strict=True)))) > MAX_LINES:
        raise FileRefused(f"This file has more than {MAX_LINES:,} lines. {layout.limits.advice}")
    top = [line[:20_000] for line in islice(_lines(text), LINES_ABOVE_HEADER + 1)]
    headers = {mark: find_header(_split(top, mark), layout) for mark in _SEPARATORS}
    separator = max(headers, key=lambda mark: len(headers[mark][1]))
    try:
        if lines > layout.limits.rows:
            _count(_split(_lines(text), separator), layout, besides=headers[separator][0])
        table = read_rows(_split(_lines(text), separator), *headers[separator], layout, separator)
        warn_of_other_tables(table, _split(top, separator), layout)
        return table
    except csv.Error as error:
        raise FileRefused(
            f"A cell in this file runs on for over {MAX_CELL_CHARACTERS:,} characters. "
            "Look for a quote that is never closed."
        ) from error


def _row_too_long() -> FileRefused:
    return FileRefused(
        f"A row in this file runs on for over {MAX_ROW_CHARACTERS:,} characters. Is it a table?"
    )


def _lines(text: Iterable[str]) -> Iterator[str]:
    rest = ""
    for piece in text:
        held, rest = rest + piece, ""
        for match in _LINE.finditer(held):
            if match.end() > len(held) - _LONGEST_LINE_END:  # it may go on in the next piece
                rest = held[match.start() :]
                break
            yield match[0]
    yield from _LINE.findall(rest)


def _split(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The csv module bounds a cell, but not a row, which quotes can carry over any number of lines."""
    length = 0

    def measured() -> Iterator[str]:
        nonlocal length
        for line in lines:
            if (length := length + len(line)) > MAX_ROW_CHARACTERS:
                raise _row_too_long()
            yield line

    for values in csv.reader(measured(), delimiter=separator, skipinitialspace=True):
        length = 0
        yield values


def find_header(grid: Grid, layout: Layout) -> tuple[int, dict[str, int]]:
    """The number of the top row with most of our columns, and their places in it."""
    best: tuple[int, dict[str, int]] = (0, {})
    try:
        for number, values in enumerate(islice(grid, LINES_ABOVE_HEADER + 1), start=1):
            if len(places := layout.place(values)) > len(best[1]):
                best = (number, places)
    except csv.Error:
        pass  # the wrong separator
    return best


def warn_of_other_tables(table: Table, grid: Grid, layout: Layout) -> None:
    """Under another header, rows are passed over or fall into the wrong columns."""
    placings = (layout.place(values) for values in islice(grid, LINES_ABOVE_HEADER + 1))
    headers = {frozenset(places.items()) for places in placings if not layout.lacks(set(places))}
    if len(headers) > 1:
        where = f"Reading began at row {table.rows[0].number}" if table.rows else "No row was read"
        table.warnings.append(f"The file has more than one header. {where}. Import each table on its own.")


def _count(grid: Grid, layout: Layout, *, besides: int) -> None:
    """Far quicker than reading."""
    filled = (values for values in islice(grid, besides, None) if any(values))
    if next(islice(filled, layout.limits.rows, None), None):
        raise layout.limits.too_many_rows()


def read_rows(
    grid: Grid, header_number: int, places: dict[str, int], layout: Layout, separator: str = ""
) -> Table:
    if layout.lacks(set(places)):
        raise layout.refusal(places)
    numbered = enumerate(grid, start=1)
    _, header = next(islice(numbered, header_number - 1, None))
    if len(header) > MAX_COLUMNS:
        raise _too_wide(header_number)
    headings = pick(header, places, {})
    rows, widths, shared = [], [], dict[str, str]()
    for number, values in numbered:
        if len(values) > MAX_COLUMNS:
            raise _too_wide(number)
        if values.count("") == len(values):
            continue
        cells = pick(values, places, shared)
        if cells != headings and (cells or any(str(value).strip() for value in values)):
            rows.append(Row(number, cells, _fault(values, len(header), separator) if separator else ""))
            widths.append(len(values))
            if len(rows) > layout.limits.rows:
                raise layout.limits.too_many_rows()
    # Some programs drop each row's empty last cells. A short last row among full ones is another matter.
    if len(widths) > 1 and widths[-1] < len(header) <= min(widths[:-1]):
        rows[-1].fault = (
            rows[-1].fault or "The file ends in the middle of this row. Was the download cut short?"
        )
    return Table(set(places), rows)


def _too_wide(number: int) -> FileRefused:
    return FileRefused(f"Row {number} of this file has over {MAX_COLUMNS:,} columns. Is it a table?")


def _fault(values: Sequence[Any], width: int, separator: str) -> str:
    if "\n" in "".join(values) and any(
        "\n" in cell and cell.count(separator) >= width - 1 for cell in values
    ):
        return "A quote is opened in this row and not closed, which hides the rows after it."
    if any(cell.strip() for cell in values[width:]):
        return "It has more cells than the header, so its columns are shifted. Look for a stray separator."
    return ""
