"""What orders give a 209, and what a 209 gives orders."""

import json
from decimal import Decimal

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from dispatch.models import ResourceType
from dispatch.rules.ics209_types import RESOURCE_TYPES
from dispatch.rules.type_names import TypeNames, read_needs
from dispatch.selectors.resources import type_names
from dispatch.services.filling import fill_request
from dispatch.services.releasing import cancel_request, release_resources
from incidents.services.complexes import withdraw_member
from office.models import Unit
from reporting.ics209.rules.resource_rows import following_orders
from reporting.ics209.views.layout import _box
from tests.dispatch.helpers import coded_fire, order, resource, send
from tests.helpers import due, grouped, merged, person, t, words
from tests.reporting.helpers import approve, draft, large_fire, warnings

pytestmark = pytest.mark.usefixtures("evening")


def engine(name, agency="BLM", heads=4):
    return resource(name, agency=agency, head_count=heads)


def rows(values):
    return sorted((row["agency"], row["type"], row["count"], row["personnel"]) for row in values["resources"])


def blocks(incident):
    """Blocks 48 and 49, 50 and 51 of its next report."""
    values = draft(incident).values
    return rows(values), values["additional_personnel"] or 0, values["personnel"] or 0


def test_assigned_resources_fill_the_report_by_agency_and_type(office):
    juniper = large_fire(fire_code="P001")
    for each in (
        engine("E-1"),
        engine("E-2", heads=5),
        resource("E-3", home_unit=Unit.objects.get(code="UT-UWF"), head_count=3),
        resource("Crew 1", "CR2", provider="contract"),
        resource("Division A", "DIVS", agency="BLM"),
        resource("Team 3", "IMT3", agency="BLM", head_count=12),
    ):
        send(juniper, each)
    order(juniper)
    send(coded_fire("Sage"), engine("E-4"))

    expected = [
        ("BLM", "ENG3", 2, 9),
        ("BLM", "OVH", 13, 13),
        ("Private", "CR2", 1, 20),
        ("USFS", "ENG3", 1, 3),
    ]
    assert blocks(juniper) == (expected, 0, 45)
    approved = approve(juniper).values
    assert (rows(approved), "3 × Engine, Type 3" in approved["total_resources"]) == (expected, True)
    assert set(ResourceType.objects.values_list("ics209_type", flat=True)) <= {"", *RESOURCE_TYPES}


def test_each_report_follows_resources_as_they_come_and_go_beside_typed_rows(office, evening):
    juniper = large_fire(fire_code="P001")
    first = send(juniper, engine("E-1"))
    county = {"agency": "County", "type": "DOZR", "count": 1, "personnel": 2}
    report = approve(
        juniper, resources=[*draft(juniper).values["resources"], county], additional_personnel=10
    )
    typed = ("County", "DOZR", 1, 2)

    evening.move_to(t("2026-07-23 17:00-06"))
    second = send(juniper, engine("E-2", heads=5))
    assert blocks(juniper) == ([("BLM", "ENG3", 2, 9), typed], 10, 21)
    approve(juniper)

    evening.move_to(t("2026-07-24 17:00-06"))
    release_resources(by=None, assignment_ids=[first.pk])
    assert blocks(juniper) == ([("BLM", "ENG3", 1, 5), typed], 10, 17)
    release_resources(by=None, assignment_ids=[second.pk])
    assert blocks(juniper) == ([typed], 10, 12)
    report.refresh_from_db()
    assert (rows(report.values), report.values["personnel"]) == ([("BLM", "ENG3", 1, 4), typed], 16)


def test_a_typed_row_keeps_what_it_lists_beyond_the_first_orders(office, evening):
    juniper = large_fire(fire_code="P001")
    approve(juniper, resources=[{"agency": "BLM", "type": "ENG3", "count": 8, "personnel": 32}], personnel=32)

    evening.move_to(t("2026-07-23 17:00-06"))
    first = send(juniper, engine("E-1"))
    assert blocks(juniper) == ([("BLM", "ENG3", 8, 32)], 0, 32)
    approve(juniper)

    evening.move_to(t("2026-07-24 17:00-06"))
    send(juniper, engine("E-2", heads=5))
    assert blocks(juniper) == ([("BLM", "ENG3", 9, 37)], 0, 37)
    release_resources(by=None, assignment_ids=[first.pk])
    assert blocks(juniper) == ([("BLM", "ENG3", 8, 33)], 0, 33)


