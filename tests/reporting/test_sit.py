from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from incidents.models import Incident
from incidents.services.importing import import_incidents
from incidents.services.merges import undo_merge
from incidents.services.shares import record_share
from incidents.services.voiding import void_incident
from office.data.writing import StaleVersion
from office.rules.text import whole
from reporting.sit.selectors.schedule import filing_centers
from reporting.sit.selectors.sheets import sheet_of
from reporting.sit.selectors.tables import proposed_figures, submitted_figures
from reporting.sit.services.planning import change_plan, plan_burn
from reporting.sit.services.submitting import NotQuiet
from tests.helpers import (
    change,
    duplicated,
    fire,
    grouped,
    load,
    merged,
    nothing_changes,
    person,
    row,
    t,
    totals,
)
from tests.reporting.helpers import (
    adjusted,
    approve,
    center,
    daily,
    large_fire,
    reported,
    reported_totals,
    sit,
    year_to_date,
)

BLM, STATE = ("blm", "lightning"), ("state", "lightning")


@pytest.fixture
def next_day(office, evening):
    """Call it to move the clock on by a day."""
    return lambda: evening.shift(timedelta(days=1))


def strike(name="Juniper", **facts):
    return fire(name, **{"protecting_unit": "UT-WDD", "ownership": "blm", "cause": "lightning"} | facts)


def share(incident, acres):
    record_share(
        by=None,
        incident_id=incident.pk,
        protecting_unit="UT-NWS",
        ownership="state",
        acres=Decimal(acres),
        add_unit=True,
    )


def test_a_fire_counts_once_its_growth_daily_and_its_remapping_as_an_adjustment(next_day):
    incident = strike(acres=40)
    assert daily(sit()) == {BLM: (1, 40)}
    next_day()
    change(incident, acres=120)
    share(incident, 20)
    assert daily(sit()) == {BLM: (0, 60), STATE: (0, 20)}
    next_day()
    change(incident, acres=110)
    third = sit()
    assert (daily(third), adjusted(third)) == ({}, {"Remapped": {BLM: (0, -10)}})
    assert year_to_date(third) == {BLM: (1, 90), STATE: (0, 20)}
    assert submitted_figures(third).remarks_with(third) == "Year to date adjusted for Juniper: Remapped."


@pytest.mark.parametrize("other", [{}, {"ownership": "state", "cause": "human", "protecting_unit": "UT-BRS"}])
def test_a_merge_is_no_growth_and_needs_no_adjustment(next_day, other):
    parent, child = strike("Alpha", acres=1000), strike("Bravo", acres=200, **other)
    sit()
    next_day()
    merge = merged(parent, child)
    change(parent, acres=1250)
    report = sit()
    assert (daily(report), adjusted(report), reported_totals()) == ({BLM: (0, 50)}, {}, (2, 1250))
    next_day()
    undo_merge(by=None, merge_id=merge.pk, reason="In error")
    assert sheet_of(center(), None, timezone.now()).lines == []


def test_what_did_not_happen_in_the_period_is_an_adjustment_with_its_remark(next_day, tmp_path):
    recaused, twice, wrong, moved = (strike(name, acres=10) for name in ("Cause", "Twice", "Wrong", "Moved"))
    grown, relanded = strike("Grown", acres=10), strike("Land", acres=10)
    sit()
    next_day()
    strike("Late", acres=7, discovered_at=t("2026-07-01 12:00-06"))
    load(
        tmp_path,
        [
            row(
                IncidentSize="30",
                FireCause="Natural",
                POOLandownerCategory="BLM",
                ModifiedOnDateTime_dt="2026-07-23T20:00:00Z",
            )
        ],
    )
    change(recaused, cause="human")
    change(grown, acres=15, happened_at=t("2026-07-22 17:10-06"))
    change(relanded, ownership="state")
    duplicated(twice, of=recaused)
    void_incident(by=None, incident_id=wrong.pk, reason="A drill")
    change(moved, center="NV-EIC")
    report = sit()
    assert daily(report) == {}
    assert adjusted(report) == {
        "Imported, and began before the period": {BLM: (1, 30)},
        "Began before the period, and not yet reported": {BLM: (1, 7)},
        "Grew before the period, and not yet reported": {BLM: (0, 5)},
        "Cause changed": {BLM: (-1, -10), ("blm", "human"): (1, 10)},
        "Ownership, protection or year corrected": {BLM: (-1, -10), STATE: (1, 10)},
        "A duplicate of another fire": {BLM: (-1, -10)},
        "Entered in error": {BLM: (-1, -10)},
        "No longer one of this center's fires": {BLM: (-1, -10)},
    }
    sit("NV-EIC")
    assert reported_totals() == totals() == (6, 82)


