import csv
from datetime import date
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dispatch.rules.ics209_types import RESOURCE_TYPES
from incidents.models.choices import Cause, Organization, Ownership
from incidents.rules.locations import Point
from incidents.selectors.counties import state_and_county
from office.rules.text import Unreadable
from reporting.ics209.rules import lists
from reporting.ics209.rules.blocks import ITEMS, REQUIRED_BY_DEFAULT, Shape, blocks_for, items_for
from reporting.ics209.rules.checks import Surroundings, findings
from reporting.ics209.rules.filling import filled, starting_values
from reporting.ics209.rules.grids import as_national_grid, as_utm
from reporting.ics209.rules.items import Kind, as_typed, read
from tests.helpers import t

MOUNTAIN, NOW = ZoneInfo("America/Denver"), t("2026-07-22 17:10-06")
WHOLE = {
    "incident_name": "Juniper", "incident_number": "2026-UTUWF-000001", "report": "update", "number": 2,
    "commander": "Division 2", "started_at": t("2026-07-20 14:00-06"), "acres": Decimal(500), "cause": "human",
    "full_suppression_percent": 100, "period_from": t("2026-07-21 18:00-06"), "period_to": t("2026-07-22 18:00-06"),
    "prepared_by": "Night desk", "sent_to": "The GACC", "state": "Utah", "county": "Utah", "ownership": "usfs",
    "position": "40.250000, -111.550000", "place": "Near Provo", "behavior": "active", "activity_24h": "Spreads.",
    "cost": Decimal(9000), "percent_contained": 40, "incident_type": "Wildfire",
}  # fmt: skip


def found(shape=Shape(), around=None, **changes):  # noqa: B008
    values = filled(starting_values(shape, likely={}, last={}, known=WHOLE), changes)
    usual = {
        "follows_a_report": True,
        "earlier_ends_at": WHOLE["period_from"],
        "required": REQUIRED_BY_DEFAULT,
    }
    return [
        f.warning or f"error {f.item}"
        for f in findings(values, shape, Surroundings(MOUNTAIN, **usual | (around or {})))
    ]


def test_the_form_has_all_53_blocks_in_order():
    numbers = [part for block in blocks_for(Shape()) for part in block.number.split("-")]
    assert numbers == [*map(str, range(1, 8)), "8a", "8b", *map(str, range(9, 54))]


def test_an_all_hazard_form_hides_the_fire_blocks_and_swaps_13_and_14():
    titles = {block.number: block.title for block in blocks_for(Shape(is_fire=False))}
    assert (titles["13"], titles["14"]) == ("Time submitted", "Approved by")
    assert not {"8b", "21"} & set(titles)
    assert not {"behavior", "descriptors", "fuel_model", "cause", "monitor_percent"} & set(
        items_for(Shape(is_fire=False))
    )


def test_the_forms_lists_are_the_incidents_own():
    for words, choices in (
        (lists.CAUSES, Cause),
        (lists.OWNERSHIPS, Ownership),
        (lists.ORGANIZATIONS, Organization),
    ):
        assert words == dict(choices.choices)


def test_the_pick_lists_hold_every_code_of_the_national_program(real_data):
    rows = list(csv.DictReader((real_data / "sit209-code-lists.csv").open(encoding="utf-8-sig")))

    def listed(kind):
        return [row for row in rows if row["CODE_TYPE"] == kind]

    assert {row["ABBREVIATION"]: row["CODE_NAME"] for row in listed("RESOURCE_TYPE")} == RESOURCE_TYPES
    assert {r["CODE_NAME"].lower() for r in listed("MATERIAL_INVOLVEMENT_TYPE")} == {
        m.lower() for m in lists.FUEL_MODELS.values()
    }
    assert len(lists.THREAT_MANAGEMENT) == len(listed("LIFE_SAFETY_HEALTH_THREAT_TYPE"))
    assert len(lists.STATUSES) == len(listed("CASUALTY_ILLNESS_TYPE"))


def test_a_whole_report_has_no_findings():
    assert found() == []


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"commander": ""}, ["error commander"]),
        ({"activity_24h": ""}, ["error activity_12h"]),
        ({"cost": None}, ["error cost"]),
        ({"cost": Decimal(0), "acres": Decimal(0)}, []),
        ({"full_suppression_percent": 99}, ["error full_suppression_percent"]),
        ({"monitor_percent": 1}, ["error full_suppression_percent"]),
        ({"full_suppression_percent": 60, "confine_percent": 40}, []),
        ({"period_to": t("2026-07-21 17:59-06")}, ["error period_to"]),
        ({"period_to": t("2026-07-21 18:00-06")}, []),
        ({"period_from": t("2026-07-21 17:59-06")}, ["error period_from"]),
        ({"report": "initial"}, ["error report"]),
        ({"public_evacuated": -1}, ["error public_evacuated"]),
        (
            {"shares": [{"protecting_unit": "UT-WDD", "ownership": "blm", "acres": Decimal("500.1")}]},
            ["error shares"],
        ),
        ({"shares": [{"protecting_unit": "UT-WDD", "ownership": "blm", "acres": Decimal(500)}]}, []),
        ({"projected_acres": Decimal(499)}, ["projected_acres_low"]),
        ({"projected_acres": Decimal(500), "projected_cost": Decimal(9000)}, []),
        ({"projected_cost": Decimal(8999)}, ["projected_cost_low"]),
        ({"completion_date": date(2026, 7, 21)}, ["completion_past"]),
        ({"completion_date": date(2026, 7, 22)}, []),
        ({"report": "final", "percent_contained": 99}, ["final_under_100"]),
        ({"report": "final", "percent_contained": 100}, []),
        ({"needs_48h": "Two hotshot crews"}, ["need_without_order"]),
        ({"needs_48h": "None."}, []),
    ],
)
@pytest.mark.failure("table-edge")
def test_each_check_holds_on_both_sides(changes, expected):
    assert found(**changes) == expected


