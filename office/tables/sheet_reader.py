"""A program: a workbook on standard input, and its sheets' rows on standard output.

calamine takes memory for every cell out to the farthest, and ends its process if it gets none.
So it runs here, under a cap, and never in the server or the worker.
It also holds a sheet whole, so a large one is given to it in slices.
"""

import io
import pickle
import re
import shutil
import sys
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from itertools import repeat
from typing import IO, Any

UNREADABLE, CELL_TOO_LONG, TOO_MUCH_TEXT, TOO_MANY_CELLS = 3, 4, 5, 6  # exit codes

SMALLEST_SLICE = 4_000_000
_FIRST_ROW = re.compile(rb"<(\w{1,20}:|)sheetData\s*>")
_BOOK, _LINKS = "xl/workbook.xml", "xl/_rels/workbook.xml.rels"

Rows = Iterator[list[Any]]


def _cap(megabytes: int, seconds: int) -> None:
    if sys.platform != "win32":
        import resource

        caps = {
            resource.RLIMIT_AS: megabytes * 1_000_000,
            resource.RLIMIT_CPU: seconds,
            resource.RLIMIT_CORE: 0,
        }
        for kind, most in caps.items():
            with suppress(ValueError):  # a lower cap is in force, or the system has none of this kind
                resource.setrlimit(kind, (most, most))


def sheets(file: IO[bytes]) -> Iterator[tuple[str, Rows]]:
    from python_calamine import CalamineWorkbook

    file.seek(0)
    if file.read(2) == b"PK" and (paths := _paths_if_large(archive := zipfile.ZipFile(file))):
        frame = _without(archive, set(paths.values()))
        # The shared strings are read again for each slice, so slices grow with them and the time stays linear.
        strings = sum(part.file_size for part in archive.infolist() if "sharedStrings" in part.filename)
        size = max(SMALLEST_SLICE, strings // 3)
        for name, path in paths.items():
            yield name, _rows_by_slice(frame, name, path, _slices(archive, path, size))
        return
    file.seek(0)
    workbook = CalamineWorkbook.from_filelike(file)
    for name in workbook.sheet_names:
        yield name, _rows(workbook, name)


def _rows(workbook: Any, name: str) -> Rows:
    if (sheet := workbook.get_sheet_by_name(name)).height:
        yield from sheet.iter_rows()


def _paths_if_large(archive: zipfile.ZipFile) -> dict[str, str]:
    """Each sheet's part, by the sheet's name. Nothing if they are small, or not where Excel keeps them."""
    sizes = {part.filename: part.file_size for part in archive.infolist()}
    if not sizes.keys() >= {_BOOK, _LINKS} or max(sizes.values()) <= SMALLEST_SLICE:
        return {}
    from defusedxml.ElementTree import fromstring

    targets = {link.get("Id"): link.get("Target", "") for link in fromstring(archive.read(_LINKS))}
    paths = {}
    for sheet in fromstring(archive.read(_BOOK)).iterfind("{*}sheets/{*}sheet"):
        link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
        paths[sheet.get("name", "")] = "xl/" + targets.get(link, "").removeprefix("/").removeprefix("xl/")
    return paths if sizes.keys() >= set(paths.values()) else {}


def _without(archive: zipfile.ZipFile, paths: set[str]) -> bytes:
    with zipfile.ZipFile(frame := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as copy:
        for path in set(archive.namelist()) - paths:
            with archive.open(path) as original, copy.open(path, "w") as part:
                shutil.copyfileobj(original, part)
    return frame.getvalue()


def _slices(archive: zipfile.ZipFile, path: str, size: int) -> Iterator[bytes]:
    """Each is a sheet of its own. It is cut only before a row that states its number, so every cell keeps its place."""
    with archive.open(path) as part:
        held = part.read(size)
        if not (start := _FIRST_ROW.search(held)):
            yield held + part.read()
            return
        top, prefix = held[: start.end()], start[1]
        while more := part.read(size):
            if (cut := held.rfind(b'<%srow r="' % prefix)) > len(top):
                yield held[:cut] + b"</%ssheetData></%sworksheet>" % (prefix, prefix)
                held = top + held[cut:]
            held += more
    yield held


def _rows_by_slice(frame: bytes, name: str, path: str, slices: Iterator[bytes]) -> Rows:
    from python_calamine import CalamineWorkbook

    height = width = 0
    for some in slices:
        with zipfile.ZipFile(book := io.BytesIO(frame), "a") as archive:
            archive.writestr(path, some)
        book.seek(0)
        sheet = CalamineWorkbook.from_filelike(book).get_sheet_by_name(name)
        del some, book, archive
        if sheet.start and sheet.end:
            (top, left), (bottom, right) = sheet.start, sheet.end
            yield from repeat([], top - height)
            height, width = bottom + 1, max(width, right + 1)
            before, after = [""] * left, [""] * (width - right - 1)
            yield from ([*before, *row, *after] for row in sheet.to_python())
        del sheet


def _send_sheets(most_characters: int, longest_cell: int) -> int:
    """Each sheet's name, then its rows, each pickled on its own."""
    for name, rows in sheets(sys.stdin.buffer):
        sys.stdout.buffer.write(pickle.dumps(name))
        for row in rows:
            sent = pickle.dumps(row if row.count("") < len(row) else [])
            if len(sent) > longest_cell and any(len(str(cell)) > longest_cell for cell in row):
                return CELL_TOO_LONG
            if (most_characters := most_characters - len(sent)) < 0:
                return TOO_MUCH_TEXT
            sys.stdout.buffer.write(sent)
    return 0


def main() -> int:
    megabytes, seconds, most_characters, longest_cell = map(int, sys.argv[1:])
    _cap(megabytes, seconds)
    try:
        return _send_sheets(most_characters, longest_cell)
    except MemoryError:
        raise
    except BaseException as error:  # a panic in calamine is no Exception
        return TOO_MANY_CELLS if "Cell limit exceeded" in str(error) else UNREADABLE


if __name__ == "__main__":
    sys.exit(main())