def test_a_larger_size_for_a_fire_that_had_stopped_is_remapping(next_day):
    incident = strike(acres=550, percent_contained=100)
    sit()
    next_day()
    change(incident, acres=570)
    assert adjusted(sit()) == {"Remapped": {BLM: (0, 20)}}


def test_only_wildfires_and_prescribed_fires_of_this_area_count(next_day):
    grouped(strike("One", acres=1), strike("Two", acres=2))
    strike("Unit 4 RX", category="RX", acres=300)
    strike("Alarm", category="FA", acres=9)
    strike("Away", other_gacc="SWCC", acres=9)
    assert daily(sit()) == {BLM: (2, 3), ("blm", "prescribed"): (1, 300)}


def test_an_undetermined_cause_counts_as_human_and_is_marked(next_day):
    strike(cause="undetermined", acres=1)
    strike("Arson", cause="human", acres=1)
    (figure,) = submitted_figures(sit()).daily
    assert figure.heading.cause == "human"
    assert [(part.name, part.is_undetermined) for part in figure.parts] == [
        ("Juniper", True),
        ("Arson", False),
    ]


def test_acres_are_kept_exact_and_shown_whole(next_day):
    for n in range(5):
        strike(f"Spot {n}", acres="0.1")
    assert daily(sit()) == {BLM: (5, Decimal("0.5"))}
    assert [whole(Decimal(text)) for text in ("0.4999", "0.5", "2.5", "1234.5", "-0.4")] == [
        "0",
        "1",
        "3",
        "1,235",
        "0",
    ]


def test_uncontrolled_class_a_to_c_fires_are_counted_and_conditions_carry_over(next_day):
    for name, acres in (("Unsized", None), ("Small", "99.9"), ("Class D", 100)):
        strike(name, acres=acres)
    change(strike("Held", acres=1), controlled_at=timezone.now())
    assert sit(fire_danger="extreme", level=4, remarks="Busy.").uncontrolled == 2
    next_day()
    report = sit(only_if_quiet=True)
    assert (report.fire_danger, report.level, report.remarks) == ("extreme", 4, "")
    next_day()
    strike("New")
    with nothing_changes(), pytest.raises(NotQuiet):
        sit(only_if_quiet=True)


def test_an_overruled_figure_needs_its_reason_and_stays_in_sight_as_a_difference(next_day):
    strike(acres=40)
    overrule = {"protecting_unit": "UT-WDD", "ownership": "blm", "cause": "lightning", "acres": Decimal(55)}
    with nothing_changes(), pytest.raises(ValidationError, match="Say why"):
        sit(overrules=[overrule])
    report = sit(overrules=[overrule], overrule_reason="By radio")
    assert (daily(report), [d["acres"] for d in report.differences]) == ({BLM: (1, 55)}, [15])
    next_day()
    assert [d["acres"] for d in sit(only_if_quiet=True).differences] == [15]
    next_day()
    assert (sit(declined=[]).differences, reported_totals()) == ([], (1, 40))


