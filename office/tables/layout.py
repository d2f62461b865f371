"""What an importer asks of a file, and what it gets back."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from office.rules.text import Unreadable, printable

MAX_ROWS = 150_000
MAX_MEGABYTES = 400
MAX_CELL_CHARACTERS = 131_072  # the csv module's
LINES_ABOVE_HEADER = 30

_MOST_SHARED = 20_000
_GUARDED = re.compile(r"'+[=+\-@]")
_EXCEL_TEXT = re.compile(r'="([^"]*)"')


class FileRefused(Unreadable):
    """The file as a whole cannot be used. Nothing was changed."""


@dataclass(frozen=True)
class Limits:
    megabytes: int = MAX_MEGABYTES
    rows: int = MAX_ROWS
    workbook_megabytes: int = 1500  # unpacked, and also in its reader's memory
    workbook_seconds: int = 120
    advice: str = "Split it by year or by area."

    def check_size(self, size: int) -> None:
        if size > self.megabytes * 1_000_000:
            raise FileRefused(f"This file is larger than {self.megabytes} MB. {self.advice}")

    def too_many_rows(self) -> FileRefused:
        return FileRefused(f"This file has more than {self.rows:,} rows. {self.advice}")


@dataclass(frozen=True)
class Layout:
    what: str  # "an incident export"
    # Our column for a heading (lower case, letters and digits only), and its rank: the lowest wins.
    column_for: Callable[[str], tuple[str, int] | None]
    # What a file with these columns lacks, in words.
    lacks: Callable[[set[str]], list[str]]
    limits: Limits = Limits()

    def place(self, headings: Iterable[object]) -> dict[str, int]:
        """Where each of our columns stands among the headings."""
        found = []
        for index, heading in enumerate(headings):
            if heading and (match := self.column_for(re.sub(r"[^a-z0-9]", "", str(heading)[:200].lower()))):
                found.append((match[1], index, match[0]))
        return {column: index for _, index, column in sorted(found, reverse=True)}

    def refusal(self, columns: Iterable[str]) -> FileRefused:
        return FileRefused(
            f"This file is not {self.what}. It lacks {' and '.join(self.lacks(set(columns)))}."
        )


@dataclass(slots=True)
class Row:
    number: int  # as a spreadsheet shows it; in JSON, the feature's place
    cells: dict[str, str]  # by our column names; blank cells are left out
    fault: str = ""  # why the cells cannot be trusted


@dataclass
class Table:
    columns: set[str]
    rows: list[Row]
    warnings: list[str] = field(default_factory=list)


def cell_text(value: object) -> str:
    if not isinstance(value, str):
        if value is None or isinstance(value, dict | list):
            return ""
        return str(int(value) if isinstance(value, float) and value.is_integer() else value)
    text = (value if value.isprintable() else printable(value)).strip()
    # Undo the ways of keeping text from being read as a formula, our own exports' too.
    if text[:1] == "'" and _GUARDED.match(text):
        return text[1:]
    if text[:1] == "=" and (match := _EXCEL_TEXT.fullmatch(text)):
        return match[1]
    return text


def pick(values: Sequence[object], places: dict[str, int], shared: dict[str, str]) -> dict[str, str]:
    """Codes and choices repeat, so a file's rows keep one copy of each in `shared`."""
    if len(shared) > _MOST_SHARED:
        shared.clear()
    width, cells = len(values), {}
    for column, index in places.items():
        if index >= width or (value := values[index]) == "":
            continue
        if not isinstance(value, str):
            value = cell_text(value)
        if (text := shared.get(value)) is None:
            text = shared[value] = cell_text(value)
        if text:
            cells[column] = text
    return cells
