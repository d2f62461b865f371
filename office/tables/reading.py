import io
from pathlib import Path

from office.tables import features, grids, workbooks
from office.tables.decoding import decode
from office.tables.layout import FileRefused, Layout, Limits, Table

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_GLANCE = 4_400_000


def check_size(size: int) -> None:
    Limits().check_size(size)


def read_table(path: Path, layout: Layout) -> Table:
    """Read a file by what it holds, whatever its name says."""
    content = _content(path, layout.limits)
    if content.startswith(_WORKBOOK_MARKS):
        return workbooks.read_workbook(content, layout)
    text, warnings = decode(content)
    del content
    if not text or text.isspace():
        raise FileRefused(f"This file is empty, so it is not {layout.what}.")
    table = (
        features.read_json(text, layout) if features.looks_like_json(text) else grids.read_csv(text, layout)
    )
    table.warnings += warnings
    return table


def _content(path: Path, limits: Limits) -> bytes:
    try:
        limits.check_size(path.stat().st_size)
        with path.open("rb") as file:
            content = io.BytesIO()
            while chunk := file.read(_GLANCE):
                if not content.tell() and len(chunk) == _GLANCE:
                    _glance_at(chunk)
                content.write(chunk)
                limits.check_size(content.tell())  # a pipe has no size to ask for
    except OSError as error:
        raise FileRefused(f"{path.name} cannot be read: {error.strerror}.") from error
    return content.getvalue()


def _glance_at(start: bytes) -> None:
    """A large file that is wrong from its start is refused before the rest is read."""
    if not start.startswith(_WORKBOOK_MARKS):
        text = decode(start)[0]
        (features.check_start if features.looks_like_json(text) else grids.check_lines)(text)
