"""One entry of the form: how it is read from what a person typed, kept, and shown."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date, datetime, tzinfo
from decimal import ROUND_HALF_UP, Decimal
from enum import StrEnum
from typing import Any

from incidents.rules.locations import parse_point
from office.rules.text import Unreadable, figure, printable, quoted
from office.rules.times import local_day, parse_day, parse_time, show_day, show_time, typed_time
from office.rules.unit_ids import parse_unit_id
from office.tables.values import Spelling

MOST_LINES = 400

Values = dict[str, Any]  # a report's entries, by item name


class Kind(StrEnum):
    TEXT = "text"
    NARRATIVE = "narrative"
    COUNT = "count"
    AMOUNT = "amount"
    DAY = "day"
    TIME = "time"
    YES = "yes"
    CHOICE = "choice"
    CHOICES = "choices"
    POSITION = "position"
    UNIT = "unit"
    ROWS = "rows"


@dataclass(frozen=True)
class Item:
    name: str
    label: str
    kind: Kind = Kind.TEXT
    most: int = 255  # characters, rows or choices; or the largest number
    least: int = 0
    places: int = 0
    choices: Mapping[str, str] = field(default_factory=dict)
    columns: tuple["Item", ...] = ()
    is_needed: bool = False  # where its block is required; in a table, always
    is_derived: bool = False
    is_fire_only: bool = False
    carries: bool = True  # into the next report
    hint: str = ""

    @property
    def blank(self) -> Any:
        if self.kind in (Kind.CHOICES, Kind.ROWS):
            return []
        if self.kind is Kind.YES:
            return False
        return None if self.kind in (Kind.COUNT, Kind.AMOUNT, Kind.DAY, Kind.TIME) else ""


def is_blank(value: Any) -> bool:
    return value is None or value is False or value in ("", [])


def read(item: Item, typed: Any, *, zone: tzinfo, now: datetime) -> Any:
    """The value meant, from a page's text or the API's JSON."""
    if isinstance(typed, str):
        typed = printable(typed).replace("\r\n", "\n").strip()
    if typed is None or typed == "":
        return item.blank
    if item.kind is Kind.ROWS:
        return _rows(item, typed, zone, now)
    if item.kind is Kind.CHOICES:
        return _choices(item, typed)
    if item.kind is Kind.YES:
        if not isinstance(typed, bool):
            raise Unreadable("Give true or false.")
        return typed
    if isinstance(typed, bool | list | dict):
        raise Unreadable("Give one value, as text or a number.")
    text = str(typed)
    readers: dict[Kind, Callable[[], Any]] = {
        Kind.COUNT: lambda: int(_number(item, text)),
        Kind.AMOUNT: lambda: _number(item, text),
        Kind.DAY: lambda: parse_day(text, today=local_day(now, zone), is_ahead=True),
        Kind.TIME: lambda: parse_time(text, zone=zone, now=now).replace(second=0, microsecond=0),
        Kind.CHOICE: lambda: _choice(item, text),
        Kind.POSITION: lambda: str(parse_point(text)),
        Kind.UNIT: lambda: parse_unit_id(text),
    }
    return readers.get(item.kind, lambda: _text(item, text))()


def _text(item: Item, text: str) -> str:
    if len(text) > item.most:
        raise Unreadable(f"Keep it to {item.most:,} characters; this has {len(text):,}.")
    if (lines := text.count("\n") + 1) > MOST_LINES:
        raise Unreadable(f"Keep it to {MOST_LINES} lines; this has {lines:,}.")
    return text if item.kind is Kind.NARRATIVE else " ".join(text.split())


def _number(item: Item, text: str) -> Decimal:
    try:
        number = Spelling().number(text)
    except Unreadable as error:
        raise Unreadable(f"{quoted(text)} is not a number. Type it like 25 or 1,200.") from error
    if not item.least <= number <= item.most:
        raise Unreadable(f"Give a number from {item.least:,} to {item.most:,}.")
    if item.kind is Kind.COUNT and number % 1:
        raise Unreadable("Give a whole number.")
    return number.quantize(Decimal(10) ** -item.places, ROUND_HALF_UP) + 0  # adding turns -0 into 0


def _choice(item: Item, text: object) -> str:
    for value, label in item.choices.items():
        if str(text).casefold() in (value.casefold(), label.casefold()):
            return value
    raise Unreadable(f"{quoted(text)} is not one of {', '.join(item.choices)}.")


def _choices(item: Item, typed: Any) -> list[str]:
    if not isinstance(typed, list):
        raise Unreadable("Give a list.")
    chosen = {_choice(item, each) for each in typed}
    if len(chosen) > item.most:
        raise Unreadable(f"Choose up to {item.most}; {len(chosen)} are chosen.")
    return [value for value in item.choices if value in chosen]


def _rows(item: Item, typed: Any, zone: tzinfo, now: datetime) -> list[Values]:
    names = [column.name for column in item.columns]
    if not isinstance(typed, list) or not all(isinstance(r, dict) and set(r) <= set(names) for r in typed):
        raise Unreadable(f"Give a list of rows, each with {', '.join(names)}.")
    if len(typed) > item.most:
        raise Unreadable(f"Keep it to {item.most} rows.")
    rows = []
    for place, cells in enumerate(typed, 1):
        if all(is_blank(cell) for cell in cells.values()):
            continue
        row = {}
        for column in item.columns:
            if column.is_derived and not column.is_needed:  # only shown
                continue
            try:
                row[column.name] = read(column, cells.get(column.name), zone=zone, now=now)
                if column.is_needed and is_blank(row[column.name]):
                    raise Unreadable("Fill this in.")
            except Unreadable as error:
                raise Unreadable(f"Row {place}, {column.label.lower()}: {error}") from error
        rows.append(row)
    return rows


_PARSERS: dict[Kind, Callable[[str], Any]] = {
    Kind.AMOUNT: Decimal,
    Kind.DAY: date.fromisoformat,
    Kind.TIME: datetime.fromisoformat,
}


def revived(item: Item, stored: Any) -> Any:
    """A value back from JSON, which holds amounts, days and times as text."""
    if is_blank(stored):
        return item.blank
    if item.kind is Kind.ROWS:
        return [{c.name: revived(c, row[c.name]) for c in item.columns if c.name in row} for row in stored]
    return _PARSERS[item.kind](stored) if item.kind in _PARSERS and isinstance(stored, str) else stored


def shown(item: Item, value: Any, zone: tzinfo) -> str:
    if is_blank(value):
        return ""
    if item.kind is Kind.ROWS:
        cells = ([shown(c, row.get(c.name), zone) for c in item.columns if c.label] for row in value)
        return "\n".join(" · ".join(filter(None, row)) for row in cells)
    writers: dict[Kind, Callable[[], str]] = {
        Kind.COUNT: lambda: figure(value),
        Kind.AMOUNT: lambda: f"{value:,.2f}" if item.places == 2 and value % 1 else figure(value),
        Kind.DAY: lambda: show_day(value),
        Kind.TIME: lambda: show_time(value, zone),
        Kind.YES: lambda: "Yes",
        Kind.CHOICE: lambda: item.choices[value],
        Kind.CHOICES: lambda: ", ".join(item.choices[each] for each in value),
    }
    return writers.get(item.kind, lambda: str(value))()


def as_typed(item: Item, value: Any, zone: tzinfo) -> Any:
    """What goes into its box on the page, which reads back as the same value."""
    if item.kind is Kind.ROWS:
        return [{c.name: as_typed(c, row.get(c.name, c.blank), zone) for c in item.columns} for row in value]
    if value is None:
        return ""
    if item.kind is Kind.TIME:
        return typed_time(value, zone)
    if item.kind is Kind.DAY:
        return f"{value.month}/{value.day}/{value.year}"
    return figure(value) if item.kind in (Kind.COUNT, Kind.AMOUNT) else value


def to_paste(item: Item, value: Any, zone: tzinfo) -> str:
    """Bare figures and US dates, as another program's boxes take them."""
    if item.kind is Kind.TIME:
        return f"{value.astimezone(zone):%m/%d/%Y %H%M}"
    if item.kind is Kind.DAY:
        return f"{value:%m/%d/%Y}"
    text = shown(item, value, zone)
    return text.replace(",", "") if item.kind in (Kind.COUNT, Kind.AMOUNT) else text
