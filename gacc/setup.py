"""Making an office from an area file. Each app loads its own tables."""

import tomllib
from importlib.resources import files
from pathlib import Path
from typing import Any

from dispatch.area_settings import load_ordering_rules
from incidents.services.reference import load_reference_lists
from office.models import Area
from office.rules.text import Unreadable
from office.services.areas import load_office
from office.tables.decoding import decode
from office.writing import write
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
    except RecursionError as error:
        raise ValueError("it is nested too deeply, by hundreds of levels") from error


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
    if unknown := sorted(set(tables) - {*_TABLES, *_OPTIONAL_TABLES}):
        raise Unreadable(f"{name_or_path} has an unknown table [{unknown[0]}].")
    for name in (*_TABLES, *tables):
        if not isinstance(tables.get(name), dict):
            raise Unreadable(f"{name_or_path} lacks its [{name}] table.")
    for code, table in (tables["centers"] | tables["units"]).items():
        lists = (
            [table.get(key, []) for key in ("centers", "neighbors")] if isinstance(table, dict) else [None]
        )
        if not all(isinstance(listed, list) and all(isinstance(c, str) for c in listed) for listed in lists):
            raise Unreadable(f'{code} needs a table, like {{ name = "...", centers = ["UT-NUC"] }}.')
    return tables
