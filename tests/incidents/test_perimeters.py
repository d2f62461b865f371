import io
import json
import zipfile

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from incidents.perimeter_files import MAX_BYTES, read_perimeter
from incidents.rules.perimeters import mapped_acres
from office.rules.text import Unreadable
from tests.helpers import fire, fresh, person, words

# One mile on a side at 40° north, which is a section of 640 acres.
RING = [[-111.0, 40.0], [-110.981105, 40.0], [-110.981105, 40.014473], [-111.0, 40.014473], [-111.0, 40.0]]
POLYGON = {"type": "Polygon", "coordinates": [RING]}
CORNERS = "\n".join(f"{x},{y},0" for x, y in RING)
KML = (
    '<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2"><Placemark><name>Cañon</name>'
    "<MultiGeometry><Point><coordinates>-111,40</coordinates></Point><Polygon><outerBoundaryIs><LinearRing>"
    f"<coordinates>{CORNERS}</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></kml>"
)


def zipped(name, content):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def geojson(document):
    return json.dumps(document).encode()


SAME = {
    "geometry": geojson(POLYGON),
    "collection, repeated": geojson({"type": "FeatureCollection", "features": [{"geometry": POLYGON}] * 2}),
    "multipolygon": geojson({"type": "MultiPolygon", "coordinates": [[RING]]}),
    "left open": geojson(POLYGON | {"coordinates": [RING[:-1]]}),
    "latitude first": geojson(POLYGON | {"coordinates": [[[y, x] for x, y in RING]]}),
    "byte-order mark": b"\xef\xbb\xbf" + geojson(POLYGON),
    "kml": KML.encode(),
    "kml in utf-16": KML.encode("utf-16"),
    "kml in windows western": KML.encode("cp1252"),
    "kml, spaced, no namespace": KML.replace(",", ", ")
    .replace(' xmlns="http://www.opengis.net/kml/2.2"', "")
    .encode(),
    "kml with an undeclared prefix": KML.replace(
        "<Placemark>", '<Placemark xsi:schemaLocation="a">'
    ).encode(),
    "kmz": zipped("doc.kml", KML),
}
BAD = {
    "is empty": b"",
    "not a map file": b"%PDF-1.7",
    "cut short": geojson(POLYGON)[:-9],
    "KML is damaged": KML.encode()[:-9],
    "holds no polygon": geojson({"type": "Point", "coordinates": [-111, 40]}),
    "fewer than three corners": geojson(POLYGON | {"coordinates": [RING[:2]]}),
    "not a longitude and a latitude": geojson(POLYGON | {"coordinates": [[["a", None]] * 4]}),
    "in a projection": geojson(POLYGON | {"coordinates": [[[424800, 4512600]] * 4]}),
    "nested too deeply": b"[" * 50 + b"]" * 50,
    "declares entities": b'<!DOCTYPE kml [<!ENTITY a "b">]><kml>&a;</kml>',
    "shapefile": zipped("fire.shp", "x"),
    "at most 20 MB": zipped("doc.kml", " " * (MAX_BYTES + 1)),
    "at most 200,000 corners": geojson(POLYGON | {"coordinates": [RING * 40_001]}),
}


@pytest.mark.parametrize("form", SAME)
def test_a_perimeter_reads_the_same_however_it_was_saved(form):
    assert read_perimeter(SAME[form]) == [[RING]]


@pytest.mark.parametrize("cause", BAD)
def test_a_bad_file_is_told_why(cause):
    with pytest.raises(Unreadable, match=cause):
        read_perimeter(BAD[cause])


def test_a_section_is_640_acres_less_its_islands():
    half = [[-111.0, 40.0], [-110.981105, 40.0], [-111.0, 40.014473], [-111.0, 40.0]]
    assert [float(mapped_acres([rings])) for rings in ([RING], [RING, half])] == pytest.approx(
        [640, 320], rel=0.002
    )


def test_the_latest_one_shows_the_size_stays_and_a_far_one_warns(desk, dispatcher, api):
    incident = fire(acres=500, latitude=41, longitude=-111)
    route = f"/api/v1/incidents/{incident.pk}/perimeters/"
    page = desk.post(
        f"/incidents/{incident.pk}/perimeter/",
        {"perimeter": SimpleUploadedFile("a.kmz", SAME["kmz"])},
        follow=True,
    )
    assert "68 miles from where Juniper began" in words(page)
    assert api(person("viewer")).post(route, {"perimeter": KML}).status_code == 403
    assert len(api(dispatcher).post(route, {"perimeter": KML}).json()["features"]) == 1
    assert (fresh(incident).acres, incident.perimeters.count()) == (500, 2)