@pytest.mark.parametrize(("entered", "overruled", "mended"), [(1000, 100, 100), (40, 55, 60)])
def test_mending_the_incident_after_overruling_it_counts_once(next_day, entered, overruled, mended):
    incident = strike(acres=entered)
    overrule = {"protecting_unit": "UT-WDD", "ownership": "blm", "cause": "lightning", "acres": overruled}
    sit(overrules=[overrule], overrule_reason="By radio")
    next_day()
    sit(only_if_quiet=True)
    next_day()
    change(incident, acres=mended)
    assert (sit().differences, reported_totals()) == ([], (1, mended))


def test_growth_is_told_from_remapping_by_containment_and_by_who_gave_the_size(next_day, tmp_path):
    load(tmp_path, [row(IncidentSize="", FireCause="Natural", POOLandownerCategory="State")])
    unsized = Incident.objects.get()
    contained = strike(acres=10, contained_at=timezone.now())
    sit()
    next_day()
    change(unsized, acres=500), change(contained, acres=12)
    report = sit()
    assert (daily(report), adjusted(report)) == ({STATE: (0, 500)}, {"Remapped": {BLM: (0, 2)}})


def test_an_adjustment_that_is_left_is_offered_again(next_day):
    late = strike(acres=7, discovered_at=t("2026-07-01 12:00-06"))
    key = f"late_entry-{late.pk}"
    assert [(d["fires"], d["acres"]) for d in sit(declined=[key]).differences] == [(-1, -7)]
    next_day()
    assert adjusted(sit(declined=[], adjustment_remarks={key: "Found on patrol"})) == {
        "Found on patrol": {BLM: (1, 7)}
    }


def test_a_revision_takes_the_days_place_and_only_the_last_day_is_revised(next_day, evening):
    strike(acres=40)
    first = sit(remarks="Kept.")
    evening.shift(600)
    strike("Another", acres=2)
    with pytest.raises(ValidationError, match="submitted already"):
        sit()
    second = sit(revises=True)
    assert (second.pk, second.revision, second.remarks, daily(second)) == (
        first.pk,
        2,
        "Kept.",
        {BLM: (2, 42)},
    )
    assert (second.submitted_at, reported_totals()) == (first.submitted_at, (2, 42))
    next_day()
    sit()
    for day in (date(2026, 7, 22), date(2026, 7, 24)):
        with nothing_changes(), pytest.raises(ValidationError, match=r"has filed for Jul 23|still to come"):
            sit(day=day, revises=True)


def test_figures_that_changed_after_they_were_read_are_not_submitted(next_day):
    seen = sheet_of(center(), None, timezone.now()).fingerprint
    strike()
    with nothing_changes(), pytest.raises(StaleVersion):
        sit(fingerprint=seen)


def test_the_great_basin_report_covers_the_time_since_the_last(next_day):
    sit()
    next_day()
    strike(acres=5)
    next_day()
    next_day()
    assert daily(sit()) == {BLM: (1, 5)}


def test_a_northwest_report_covers_its_calendar_day_alone(northwest, evening):
    evening.move_to(t("2026-07-23 00:40-07"))
    where = {"center": "OR-COC", "protecting_unit": "OR-DEF"}
    for name, at in (
        ("Before", "07-22 00:00"),
        ("First", "07-22 00:01"),
        ("Last", "07-23 00:00"),
        ("After", "07-23 00:01"),
    ):
        strike(name, acres=1, discovered_at=t(f"2026-{at}-07"), **where)
    report = sit("OR-COC", day=date(2026, 7, 22))
    assert [part.name for part in submitted_figures(report).daily[0].parts] == ["First", "Last"]
    assert reported_totals() == (3, 3)
    with pytest.raises(ValidationError, match="only while reports are weekly"):
        sit("OR-COC", year_to_date_only=True)
    evening.move_to(t("2026-11-05 16:00-08"))
    strike("Weekly", acres=4, **where)
    weekly = sit("OR-COC", year_to_date_only=True)
    assert (daily(weekly), adjusted(weekly)["Weekly update"], reported_totals()) == (
        {},
        {BLM: (1, 4)},
        (5, 8),
    )


