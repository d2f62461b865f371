"""One fire, in every shape in which exports arrive."""

import io
import json
from decimal import Decimal

import openpyxl
import pytest

from incidents.models import Incident
from incidents.wfigs.columns import LAYOUT
from office.tables import layout, reading
from office.tables.layout import FileRefused
from tests.helpers import counts, csv_text, load, row, said, t

pytestmark = pytest.mark.usefixtures("office")

FIRE = row(IncidentName="Cañon Peña")
CLEAN = csv_text([FIRE])
FACTS = {name: value for name, value in FIRE.items() if name not in "xy"}


def workbook(*sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for lines in sheets:
        sheet = book.create_sheet()
        for line in lines:
            sheet.append(list(line))
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


def with_cells(**cells):
    return csv_text([FIRE | cells])


def features(*listed):
    return json.dumps({"features": listed})


SHAPES = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-le"),
    "windows code page": CLEAN.encode("cp1252"),
    "mac code page": CLEAN.replace("\r\n", "\r").encode("mac_roman"),
    "mixed encodings": CLEAN.encode().replace("ñ".encode(), "ñ".encode("cp1252"), 1),
    "minus as brackets": with_cells(x="(111.5)"),
    "old mac line ends": CLEAN.replace("\r\n", "\r"),
    "tabs": csv_text([FIRE], delimiter="\t"),
    "semicolons and decimal commas": csv_text(
        [FIRE | {"IncidentSize": "1.234,5", "x": "-111,5", "y": "40,25"}], delimiter=";"
    ),
    "separator hint": "sep=;\n" + csv_text([FIRE], delimiter=";"),
    "title and blank rows": f'[Draft] Fires of "July", 2026\n\n,,,\n{CLEAN}\n,,,,\n',
    "header repeated": CLEAN + CLEAN.splitlines()[0],
    "spaced upper-case headings": csv_text(
        [{f" {name.upper().replace('DATE', ' DATE ')} ": value for name, value in FIRE.items()}]
    ),
    "lower-case values": csv_text(
        [{name: value if name == "IncidentName" else value.lower() for name, value in FIRE.items()}]
    ),
    "padded name": with_cells(IncidentName="  Cañon  Peña\u00a0"),
    "grouped number": with_cells(IncidentSize="1,234.50"),
    "older size column": with_cells(IncidentSize="NULL", DailyAcres="1234.5"),
    "bare IrwinID": with_cells(IrwinID=FIRE["IrwinID"].strip("{}")),
    "local number without zeros": with_cells(LocalIncidentIdentifier="1"),
    "old area code": with_cells(GACC="EBCC"),
    "no area code": with_cells(GACC=""),
    "lost minus sign": with_cells(x="111.5"),
    "first report elsewhere": with_cells(InitialLatitude="41", InitialLongitude="-112"),
    "web mercator": with_cells(x="-12412123.22", y="4902338.36"),
    "workbook": workbook(
        [["Notes"]],
        [
            [],
            ["Fires"],
            FIRE,
            (FIRE | {"FireDiscoveryDateTime": t("2026-07-20 20:15"), "IncidentSize": 1234.5}).values(),
        ],
    ),
    "geojson": features(
        {
            "type": "Feature",
            "properties": FACTS,
            "geometry": {"type": "Point", "coordinates": [-111.5, 40.25]},
        }
    ),
    "esri json": features({"attributes": FACTS, "geometry": {"x": -111.5, "y": 40.25}}),
    "perimeter": features(
        {
            "properties": {
                "poly_IncidentName": "Other",
                **{f"attr_{name}": value for name, value in FACTS.items()},
            },
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[-112, 40], [-111, 40], [-111, 40.5], [-112, 40]]],
            },
        }
    ),
    "names cut short": csv_text(
        [{f"irwin_{name}"[:24] if len(name) > 1 else name: value for name, value in FIRE.items()}]
    ),
    **{
        f"date {text}": with_cells(FireDiscoveryDateTime=text)
        for text in (
            "1784578500000",
            "1784578500",
            "1784578500000.0",
            "7/20/2026 8:15:00 PM",
            "7/20/26 20:15",
            "20.07.2026 20:15",
            "20/07/2026 20:15",
            "2026/07/20 20:15:00+00",
            "Mon, 20 Jul 2026 20:15:00 GMT",
            "2026-07-20 14:15:00-06:00",
            "20-Jul-2026 14:15 MDT",
            "46223.84375",
        )
    },
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_reads_the_same(tmp_path, shape):
    assert counts(load(tmp_path, SHAPES[shape])) == {"created": 1}
    incident = Incident.objects.get()
    assert (incident.name, incident.unique_fire_id, incident.irwin_id.int) == (
        "Cañon Peña",
        "2026-UTUWF-000001",
        1,
    )
    assert (incident.center.code, incident.protecting_unit.code, incident.category_id) == (
        "UT-NUC",
        "UT-UWF",
        "WF",
    )
    assert (incident.acres, incident.discovered_at) == (Decimal("1234.5"), t("2026-07-20 20:15Z"))
    assert (incident.latitude, incident.longitude) == pytest.approx((40.25, -111.5), abs=1e-5)