def test_a_table_that_was_typed_in_goes_on_following_fills_and_releases(office, evening):
    juniper, county = large_fire(fire_code="P001"), ("County", "DOZR", 1, 2)
    leaving = send(juniper, engine("E-1"))
    send(juniper, engine("E-2", "NPS"))
    row = dict(zip(("agency", "type", "count", "personnel"), county, strict=True))
    before = warnings(draft(juniper, resources=[*draft(juniper).values["resources"], row]))

    release_resources(by=None, assignment_ids=[leaving.pk])
    send(juniper, engine("E-3", "NPS", heads=5))
    send(juniper, engine("E-4", "FWS", heads=3))

    expected = ([county, ("FWS", "ENG3", 1, 3), ("NPS", "ENG3", 2, 9)], 0, 14)
    assert (blocks(juniper), warnings(draft(juniper))) == (expected, before)
    draft(juniper, objectives="Hold the road.")
    assert blocks(juniper) == expected
    approve(juniper)
    evening.move_to(t("2026-07-23 17:00-06"))
    assert blocks(juniper) == expected


def test_a_row_changed_both_by_hand_and_by_orders_warns(office):
    juniper = large_fire(fire_code="P001")
    send(juniper, engine("E-1"))
    draft(juniper, resources=[{"agency": "BLM", "type": "ENG3", "count": 1, "personnel": 3}])
    assert "resources_moved" not in warnings(draft(juniper))
    send(juniper, engine("E-2", heads=5))
    assert blocks(juniper)[0] == [("BLM", "ENG3", 2, 8)]
    assert "BLM Engine, Type 3" in " ".join(each.text for each in draft(juniper).warnings)

    [both], county = draft(juniper).values["resources"], {"agency": "County", "type": "DOZR", "count": 1}
    assert "resources_moved" in warnings(draft(juniper, resources=[both, county]))
    assert "resources_moved" not in warnings(draft(juniper, resources=[both | {"personnel": 7}, county]))


def test_a_resource_released_while_a_row_is_half_typed_leaves_the_table(desk):
    juniper = large_fire(fire_code="P001")
    leaving = send(juniper, engine("E-1"))

    def type_in_the_page(**last_row):
        shown = draft(juniper)
        box = _box(shown, shown.items["resources"])
        sent = {
            "page": "one",
            "follows": shown.follows,
            "seen": {},
            "over": {"resources": json.loads(box.over)},
        }
        sent["entries"] = {"resources": [box.text[0], last_row]}
        assert (
            desk.post(reverse("ics209-typing", args=[juniper.pk]), sent, "application/json").status_code
            == 200
        )

    type_in_the_page(agency="County")
    release_resources(by=None, assignment_ids=[leaving.pk])
    type_in_the_page(agency="County", type="DOZR", count="1", personnel="2")
    assert blocks(juniper) == ([("County", "DOZR", 1, 2)], 0, 2)


TABLES = st.dictionaries(
    st.sampled_from(["BLM", "NPS", "County"]), st.tuples(st.integers(1, 9), st.integers(1, 40))
)


@given(TABLES, TABLES, TABLES)
def test_what_was_typed_beyond_the_orders_stays_whatever_they_do(was, now, extra):
    def table(*parts):
        agencies = sorted({agency for part in parts for agency in part})
        sums = {
            each: [sum(part[each][n] for part in parts if each in part) for n in (0, 1)] for each in agencies
        }
        return [
            {"agency": each, "type": "ENG3", "count": n, "personnel": heads}
            for each, (n, heads) in sums.items()
        ]

    followed = following_orders(table(was, extra), over=table(was), now=table(now))
    assert rows({"resources": followed}) == rows({"resources": table(now, extra)})


def test_a_resource_that_was_reported_and_then_turned_back_leaves_the_next_report(office, evening):
    juniper = large_fire(fire_code="P001")
    out = send(juniper, engine("E-1"), status="en_route")
    assert approve(juniper).values["personnel"] == 4

    evening.move_to(t("2026-07-23 17:00-06"))
    cancel_request(by=None, request_id=out.request_id)
    assert blocks(juniper) == ([], 0, 0)