@pytest.mark.failure("wrong-day")
def test_a_fire_of_december_31_counts_for_its_own_year(office, evening):
    where = {"center": "NV-EIC", "protecting_unit": "NV-EKD"}
    evening.move_to(t("2026-12-31 16:30-08"))
    strike("Early", acres=1, **where)
    assert sit("NV-EIC").day == date(2026, 12, 31)
    evening.move_to(t("2026-12-31 23:59-08"))
    strike("Eve", acres=10, **where)
    evening.move_to(t("2027-01-01 16:30-08"))
    strike("New Year", acres=100, **where)
    strike("Forgotten", acres=1000, discovered_at=t("2026-12-20 12:00-08"), **where)
    report = sit("NV-EIC")
    figures = submitted_figures(report)
    assert [(each.heading.year, each.tally.acres) for each in figures.daily] == [(2027, 100), (2026, 10)]
    assert [(each.heading.year, each.tally.acres) for each in figures.adjustments[0].rows] == [(2026, 1000)]
    assert year_to_date(report) == {BLM: (1, 100)}


def test_the_gacc_files_for_fires_that_no_local_center_has(next_day, tmp_path):
    load(tmp_path, [row(DispatchCenterID="WYCPC", POOProtectingUnit="WYHDD", IncidentSize="12")])
    sit("UT-GBC", by=person("gacc_coordinator"))
    assert reported() == {("WY-HDD", "", "human"): (1, 12)}


def test_a_report_keeps_its_planned_burns_and_priorities(next_day):
    plan = {"by": None, "center": center(), "unit": "utbbr", "acres": Decimal(380)}
    plan_burn(name="Unit 5", planned_date=date(2026, 7, 22), **plan)
    plan_burn(name="Past", planned_date=date(2026, 7, 21), **plan)
    change_plan(
        by=None, burn_id=plan_burn(name="Off", planned_date=date(2026, 7, 30), **plan).pk, is_cancelled=True
    )
    strike("Ahead RX", category="RX", discovered_at=t("2026-07-25 09:00-06"))
    approve(large_fire())
    report = sit()
    assert [burn["name"] for burn in report.planned_burns] == ["Unit 5", "Ahead RX"]
    assert [each["name"] for each in report.priorities] == ["Juniper"]


def test_a_center_files_its_own_and_the_intel_coordinator_any(next_day):
    for stranger in (person("viewer"), person("dispatcher", "NV-EIC"), person("incident_team")):
        with nothing_changes(), pytest.raises(PermissionDenied):
            sit(by=stranger)
    assert sit(by=person("dispatcher", "UT-NUC")).pk != sit("NV-EIC", by=person("intel_coordinator")).pk


def test_real_fires_are_all_reported_by_a_first_imports_adjustments(office, evening, real_data):
    for day, expected in (("15", (174, Decimal("528244.81"))), ("22", (200, Decimal("548977.44")))):
        evening.move_to(t(f"2026-07-{day} 23:59-06"))
        import_incidents(by=None, path=real_data / f"wfigs-2026-07-{day}.csv")
        for each in filing_centers():
            sit(each.code)
        fires, acres = reported_totals()
        assert (fires, round(acres, 2)) == expected


def test_a_thousand_fires_take_no_more_queries_than_ten(
    next_day, tmp_path, pages, admin, django_assert_num_queries
):
    client = pages(admin)
    for count in (10, 1000):
        load(tmp_path, [row(n, IncidentSize=str(n), x=str(-111 - n / 1000)) for n in range(1, count + 1)])
        with django_assert_num_queries(29):
            page = client.get("/sit/UT-NUC/")
        assert page.context["figures"].year_totals[0][1].fires == count
        sit()
        next_day()
    assert proposed_figures(sheet_of(center(), None, timezone.now())).adjustments == []
