"""The status board as a table, and the empty sheet to fill in. The import reads both."""

import io
from collections.abc import Iterable, Iterator

from django.db.models import QuerySet

from dispatch.models import Catalog, Resource, ResourceType
from dispatch.spreadsheets.directory import with_relations
from dispatch.spreadsheets.layout import MOST_ROWS
from office.rules.text import printable
from office.selectors.area import our_centers
from office.tables.writing import TABLE_WRITERS, Value, csv_chunks

RESOURCE_COLUMNS = [
    "Name", "Type", "Home center", "Dispatched by", "Home unit", "Provider", "Agency", "Head count", "Status",
    "Status note", "Since", "Assigned to", "Initial attack", "Start time", "Station", "Latitude", "Longitude",
    "Equipment (lb)", "Ready reserve", "Not on a national contract", "Home outside the area", "Home area", "Active",
    "Remarks",
]  # fmt: skip

TEMPLATE_COLUMNS = {
    "Name": "Its name or call sign, like E-341. It is matched by this, within its center.",
    "Type": "A name or a code from the catalog. A new resource needs one.",
    "Center": "Its dispatch center's ID. Blank takes the one that serves its home unit, or else the default.",
    "Home unit": "A unit ID.",
    "Provider": "Agency, Cooperator, Contract or Compact. A new one is Agency unless you say.",
    "Agency": "If it is not its home unit's.",
    "Head count": "A new one has its type's usual number unless you say.",
    "Status": "Available or Unavailable. A new one is available unless you say.",
    "Status note": "Why it is unavailable.",
    "Initial attack": "Yes for those that are confirmed each morning.",
    "Start time": "Like 0900, in the center's own time.",
    "Station": "Where it is based.",
    "Latitude": "Of its station, like 40.7608. Without one, distances are from its center's town.",
    "Longitude": "Like -111.8910.",
    "Remarks": "Anything else.",
}


def export_chunks(resources: QuerySet[Resource], file_format: str) -> Iterator[bytes]:
    return TABLE_WRITERS[file_format](RESOURCE_COLUMNS, map(_row, with_relations(resources).iterator(2000)))


def _row(resource: Resource) -> list[Value]:
    request, start = resource.assignment.request if resource.assignment else None, resource.start_time
    return [
        resource.name,
        resource.type.name,
        resource.home_center.code,
        resource.center.code,
        resource.home_unit.code if resource.home_unit else "",
        resource.get_provider_display(),
        resource.agency,
        resource.head_count,
        resource.get_status_display(),
        resource.status_note,
        resource.status_since.astimezone(resource.center.zone).isoformat(timespec="minutes"),
        f"{request.incident.public_name} {request}" if request else "",
        _yes(resource.is_initial_attack),
        start.isoformat("seconds" if start.second else "minutes") if start else "",
        resource.station,
        resource.latitude,
        resource.longitude,
        resource.equipment_pounds,
        _yes(resource.in_ready_reserve),
        _yes(resource.is_off_national_contract),
        resource.outside_home,
        resource.other_gacc,
        _yes(resource.is_active),
        resource.remarks,
    ]


def _yes(is_so: bool) -> str:
    return "Yes" if is_so else "No"


def template_chunks(file_format: str) -> Iterable[bytes]:
    types = list(ResourceType.objects.filter(is_active=True).exclude(catalog=Catalog.SUPPLIES))
    if file_format == "xlsx":
        return [_workbook(types)]
    # A CSV file has one sheet, so the catalog stands beside the table.
    blanks = [""] * len(TEMPLATE_COLUMNS)
    header = [*TEMPLATE_COLUMNS, "Types to choose from (not imported)"]
    return csv_chunks(header, ([*blanks, each.name] for each in types))


def _workbook(types: list[ResourceType]) -> bytes:
    from openpyxl import Workbook  # slow to import, and seldom needed
    from openpyxl.styles import Font
    from openpyxl.worksheet.datavalidation import DataValidation

    centers = our_centers()
    sheets: dict[str, list[list[str]]] = {
        "Resources": [list(TEMPLATE_COLUMNS)],
        "Types": [
            ["Type", "Code", "Catalog", "Also written"],
            *([each.name, each.code, each.get_catalog_display(), each.other_names] for each in types),
        ],
        "Centers": [["Center", "Called"], *([each.code, each.name] for each in centers)],
        "Help": [["Column", "What to write"], *map(list, TEMPLATE_COLUMNS.items())],
    }
    workbook = Workbook()
    workbook.remove(workbook.worksheets[0])
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for row in rows:
            sheet.append(list(map(printable, row)))
        sheet.freeze_panes = "A2"
        for cells in sheet.columns:
            for cell in cells:
                cell.data_type = "s"
            cells[0].font = Font(bold=True)
            widest = max(len(str(cell.value or "")) for cell in cells)
            sheet.column_dimensions[chr(64 + (cells[0].column or 1))].width = max(14, widest + 2)

    sheet, letters = workbook["Resources"], {name: chr(65 + n) for n, name in enumerate(TEMPLATE_COLUMNS)}
    for heading in ("Name", "Type", "Station", "Remarks"):
        sheet.column_dimensions[letters[heading]].width = 30
    for heading in ("Name", "Start time"):  # or else 3-1 becomes a date, and 0900 loses its zero
        sheet.column_dimensions[letters[heading]].number_format = "@"
    choices = {
        "Type": f"Types!$A$2:$A${len(types) + 1}",
        "Center": f"Centers!$A$2:$A${len(centers) + 1}",
        "Provider": f'"{",".join(map(str, Resource.Provider.labels))}"',
        "Status": '"Available,Unavailable"',
        "Initial attack": '"Yes,No"',
    }
    for heading, source in choices.items():
        menu = DataValidation(type="list", formula1=source, allow_blank=True)
        menu.add(f"{letters[heading]}2:{letters[heading]}{MOST_ROWS + 1}")
        sheet.add_data_validation(menu)
    buffer = io.BytesIO()
    workbook.save(buffer)
    return buffer.getvalue()
