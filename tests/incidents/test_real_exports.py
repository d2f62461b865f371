"""Public WFIGS exports, with results worked out from the files themselves."""

from decimal import Decimal

import pytest
from django.db import transaction

from incidents.models import Incident
from incidents.rules.locations import is_inside
from incidents.selectors.incidents import area_incidents, complex_members, wildfire_totals
from incidents.services.importing import import_incidents
from incidents.wfigs.export import export_chunks
from tests.helpers import counts, due, exported_rows, load, person, t

FIRST, SECOND, HUB = "wfigs-2026-07-15.csv", "wfigs-2026-07-22.csv", "wfigs-hub-2025-10.csv"
OREGON, IRWIN = "wfigs-oregon-2014-2022.csv", "irwin-2020-06-16.geojson"


@pytest.fixture
def bring(real_data):
    return lambda name, **options: import_incidents(by=None, path=real_data / name, **options)


def test_two_snapshots_a_week_apart(office, bring):
    bring(FIRST)
    assert wildfire_totals(area_incidents()) == {"fires": 174, "acres": Decimal("528244.81")}
    before = dict(Incident.objects.values_list("pk", "acres"))
    report = bring(SECOND)
    assert (report.created, report.rejected) == (26, 0)
    assert wildfire_totals(area_incidents()) == {"fires": 200, "acres": Decimal("548977.44")}
    shrunk = {
        each.name: (before[each.pk], each.acres)
        for each in Incident.objects.all()
        if each.acres < before.get(each.pk, 0)
    }
    assert (len(shrunk), shrunk["Stookey"]) == (6, (13_124, 11_881))
    assert counts(bring(SECOND)) == {"unchanged": 200, "skipped": 3671}
    assert counts(bring(FIRST)) == {"unchanged": 174, "skipped": 3494}

    babylon = Incident.objects.get(unique_fire_id="2026-UTMLF-005112")
    assert (babylon.name, babylon.center.code, babylon.acres) == ("Babylon", "UT-MFC", 107_189)
    assert (babylon.discovered_at, str(babylon.point)) == (t("2026-06-26 20:15Z"), "37.734333, -109.808667")


@pytest.mark.parametrize("names", [[SECOND], [FIRST, SECOND], [SECOND, FIRST]])
def test_exactly_ohio_and_claremont_owe_a_209(office, bring, names):
    for name in names:
        bring(name)
    owed = {each.incident: each.due_at for each in due("2026-07-22 23:55Z")}
    assert owed == dict.fromkeys(["2026-IDEIS-000139", "2026-ID1AX-000618"], t("2026-07-22 18:00-06"))
    assert [each.title for each in due("2026-07-22 23:55Z", "fuel")] == [
        "Which fuel, Diamond?",
        "Which fuel, Starr Valley?",
    ]
    assert len(due("2026-07-23 12:00-06")) == 7


@pytest.mark.parametrize(
    ("name", "rows", "ours"),
    [
        (SECOND, 3871, 200),
        pytest.param(FIRST, 3668, 174, marks=pytest.mark.variant),
        (HUB, 282, 25),
        (OREGON, 884, 84),
        (IRWIN, 236, 9),
    ],
)
def test_every_row_comes_in_and_survives_a_round_trip(office, bring, tmp_path, name, rows, ours):
    with transaction.atomic():
        assert counts(bring(name, all_areas=True)) == {"created": rows}
        assert area_incidents().count() == ours
        assert all(is_inside(each.point, office.outline) for each in area_incidents())
        exported = b"".join(export_chunks(Incident.objects.all(), "csv"))
        transaction.set_rollback(True)
    assert counts(load(tmp_path, exported, all_areas=True)) == {"created": rows}
    assert b"".join(export_chunks(Incident.objects.all(), "csv")) == exported


@pytest.mark.parametrize(
    ("name", "ours"), [(FIRST, 162), (SECOND, 251), (HUB, 43), (OREGON, 528), (IRWIN, 7)]
)
def test_a_northwest_office_takes_its_own(northwest, bring, name, ours):
    assert bring(name).created == ours
    assert all(is_inside(each.point, northwest.outline) for each in area_incidents() if each.point)


def test_a_complex_adds_no_acres_of_its_own(northwest, bring, pages):
    bring(HUB)
    client = pages(person("admin"))
    assert {client.get(each.get_absolute_url()).status_code for each in Incident.objects.all()} == {200}
    assert wildfire_totals(area_incidents()) == {"fires": 37, "acres": Decimal("214702.22")}
    assert {each.name for each in complex_members(Incident.objects.get(name="Moon Complex"))} == {
        "Backbone",
        "Pinnacle",
        "Tate",
    }
    lines = exported_rows()
    assert {name for name, line in lines.items() if line["CpxName"] == "Moon Complex"} == {
        "Backbone",
        "Pinnacle",
        "Tate",
    }
    assert (lines["Moon Complex"]["IncidentSize"], lines["Moon Complex"]["x"]) == ("19549.2", "")
    grizzly = Incident.objects.get(name="Grizzly Complex")
    assert (grizzly.members.count(), grizzly.acres) == (0, 887)
    assert bring(HUB).updated == 0
