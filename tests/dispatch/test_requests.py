"""Making requests: their numbers, what they say, and what they are charged to."""

from datetime import timedelta

import pytest

from dispatch.models import Assignment, DispatchSettings, Resource
from dispatch.rules.numbers import in_order
from dispatch.services.amending import hand_over, update_request
from dispatch.services.codes import give_code
from dispatch.services.filling import fill_request
from dispatch.services.ordering import order_resources
from incidents.services.voiding import void_incident
from tests.dispatch.helpers import coded_fire, kind, now, order, resource, status_of, trail
from tests.dispatch.steps import GACC, cancel, inbox, numbers, owed, place, refused, told, unable
from tests.helpers import change, fire, t, words

pytestmark = pytest.mark.usefixtures("office", "evening")

LAST_WEEK = t("2026-07-15 12:00-06")
FLIGHT = {
    "frequencies": "Air to ground 168.650",
    "contacts": "Juniper air attack",
    "hazards": "Power lines",
    "flight_restriction": "5 NM, to 11,000 ft",
}


@pytest.mark.failure("repeated-number")
def test_each_incident_counts_each_catalog_from_1_and_never_uses_a_number_again():
    juniper, other = coded_fire(), coded_fire("Other")
    for code in ("HEL3", "CR2", "ENG3", "DIVS", "SUPPLY", "DOZR"):
        last = order(juniper, code, description="As needed")
    cancel(last)
    unable(order(juniper))
    with refused("Neighborhood"):
        order(juniper, place_with="NV-SFC")
    order(juniper)
    order(other)
    assert numbers(juniper) == ["A-1", "C-1", "E-1", "O-1", "S-1", "E-2", "E-3", "E-4"]
    assert numbers(other) == ["E-1"]


def test_numbers_sort_as_a_dispatcher_reads_them():
    in_turn = ["C-3", "E-1", "E-1.2", "E-1.2.1", "E-1.10", "E-2", "E-10"]
    assert sorted(sorted(in_turn), key=in_order) == in_turn


def test_subordinates_take_their_parent_s_number_and_nest_unless_the_area_says_not():
    juniper = coded_fire()
    engine = order(juniper)
    boss = order(juniper, "STEN", parent_id=engine.pk)
    cancel(order(juniper, "OVH", parent_id=engine.pk))
    order(juniper, "OVH", parent_id=engine.pk, count=2)
    order(juniper, "OVH", parent_id=boss.pk)
    closed = cancel(order(juniper, "DIVS"))
    assert numbers(juniper) == ["E-1", "E-1.1", "E-1.2", "E-1.3", "E-1.4", "E-1.1.1", "O-1"]
    for incident, parent in ((juniper, closed), (coded_fire("Other"), engine)):
        with refused("Choose an open or filled request"):
            order(incident, "OVH", parent_id=parent.pk)
    DispatchSettings.objects.update(subordinates_nest=False)
    with refused("no deeper"):
        order(juniper, "OVH", parent_id=boss.pk)


def test_several_at_once_are_one_action_with_one_log_line_and_all_or_none(dispatcher):
    juniper, own, elko_s = coded_fire(), resource(), resource("E-1946", at="NV-EIC")
    lines, far = juniper.log.count(), resource("E-3901", at="NV-SFC")
    several = {"by": dispatcher, "incident_id": juniper.pk, "type": kind("ENG3"), "place_with": "GACC"}
    with refused("not a neighbor"):
        order_resources(resource_ids=[own.pk, elko_s.pk, far.pk], **several)
    for count in (0, -1, 1000):
        with refused("at once"):
            order_resources(count=count, **several)
    made = order_resources(count=4, resource_ids=[own.pk, elko_s.pk], **several).requests
    assert [(each.number, each.state, each.is_with) for each in map(now, made)] == [
        ("E-1", "filled", "UT-NUC"),
        ("E-2", "open", "NV-EIC"),
        ("E-3", "open", GACC),
        ("E-4", "open", GACC),
    ]
    assert (status_of(own), status_of(elko_s), now(made[1]).wanted) == ("committed", "available", elko_s)
    assert juniper.log.count() == lines + 1
    assert (made[2].holder.alerts.count(), told("UT-NUC")) == (1, "")


def test_supplies_have_an_nfes_number_and_a_quantity_and_no_status():
    juniper = coded_fire()
    for code, need in (
        ("SUPPLY", {}),
        ("SUPPLY", {"nfes_number": "hose"}),
        ("SUPPLY", {"nfes_number": "001239", "quantity": 0}),
        ("ENG3", {"quantity": 3}),
        ("ENG3", {"nfes_number": "001239"}),
    ):
        with refused("nfes_number|quantity"):
            order(juniper, code, **need)
    hose = order(juniper, "SUPPLY", nfes_number="1239", quantity=40, description="Hose", place_with="GACC")
    assert all(part in hose.need for part in ("40", "NFES 001239", "Hose"))
    fill_request(by=None, request_id=hose.pk, filled_with="The Boise cache")
    assert (now(hose).state, now(hose).filled_with) == ("filled", "The Boise cache")
    assert not Assignment.objects.exists()
    assert not Resource.objects.exists()
    with refused("no longer open"):
        fill_request(by=None, request_id=hose.pk, filled_with="Another cache")


