"""From a sheet's rows to what it says of each resource, with headings, totals and repeats taken out."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any

from django.utils.text import capfirst

from dispatch.models import Resource
from dispatch.rules.names import agency_of, name_key, narrow, plain
from dispatch.spreadsheets import cells as read
from dispatch.spreadsheets.directory import Listed, Places, Types
from dispatch.spreadsheets.layout import UNREAD, column_of
from incidents.models.choices import Gacc
from incidents.rules.locations import parse_point
from office.models import Center, Unit
from office.rules.text import Unreadable, listed, quoted
from office.tables.layout import Row, Table
from office.tables.report import ImportReport
from office.tables.values import BLANKS

_TOTAL = re.compile(r"^(grand |sub ?)?totals?\b|\b(sub)?totals?$")
_OF_A_CENTER = re.compile(r"(?i:dispatch|center)|\b[A-Z]{2}-[A-Z]{3,4}\b")
_FREE_TEXT = ("name", "station", "status_note", "remarks")
_KEPT_AS_WRITTEN = ("name", "status", "available", "status_note", "remarks")  # where N/A may mean something


def _area(text: str) -> str:
    for code, name in Gacc.choices:
        if plain(text) in (code.lower(), plain(str(name))):
            return code
    raise Unreadable(f"{quoted(text)} is not a geographic area. Write its code, like NWCC.")


_READERS: dict[str, Callable[[str], Any]] = {
    "provider": read.provider,
    "agency": agency_of,
    "head_count": read.whole_number,
    "equipment_pounds": read.whole_number,
    "start_time": read.hour,
    "other_gacc": _area,
    **dict.fromkeys(("station", "outside_home", "status_note", "remarks"), str),
    **dict.fromkeys(
        ("is_initial_attack", "in_ready_reserve", "is_off_national_contract", "is_active"), read.yes_or_no
    ),
}


def label(column: str) -> str:
    own = {"position": "Position", "home_center": "Center"}
    return own.get(column) or str(capfirst(Resource._meta.get_field(column).verbose_name))  # type: ignore[union-attr]


@dataclass
class Entry:
    row: int
    name: str
    facts: dict[str, Any] = field(default_factory=dict)  # by the model's fields; a blank cell gives none
    outside_home: str | None = None  # as `Listed.find` takes it
    from_heading: dict[str, Any] = field(default_factory=dict)  # for a new resource, where its row is blank
    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)

    @property
    def home(self) -> Center:
        home: Center = self.facts["home_center"]
        return home

    @contextmanager
    def reading(self, column: str) -> Iterator[None]:
        """A row's faults are all told at once."""
        try:
            yield
        except Unreadable as error:
            self.faults.append(f"{label(column)}: {error}")


def read_entries(table: Table, report: ImportReport, *, default_center: Center | None) -> list[Entry]:
    """One for each resource. Every other row is counted and named in the report."""
    reader = _Reader(table, default_center)
    same: dict[object, list[Entry]] = defaultdict(list)
    for row in table.rows:
        if reason := reader.passes_over(row):
            report.skipped += 1
            report.note(row.number, "", reason)
            continue
        entry = reader.entry(row)
        if not entry.faults:
            with entry.reading("name"):
                pk = reader.listed.find(entry.name, entry.home, entry.outside_home)
                key = pk or (entry.home, plain(entry.outside_home or ""), name_key(entry.name))
                same[key].append(entry)
        if entry.faults:
            report.reject(row.number, entry.name[:80], " ".join(entry.faults))
    return [one for repeats in same.values() if (one := _as_one(repeats, report))]


def _as_one(repeats: list[Entry], report: ImportReport) -> Entry | None:
    """Rows that agree are put together. Of rows that disagree, nothing tells which is right."""
    first, *others = repeats
    facts = {name: value for entry in repeats for name, value in entry.facts.items()}
    disputed = [
        name for name in facts if any(each.facts.get(name, facts[name]) != facts[name] for each in repeats)
    ]
    if disputed:
        about = listed(label(name).lower() for name in disputed)
        for entry in repeats:
            other = (others[0] if entry is first else first).row
            report.reject(
                entry.row,
                entry.name,
                f"It is in row {other} too, and its rows differ in {about}. Keep one, or give each its own name.",
            )
        return None
    for entry in others:
        report.skipped += 1
        report.note(entry.row, entry.name, f"It repeats row {first.row}, and is counted there.")
        first.notes += [note for note in entry.notes if note not in first.notes]
    first.facts = facts
    return first


