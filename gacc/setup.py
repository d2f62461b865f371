"""Making an office from an area file. Each app loads its own tables."""

import re
import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Any

from dispatch.area_settings import load_ordering_rules
from incidents.services.reference import load_reference_lists
from office.data.writing import write
from office.models import Area
from office.rules.text import Unreadable, listed, quoted, suggestion
from office.services.areas import load_office
from office.tables.decoding import decode
from preparedness.area_settings import load_preparedness_rules
from reporting.area_settings import load_reporting_rules

SHIPPED_AREAS = ("great-basin", "northwest")
MAX_MEGABYTES = 1
MAX_DOTS = 100
_TABLES = ("area", "ics209", "centers", "units")
_OPTIONAL_TABLES = (
    "sit",
    "priorities",
    "briefings",
    "ordering",
    "routes",
    "drawdown",
    "psas",
    "worksheet",
    "levels",
)


def load_area(name_or_path: str) -> Area:
    """All or nothing. Repeated, it adds what is missing and overwrites no edit."""
    tables = _read(name_or_path)
    with write():
        area = load_office(area=tables["area"], centers=tables["centers"], units=tables["units"])
        load_reference_lists()
        load_ordering_rules(tables)
        load_reporting_rules(area, tables)
        load_preparedness_rules(area, tables)
    return area


def _parsed(content: bytes) -> dict[str, Any]:
    if len(content) > MAX_MEGABYTES * 1_000_000:
        raise ValueError(f"it is larger than {MAX_MEGABYTES} MB")
    text = decode(content)[0]
    # tomllib's memory grows with the square of a dotted key's length.
    if any(line.count(".") > MAX_DOTS for line in text.split("\n")):
        raise ValueError(f"a line has over {MAX_DOTS} dots")
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise ValueError(_explained(str(error), text)) from error
    except RecursionError as error:
        raise ValueError("it is nested too deeply, by hundreds of levels") from error


def _explained(complaint: str, text: str) -> str:
    if not (place := re.search(r"at line (\d+)", complaint)):
        return complaint
    line = quoted(text.split("\n")[int(place[1]) - 1].strip())
    if re.search("overwrite|twice|Duplicate", complaint):
        return f"line {place[1]}, {line}, repeats an earlier name"
    return (
        f'line {place[1]}, {line}, cannot be read. Put words and hours in straight quotes, like "18:00". '
        "Write numbers with no commas or leading zeros, true and false in lower case, and each { } on one line"
    )


def _read(name_or_path: str) -> dict[str, Any]:
    shipped = name_or_path in SHIPPED_AREAS
    source = files("gacc") / "areas" / f"{name_or_path}.toml" if shipped else Path(name_or_path)
    try:
        with source.open("rb") as file:
            tables = _parsed(file.read(MAX_MEGABYTES * 1_000_000 + 1))
    except OSError as error:
        raise Unreadable(
            f"{name_or_path} is not {' or '.join(SHIPPED_AREAS)}, nor a file that can be read: {error.strerror}."
        ) from error
    except ValueError as error:
        raise Unreadable(f"{name_or_path} is not an area file: {error}.") from error
    known = [*_TABLES, *_OPTIONAL_TABLES]
    for name, table in tables.items():
        if not isinstance(table, dict):
            raise Unreadable(
                f"{name_or_path}: {quoted(name)} must be a table, or stand under one like [area]."
            )
        if name not in known:
            hint = suggestion(name, known) or f" The tables are {listed(known)}."
            raise Unreadable(f"{name_or_path} has an unknown table [{name}].{hint}")
    if missing := [name for name in _TABLES if name not in tables]:
        raise Unreadable(f"{name_or_path} lacks its [{missing[0]}] table.")
    return tables
