import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from gacc.tasks import every_minute
from incidents.services.accidents import record_accident
from incidents.services.borders import declare_border_fire
from incidents.services.complexes import add_members
from office.data.shared import forget_shared
from reporting.ics209.services.filings import record_filing
from reporting.ics209.services.marks import add_mark
from tests.helpers import change, fire, grouped, merged, t

pytestmark = pytest.mark.usefixtures("evening")

NOON = t("2026-07-22 12:00-06")
QUERIES = {
    "/": 62,
    "/wall/": 51,
    "/hand-over/": 105,
    "/start/": 16,
    "/incidents/": 16,
    "/incidents/{}/": 37,
    "/incidents/{}/history/": 11,
    "/incidents/new/": 12,
    "/search/?q=fire": 15 + (connection.vendor == "sqlite"),  # which asks if it has the text index
    "/alerts/": 12,
    "/units/": 14,
    "/incidents/export.csv": 4,
    "/api/v1/incidents/": 8,
    "/api/v1/obligations/": 42,
    "/api/v1/units/": 7,
    "/api/v1/centers/": 8,
    "/api/v1/ics209-filings/": 7,
    "/api/v1/alerts/": 8,
}
OF_FAMILIES = [
    "/?center=all", "/incidents/", "/incidents/{complex}/", "/incidents/{parent}/", "/incidents/{complex}/history/",
    "/incidents/export.csv", "/review/", "/complexes/new/", "/api/v1/complexes/", "/api/v1/merges/",
    "/api/v1/duplicates/", "/api/v1/accidents/", "/api/v1/border-fires/", "/api/v1/obligations/",
]  # fmt: skip


def queries_of(desk, address):
    forget_shared()
    with CaptureQueriesContext(connection) as queries:
        page = desk.get(address)
        assert (page.status_code, bool(page.getvalue())) == (200, True), address
    return len(queries)


def test_the_number_of_queries_does_not_grow_with_the_records(desk, dispatcher):
    first = fire("Fire 0", by=dispatcher, acres=400, discovered_at=NOON)
    for more in (2, 12):  # from two open 209s, they are to be ranked
        for number in range(more):
            change(first, by=dispatcher, acres=first.acres + 1)
            record_filing(by=dispatcher, incident_id=fire(f"Fire {number}", acres=150, discovered_at=NOON).pk)
            add_mark(by=dispatcher, incident_id=fire(acres=150).pk, kind="significant")
        every_minute()
        assert {address: queries_of(desk, address.format(first.pk)) for address in QUERIES} == QUERIES


def test_nor_does_it_grow_with_complexes_merges_and_duplicates(desk):
    parent = fire("Parent", acres=10)
    made, counted = grouped(parent, fire("Second")), []
    for more in (2, 4):
        for _ in range(more):
            member, child = fire(acres=1, latitude=41, longitude=-114), fire(acres=2)
            fire(latitude=41, longitude=-114, center="NV-EIC", protecting_unit="NV-EKD")
            add_members(by=None, complex_id=made.pk, fires=[member.pk, child.pk])
            merged(parent, child)
            grouped(fire(), fire(), name="Other Complex")
            record_accident(by=None, incident_id=parent.pk, kind="entrapment")
            declare_border_fire(by=None, incident_id=member.pk, neighbor_gacc="RMCC")
        ids = {"complex": made.pk, "parent": parent.pk}
        counted.append({address: queries_of(desk, address.format(**ids)) for address in OF_FAMILIES})
    assert counted[0] == counted[1]