class _Reader:
    """Takes the rows in order, since a section's heading speaks for those under it."""

    def __init__(self, table: Table, default_center: Center | None) -> None:
        self.columns, self.default_center = table.columns, default_center
        self.names_centers = any("home_center" in row.cells for row in table.rows)
        self.types, self.places, self.listed = Types(), Places(), Listed()
        self.names = {key for _, key in self.listed.alike}
        self.section = self.center_heading = ""

    def passes_over(self, row: Row) -> str:
        """Why the row is not a resource, if it is not."""
        ours = {column: text for column, text in row.cells.items() if column != "ignored"}
        texts, name = list(dict.fromkeys(ours.values())), ours.get("name", "")
        if not texts:
            return "" if row.fault else "It has nothing under the headings."
        if name_key(name) in self.names or ("\n" in name and row.fault):
            return ""
        is_typed = self.types.exactly(f"{ours.get('kind', '')} {ours.get('type', '')}".strip())
        if any(_TOTAL.search(plain(text)) for text in ([name] if name else texts)) and not (
            name and is_typed
        ):
            return "A row of totals, not a resource."
        if len(texts) > 1:
            return ""
        text = texts[0]
        if not name and text.isdecimal():
            return "A number alone, not a resource."
        return "" if name and _is_a_call_sign(text) else self._begin_section(text)

    def _begin_section(self, heading: str) -> str:
        centers = self.places.centers.fitting(heading)
        if len(centers) == 1:
            self.section, self.center_heading = "", heading
            return f"{quoted(heading)} was read as a heading: rows under it that name no center are {centers[0]}'s."
        if centers or (self.center_heading and _OF_A_CENTER.search(heading)):
            self.center_heading = heading  # the rows under it are not the last center's
        self.section = heading
        return f"{quoted(heading)} was read as a heading or a remark, not a resource."

    def entry(self, row: Row) -> Entry:
        cells = {
            column: text if column in _FREE_TEXT else narrow(text)
            for column, text in row.cells.items()
            if not column.startswith(UNREAD) and (column in _KEPT_AS_WRITTEN or text.casefold() not in BLANKS)
            if text.strip("-–—")
        }
        entry = Entry(row.number, " ".join(cells.get("name", "").split()))
        if fault := row.fault or self._fault(entry.name, cells):
            entry.faults.append(fault)
            return entry
        self._move_strays(cells)
        for column, reader in _READERS.items():
            if column in cells:
                with entry.reading(column):
                    entry.facts[column] = reader(cells[column])
        if "outside_home" in self.columns:
            entry.outside_home = cells.get("outside_home", "")
        implied = read.provider_implied_by(cells.get("agency", ""))
        if "provider" not in self.columns and implied not in ("", Resource.Provider.AGENCY):
            entry.facts["provider"] = implied
            if implied == Resource.Provider.CONTRACT:  # the 209 has its own word for these
                del entry.facts["agency"]
        if self.section and not cells.keys() & {"status", "available"}:
            with suppress(Unreadable):
                entry.from_heading["status"] = read.status_and_note(self.section)[0]
        with entry.reading("type"):
            self._type(entry, cells)
        with entry.reading("status"):
            _status(entry, cells)
        with entry.reading("position"):
            _position(entry, cells)
        self._places(entry, cells)
        return entry

    def _fault(self, name: str, cells: dict[str, str]) -> str:
        if not name:
            return "It has no name. Give its name or call sign."
        if column_of(name) and any(column_of(cells.get(column, "")) for column in ("type", "kind")):
            return "This is another header. If its columns differ, import the table under it on its own."
        if re.fullmatch(r"\d{4}-\d\d-\d\d( 00:00:00)?|[\d.]+E\+\d+", name):
            return f"The spreadsheet has turned this name into {quoted(name)}. Format the cell as text, and retype it."
        if name.upper() in self.places.units.by_code:
            return f"{quoted(name)} is a unit's ID. Give the resource's own name, under the heading Name."
        return ""

    def _move_strays(self, cells: dict[str, str]) -> None:
        """Headings that centers use for either of two things."""
        if location := cells.get("location"):
            column = "station"
            with suppress(Unreadable):
                if len(re.findall(r"\d", location)) > 5 and parse_point(location):
                    column = "position"
            cells.setdefault(column, location)
        if "home_unit" not in self.columns and cells.get("agency", "").upper() in self.places.units.by_code:
            cells["home_unit"] = cells.pop("agency")

    def _type(self, entry: Entry, cells: dict[str, str]) -> None:
        kind, typed = cells.get("kind", ""), cells.get("type", "")
        if not (kind or typed):
            if found := self.types.exactly(self.section):
                entry.from_heading["type"] = found
            return
        hints = (self.section, re.sub(r"[\d\W]+", " ", entry.name).strip())
        entry.facts["type"], is_plain = self.types.read(kind, typed, hints=hints)
        if not is_plain:
            entry.notes.append(
                f"The type {quoted(f'{kind} {typed}'.strip())} was read as {entry.facts['type']}."
            )

    def _places(self, entry: Entry, cells: dict[str, str]) -> None:
        facts, places, faults = entry.facts, self.places, len(entry.faults)
        for column in ("home_center", "center"):
            if column in cells:
                with entry.reading(column):
                    facts[column] = places.centers.read(cells[column])
        if "home_unit" in cells:
            near = facts.get("home_center") or self.default_center
            with entry.reading("home_unit"):
                likely = places.served[near.pk] if near else ()
                facts["home_unit"] = places.units.read(cells["home_unit"], likely=likely)
        if "home_center" not in facts and len(entry.faults) == faults:
            with entry.reading("home_center"):
                facts["home_center"] = facts.get("center") or self._home(entry, facts.get("home_unit"))

    def _home(self, entry: Entry, unit: Unit | None) -> Center:
        """For a row that names no center: its section's, its home unit's, or else the default."""
        default, serving = self.default_center, self.places.serving.get(unit.pk, []) if unit else []
        if self.center_heading:
            try:
                return self.places.centers.read(self.center_heading)
            except Unreadable as error:
                raise Unreadable(f"In the heading above, {error}") from error
        if len(serving) == 1:
            if default not in (None, serving[0]):
                entry.notes.append(
                    f"Its center is {serving[0]}, not {default}: only {serving[0]} serves {unit}."
                )
            return serving[0]
        if default and (default in serving or not serving):
            if self.names_centers:
                entry.notes.append(f"Its center is blank, so it is {default}.")
            return default
        if serving:
            raise Unreadable(f"{unit} is served by {listed(serving)}. Say which in a Center column.")
        raise Unreadable("The row names none. Give it in a Center column, or choose a default center.")