def test_aircraft_requests_carry_frequencies_contacts_hazards_and_the_flight_restriction():
    juniper = coded_fire()
    bare = order_resources(by=None, incident_id=juniper.pk, type=kind("SEAT"))
    assert "frequencies, contacts and hazards" in " ".join(bare.warnings)
    first, engine, second = order(juniper, "HEL3", **FLIGHT), order(juniper), order(juniper, "SEAT")
    for request in (first, second):
        assert {name: getattr(now(request), name) for name in FLIGHT} == FLIGHT
    assert not any(getattr(now(engine), name) for name in FLIGHT)
    assert order(coded_fire("Other"), "SEAT").frequencies == ""


def test_a_suppression_order_needs_a_fire_code_or_on_a_state_fire_the_agency_s_own():
    federal, state = (
        fire(discovered_at=LAST_WEEK),
        fire("Bench", protecting_unit="UT-NWS", discovered_at=LAST_WEEK),
    )
    for incident, need in ((federal, {}), (federal, {"charge_code": "LOCAL-7"}), (state, {})):
        with refused("needs a FireCode"):
            order(incident, **need)
    assert place(order(state, charge_code="NWS-0712"), "GACC", "NICC").charged_to == "NWS-0712"
    assert order(federal, fire_code="s4x1").charged_to == now(federal).fire_code == "S4X1"
    with refused("has the FireCode S4X1"):
        order(federal, fire_code="S4X2")
    project = order(fire("Aspen RX", category="RX"), place_with="GACC")
    with refused("nothing goes to NICC"):
        place(project, "NICC")
    update_request(by=None, request_id=project.pk, charge_code="WFHF19")
    assert place(project, "NICC").is_with == "NICC"


def test_initial_attack_rolls_without_a_code_but_not_to_nicc_and_is_asked_for_one(dispatcher, evening):
    juniper = fire()
    request = order(juniper, is_initial_attack=True, place_with="GACC")
    with refused("nothing goes to NICC"):
        place(request, "NICC")
    evening.shift(timedelta(hours=2))
    assert [line.center for line in owed("fire_code")] == ["UT-NUC"]
    with refused("Give the FireCode"):
        give_code(by=dispatcher, incident_id=juniper.pk, charge_code="LOCAL-7")
    change(juniper, fire_code="S4X1")
    assert owed("fire_code") == []
    assert place(request, "NICC").charged_to == "S4X1"


def test_the_iroc_number_is_the_one_shown_and_ours_stays():
    juniper = coded_fire()
    first, second = order(juniper), order(juniper)
    hand_over(by=None, request_id=first.pk, iroc_number=" e-14 ")
    assert (str(now(first)), now(first).number) == ("E-14", "E-1")
    with refused("has that IROC number"):
        hand_over(by=None, request_id=second.pk, iroc_number="E-14")
    place(first, "NV-EIC")
    assert "E-14" in told("NV-EIC")
    assert "E-14" in juniper.log.order_by("pk").last().text
    hand_over(by=None, request_id=order(coded_fire("Other")).pk, iroc_number="E-14")


def test_a_change_is_kept_in_the_trail_and_told_and_a_placed_request_keeps_its_type():
    request = order(coded_fire(), deliver_to="The school")
    with refused("numbered for its catalog"):
        update_request(by=None, request_id=request.pk, type=kind("CR2"))
    update_request(by=None, request_id=request.pk, type=kind("ENG6"))
    place(request, "NV-EIC")
    with refused("once it is placed"):
        update_request(by=None, request_id=request.pk, type=kind("ENG3"))
    update_request(by=None, request_id=request.pk, deliver_to="The fairground")
    assert "The school → The fairground" in trail(request)[-1]
    assert "The fairground" in told("NV-EIC")
    assert inbox("NV-EIC")[0].type_id == "ENG6"


def test_nothing_is_ordered_for_a_void_record():
    juniper = coded_fire()
    void_incident(by=None, incident_id=juniper.pk, reason="Entered twice")
    with refused("void"):
        order(juniper)


def test_the_order_form_shows_engines_that_are_unmarked_or_of_another_type(desk):
    address = f"/incidents/{coded_fire().pk}/order/"
    resource("E-441", "ENG4")
    assert "E-441" in words(desk.get(address))
    assert "Available: 1 × Engine, Type 4." in words(desk.get(f"{address}?type=ENG1"))
    resource("E-661", "ENG6", is_initial_attack=True)
    page = words(desk.get(address))
    assert ("E-661" in page, "E-441" in page) == (True, False)
