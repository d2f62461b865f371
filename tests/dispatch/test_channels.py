"""Who may order from whom, against the neighborhood table of the Great Basin's chapter 10."""

from dataclasses import replace
from datetime import timedelta
from itertools import permutations

import pytest
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from dispatch.models import ResourceType
from dispatch.rules.channels import Neighborhood, Order, Way, channel, open_channels, passed_over_by_gacc
from dispatch.selectors.available import find_available
from dispatch.selectors.neighborhood import neighborhood
from dispatch.services.neighborhood import decide_withdrawal, withdraw
from dispatch.services.ordering import order_resources
from dispatch.services.placing import place_request
from tests.dispatch.helpers import center, coded_fire, kind, now, order, resource
from tests.dispatch.steps import GACC, inbox, place, refused, unable
from tests.helpers import person

MAY_ORDER_FROM = {
    "ID-BDC": "ID-PAC ID-CIC ID-SCC NV-EIC NV-CNC ID-JFC",
    "UT-CDC": "UT-RFC NV-LIC NV-ECC UT-MFC",
    "ID-CIC": "ID-PAC ID-SCC ID-EIC ID-BDC",
    "NV-CNC": "NV-SFC NV-EIC NV-ECC NV-LIC ID-BDC",
    "ID-EIC": "WY-TDC ID-CIC ID-SCC UT-NUC",
    "NV-EIC": "NV-CNC NV-ECC UT-NUC ID-BDC ID-SCC",
    "NV-ECC": "NV-EIC NV-LIC UT-RFC UT-NUC UT-CDC NV-CNC",
    "ID-JFC": "ID-BDC",
    "NV-LIC": "NV-ECC UT-CDC NV-CNC",
    "UT-MFC": "UT-UBC UT-RFC UT-NUC UT-CDC",
    "UT-NUC": "NV-EIC ID-SCC NV-ECC ID-EIC UT-RFC UT-UBC UT-MFC",
    "ID-PAC": "ID-BDC ID-CIC",
    "UT-RFC": "NV-ECC UT-NUC UT-MFC UT-CDC",
    "NV-SFC": "NV-CNC",
    "ID-SCC": "NV-EIC ID-BDC ID-CIC ID-EIC UT-NUC",
    "WY-TDC": "ID-EIC",
    "UT-UBC": "UT-NUC UT-MFC",
}
PAIRS = list(permutations(MAY_ORDER_FROM, 2))
NEIGHBORS = {(one, other) for one, others in MAY_ORDER_FROM.items() for other in others.split()}
HOUR = timedelta(hours=1)


def allowed_pairs(at=None, **facts):
    """Every other pair must be refused by name, with the GACC offered, and the GACC must take it."""
    area, allowed = neighborhood(at or timezone.now()), set()
    for one, other in PAIRS:
        asked = Order(one, one, **facts)
        found = channel(area, asked, other)
        if found.is_allowed:
            assert (found.way, found.warning) == (Way.NEIGHBOR, ""), (one, other)
            allowed.add((one, other))
        else:
            assert found.refusal.startswith("Neighborhood agreement: "), (one, other)
            assert found.offer == GACC
            assert channel(area, asked, GACC).is_allowed
            assert channel(area, replace(asked, holder=GACC), other).is_allowed
    return allowed


@pytest.mark.failure("table-edge")
def test_of_272_pairs_of_centers_the_64_neighbors_order_directly(office):
    assert (len(PAIRS), len(NEIGHBORS)) == (272, 64)
    assert set(neighborhood(timezone.now()).neighbors) == set(MAY_ORDER_FROM)
    assert allowed_pairs() == allowed_pairs(is_tactical=False) == NEIGHBORS


@pytest.mark.parametrize(
    "one",
    MAY_ORDER_FROM,
)
def test_a_real_request_reaches_its_center_s_neighbors_and_no_other(office, one):
    request, neighbors = order(coded_fire(center=one)), MAY_ORDER_FROM[one].split()
    for other in neighbors:
        assert place(request, other).holder.code == other
        unable(request)
    for other in MAY_ORDER_FROM.keys() - {one, *neighbors}:
        with refused(f"Neighborhood agreement: {other} is not a neighbor of {one}") as refusal:
            place(request, other)
        assert refusal.value.offer == GACC