def test_the_rest_of_the_file_settles_an_ambiguous_date_or_number(tmp_path):
    open_cells = {"FireDiscoveryDateTime": "03/07/2026 10:00", "IncidentSize": "1.234"}
    report = load(
        tmp_path,
        [
            row(1, **open_cells, x="-111,5", y="40,25"),
            row(2, FireDiscoveryDateTime="20/07/2026 10:00", IncidentSize="0,5", x="-111,5", y="40,25"),
        ],
    )
    first = Incident.objects.get(name="Sage 1")
    assert (first.discovered_at, first.acres) == (t("2026-07-03 10:00Z"), 1234)
    assert "day before the month" in said(report)


@pytest.mark.parametrize("period", ["attr_ICS209RptForTimePeriodTo", "irwin_ICS209RForTimePeriodTo"])
def test_a_perimeters_shortened_209_columns_are_read(tmp_path, period):
    load(
        tmp_path,
        [
            row(
                attr_ICS209ReportStatus="U",
                **{period: "2026-07-22T00:00Z"},
                attr_IncidentManagementOrg="NIMO",
            )
        ],
    )
    incident = Incident.objects.get()
    assert (incident.ics209_period_to, incident.organization) == (t("2026-07-22 00:00Z"), "nimo")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (
            "Name,Phone\nDesk,555\n",
            "lacks an IrwinID or UniqueFireIdentifier column and an IncidentName column",
        ),
        ("IrwinID,Acres\n1,2\n", r"lacks an IncidentName column\."),
        (b"%PDF-1.7 ...", "holds no table"),
        (b"PK\x03\x04 not really", "cannot be opened as a workbook"),
        (workbook([["a", "b"]]), "lacks an IrwinID"),
        ('{"type": "Topology"}', "lacks a list of features"),
        (features({"attributes": {"PSA": 1}}), "lacks an IrwinID"),
        ('{"error": {"code": 400, "message": "Invalid query"}}', "service's error.*Invalid query"),
        (features({"attributes": FIRE})[:-9], "damaged or cut short"),
        ("[" * 100_000, "nested too deeply"),
        (CLEAN + '"' + "x" * 200_000, "quote that is never closed"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_is_no_export_is_refused_with_the_cause(tmp_path, content, message):
    with pytest.raises(FileRefused, match=message):
        load(tmp_path, content)
    assert not Incident.objects.exists()


def test_the_row_limit_is_above_a_national_year_and_one_more_is_refused(tmp_path):
    assert layout.MAX_ROWS >= 100_000
    with pytest.raises(FileRefused, match="more than 150,000 rows"):
        load(tmp_path, "IrwinID,IncidentName\n" + "1,a\n" * (layout.MAX_ROWS + 1))
    with pytest.raises(FileRefused, match="more than 150,000 rows"):
        load(tmp_path, features(*[{"attributes": {}}] * (layout.MAX_ROWS + 1)))
    assert counts(load(tmp_path, CLEAN + "\n" * (layout.MAX_ROWS + 1))) == {"created": 1}


def test_a_file_past_the_size_limit_is_refused_unread(tmp_path):
    with (path := tmp_path / "huge.csv").open("wb") as file:
        file.truncate(layout.MAX_MEGABYTES * 1_000_000 + 1)
    with pytest.raises(FileRefused, match="larger than 400 MB"):
        reading.read_table(path, LAYOUT)


def test_a_small_workbook_that_spans_a_vast_sheet_is_refused(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = "x"
    book.save(buffer := io.BytesIO())
    with pytest.raises(FileRefused, match="spans over"):
        load(tmp_path, buffer.getvalue())


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda text: text.replace("Sage 3", "Sage, 3"), "columns are shifted"),
        (lambda text: text[:-16], "cut short"),
        (lambda text: text.replace("Sage 2", '"Sage 2'), "not closed"),
    ],
)
def test_a_damaged_row_is_rejected_and_never_misread(tmp_path, damage, message):
    report = load(tmp_path, damage(csv_text([row(1), row(2), row(3)])))
    assert report.rejected == 1
    assert message in said(report)
    assert {incident.acres for incident in Incident.objects.all()} == {Decimal("1234.5")}
