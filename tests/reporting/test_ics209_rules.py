from dataclasses import replace
from datetime import time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from reporting.ics209.rules.facts import Fire, LastReport, Mark, Report, Standard
from reporting.ics209.rules.owed import fuel_question, report_owed
from reporting.ics209.rules.situation import Situation
from tests.helpers import t

MOUNTAIN, PACIFIC = ZoneInfo("America/Denver"), ZoneInfo("America/Los_Angeles")
GREAT_BASIN = Standard(
    time(18),
    None,
    time(2),
    MOUNTAIN,
    frozenset({"serious_injury", "significant", "doubled", "grew"}),
    {"cimt": "CIMT"},
)
NORTHWEST = replace(
    GREAT_BASIN,
    due_time=time(21),
    due_zone=PACIFIC,
    weekly_allowed=True,
    triggers=frozenset({"significant", "to_be_complexed", "critical_resources", "uncontained"}),
)


def july(text):
    """Mountain time: july("22 18:00"). The 22nd is a Wednesday."""
    return t(f"2026-07-{text}-06")


def case(now="22 15:00", standard=GREAT_BASIN, *, found="22 10:00", acres=None, sizes=(), marks=(), **facts):
    sizes = ([(found, acres)] if acres is not None else []) + list(sizes)
    fire = Fire(
        zone=facts.pop("zone", MOUNTAIN),
        discovered_at=july(found),
        sizes=tuple((july(at), Decimal(str(size))) for at, size in sizes),
        marks=tuple((july(at), Mark(mark)) for at, mark in marks),
        **facts,
    )
    return Situation(fire, standard, july(now))


def owed(*args, **kwargs):
    found = report_owed(case(*args, **kwargs))
    return found and (found.report, found.deadline.due_at)


def filed(at, report="update", acres=500):
    return {
        "found": "10 10:00",
        "acres": acres,
        "last_report": LastReport(Report(report), july(at), july(at), Decimal(acres)),
    }


TODAY, TOMORROW, CUTOFF = july("22 18:00"), july("23 18:00"), july("23 02:00")


@pytest.mark.parametrize(
    ("fuel", "limit"), [("timber", 100), ("slash", 100), ("grass", 300), ("brush", 300), ("", 300)]
)
@pytest.mark.failure("table-edge")
def test_size_makes_a_report_owed_at_its_fuels_limit(fuel, limit):
    assert owed(acres=limit - 0.01, fuel=fuel) is None
    assert owed(acres=limit, fuel=fuel) == ("initial", TODAY)
    assert f"{limit} acres in {fuel or 'any fuel'}" in report_owed(case(acres=limit, fuel=fuel)).reasons[0]


@pytest.mark.parametrize("category", ["RX", "FA"])
def test_prescribed_fires_and_false_alarms_owe_none_by_size_or_duration(category):
    assert owed("30 12:00", NORTHWEST, acres=5000, category=category) is None
    assert owed(acres=1, category=category, marks=[("22 11:00", "significant")]) == ("initial", TODAY)


@pytest.mark.parametrize(
    ("facts", "asks"),
    [
        ({"acres": 99.9}, False),
        ({"acres": 100}, True),
        ({"acres": 299.9}, True),
        ({"acres": 300}, False),
        ({"acres": 150, "fuel": "grass"}, False),
        ({"acres": 150, "contained_at": july("22 12:00")}, False),
        ({"acres": 150, "percent_contained": 100}, False),
        ({"acres": 150, "category": "RX"}, False),
        ({"acres": 150, "is_complex_member": True}, False),
    ],
)
def test_an_uncontained_fire_between_the_limits_asks_for_its_fuel(facts, asks):
    assert bool(fuel_question(case(**facts))) == asks


def test_a_team_makes_a_report_owed_from_when_it_was_assigned():
    assert owed(acres=1, organization="type3_team") is None
    assert owed("22 20:00", acres=1, organization="cimt", organization_since=july("22 19:00")) == (
        "initial",
        CUTOFF,
    )


@pytest.mark.parametrize(
    ("before", "after", "reason"),
    [(10, 20, "Doubled"), (10, 19.9, None), (9.9, 90, None), (1500, 2499, None), (1500, 2500, "Grew 1,000")],
)
def test_doubling_and_growth_count_from_the_last_report(before, after, reason):
    found = report_owed(case(**filed("22 09:00", acres=before), sizes=[("22 14:00", after)]))
    assert (found and reason in found.reasons[0]) if reason else found is None


def test_with_no_report_doubling_counts_from_24_hours_before():
    grown = {"acres": 20, "sizes": [("22 14:00", 45)]}
    assert owed(found="21 14:00", **grown) == ("initial", TODAY)
    assert owed("22 14:00", found="21 14:01", **grown) is None
    assert owed(found="21 14:00", contained_at=july("22 14:30"), **grown) is None
    assert owed(standard=NORTHWEST, found="21 14:00", **grown) is None


