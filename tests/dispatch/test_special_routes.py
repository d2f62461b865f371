"""Orders that the standard treats apart: special routes, smokejumpers, compacts and name requests."""

from contextlib import suppress

import pytest
from django.core.exceptions import ValidationError

from dispatch.models import Resource, SpecialRoute
from dispatch.services.filling import Visitor, fill_request
from office.models import Center
from office.signals import center_recoded
from tests.dispatch.helpers import coded_fire, now, order, resource, send, trail
from tests.dispatch.steps import (
    GACC,
    fill,
    give_back,
    inbox,
    outbox,
    owed,
    place,
    refused,
    send_on,
    told,
    unable,
)
from tests.helpers import fire

pytestmark = pytest.mark.usefixtures("office", "evening")


def route(name):
    return SpecialRoute.objects.get(name=name)


@pytest.mark.parametrize(
    ("state", "at", "unit", "through", "gacc_is_told"),
    [
        ("Idaho", "ID-EIC", "ID-CTF", "ID-BDC", True),
        ("Utah", "UT-CDC", "UT-DIF", "UT-NUC", True),
        ("Nevada", "NV-EIC", "NV-EKD", "NV-SFC", True),
        ("Wyoming", "WY-TDC", "WY-BTF", "Wyoming State Forestry", False),
        ("Arizona", "UT-CDC", "AZ-ASD", "AZ-ADC", False),
    ],
)
def test_each_state_s_guard_is_ordered_through_its_one_place(state, at, unit, through, gacc_is_told):
    incident, guard = coded_fire(center=at, protecting_unit=unit), route(f"{state} National Guard")
    with refused("Special route"):
        order(
            incident,
            "HEL2",
            route=route("Nevada National Guard" if state == "Utah" else "Utah National Guard"),
        )
    request = order(incident, "HEL2", route=guard)
    assert ("A-1" in told(GACC)) == gacc_is_told
    for wrong in ("GACC", "ID-SCC"):
        with refused("Special route") as refusal:
            place(request, wrong)
        assert refusal.value.offer == through
    own = resource("Own ship", "HEL2", at=at)
    with refused("Special route"):
        fill(request, own)
    assert place(request, through).is_with == through
    assert outbox(at) == [request]
    copies = [line.title for line in owed("notice") if "Southwest" in line.title]
    assert len(copies) == (state == "Arizona")
    ship = Visitor("Guard 21", other_gacc="SWCC" if state == "Arizona" else "")
    assert fill(request, ship).resource.name == "Guard 21"


def test_the_center_that_is_the_way_to_the_guard_orders_for_its_own_fire():
    request = order(coded_fire(), "HEL2", route=route("Utah National Guard"), place_with="UT-NUC")
    assert fill(request, Visitor("Guard 21")).status == "committed"
    assert "A-1" in told(GACC)


def test_northern_idaho_s_state_resources_go_to_the_northern_rockies_marked_and_with_a_call():
    idl = route("Northern Idaho IDL")
    utah_s, idaho_s = coded_fire(), coded_fire("Payette", center="ID-PAC", protecting_unit="ID-PAF")
    with refused("Special route"):
        order(utah_s, route=idl)
    with refused("no written agreement"):
        order(idaho_s, place_with="MT-NRC")
    request = now(order(idaho_s, route=idl, special_needs="Four-wheel drive.", place_with="MT-NRC"))
    assert request.is_with == "MT-NRC"
    assert "IDL" in request.special_needs
    assert "Four-wheel drive." in request.special_needs
    [call] = owed("notice")
    assert (call.center, "Call the Northern Rockies" in call.title) == ("ID-PAC", True)
    # Its area decides whose permission a reassignment takes, so it is either known or asked for.
    with suppress(ValidationError):
        fill(request, Visitor("IDL 41"))
    assert not Resource.objects.exclude(other_gacc="NRCC").exists()


def test_the_gacc_hears_of_a_smokejumper_order_between_neighbors_and_not_of_an_engine_s():
    incident = coded_fire(center="ID-BDC", protecting_unit="ID-BOF")
    order(incident, place_with="ID-JFC")
    assert told(GACC) == ""
    order(incident, "SMKJ", place_with="ID-JFC")
    assert "Smokejumpers" in told(GACC)


def test_a_compact_resource_stays_under_its_compact_s_control():
    assignment, other = send(coded_fire(), resource(provider="compact")), coded_fire("Other")
    with refused("its compact"):
        send_on(assignment, other)
    send_on(assignment, other, permissions={"compact": "The state forester"})
    assert "The state forester" in trail(assignment.request)[-1]
    request, second = order(coded_fire("Away", other_gacc="SWCC")), resource("E-2", provider="compact")
    assert "compact control" in " ".join(
        fill_request(by=None, request_id=request.pk, resource_id=second.pk).warnings
    )


def test_a_name_request_on_severity_or_project_funds_goes_straight_through():
    named = resource("Division Seven", "DIVS", at="NV-SFC")
    resource("Division Eight", "DIVS", at="NV-SFC")
    for incident in (fire("Wasatch Severity", category="PP"), fire("Aspen RX", category="RX")):
        request = order(incident, "DIVS", named="division seven", charge_code="S70001", place_with="GACC")
        assert (now(request).is_with, now(request).wanted) == ("NV-SFC", named)
        unlisted = order(incident, "DIVS", named="Somebody Afar", charge_code="S70001", place_with="GACC")
        with refused("without delay"):
            give_back(unlisted, "Needed here")
        with refused("without delay"):
            unable(unlisted, reason="Needed here")
        assert place(unlisted, "NICC").is_with == "NICC"
    with refused("Say why"):
        unable(request)
    assert unable(request, reason="On leave").is_with == GACC
    assert give_back(request, "They cannot go").is_with == "UT-NUC"


def test_a_name_request_on_a_wildfire_is_filled_by_that_name_or_returned_with_the_reason():
    named, other = (resource(name, "DIVS", at="NV-SFC") for name in ("Division Seven", "Division Eight"))
    juniper = coded_fire()
    with refused("one resource"):
        order(juniper, "DIVS", named="Division Seven", count=2)
    request = order(juniper, "DIVS", named="Division Seven", place_with="GACC")
    assert inbox(GACC) == [request]
    with refused("Name requests"):
        fill(request, other)
    with refused("Say why"):
        give_back(request, " ")
    assert "Outstanding needs in the area" in give_back(request, "Outstanding needs in the area").came_back
    assert "Outstanding needs in the area" in told("UT-NUC")
    assert fill(place(request, "GACC"), named).resource == named


def test_a_route_follows_its_center_s_corrected_unit_id():
    center_recoded.send(Center, former="UT-NUC", code="UT-NUX", by=None)
    assert SpecialRoute.objects.get(name__startswith="Utah").through == "UT-NUX"