def _is_a_call_sign(text: str) -> bool:
    """Alone in its row, E-341 is a resource that lacks a type. "Type 3 Engines" and "Updated 7/22" are not."""
    return (
        bool(re.search(r"\d", text)) and len(text.split()) < 4 and not re.search(r"(?i)type|:|\d/\d|s$", text)
    )


def _status(entry: Entry, cells: dict[str, str]) -> None:
    readers = {"status": read.status_and_note, "available": read.available_or_not}
    said = [reader(cells[column]) for column, reader in readers.items() if column in cells]
    if len({status == "available" for status, _ in said}) > 1:
        raise Unreadable(
            f"{quoted(cells['status'])} and {quoted(cells['available'])} disagree. Mend one of them."
        )
    if said:
        entry.facts["status"], note = said[0]
        if note:
            entry.facts.setdefault("status_note", note)
    if since := read.instant_with_zone(cells.get("status_since", "")):
        entry.facts["status_since"] = since


def _position(entry: Entry, cells: dict[str, str]) -> None:
    if "latitude" in cells or "longitude" in cells:
        point = read.point(cells.get("latitude", ""), cells.get("longitude", ""))
    elif "position" in cells:
        point = parse_point(cells["position"])
    else:
        return
    entry.facts |= {"latitude": point.latitude, "longitude": point.longitude}