def test_a_first_days_doubling_is_owed_once_the_earlier_size_is_24_hours_old():
    grown = {"found": "21 10:00", "acres": 10, "sizes": [("21 15:00", 90)]}
    assert owed("22 09:59", **grown) is None
    assert owed("22 10:00", **grown) == ("initial", TODAY)


def test_full_containment_counts_only_from_when_it_happened():
    assert owed(**filed("21 17:00"), percent_contained=100, percent_contained_since=july("22 15:01")) == (
        "update",
        TODAY,
    )


def test_an_unreported_doubling_is_still_owed_days_later_unless_it_was_a_mistake():
    assert owed("25 12:00", found="20 10:00", acres=20, sizes=[("22 14:00", 45)]) == (
        "initial",
        july("25 18:00"),
    )
    assert owed(found="20 10:00", acres=20, sizes=[("22 14:00", 450), ("22 14:05", 25)]) is None


def test_what_is_dated_later_has_not_happened_yet():
    assert owed("22 09:59", acres=500) is None
    assert owed(acres=5, sizes=[("22 15:01", 500)], marks=[("22 15:01", "significant")]) is None


@pytest.mark.parametrize(
    ("found", "zone", "due_at"),
    [
        ("22 18:00", MOUNTAIN, TODAY),
        ("22 18:01", MOUNTAIN, CUTOFF),
        ("22 18:30", PACIFIC, july("22 19:00")),
        ("22 23:59", PACIFIC, CUTOFF),
        ("23 00:00", MOUNTAIN, TOMORROW),
    ],
)
def test_a_fire_that_qualifies_after_the_deadline_is_due_at_the_national_cutoff(found, zone, due_at):
    assert owed(found, found=found, acres=500, zone=zone) == ("initial", due_at)


def test_the_northwest_is_due_at_2100_pacific_even_in_a_mountain_center():
    assert owed(standard=NORTHWEST, acres=500) == ("initial", t("2026-07-22 21:00-07"))


def test_the_northwest_owes_when_not_contained_within_72_hours():
    assert owed("25 10:00", NORTHWEST, acres=1) is None
    assert "72 hours" in report_owed(case("25 10:01", NORTHWEST, acres=1)).reasons[0]
    assert owed("26 12:00", NORTHWEST, acres=1, contained_at=july("25 10:00")) is None
    assert owed("26 12:00", GREAT_BASIN, acres=1) is None


@pytest.mark.parametrize(
    ("said", "owes"),
    [
        ({}, False),
        ({"percent_contained": 0}, True),
        ({"percent_contained": 100}, False),
        ({"contained_at": july("25 11:00")}, True),
    ],
)
def test_an_import_owes_after_72_hours_only_if_it_says_that_the_fire_was_not_contained(said, owes):
    assert bool(owed("26 12:00", NORTHWEST, acres=1, is_imported=True, **said)) is owes


def test_critical_resources_count_once_enough_of_them_have_stayed_72_hours():
    held = {"acres": 1, "contained_at": july("22 18:00")}
    crews = held | {"critical_resources": ((july("22 12:00"), "Union IHC"), (july("23 12:00"), "Vale IHC"))}
    assert owed("25 12:00", NORTHWEST, **crews) is None
    assert owed("25 12:01", NORTHWEST, **crews) == ("initial", t("2026-07-25 21:00-07"))
    two = replace(NORTHWEST, critical_resources=2)
    assert (owed("26 12:00", two, **crews), owed("26 12:01", two, **crews)[0]) == (None, "initial")
    assert owed("27 12:00", GREAT_BASIN, **crews) is None
    assert owed("27 12:00", NORTHWEST, category="PP", **crews) is None


@pytest.mark.parametrize(("committed", "owes"), [("17 09:00", False), ("20 09:00", True)])
def test_a_critical_resource_that_comes_after_the_leave_ends_weekly_reports(committed, owes):
    facts = {
        "marks": [("17 12:00", "weekly_allowed")],
        "critical_resources": ((july(committed), "Union IHC"),),
    }
    assert bool(owed("21 12:00", NORTHWEST, **filed("17 11:00"), **facts)) is owes


def test_a_small_complex_owes_only_where_being_complexed_is_a_reason():
    assert (owed(acres=2, category="CX"), owed(standard=NORTHWEST, acres=2, category="CX")[0]) == (
        None,
        "initial",
    )


def test_an_area_counts_only_its_own_triggers_and_always_the_gaccs_request():
    assert owed(marks=[("22 11:00", "to_be_complexed")]) is None
    assert owed(standard=NORTHWEST, marks=[("22 11:00", "to_be_complexed")])
    assert owed(marks=[("22 11:00", "gacc_request")]) == ("initial", TODAY)


