from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO

from office.tables import features, grids, workbooks
from office.tables.decoding import Text
from office.tables.layout import FileRefused, Layout, Limits, Table

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_CHUNK = 1 << 20


def check_size(size: int) -> None:
    Limits().check_size(size)


def read_table(path: Path, layout: Layout) -> Table:
    """Read a file by what it holds, whatever its name says."""
    try:
        with _opened(path, layout.limits) as file:
            is_workbook = file.read(4) in _WORKBOOK_MARKS
            file.seek(0)
            return workbooks.read_workbook(file, layout) if is_workbook else _read_text(file, layout)
    except OSError as error:
        raise FileRefused(f"{path.name} cannot be read: {error.strerror}.") from error


def _read_text(file: IO[bytes], layout: Layout) -> Table:
    text = Text(file)
    if all(piece.isspace() for piece in text):
        raise FileRefused(f"This file is empty, so it is not {layout.what}.")
    read = features.read_json if features.looks_like_json(next(iter(text))) else grids.read_csv
    table = read(text, layout)
    table.warnings += text.warnings
    return table


@contextmanager
def _opened(path: Path, limits: Limits) -> Iterator[IO[bytes]]:
    limits.check_size(path.stat().st_size)
    with path.open("rb") as file:
        if path.is_file():
            yield file
            return
        with TemporaryFile() as copy:  # a pipe has no size to ask for, and can be read only once
            while chunk := file.read(_CHUNK):
                copy.write(chunk)
                limits.check_size(copy.tell())
            copy.seek(0)
            yield copy
