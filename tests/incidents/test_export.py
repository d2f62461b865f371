import csv
import io
import json

import openpyxl
import pytest
from django.db import transaction

from incidents.models import Incident
from incidents.wfigs.export import FORMATS, export_chunks
from reporting.ics209.services.filings import record_filing
from tests.helpers import change, counts, fire, load, row, t

pytestmark = pytest.mark.usefixtures("office")

FORMULAS = ["=1+1", "+SUM(A1)", "-2 Mile", "@Home", "'=Quoted", '=HYPERLINK("x")']


def exported(file_format="csv"):
    return b"".join(export_chunks(Incident.objects.all(), file_format))


def lines():
    return list(csv.DictReader(io.StringIO(exported().decode())))


def test_it_has_todays_wfigs_columns_real_names_and_utc_times():
    fire(
        "Rude",
        name_is_unsuitable=True,
        discovered_at=t("2026-07-22 14:15-06"),
        acres=100,
        latitude=40.5,
        longitude=-111.25,
    )
    expected = {
        "UniqueFireIdentifier": "2026-UTUWF-000001",
        "IncidentName": "Rude",
        "DispatchCenterID": "UTNUC",
        "GACC": "GBCC",
        "POOProtectingUnit": "UTUWF",
        "FireDiscoveryDateTime": "2026-07-22T20:15:00Z",
        "IncidentSize": "100",
        "x": "-111.25",
        "y": "40.5",
    }
    assert expected.items() <= lines()[0].items()
    assert json.loads(exported("geojson"))["features"][0]["geometry"]["coordinates"] == [-111.25, 40.5]


def test_a_complex_or_a_bad_point_has_no_x_or_y(tmp_path):
    load(tmp_path, [row(1, IncidentTypeCategory="CX"), row(2, x="0", y="0")])
    assert [(line["x"], line["y"]) for line in lines()] == [("", ""), ("", "")]


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    attributes = [{"attributes": row(n, IncidentName=f"'{name}")} for n, name in enumerate(FORMULAS, 1)]
    load(tmp_path, json.dumps({"features": attributes}))
    assert [line["IncidentName"] for line in lines()] == [f"'{name}" for name in FORMULAS]
    cells = list(openpyxl.load_workbook(io.BytesIO(exported("xlsx"))).active.iter_rows(min_row=2))
    assert [(line[3].value, line[3].data_type) for line in cells] == [(name, "s") for name in FORMULAS]
    assert cells[0][2].value == "000001"


@pytest.mark.parametrize("file_format", FORMATS)
def test_imported_into_an_empty_office_it_exports_the_same(tmp_path, file_format):
    with transaction.atomic():
        ours = fire(
            "Cañon",
            acres="12.3456",
            cause="lightning",
            organization="cimt",
            fire_code="AB12",
            place='9 mi, "N"',
        )
        record_filing(by=None, incident_id=ours.pk)
        fire("Bare")
        fire("Away", other_gacc="SWCC")
        odd = [
            row(11, IncidentName="=1+1", DispatchCenterID=""),
            row(12, UniqueFireIdentifier="", POOProtectingUnit=""),
            row(13, IncidentName="NULL", IsCpxChild="1", CpxName="Far Complex", ABCDMisc="ek2x"),
        ]
        load(tmp_path, odd)
        change(Incident.objects.get(name="NULL"), acres=0)
        before, file = exported(), exported(file_format)
        assert counts(load(tmp_path, file, all_areas=True)) == {"unchanged": 6}
        transaction.set_rollback(True)
    assert counts(load(tmp_path, file, all_areas=True)) == {"created": 6}
    assert exported() == before