def test_a_center_s_withdrawal_holds_both_ways_from_its_approval_to_its_end(office, evening):
    manager, coordinator = person("center_manager", *MAY_ORDER_FROM), person("gacc_coordinator")
    for code in MAY_ORDER_FROM:
        ends_at = timezone.now() + HOUR
        asked = withdraw(by=manager, center=center(code), ends_at=ends_at)
        assert allowed_pairs() == NEIGHBORS, f"{code} only waits for approval"
        decide_withdrawal(by=coordinator, withdrawal_id=asked.pk, is_approved=True)
        the_rest = {pair for pair in NEIGHBORS if code not in pair}
        assert allowed_pairs() == allowed_pairs(ends_at - timedelta(seconds=1), is_tactical=False) == the_rest
        evening.move_to(ends_at)
        assert allowed_pairs() == NEIGHBORS, f"{code} is back"


def test_the_gacc_s_withdrawal_stops_tactical_orders_and_lets_overhead_and_supplies_pass(office, evening):
    withdraw(by=None, ground="large_fires", group_approval="The chair", ends_at=timezone.now() + HOUR)
    assert allowed_pairs() == set()
    assert allowed_pairs(is_tactical=False) == NEIGHBORS
    assert not ResourceType.objects.filter(catalog__in="OS", is_tactical=True).exists()
    juniper = coded_fire()
    for code in ("ENG3", "DOZR", "CR2", "HEL3"):
        with refused("withdrawn it for tactical resources") as refusal:
            order(juniper, code, place_with="NV-EIC")
        assert refusal.value.offer == GACC
    passing = [
        order(juniper, "DIVS", place_with="NV-EIC"),
        order(juniper, "SUPPLY", nfes_number="0606", place_with="NV-EIC"),
    ]
    assert inbox("NV-EIC") == passing
    evening.shift(HOUR)
    assert allowed_pairs() == NEIGHBORS


def test_only_the_gacc_goes_to_nicc_and_a_center_that_was_asked_passes_nothing_on(office):
    request = order(coded_fire())
    with refused("only the GACC") as refusal:
        place(request, "NICC")
    assert refusal.value.offer == GACC
    place(request, "NV-EIC")
    for onward in ("NV-CNC", "NV-ECC", "GACC", "NICC"):
        with refused("not pass it on"):
            place(request, onward)


def test_an_area_with_no_table_only_warns(northwest):
    area = neighborhood(timezone.now())
    assert len(area.neighbors) > 10
    for one, other in permutations(area.neighbors, 2):
        found = channel(area, Order(one, one), other)
        assert found.is_allowed
        assert "no neighbor table" in found.warning
    request = order(coded_fire(center="OR-BIC", protecting_unit="OR-BUD"))
    [warning] = place_request(by=None, request_id=request.pk, to="OR-71C").warnings
    assert "no neighbor table" in warning
    assert inbox("OR-71C") == [request]


@pytest.fixture
def near_ogden(office):
    """Engines from nearest to farthest, listed in another order, and some that cannot go."""
    resource("Reno", at="NV-SFC", latitude=39.5, longitude=-119.8)
    resource("Elko", at="NV-EIC", latitude=40.8, longitude=-115.8)
    resource("Provo", latitude=40.2, longitude=-111.7)
    resource("Boise", at="ID-BDC", latitude=43.6, longitude=-116.2)
    resource("Malad", at="ID-EIC", latitude=42.2, longitude=-112.2)
    resource("Broken", latitude=41.7, longitude=-112.0, status="unavailable")
    resource("Small", "ENG6", latitude=41.7, longitude=-112.0)
    return coded_fire(latitude=41.7, longitude=-112.0)


def listed(request, **options):
    return [each.resource.name for each in find_available(now(request), timezone.now(), **options).candidates]


def test_available_resources_come_nearest_first_each_with_its_channel(near_ogden):
    found = find_available(order(near_ogden), timezone.now()).candidates
    assert [(each.resource.name, each.channel.way, each.channel.offer) for each in found] == [
        ("Malad", Way.NEIGHBOR, ""),
        ("Provo", Way.OWN, ""),
        ("Elko", Way.NEIGHBOR, ""),
        ("Boise", Way.REFUSED, GACC),
        ("Reno", Way.REFUSED, GACC),
    ]
    assert found[0].miles == pytest.approx(36, abs=1)  # half a degree north, a fifth west
    with refused("Neighborhood agreement"):
        order_resources(
            by=None, incident_id=near_ogden.pk, type=kind("ENG3"), resource_ids=[found[3].resource.pk]
        )