@pytest.mark.parametrize(
    ("period_to", "expected"),
    [("21 17:00", ("update", TODAY)), ("22 00:00", ("update", TODAY)), ("22 00:01", None)],
)
def test_updates_are_daily_and_count_for_the_day_on_which_the_period_ends(period_to, expected):
    assert owed(**filed(period_to)) == expected


def test_missed_days_are_counted_on_one_line():
    deadline = report_owed(case(**filed("18 17:00"))).deadline
    assert (deadline.due_at, deadline.missed_days) == (TODAY, 3)


@pytest.mark.parametrize(
    "ending",
    [
        {"percent_contained": 100},
        {"controlled_at": july("22 12:00")},
        {"out_at": july("22 12:00")},
        {"is_complex_member": True},
        {"marks": [("22 12:00", "gacc_concurs_final")]},
    ],
)
def test_an_open_series_ends_in_a_final(ending):
    assert owed(**filed("21 17:00"), **ending) == ("final", TODAY)


def test_with_an_open_series_a_containment_date_alone_does_not_end_it():
    assert owed(**filed("21 17:00"), contained_at=july("22 12:00"), percent_contained=99) == ("update", TODAY)


def test_a_fire_controlled_within_one_operational_period_may_file_a_lone_final():
    assert owed("23 11:00", acres=500, controlled_at=july("23 10:00"))[0] == "final"
    assert owed("23 11:00", acres=500, controlled_at=july("23 10:01"))[0] == "initial"


def test_after_a_final_only_something_new_makes_a_report_owed():
    closed = filed("20 17:00", "final") | {"organization": "cimt"}
    assert owed(**closed, marks=[("19 12:00", "significant")]) is None
    assert owed(**closed, marks=[("22 12:00", "gacc_request")]) == ("update", TODAY)
    assert owed(**closed, sizes=[("22 12:00", 1500)]) == ("update", TODAY)
    assert owed(**closed, marks=[("22 12:00", "serious_injury")], percent_contained=100) == ("final", TODAY)


def test_a_complex_member_and_an_imported_fire_that_is_out_owe_nothing():
    assert owed(acres=5000, is_complex_member=True) is None
    assert owed(**filed("20 17:00"), is_imported=True, out_at=july("21 12:00")) is None


WEEKLY = {**filed("16 17:00"), "marks": [("16 17:30", "weekly_allowed")], "zone": PACIFIC}
THURSDAY = t("2026-07-23 21:00-07")


def test_weekly_updates_fall_on_thursdays_where_the_area_allows_them():
    assert owed("22 15:00", NORTHWEST, **WEEKLY) is None
    assert owed("23 15:00", NORTHWEST, **WEEKLY) == ("update", THURSDAY)
    assert owed("22 15:00", GREAT_BASIN, **WEEKLY) is not None


@pytest.mark.parametrize(
    "back_to_daily",
    [{"organization": "cimt"}, {"full_suppression_percent": 100}]
    + [
        {"marks": [*WEEKLY["marks"], ("22 12:00", mark)]}
        for mark in ("significant", "critical_resources", "gacc_request")
    ],
)
def test_weekly_goes_back_to_daily(back_to_daily):
    assert owed("22 15:00", NORTHWEST, **WEEKLY | back_to_daily) == ("update", t("2026-07-22 21:00-07"))


def test_days_under_a_weekly_leave_were_not_missed():
    marks = [*WEEKLY["marks"], ("22 12:00", "significant")]
    assert report_owed(case("22 15:00", NORTHWEST, **WEEKLY | {"marks": marks})).deadline.missed_days == 0


@given(st.integers(0, 2 * 366 * 24 * 60), st.integers(0, 40 * 24 * 60), st.sampled_from([MOUNTAIN, PACIFIC]))
@pytest.mark.failure("clock-change")
def test_an_open_series_is_due_at_1800_of_the_local_day_across_clock_changes_and_year_ends(start, wait, zone):
    filed_at = t("2026-01-01 00:00:30Z") + timedelta(minutes=start)
    now = filed_at + timedelta(minutes=wait)
    fire = Fire(zone, filed_at, last_report=LastReport(Report.UPDATE, filed_at, filed_at))
    found = report_owed(Situation(fire, GREAT_BASIN, now))
    days = (now.astimezone(zone).date() - filed_at.astimezone(zone).date()).days
    assert (found is None) == (days == 0)
    if found:
        local = found.deadline.due_at.astimezone(zone)
        assert (local.date(), local.time(), found.deadline.missed_days) == (
            now.astimezone(zone).date(),
            time(18),
            days - 1,
        )
