from pathlib import Path

from office.tables import features, grids
from office.tables.decoding import decode
from office.tables.layout import MAX_MEGABYTES, FileRefused, Layout, Table

_WORKBOOK_MARKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


def check_size(size: int) -> None:
    if size > MAX_MEGABYTES * 1_000_000:
        raise FileRefused(f"This file is larger than {MAX_MEGABYTES} MB. Split it by year or by area.")


def read_table(path: Path, layout: Layout) -> Table:
    """Read a file by what it holds, whatever its name says."""
    try:
        check_size(path.stat().st_size)
        with path.open("rb") as file:
            content = file.read(MAX_MEGABYTES * 1_000_000 + 1)  # a pipe has no size to ask for
    except OSError as error:
        raise FileRefused(f"{path.name} cannot be read: {error.strerror}.") from error
    check_size(len(content))
    if content.startswith(_WORKBOOK_MARKS):
        return grids.read_workbook(content, layout)
    text, warnings = decode(content)
    del content
    first = text[:1000].lstrip()[:1]
    if not first and not text.strip():
        raise FileRefused(f"This file is empty, so it is not {layout.what}.")
    is_json = first in ("{", "[") and features.looks_like_json(text)
    table = features.read_json(text, layout) if is_json else grids.read_csv(text, layout)
    table.warnings += warnings
    return table