def test_a_complex_counts_its_fires_resources_for_as_long_as_they_are_in_it(office, evening):
    fires = [
        large_fire(name, fire_code=f"P00{n}", cost=Decimal(100))
        for n, name in enumerate(["Juniper", "Sage", "Pine"])
    ]
    send(fires[0], engine("E-1"))
    send(fires[1], engine("E-2", "NPS"))
    geyser = grouped(*fires)
    send(geyser, engine("E-3"), charge_code="P000")
    assert blocks(geyser) == ([("BLM", "ENG3", 2, 8), ("NPS", "ENG3", 1, 4)], 0, 12)
    approve(geyser, commander="Division 2", ownership="usfs", place="E of Provo")

    evening.move_to(t("2026-07-23 17:00-06"))
    withdraw_member(by=None, fire_id=fires[1].pk, reason="Its own team")
    assert blocks(fires[1])[0] == [("NPS", "ENG3", 1, 4)]
    assert blocks(geyser) == ([("BLM", "ENG3", 2, 8)], 0, 8)


def test_after_a_merge_each_resource_counts_once_and_on_the_parent(office, evening):
    parent, child = large_fire(fire_code="P001"), large_fire("Sage", fire_code="P002")
    for each, name in ((parent, "E-1"), (child, "E-2")):
        send(each, engine(name))
        approve(each)

    evening.move_to(t("2026-07-23 17:00-06"))
    merged(parent, child)

    assert blocks(parent) == ([("BLM", "ENG3", 2, 8)], 0, 8)
    assert blocks(child) == ([], 0, 0)


def test_a_cimt_or_nimo_makes_a_209_owed_once_it_is_assigned(office):
    for code, is_owed in (("IMT3", False), ("CIMT", True), ("NIMO", True)):
        small = coded_fire(f"Small {code}", acres=5, fuel_group="grass")
        request = order(small, code)
        assert small.pk not in [each.incident_id for each in due("2026-07-22 17:10-06")]
        fill_request(by=None, request_id=request.pk, resource_id=resource(f"Team {code}", code).pk)
        lines = [each for each in due("2026-07-22 17:10-06") if each.incident_id == small.pk]
        assert [(each.due_at, code in " ".join(each.reasons)) for each in lines] == [
            (t("2026-07-22 18:00-06"), True)
        ] * is_owed


def test_in_the_northwest_a_requested_team_makes_a_209_owed(northwest):
    small = coded_fire(center="OR-50C", protecting_unit="OR-520S", acres=5, fuel_group="grass")
    order(small, "IMT3")
    assert due("2026-07-22 17:10-06") == []
    order(small, "CIMT")
    assert [each.due_at for each in due("2026-07-22 17:10-06")] == [t("2026-07-22 21:00-07")]


def test_an_open_order_silences_the_warning_of_a_critical_need(office):
    juniper = large_fire(fire_code="P001")
    order(coded_fire("Sage"), "CR1")
    assert "need_without_order" in warnings(draft(juniper, needs_24h="2 Type 1 crews"))
    request = order(juniper, "CR1")
    assert "need_without_order" not in warnings(draft(juniper))
    cancel_request(by=None, request_id=request.pk)
    assert "need_without_order" in warnings(draft(juniper))


