import pytest

from incidents.models import Incident
from incidents.selectors.review import open_differences
from incidents.services.complexes import withdraw_member
from incidents.services.differences import take_imported
from tests.helpers import change, fresh, load, person, row, t, words

pytestmark = pytest.mark.usefixtures("evening", "office")


def at_hour(hour, **cells):
    return [row(ModifiedOnDateTime_dt=f"2026-07-22T{hour}:00:00Z", **cells)]


@pytest.fixture
def sage(tmp_path):
    load(tmp_path, [row()])
    return Incident.objects.get()


def test_keeping_ours_holds_until_the_source_says_something_else(sage, desk, tmp_path):
    change(sage, acres=2000)
    load(tmp_path, at_hour(17, IncidentSize="1500"))
    assert "Acres 2,000Keep ours 1,500" in words(desk.get("/review/differences/"))
    desk.post(f"/review/differences/{open_differences().get().pk}/keep/")
    load(tmp_path, at_hour(18, IncidentSize="1500"))
    assert (open_differences().count(), fresh(sage).acres) == (0, 2000)
    load(tmp_path, at_hour(19, IncidentSize="1600"))
    assert open_differences().get().imported_value == "1,600"


@pytest.mark.parametrize(
    ("ours", "cells", "field", "taken"),
    [
        ({"acres": 2000}, {"IncidentSize": "1500.25"}, "acres", 1500.25),
        ({"name": "Ours"}, {"IncidentName": "Theirs"}, "name", "Theirs"),
        ({"latitude": 40, "longitude": -111}, {"y": "40.5", "x": "-112"}, "longitude", -112),
        ({"cause": "human"}, {"FireCause": "Natural"}, "cause", "lightning"),
        ({"category": "FA"}, {}, "category_id", "WF"),
        (
            {"contained_at": t("2026-07-21 12:00Z")},
            {"ContainmentDateTime": "2026-07-21T15:00:00Z"},
            "contained_at",
            t("2026-07-21 15:00Z"),
        ),
    ],
)
def test_a_value_taken_follows_the_source_again(sage, dispatcher, api, tmp_path, ours, cells, field, taken):
    change(sage, **ours)
    load(tmp_path, at_hour(17, **cells))
    (difference,) = api(dispatcher).get("/api/v1/import-differences/").json()["results"]
    route = f"/api/v1/import-differences/{difference['id']}/take-imported/"
    assert api(person("dispatcher", "NV-EIC")).post(route).status_code == 403
    assert api(dispatcher).post(route).status_code == 200
    assert (getattr(fresh(sage), field), sage.history.first().history_user) == (taken, dispatcher)
    assert not fresh(sage).local_fields.keys() & ours.keys()
    assert not open_differences().exists()


def test_nobody_takes_a_value_that_they_have_not_seen(sage, desk, tmp_path):
    change(sage, acres=2000)
    load(tmp_path, at_hour(17, IncidentSize="1500"))
    seen = open_differences().get().pk
    load(tmp_path, at_hour(18, IncidentSize="15"))
    assert "Look again" in words(desk.post(f"/review/differences/{seen}/take/", follow=True))
    assert fresh(sage).acres == 2000


def test_taking_the_sources_complex_links_it(tmp_path):
    moon = row(2, IncidentName="Moon Complex", IncidentTypeCategory="CX")
    rows = [moon, row(IsCpxChild="1", CpxName="Moon Complex", CpxID=moon["IrwinID"])]
    load(tmp_path, rows)
    withdraw_member(by=None, fire_id=Incident.objects.get(name="Sage 1").pk)
    load(tmp_path, rows)
    assert take_imported(by=None, difference_id=open_differences().get().pk).complex.name == "Moon Complex"