def test_a_need_with_an_open_order_does_not_warn():
    assert found(around={"open_orders": [("CR1", "")]}, needs_48h="Two hotshot crews") == []


@pytest.mark.failure("repeated-number")
def test_a_report_number_that_is_used_warns():
    assert (found(around={"last": {"number": 2}}), found(around={"last": {"number": 1}})) == (
        ["number_used"],
        [],
    )


def test_a_fall_needs_a_new_remark():
    around = {"last": {"acres": Decimal(501), "cost": Decimal(9001), "remarks": "Yesterday's."}}
    assert found(around=around, remarks="Yesterday's.") == ["acres_fell", "cost_fell"]
    assert found(around=around, remarks="Remapped by infrared.") == []


def test_hidden_blocks_and_blocks_not_required_are_not_checked():
    assert (
        found(Shape(is_fire=False), significant_events="The levee broke.", full_suppression_percent=3) == []
    )
    assert found(around={"required": ["1"]}, commander="", cost=None) == []


def test_whichever_personnel_figure_is_typed_gives_the_other():
    start = starting_values(Shape(), likely={}, last={}, known=WHOLE | {"personnel": 100})
    crews = [{"agency": "BLM", "type": "CR1", "count": 2, "personnel": 40}]

    def counts(start, **typed):
        values = filled(start, typed)
        return values["additional_personnel"], values["personnel"]

    assert counts(start, resources=crews) == (60, 100)
    assert counts(start, resources=crews, additional_personnel=5) == (5, 45)
    assert counts(start, resources=crews, personnel=70) == (30, 70)
    next_day = filled(start, {"resources": crews})
    assert counts(next_day, resources=[crews[0] | {"count": 3, "personnel": 60}]) == (60, 120)
    assert next_day["total_resources"] == "2 × Crew, Type 1"


def test_a_point_gives_its_grids_state_and_county():
    # The Washington Monument, which the US National Grid standard gives as 18S UJ 23480 06470.
    monument = Point(38.889468, -77.035240)
    assert as_national_grid(monument)[:10] + as_national_grid(monument)[12:16] == "18S UJ 234 064"
    assert as_utm(monument).startswith("18S 3234")
    assert state_and_county(Point(40.8324, -115.7631)) == ("Nevada", "Elko")
    assert state_and_county(Point(44.0582, -121.3153)) == ("Oregon", "Deschutes")
    assert state_and_county(Point(30, -140)) == ("", "")
    assert as_utm(Point(89, 10)) == as_national_grid(Point(89, 10)) == ""


@pytest.mark.parametrize(
    ("name", "typed", "expected"),
    [
        ("acres", "1,200 acres", Decimal(1200)),
        ("cost", "$4,600,000.50", Decimal("4600000.50")),
        ("percent_contained", "40%", 40),
        ("completion_date", "10/31", date(2026, 10, 31)),
        ("completion_date", "1/15", date(2027, 1, 15)),
        ("period_to", "1800", t("2026-07-22 18:00-06")),
        ("behavior", "Extreme", "extreme"),
        ("position", "40 15 111 33", "40.250000, -111.550000"),
    ],
)
def test_entries_are_read_as_dispatchers_type_them(name, typed, expected):
    assert read(ITEMS[name], typed, zone=MOUNTAIN, now=NOW) == expected


JSON = st.recursive(
    st.none()
    | st.booleans()
    | st.integers()
    | st.floats()
    | st.text(max_size=12)
    | st.sampled_from(["7/4", "active", "12"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["acres", "agency", "x"]), inner, max_size=2)
    ),
    max_leaves=6,
)
ONE_OF_EACH_KIND = list({item.kind: item for item in ITEMS.values() if not item.is_derived}.values())


@given(JSON)
def test_anything_sent_is_refused_in_words_or_reads_back_from_its_box(sent):
    for item in ONE_OF_EACH_KIND:
        try:
            value = read(item, sent, zone=MOUNTAIN, now=NOW)
        except Unreadable:
            continue
        if item.kind is not Kind.ROWS:
            assert read(item, as_typed(item, value, MOUNTAIN), zone=MOUNTAIN, now=NOW) == value