@pytest.mark.failure("sent-again")
def test_a_critical_need_becomes_requests_in_one_post_and_only_once(desk, dispatcher, api, evening):
    juniper, script = large_fire(fire_code="P001"), api(dispatcher)
    needs = {"needs_12h": "2 Type 1 crews", "needs_24h": "three T6 engines; more aircraft"}
    report = approve(juniper, **needs)
    page, route = reverse("ics209-need", args=[report.pk]), f"/api/v1/ics209/{report.pk}/needs/"
    assert page in desk.get(juniper.get_absolute_url()).text
    assert api(person("dispatcher", "NV-EIC")).post(route, {"need": "2 Type 1 crews"}).status_code == 403

    for _ in range(2):
        desk.post(page, {"need": "2 Type 1 crews"})
    asked = ["three T6 engines", "three T6 engines", "2 Type 1 crews", "more aircraft", "9 dozers"]
    assert [script.post(route, {"need": need}).status_code for need in asked] == [201, 400, 400, 400, 400]
    evening.move_to(t("2026-07-23 17:00-06"))
    again = approve(juniper, needs_12h="Three T6 engines", needs_24h="")
    assert "ordered already" in words(
        script.post(f"/api/v1/ics209/{again.pk}/needs/", {"need": "Three T6 engines"})
    )

    assert list(juniper.requests.order_by("pk").values_list("number", "type", "needed_at")) == [
        *((f"C-{n}", "CR1", t("2026-07-23 05:10-06")) for n in (1, 2)),
        *((f"E-{n}", "ENG6", t("2026-07-23 17:10-06")) for n in (1, 2, 3)),
    ]


def test_a_critical_need_on_a_fire_with_no_firecode_says_so(desk):
    report = approve(large_fire(), needs_12h="2 Type 1 crews")
    answer = desk.post(reverse("ics209-need", args=[report.pk]), {"need": "2 Type 1 crews"})
    assert "needs a FireCode" in words(answer)
    assert not report.incident.requests.exists()


def test_needs_are_read_as_teams_write_them_and_a_doubtful_one_is_never_ordered_in_one_click(office):
    names = type_names()

    def read(text):
        return [(need.count, need.type_code) for need in read_needs(text, names) if need.type_code]

    plain = {
        "2 Type 1 crews, five T3 engines and 1 dozer.": [(2, "CR1"), (5, "ENG3"), (1, "DOZR")],
        "(4) T2IA crews; (2) DIVS\n- 1 SOFR": [(4, "CR2IA"), (2, "DIVS"), (1, "SOFR")],
        "Need 2 IHCs to hold the ridge above Provo": [(2, "CR1")],
        "Type 1 helicopter x2": [(2, "HEL1")],
        "Crew, Type 1 (3)": [(3, "CR1")],
        "2-Type 6 Engines & 3 water tenders": [(2, "ENG6"), (3, "WTDS")],
        "2 SEATs, 1 VLAT, Air Attack": [(2, "SEAT"), (1, "VLAT"), (1, "FWAT")],
        "None": [],
        "No Type 1 crews needed. N/A": [],
    }
    assert {text: read(text) for text in plain} == plain

    # Each is read rightly, or else left to the dispatcher.
    doubtful = {
        "One 20-person Type 2 crew": [(1, "CR2")],
        "20-person Type 2 crew": [(1, "CR2")],
        "20 person hotshot crew": [(1, "CR1")],
        "Engines: 2": [],
        "Crews - 2": [],
        "2 crews for 1 week": [],
        "Dozers: 3": [(3, "DOZR")],
        "Type 1 crews - 4": [(4, "CR1")],
        "Requesting 10 Type 6 engines": [(10, "ENG6")],
        "An additional 3 Type 3 engines": [(3, "ENG3")],
        "1 strike team of Type 3 engines": [(5, "ENG3")],
        "24 hour ambulance coverage": [(1, "AMBL")],
        "2 Type 1 or Type 2 helicopters": [],
        "2 hotshot crews or 4 dozers": [],
    }
    assert {text: read(text) for text, meant in doubtful.items() if read(text) not in (meant, [])} == {}


@given(
    st.integers(1, 50),
    st.integers(1, 7),
    st.sampled_from(["{} Type {} engines", "({}) T{} Engines", "{}x ENG{}"]),
)
def test_a_count_is_never_taken_for_a_type(count, number, form):
    names = TypeNames({f"ENG{n}": [f"Engine, Type {n}"] for n in range(1, 8)})
    [need] = read_needs(form.format(count, number), names)
    assert (need.count, need.type_code) == (count, f"ENG{number}")


@given(st.lists(st.sampled_from(["2", "0", "٣", "ſix", "x", "(", ")", " ", ",", ";", "type", "engine", "-"])))
def test_any_words_can_be_read_for_needs(parts):
    needs = read_needs("".join(parts), TypeNames({"ENG2": ["Engine, Type 2"]}))
    assert all(need.count > 0 and need.text for need in needs)
