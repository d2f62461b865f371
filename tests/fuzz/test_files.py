"""A sound file with odd cells, odd JSON or damaged bytes is imported with every row accounted for, or refused whole."""

import csv
import io
import json
import zipfile

import pytest
from django.db import transaction
from hypothesis import given
from hypothesis import strategies as st

from dispatch.services.resource_import import import_resources
from incidents.perimeter_files import read_perimeter
from incidents.rules.perimeters import mapped_acres
from incidents.services.importing import import_incidents
from office.rules.text import Unreadable, printable
from office.services.unit_import import import_units
from office.tables.writing import xlsx_chunks
from preparedness.services.boundaries import import_boundaries
from tests.fuzz import odd
from tests.fuzz.effort import fuzzed
from tests.helpers import counts, exported_rows, row
from tests.preparedness.helpers import topology

FIRE = row(
    1, LocalIncidentIdentifier="000001", IncidentShortDescription="5 mi N of Alpine", PercentContained="10",
    ContainmentDateTime="7/21/2026 2:30 PM", FireOutDateTime="1784730600000", EstimatedCostToDate="1,200",
    FireCause="Natural", TotalIncidentPersonnel="20", FireCode="S4RT", ABCDMisc="EKV3", ICS209ReportStatus="U",
    ICS209ReportDateTime="2026/07/21 23:00:00+00", ICS209ReportForTimePeriodTo="2026/07/21 23:00:00+00",
    FireStrategyFullSuppPercent="100", IsCpxChild="0", CpxName="", CpxID="", MergedParent="", MergedDateTime="",
    FinalAcres="", InitialLatitude="40.2", InitialLongitude="-111.4", IsValid="1",
)  # fmt: skip
ENGINE = {
    "Name": "Engine 431", "Type": "ENG4", "Home center": "UT-NUC", "Home unit": "UT-UWF", "Provider": "Federal",
    "Agency": "USFS", "Head count": "5", "Status": "Available", "Status note": "", "Since": "2026-07-22T08:00-06:00",
    "Start time": "0900", "Station": "Heber", "Latitude": "40.5", "Longitude": "-111.4", "Equipment lb": "200",
    "Home outside the area": "", "Home area": "", "Active": "Yes", "Remarks": "4x4",
}  # fmt: skip
UNIT = {
    "UnitId": "USUTTOX", "Name": "Tooele County", "Agency": "C&L", "Country": "US", "GeographicArea": "GB",
    "UnitType": "County", "WildlandRole": "Host", "Active": "yes", "Centers": "UT-NUC",
}  # fmt: skip
IMPORTS = {
    "incidents": (import_incidents, [FIRE, FIRE | row(2)]),
    "resources": (import_resources, [ENGINE, ENGINE | {"Name": "Engine 432"}]),
    "units": (import_units, [UNIT, UNIT | {"UnitId": "USUTUWF"}]),
}
SQUARE = {
    "type": "Polygon",
    "coordinates": [[[-116, 44], [-115.9, 44], [-115.9, 44.1], [-116, 44.1], [-116, 44]]],
}
SHAPES = {
    "type": "FeatureCollection",
    "crs": {"type": "name", "properties": {"name": "EPSG:4326"}},
    "features": [{"type": "Feature", "properties": {"PSANationalCode": "GB01"}, "geometry": SQUARE}],
}
KML = (
    '<?xml version="1.0" encoding="UTF-8"?><kml><Placemark><Polygon><outerBoundaryIs><LinearRing><coordinates>'
    "-116,44,0 -115.9,44,0 -115.9,44.1,0 -116,44,0</coordinates>"
    "</LinearRing></outerBoundaryIs></Polygon></Placemark></kml>"
)
PLACES = st.sampled_from(range(10_000))
VALUES = st.sampled_from([*odd.TYPED, *odd.JSON, float("nan"), float("inf")])


def encoded(text):
    return text.encode(errors="surrogatepass")


def as_csv(rows):
    buffer = io.StringIO()
    csv.writer(buffer).writerows([rows[0], *(each.values() for each in rows)])
    return encoded(buffer.getvalue())


def as_xlsx(rows):
    return b"".join(xlsx_chunks([*rows[0]], [[*each.values()] for each in rows]))


