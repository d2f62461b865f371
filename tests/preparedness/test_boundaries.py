import io
import json

import pytest

from incidents.rules.locations import Point, is_inside
from office.rules.text import Unreadable
from preparedness.models import Psa
from preparedness.services.boundaries import import_boundaries
from tests.areas import loaded_area
from tests.helpers import counts, nothing_changes, said, words
from tests.preparedness.helpers import topology

SQUARE = [[-116.0, 44.0], [-115.0, 44.0], [-115.0, 45.0], [-116.0, 45.0], [-116.0, 44.0]]


def feature(code="GB01", ring=SQUARE, **properties):
    geometry = {"type": "Polygon", "coordinates": [ring]}
    return {"type": "Feature", "properties": {"PSANationalCode": code, **properties}, "geometry": geometry}


def collection(*features):
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def load(content, **options):
    return import_boundaries(by=None, content=content, **options)


def test_the_same_shape_reads_alike_in_each_form_and_is_safe_to_repeat(office):
    assert counts(load(topology(), dry_run=True)) == {"created": 1}
    assert counts(load(topology())) == {"created": 1}
    assert Psa.objects.get(code="GB01").boundary == [[SQUARE]]
    for content in (
        collection(feature()),
        collection(feature()).decode().encode("utf-16"),
        b"\xef\xbb\xbf" + json.dumps(feature("gb 1", [[*corner, 1500] for corner in SQUARE])).encode(),
        collection(feature("", PSANAME="Payette")),
    ):
        assert counts(load(content)) == {"unchanged": 1}


def test_other_areas_are_skipped_a_bad_shape_is_rejected_and_a_new_psa_of_ours_is_added(office):
    in_maine = [[x + 46, y] for x, y in SQUARE]
    report = load(
        collection(
            feature(), feature("NW01"), feature("GB02", in_maine), feature("GB36", GACCUnitID="USUTGBC")
        )
    )
    assert counts(report) == {"created": 2, "skipped": 1, "rejected": 1}
    assert "will not be on the map" in said(report)
    assert "far outside the area" in said(report)
    assert Psa.objects.count() == 36
    assert "arcs are damaged" in said(load(topology(arcs=[])))


def test_a_file_that_is_no_map_is_refused_with_its_cause(office):
    for content, cause in [
        (b"", "empty"),
        (b"PSA,ERC\nGB01,90", "not a map file"),
        (topology()[:-20], "cut short"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"features": [{"attributes": {}}]}', "Esri"),
        (collection({"properties": {"FID": 1}}), "code or name"),
        (collection(*[{}] * 5001), "over 5,000 features"),
    ]:
        with pytest.raises(Unreadable, match=cause):
            load(content)


def test_an_upload_puts_the_map_on_the_page(by_page, by_api):
    assert "data-map" not in by_page.get("/outlooks/forecast/").text
    with nothing_changes():
        assert "not a map file" in words(by_page.post("/outlooks/boundaries/", {"file": io.BytesIO(b"PK")}))
    assert "Newly drawn1" in words(by_page.post("/outlooks/boundaries/", {"file": io.BytesIO(topology())}))
    sent = {"file": io.BytesIO(collection(feature("GB02")))}
    assert by_api.client.post("/api/v1/psas/import/", sent, format="multipart").json()["created"] == 1
    assert "data-map" in by_page.get("/outlooks/forecast/").text
    drawn = by_page.get("/outlooks/boundaries.geojson").json()
    assert [each["properties"]["name"] for each in drawn["features"]] == ["Payette", "Central Idaho"]
    assert drawn == by_api.get("psas/boundaries")


@pytest.mark.parametrize(
    ("area", "ours", "town", "its_psa"),
    [("great-basin", 35, Point(44.91, -116.10), "GB01"), ("northwest", 12, Point(47.61, -122.33), "NW01")],
)
def test_the_national_file_draws_every_psa_of_the_area(db, real_data, area, ours, town, its_psa):
    """McCall lies in the Payette, and Seattle in western Washington."""
    loaded_area(area)
    report = load((real_data / "psa-2022.topojson").read_bytes())
    assert (report.rows, counts(report), report.problems) == (
        239,
        {"created": ours, "skipped": 239 - ours},
        [],
    )
    holding = [
        psa.code
        for psa in Psa.objects.all()
        if any(is_inside(town, [(y, x) for x, y in polygon[0]]) for polygon in psa.boundary)
    ]
    assert holding == [its_psa]