def test_the_gacc_s_list_leaves_out_the_neighbors_unless_it_is_asked_or_they_are_withdrawn(near_ogden):
    request = order(near_ogden, place_with="GACC")
    assert listed(request) == ["Boise", "Reno"]
    assert {"Malad", "Elko"} <= set(listed(request, neighbors_too=True))
    assert listed(order(near_ogden, place_with="GACC", asks_neighbors=True)) == [
        "Malad",
        "Elko",
        "Boise",
        "Reno",
    ]
    withdraw(by=None, center=center("NV-EIC"), ends_at=timezone.now() + HOUR)
    assert listed(request) == ["Elko", "Boise", "Reno"]
    withdraw(by=None, ground="large_fires", group_approval="The chair")
    assert listed(request) == ["Malad", "Elko", "Boise", "Reno"]
    assert listed(place(request, "ID-BDC")) == ["Boise"]


CODES = [f"ZZ-AA{letter}" for letter in "ABCDE"]
OUTSIDE = ["YY-OUT", "YY-FAR", "RMCC", "NICC"]
centers, parties = st.sampled_from(CODES), st.sampled_from([*CODES, GACC, *OUTSIDE])


@st.composite
def areas(draw):
    links = draw(st.sets(st.frozensets(centers, min_size=2, max_size=2)))
    return Neighborhood(
        GACC,
        {
            one: frozenset(other for other in CODES if {one, other} in map(set, links) and other != one)
            for one in CODES
        },
        withdrawn=draw(st.frozensets(centers, max_size=2)),
        is_tactical_withdrawn=draw(st.booleans()),
        agreements=dict.fromkeys(draw(st.sets(centers)), frozenset({"YY-OUT"})),
    )


@st.composite
def orders(draw):
    ordering = draw(centers)
    flags = ("is_tactical", "is_another_areas", "has_code", "was_returned_by_nicc", "asks_neighbors")
    return Order(
        ordering,
        draw(st.sampled_from([ordering, GACC]) | centers),
        border_partners=draw(st.frozensets(st.sampled_from([CODES[0], "RMCC"]))),
        **{flag: draw(st.booleans()) for flag in flags},
    )


@given(areas(), centers, centers, st.booleans())
def test_what_one_center_may_order_from_another_the_other_may_order_from_it(area, one, other, is_tactical):
    there, back = (channel(area, Order(a, a, is_tactical), b) for a, b in ((one, other), (other, one)))
    assert there.way == back.way


@given(areas(), orders(), parties)
def test_a_refusal_names_its_rule_and_a_center_is_offered_only_what_is_allowed(area, asked, to):
    found = channel(area, asked, to)
    rules = (
        "Neighborhood agreement",
        "Border agreement",
        "Ordering channels",
        "Unable to fill",
        "Cost coding",
    )
    assert found.is_allowed or found.refusal.partition(":")[0] in rules
    if not found.is_allowed and asked.holder == asked.ordering:
        assert channel(area, asked, found.offer).way is Way.GACC


@given(areas(), orders())
def test_nicc_takes_only_the_originating_gacc_s_coded_requests_and_each_once(area, asked):
    is_ours_to_place = asked.holder == GACC and not asked.is_another_areas
    may_go = is_ours_to_place and asked.has_code and not asked.was_returned_by_nicc
    assert ("NICC" in open_channels(area, asked)) == may_go


@given(areas(), orders(), parties)
def test_a_withdrawal_never_opens_a_channel_nor_closes_one_of_the_gacc_s(area, asked, to):
    whole = replace(area, withdrawn=frozenset(), is_tactical_withdrawn=False)
    if channel(area, asked, to).is_allowed:
        assert channel(whole, asked, to).is_allowed
    if GACC in (to, asked.holder):
        assert channel(area, asked, to) == channel(whole, asked, to)


@given(areas(), centers, centers, st.booleans())
def test_every_center_is_asked_either_directly_or_by_the_gacc(area, one, other, is_tactical):
    is_direct = channel(area, Order(one, one, is_tactical), other).way is Way.NEIGHBOR
    assert (other in passed_over_by_gacc(area, Order(one, GACC, is_tactical))) == is_direct
