"""The headings that centers write, and which of our columns each one is."""

import re
from collections.abc import Iterable
from pathlib import Path

from office.rules.text import listed, quoted
from office.tables.layout import Layout, Limits, Table, cell_text
from office.tables.reading import read_table

MOST_ROWS = 10_000
MOST_MEGABYTES = 10
LIMITS = Limits(
    MOST_MEGABYTES, MOST_ROWS, workbook_megabytes=300, workbook_seconds=15, advice="Split it by center."
)
UNREAD = "?"  # begins the column of a heading that is not one of ours

# Without spaces or punctuation. Of two headings for one column, the earlier here is read.
_SPELLINGS = {
    "name": "resourcename resource callsign name identifier resourceidentifier designator radioid resourceid "
    "resources apparatus unitnumber unitno",
    "type": "type resourcetype typecode icstype nwcgtype catalogitem",
    "kind": "kind resourcekind kindtype typekind kindandtype category class catalog",
    "home_center": "homecenter homedispatch homedispatchcenter",
    "center": "dispatchedby dispatchcenter dispatchcenterid center centerid dispatch dispatchoffice dispatchid",
    "home_unit": "homeunit homeunitid hostunit owningunit providingunit forest district forestdistrict",
    "unit": "unitid unit unitidentifier",
    "provider": "provider providertype ownership",
    "agency": "agency owner",
    "head_count": "headcount personnel pers staffing people persons crewsize staff pax numberofpersonnel "
    "noofpersonnel ofpersonnel numberofpeople ofpeople personnelcount",
    "status": "status currentstatus resourcestatus todaysstatus availability",
    "available": "available avail availableyn inservice",
    "status_note": "statusnote reason",
    "status_since": "since statussince",
    "is_initial_attack": "initialattack ia iayn initialattackyn iaresource",
    "start_time": "starttime start shiftstart onduty ondutytime dutyhours hours shift",
    "station": "station base homebase dutystation stationbase homestation guardstation",
    "location": "location",
    "latitude": "latitude lat latdd",
    "longitude": "longitude long lon lng longdd londd",
    "position": "latlong latlon latlng latitudelongitude coordinates coords position gps",
    "equipment_pounds": "equipmentlb equipmentlbs equipmentpounds equipmentweight",
    "in_ready_reserve": "readyreserve inreadyreserve",
    "is_off_national_contract": "notonanationalcontract offnationalcontract",
    "outside_home": "homeoutsidethearea outsidehome",
    "other_gacc": "homearea",
    "is_active": "active",
    "remarks": "remarks remark comments comment notes note",
    "ignored": "assignedto typestochoosefromnotimported",  # in our own export and template
}
_HEADINGS = {
    heading: (column, rank) for column, its in _SPELLINGS.items() for rank, heading in enumerate(its.split())
}


def _lacks(columns: set[str]) -> list[str]:
    is_named = columns & {"name", "unit"}
    is_described = columns & {"type", "kind", "status", "available"}
    return ["a Name column"] * (not is_named) + ["a Type or Status column"] * (not is_described)


class _Layout(Layout):
    def place(self, headings: Iterable[object]) -> dict[str, int]:
        """Keeps the other headings of a header too, so that what is not read can be named."""
        headings = list(headings)
        places = super().place(headings)
        if self.lacks(set(places)):
            return places
        taken = set(places.values())
        others = {index: cell_text(text) for index, text in enumerate(headings[:100]) if index not in taken}
        return places | {f"{UNREAD}{text}": index for index, text in others.items() if text}


def column_of(heading: str) -> str:
    return _HEADINGS.get(re.sub(r"[^a-z0-9]", "", heading.lower()), ("", 0))[0]


def check_size(size: int) -> None:
    LIMITS.check_size(size)


def read_sheet(path: Path) -> Table:
    """Its rows, under the columns that the rest of the import knows."""
    table = read_table(path, _Layout("a list of resources", _HEADINGS.get, _lacks, LIMITS))
    table.rows = [row for row in table.rows if row.cells.keys() != {"ignored"}]
    if not table.rows:
        table.warnings.append("There are no resources under the header.")
    filled = {column for row in table.rows for column in row.cells}
    if unread := sorted(column.removeprefix(UNREAD) for column in filled if column.startswith(UNREAD)):
        table.warnings.append(
            f"Not read: {listed(map(quoted, unread))}. To bring a column in, give it the template's heading."
        )
    if "name" not in table.columns:
        table.warnings.append("There is no Name column, so the Unit column was read as the names.")
        _rename(table, "unit", "name")
    _rename(table, "unit", "home_unit")
    _rename(table, "center", "home_center")
    return table


def _rename(table: Table, column: str, to: str) -> None:
    """Unless the sheet has that column as well."""
    if column in table.columns and to not in table.columns:
        table.columns = table.columns - {column} | {to}
        for row in table.rows:
            if column in row.cells:
                row.cells[to] = row.cells.pop(column)