def as_geojson(rows):
    point = {"type": "Point", "coordinates": [-111.5, 40.25]}
    features = [{"type": "Feature", "properties": each, "geometry": point} for each in rows]
    return {"type": "FeatureCollection", "features": features}


def as_esri_json(rows):
    features = [{"attributes": each, "geometry": {"x": -12412123, "y": 4902340}} for each in rows]
    return {"spatialReference": {"wkid": 102100}, "features": features}


@st.composite
def with_odd_values(draw, whole, values=VALUES, shallowest=1):
    for _ in range(draw(st.integers(1, 3))):
        paths = [path for path in odd.places_in(whole) if len(path) >= shallowest]
        whole = odd.with_value(whole, paths[draw(PLACES) % len(paths)], draw(values))
    return whole


def odd_json(whole):
    return with_odd_values(whole).map(lambda spoiled: json.dumps(spoiled).encode())


@st.composite
def damaged(draw, content):
    for _ in range(draw(st.integers(1, 3))):
        start = draw(PLACES) % (len(content) + 1)
        added = draw(st.binary(max_size=3) | st.sampled_from(odd.TYPED).map(encoded))
        content = content[:start] + added + content[start + draw(st.sampled_from([0, 1, 3, 40, 10**6])) :]
    return content


@st.composite
def damaged_inside(draw, content):
    """A sound archive around a spoiled part, since a damaged archive is refused before any part is read."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as sound, zipfile.ZipFile(buffer, "w") as spoiled:
        chosen = draw(st.sampled_from([name for name in sound.namelist() if "theme" not in name]))
        for name in sound.namelist():
            part = sound.read(name)
            spoiled.writestr(name, draw(damaged(part)) if name == chosen else part)
    return buffer.getvalue()


def spoiled_tables(rows):
    odd_cells = with_odd_values(
        rows, st.sampled_from(odd.TYPED) | odd.mistyped(*rows[0].values()), shallowest=2
    )
    return st.one_of(
        odd_cells.map(as_csv),
        odd_cells.map(as_xlsx),
        *(odd_json(shape(rows)) for shape in (list, as_geojson, as_esri_json)),
        damaged(as_csv(rows)),
        damaged(as_csv(rows).decode().encode("utf-16")),
        damaged(json.dumps(as_geojson(rows)).encode()),
        damaged(as_xlsx(rows)),
        damaged_inside(as_xlsx(rows)),
    )


def imported(service, **file):
    """The counts, or None after a refusal. Either way, what is said can be stored."""
    try:
        report = service(by=None, **file)
    except Unreadable as error:
        said, found = [str(error)], None
    else:
        said, found = [problem.message for problem in report.problems], counts(report)
    assert all(text and text == printable(text) for text in said)
    return found


@pytest.mark.usefixtures("office", "evening")
@pytest.mark.parametrize("kind", IMPORTS)
def test_a_spoiled_table_is_imported_or_refused(kind, tmp_path):
    (service, rows), path = IMPORTS[kind], tmp_path / "table"

    def load(content):
        path.write_bytes(content)
        with transaction.atomic():
            found = imported(service, path=path)
            assert kind != "incidents" or len(exported_rows()) >= min((found or {}).get("created", 0), 1)
            transaction.set_rollback(True)
        return found

    @fuzzed(12, 500)
    @given(spoiled_tables(rows))
    def spoiled(content):
        load(content)

    assert set(load(as_csv(rows))) <= {"created", "updated"}
    spoiled()


@pytest.mark.usefixtures("office")
@fuzzed(20, 1_000)
@given(odd_json(SHAPES) | odd_json(json.loads(topology())) | damaged(topology()))
def test_a_spoiled_file_of_boundaries_is_imported_or_refused(content):
    with transaction.atomic():
        imported(import_boundaries, content=content)
        transaction.set_rollback(True)


@fuzzed(40, 3_000)
@given(odd_json(SHAPES) | odd.mistyped(KML).map(encoded) | damaged(KML.encode()))
def test_a_spoiled_perimeter_is_on_the_earth_or_refused(content):
    try:
        polygons = read_perimeter(content)
    except Unreadable:
        return
    assert all(abs(x) <= 180 and abs(y) <= 90 for rings in polygons for ring in rings for x, y in ring)
    assert mapped_acres(polygons) >= 0
