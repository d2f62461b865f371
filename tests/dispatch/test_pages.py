import re

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from dispatch import urls
from dispatch.models import (
    Notice,
)
from dispatch.services.neighborhood import save_agreement, withdraw
from dispatch.services.placing import place_request
from dispatch.services.resources import add_member
from dispatch.services.travel import add_leg
from tests.dispatch.helpers import center, coded_fire, now, order, resource, send
from tests.helpers import change, nothing_changes, person, t, words

pytestmark = pytest.mark.usefixtures("evening")

QUICKLY = {"headers": {"X-Quick": "1"}}
AWKWARD = '<b>=1+1</b> "Zoë"'


@pytest.mark.failure("bare-record")
def test_every_page_opens_with_bare_records_keeps_text_as_text_and_lets_no_viewer_write(admin, pages):
    incident = coded_fire(commander=AWKWARD)
    out = send(incident, resource(AWKWARD, "CR1"), status="committed", special_needs=AWKWARD)
    asked = order(incident, "SUPPLY", description=AWKWARD, place_with="GACC")
    ids = {
        "incidents": incident.pk,
        "requests": asked.pk,
        "assignments": out.pk,
        "resources": out.resource_id,
        "notices": Notice.objects.get().pk,
        "roster": add_member(by=None, resource_id=out.resource_id, name=AWKWARD).pk,
        "travel": add_leg(
            by=None,
            assignment_id=out.pk,
            etd=t("2026-07-22 18:00-06"),
            eta=t("2026-07-22 19:00-06"),
            origin=AWKWARD,
        )[0].pk,
        "withdrawals": withdraw(
            by=person("center_manager", "UT-NUC"),
            center=center("UT-NUC"),
            ends_at=t("2026-07-24 08:00-06"),
            reason=AWKWARD,
        ).pk,
        "border-agreements": save_agreement(
            by=None,
            center=center("ID-BDC"),
            outside_center="OR-VAC",
            other_gacc="NWCC",
            document=AWKWARD,
            first_date=timezone.now().date(),
        ).pk,
    }
    patterns = [*urls.orders.urlpatterns, *urls.resources.urlpatterns]
    addresses = [
        "/"
        + re.sub("<int:pk>", str(ids.get(route.split("/")[0])), route)
        .replace("<str:file_format>", "csv")
        .replace("<slug:code>", "UT-NUC")
        for route in (str(each.pattern) for each in patterns)
    ]
    everything, viewer = pages(admin), pages(person("viewer"))
    for address in [*addresses, out.get_absolute_url(), incident.get_absolute_url(), "/", "/search/?q=1"]:
        answer = everything.get(address)
        assert answer.status_code == 200, address
        if answer["Content-Type"].startswith("text/html"):
            assert "<b>" not in answer.text, address
    typed = {
        "status": "on_scene",
        "to": "NV-EIC",
        "reason": "No",
        "name": "X",
        "text": "X",
        "spoke_to": "X",
        "type": "ENG3",
    }
    with nothing_changes():
        for address in addresses:
            assert viewer.post(address, typed).status_code in (200, 403, 422), address


def test_the_inbox_and_the_search_take_the_same_queries_however_much_there_is(desk, pages):
    incident, gacc = coded_fire(latitude=40.4, longitude=-112), pages(person("gacc_coordinator"))
    away = coded_fire("Ruby", center="NV-EIC", protecting_unit="NV-EKD")
    first, counts = order(incident), []
    asked = [
        (desk, "/orders/"),
        (gacc, "/orders/"),
        (desk, f"/incidents/{incident.pk}/order/available/?type=ENG3"),
        (desk, first.get_absolute_url()),
        (desk, "/requests/"),
        (desk, "/resources/?center=UT-NUC"),
        (desk, "/notices/"),
        (desk, "/drawdown/"),
        (desk, incident.get_absolute_url()),
        (desk, "/"),
    ]
    for round_, centers in enumerate([["NV-EIC", "UT-NUC"], ["NV-SFC", "ID-EIC", "UT-RFC", "UT-NUC"]]):
        for code in centers:
            resource(f"Free {round_}", at=code)
            out = send(incident, resource(f"Crew {round_}", "CR1", code), status="en_route")
            add_leg(by=None, assignment_id=out.pk, etd=t("2026-07-22 15:00-06"), eta=t("2026-07-22 16:00-06"))
            order(incident, place_with="GACC")
            order(away, resource_ids=[resource(f"Wanted {code} {round_}").pk])
            place_request(by=None, request_id=order(incident, place_with="GACC").pk, to="NICC")
        counts.append([])
        for client, address in asked:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            counts[-1].append(len(queries))
    assert counts[0] == counts[1]
    assert counts[0][:3] == [30, 27, 24]


def test_each_center_and_each_of_the_gaccs_desks_sees_its_own_inbox_and_outbox(desk, pages):
    incident = coded_fire()
    order(incident, "DOZR")
    order(incident, "ENG3", place_with="NV-EIC")
    order(incident, "CR2", place_with="GACC")
    for code, to in (("HEL1", "NICC"), ("DIVS", "NV-SFC")):
        place_request(by=None, request_id=order(incident, code, place_with="GACC").pk, to=to)

    def boxes(client, query=""):
        context = client.get(f"/orders/{query}").context
        return [sorted(line.request.number for line in context[box]) for box in ("inbox", "outbox")]

    gacc = pages(person("gacc_coordinator"))
    assert boxes(desk) == [["E-1"], ["A-1", "C-1", "E-2", "O-1"]]
    assert boxes(desk, "?center=NV-EIC") == [["E-2"], []]
    assert boxes(gacc) == [["C-1"], ["A-1", "O-1"]]
    assert boxes(gacc, "?catalog=A") == [[], ["A-1"]]
    assert boxes(gacc, "?center=all") == [["C-1", "E-1", "E-2", "O-1"], ["A-1"]]
    assert "2 requests" in words(desk.get("/requests/?catalog=E"))


def test_a_button_in_a_list_says_what_it_did_or_why_not(desk):
    request, far = order(coded_fire()), resource(at="NV-SFC")
    address = f"/requests/{request.pk}/place/"
    refused = desk.post(address, {"wanted": far.pk}, **QUICKLY)
    assert (refused.status_code, 'name="offer" value="UT-GBC"' in refused.text) == (422, True)
    assert "E-1: Placed with UT-GBC." in words(desk.post(address, {"offer": "UT-GBC"}, **QUICKLY))
    assert desk.post(address, {"offer": "NICC"}, **QUICKLY).status_code == 403


def test_an_incident_handed_to_another_center_takes_its_orders_along(office):
    incident = coded_fire()
    waiting, out = order(incident), send(incident, resource())
    change(incident, center="UT-RFC")
    assert (now(waiting).ordering_center.code, now(waiting).holder.code) == ("UT-RFC", "UT-RFC")
    assert now(out.request).ordering_center.code == "UT-RFC"


def test_the_gacc_is_not_alerted_to_what_neighbors_order_from_each_other(dispatcher, pages):
    incident = coded_fire()
    order(incident, "DOZR", by=dispatcher, place_with="NV-EIC")
    order(incident, "CR2", by=dispatcher, place_with="GACC")
    gacc, elko = (
        words(pages(each).get("/alerts/"))
        for each in (person("gacc_coordinator"), person("dispatcher", "NV-EIC"))
    )
    assert ("Dozer" in gacc, "Crew, Type 2" in gacc) == (False, True)
    assert ("Dozer" in elko, "Crew, Type 2" in elko) == (True, False)
