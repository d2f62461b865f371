"""Excel and OpenDocument workbooks. A small one can unpack to, or claim, more cells than memory holds."""

import pickle
import re
import sys
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from itertools import chain, groupby, islice
from operator import itemgetter
from subprocess import DEVNULL, PIPE, Popen
from typing import IO, Any

from office.tables import grids, sheet_reader
from office.tables.archives import DAMAGE, Archive
from office.tables.layout import LINES_ABOVE_HEADER, MAX_CELL_CHARACTERS, FileRefused, Layout, Limits, Table

MAX_SHEET_CELLS = 40_000_000

_ADVICE = "Delete what lies outside the table, or save it as CSV."
_TOO_MANY_CELLS = f"A sheet of this workbook spans over {MAX_SHEET_CELLS:,} cells. {_ADVICE}"
_UNREADABLE = (
    "This file cannot be opened as a workbook. If it is a zip archive, unpack it first; "
    "if it has a password or is damaged, save it again as .xlsx or CSV."
)


def read_workbook(file: IO[bytes], layout: Layout) -> Table:
    """Read the sheet whose headings fit best. The file is on disk, for its reader to take as standard input."""
    if file.read(2) == b"PK":
        file.seek(0)
        _check_packing(file.read(), layout.limits)
    table, chosen, usable = None, "", []
    best: dict[str, int] = {}
    with closing(_rows(file, layout.limits)) as rows:
        for name, sheet in groupby(rows, itemgetter(0)):
            grid = map(itemgetter(1), sheet)
            top = list(islice(grid, LINES_ABOVE_HEADER + 1))
            number, places = grids.find_header(top, layout)
            if not layout.lacks(set(places)):
                usable.append(name)
                if not table or len(places) > len(best):
                    table, chosen, best = (
                        grids.read_rows(chain(top, grid), number, places, layout),
                        name,
                        places,
                    )
                    grids.warn_of_other_tables(table, top, layout)
            elif not table and len(places) > len(best):
                best = places
    if not table:
        raise layout.refusal(best)
    table.warnings += [
        f"Only the sheet “{chosen}” was read. Import “{other}” on its own."
        for other in usable
        if other != chosen
    ]
    return table


def _rows(file: IO[bytes], limits: Limits) -> Generator[tuple[str, list[Any]], None, None]:
    """Every sheet's rows, each with the sheet's name."""
    caps = (
        limits.workbook_megabytes,
        limits.workbook_seconds,
        limits.megabytes * 1_000_000,
        MAX_CELL_CHARACTERS,
    )
    command = [sys.executable, "-P", sheet_reader.__file__, *map(str, caps)]
    with Popen(command, stdin=file, stdout=PIPE, stderr=DEVNULL) as reader:
        assert reader.stdout
        try:
            name = ""
            with suppress(EOFError, pickle.UnpicklingError):  # its exit code says whether that was all
                while True:
                    if isinstance(sent := pickle.load(reader.stdout), str):
                        name = sent
                    else:
                        yield name, sent
            if code := reader.wait():
                raise _refusal(code, limits)
        finally:
            reader.kill()


def _refusal(code: int, limits: Limits) -> FileRefused:
    causes = {
        sheet_reader.UNREADABLE: _UNREADABLE,
        sheet_reader.TOO_MANY_CELLS: _TOO_MANY_CELLS,
        sheet_reader.CELL_TOO_LONG: f"A cell in this workbook has over {MAX_CELL_CHARACTERS:,} characters.",
        sheet_reader.TOO_MUCH_TEXT: f"This workbook's cells hold over {limits.megabytes} MB. {_ADVICE}",
    }
    stopped = (
        f"This workbook takes over {limits.workbook_megabytes:,} MB of memory or "
        f"{limits.workbook_seconds} seconds to read. {_ADVICE}"
    )
    return FileRefused(causes.get(code, stopped))


def _check_packing(content: bytes, limits: Limits) -> None:
    too_large = f"This workbook unpacks to over {limits.workbook_megabytes:,} MB. Save it as CSV."
    try:
        archive = Archive(content, most_megabytes=limits.workbook_megabytes, too_large=too_large)
        for part in archive.parts:
            _check_extent(archive.chunks(part))
    except FileRefused:
        raise
    except DAMAGE as error:
        raise FileRefused(_UNREADABLE) from error


def _check_extent(chunks: Iterator[bytes]) -> None:
    """A stray cell far from the table, as Excel saves it. The reader's cap stops what is written otherwise."""
    columns = rows = 1
    for chunk in chunks:
        for letters in set(re.findall(rb'<c r="([A-Z]{2,3})\d{1,9}"[^<>/]*>', chunk)):
            columns = max(columns, sum((c - 64) * 26**i for i, c in enumerate(reversed(letters))))
        if last := re.findall(rb'<row r="(\d{1,9})"', chunk):
            rows = max(rows, int(last[-1]))
        if columns * rows > MAX_SHEET_CELLS:
            raise FileRefused(_TOO_MANY_CELLS)
