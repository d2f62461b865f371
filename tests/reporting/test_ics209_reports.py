from datetime import timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from gacc.tasks import every_minute
from incidents.models import Incident
from incidents.services.accidents import record_accident
from incidents.services.duplicates import undo_duplicate
from incidents.services.teams import set_team_accounts
from incidents.services.voiding import void_incident
from office.models import Alert
from office.writing import StaleVersion
from reporting.ics209.services.approval import approve_report, hand_over_report
from reporting.ics209.services.drafts import Sitting, discard_draft, save_draft, start_correction
from reporting.ics209.services.filings import record_filing, withdraw_filing
from reporting.ics209.services.marks import add_mark
from reporting.models import Ics209Report, Ics209Settings
from tests.helpers import (
    change,
    due,
    duplicated,
    fresh,
    grouped,
    load,
    merged,
    nothing_changes,
    person,
    row,
    t,
)
from tests.reporting.helpers import FIRST, approve, draft, errors, large_fire, warnings

pytestmark = pytest.mark.usefixtures("evening")
DAY = timedelta(days=1)


def test_a_first_report_fills_itself_from_the_incident(office):
    shown = draft(large_fire(personnel=40))
    expected = {
        "incident_name": "Juniper", "report": "initial", "number": 1, "commander": "Division 2", "acres": 500,
        "state": "Utah", "county": "Utah", "sent_to": "Great Basin Coordination Center", "personnel": 40,
        "period_from": t("2026-07-20 14:00-06"), "period_to": t("2026-07-22 17:10-06"), "cause": "lightning",
    }  # fmt: skip
    assert expected.items() <= shown.values.items()
    assert set(errors(shown)) == {*FIRST, "prepared_by"}
    assert not Ics209Report.objects.exists()


def test_the_next_starts_from_the_last_and_marks_what_changed(office, evening):
    incident = large_fire()
    approve(incident, weather="Dry.", public_evacuated=30)
    evening.shift(DAY)
    assert draft(incident).changed == []
    change(incident, acres=800)
    shown = draft(incident, weather="Rain.", public_evacuated=-10)
    assert shown.changed == ["acres", "public_evacuated", "weather"]
    expected = {
        "report": "update", "number": 2, "period_from": t("2026-07-22 17:10-06"), "activity_12h": "Spreads east.",
        "public_evacuated_before": 30, "public_evacuated_total": 20,
    }  # fmt: skip
    assert expected.items() <= shown.values.items()


def test_a_draft_follows_the_incident_except_where_someone_typed(office):
    incident = large_fire()
    draft(incident, acres=550, commander="Division 2")
    change(incident, acres=600, commander="Team 4")
    shown = draft(incident)
    assert (shown.values["acres"], shown.values["commander"]) == (550, "Team 4")
    assert warnings(shown) == {"acres_moved"}


def test_approval_updates_the_incident_and_answers_the_deadline(dispatcher):
    incident = large_fire(discovered_at=t("2026-07-22 12:00-06"))
    shares = [{"protecting_unit": "utwdd", "ownership": "blm", "acres": 200}]
    report = approve(
        incident, by=dispatcher, acres=900, shares=shares, percent_contained=15, fuel_model="10", personnel=120,
        organization="cimt", single_residences_destroyed=2, minor_structures_destroyed=1, public_injured=1,
    )  # fmt: skip
    expected = {
        "acres": 900, "percent_contained": 15, "fuel_group": "timber", "personnel": 120, "organization": "cimt",
        "structures_destroyed": 3, "injuries": 1, "cost": 5000, "ics209_status": "initial", "ics209_acres": 900,
    }  # fmt: skip
    assert expected.items() <= vars(incident).items()
    assert [(str(s.protecting_unit), s.acres) for s in incident.shares.all()] == [("UT-WDD", 200)]
    assert (report.filing.due_at, report.filing.was_late) == (t("2026-07-22 18:00-06"), False)
    assert (report.values["approved_by"], report.values["submitted_at"]) == (
        str(dispatcher),
        t("2026-07-22 17:10-06"),
    )
    assert due("2026-07-22 17:55-06") == []
    assert [version.history_change_reason for version in report.history.all()] == ["Approved", "Begun"]


def test_errors_block_and_warnings_must_be_acknowledged(office):
    incident = large_fire()
    with nothing_changes(), pytest.raises(ValidationError, match="Block 45, Cost to date"):
        approve_report(by=None, incident_id=incident.pk)
    draft(incident, **FIRST, prepared_by="Night desk", projected_acres=10)
    with nothing_changes(), pytest.raises(ValidationError, match="Acknowledge projected_acres_low"):
        approve_report(by=None, incident_id=incident.pk)
    report = approve_report(by=None, incident_id=incident.pk, acknowledged=["projected_acres_low"])
    assert report.acknowledged == ["Block 42, Projected final size. It is below the size to date, 500."]


def test_what_the_incident_refuses_is_an_error_at_its_block_and_loses_nothing(office):
    incident = large_fire(contained_at=t("2026-07-21 09:00-06"))
    shown = draft(
        incident, **FIRST, prepared_by="Night desk", started_at="7/21 1000", remarks="Three paragraphs."
    )
    assert set(errors(shown)) == {"started_at"}
    with nothing_changes(), pytest.raises(ValidationError) as refusal:
        approve_report(by=None, incident_id=incident.pk)
    assert list(refusal.value.message_dict) == ["started_at"]


def test_a_report_that_changed_after_it_was_read_is_not_approved(office):
    incident = large_fire()
    seen = draft(incident, **FIRST, prepared_by="Night desk").fingerprint
    change(incident, acres=5000)
    with nothing_changes(), pytest.raises(StaleVersion):
        approve_report(by=None, incident_id=incident.pk, fingerprint=seen)


def test_two_people_keep_their_own_entries_and_are_shown_a_clash(dispatcher):
    incident = large_fire()

    def types(page, seen, **entries):
        sitting = Sitting(page, "0-1", dict.fromkeys(entries, seen))
        return save_draft(by=dispatcher, incident_id=incident.pk, entries=entries, sitting=sitting).clashes

    assert (
        types("hers", 0, weather="Dry.")
        == types("his", 0, remarks="Quiet.")
        == types("hers", 0, weather="Hot.")
        == {}
    )
    assert types("his", 0, weather="Wet.") == {"weather": {"by": str(dispatcher), "value": "Hot."}}
    assert (draft(incident).values["weather"], draft(incident).values["remarks"]) == ("Hot.", "Quiet.")
    assert types("his", 3, weather="Wet.") == {}
    assert types("his", 3, cost="a lot") == {}
    assert draft(incident).report.unread["cost"]["text"] == "a lot"
    approve(incident)
    with pytest.raises(StaleVersion):
        types("his", 9, weather="Too late.")


def test_a_correction_is_a_new_revision_that_mends_the_incident(office, evening):
    incident = large_fire()
    first = approve(incident, acres=9000, remarks="As first sent.")
    evening.shift(timedelta(hours=2))
    change(incident, personnel=75)
    start_correction(by=None, report_id=first.pk)
    with pytest.raises(ValidationError, match="changes nothing"):
        approve_report(by=None, incident_id=incident.pk)
    second = approve(incident, acres=900, personnel=10)
    first.refresh_from_db()
    assert (first.status, first.blocks["acres"], second.revision) == ("corrected", "9000.0000", 2)
    assert (second.filing, second.values["remarks"]) == (first.filing, "As first sent.")
    assert (incident.acres, incident.ics209_acres, incident.personnel) == (900, 900, 75)
    assert (second.filing.happened_at, draft(incident).values["number"]) == (t("2026-07-22 17:10-06"), 2)


def test_correcting_an_earlier_report_leaves_the_incident_and_the_next_period_alone(office, evening):
    incident = large_fire()
    first = approve(incident, acres=900)
    evening.shift(DAY)
    approve(incident)
    start_correction(by=None, report_id=first.pk)
    assert "overlaps the next" in errors(draft(incident, period_to="7/22 1711"))["period_to"]
    approve(incident, period_to="7/22 1710", acres=700)
    assert (incident.acres, incident.ics209_period_to) == (900, t("2026-07-23 17:10-06"))


def test_a_size_reaches_the_incident_unless_it_has_a_later_and_larger_one(office, evening):
    incident = large_fire()
    change(incident, acres=600)
    approve(incident, acres=900, period_to="1500")
    assert (incident.acres, incident.ics209_acres) == (900, 900)
    evening.shift(DAY)
    change(incident, acres=2000)
    assert "acres_stay" in warnings(draft(incident, acres=1000, period_to="0600"))
    report = approve(incident)
    start_correction(by=None, report_id=report.pk)
    assert "acres_stay" in warnings(draft(incident, acres=1100))
    approve(incident)
    assert incident.acres == 2000


def test_each_correction_reaches_the_incident_and_none_reaches_into_later_days(office, evening):
    incident = large_fire()
    report = approve(incident, period_to="2200", percent_contained=30)
    for entries in ({"period_to": "1500", "acres": 800}, {"acres": 900, "percent_contained": 20}):
        evening.shift(timedelta(hours=1))
        start_correction(by=None, report_id=report.pk)
        report = approve(incident, **entries)
    assert (incident.acres, incident.percent_contained) == (900, 20)
    evening.shift(3 * DAY)
    start_correction(by=None, report_id=report.pk)
    assert "at most 24 hours" in errors(draft(incident, period_to="7/25 1800"))["period_to"]


def test_a_final_made_by_a_mistyped_100_is_corrected_into_an_update(office, evening):
    incident = large_fire()
    approve(incident)
    evening.shift(DAY)
    start_correction(by=None, report_id=approve(incident, percent_contained=100).pk)
    approve(incident, percent_contained=10)
    assert [duty.title for duty in due("2026-07-24 17:00-06")] == ["209 update, Juniper"]


def test_a_paper_report_overwrites_no_newer_fact(office):
    incident = large_fire()
    change(incident, commander="Team 4")
    draft(incident, **FIRST, prepared_by="Night desk", commander="Engine 3", place="Near Springville")
    approve_report(by=None, incident_id=incident.pk, approved_at=t("2026-07-20 17:45-06"))
    assert (fresh(incident).commander, fresh(incident).place) == ("Team 4", "Near Springville")


def test_casualties_are_neither_invented_nor_counted_twice(office, evening):
    hurt, other = large_fire("Faithful"), large_fire("Mammoth", latitude=41)
    withdraw_filing(by=None, filing_id=approve(hurt, public_injured=2).filing_id)
    assert (draft(hurt).values["responders_injured"], warnings(draft(hurt))) == (None, {"injured_differ"})
    approve(hurt, public_injured=2)
    assert hurt.injuries == 2
    its_complex = grouped(hurt, other)
    approve(its_complex, commander="Team 4", public_injured=2)
    evening.shift(DAY)
    record_accident(by=None, incident_id=other.pk, kind="serious_injury", care="admitted")
    assert (draft(its_complex).values["responders_injured"], warnings(draft(its_complex))) == (1, set())


def test_taking_back_leaves_no_report_that_went_back_to_its_duplicate(office, evening):
    kept, duplicate = large_fire("Kept"), large_fire("Twice")
    approve(duplicate)
    pair = duplicated(duplicate, of=kept)
    evening.shift(DAY)
    update = approve(kept)
    undo_duplicate(by=None, pair_id=pair.pk)
    withdraw_filing(by=None, filing_id=update.filing_id)
    assert (fresh(kept).ics209_status, draft(kept).values["report"]) == ("", "initial")


def test_there_is_one_draft_at_a_time_and_a_discarded_one_leaves_nothing(office):
    incident = large_fire()
    first = approve(incident)
    begun = draft(incident, remarks="Abandoned.").report
    with pytest.raises(ValidationError, match="has a draft already"):
        start_correction(by=None, report_id=first.pk)
    discard_draft(by=None, report_id=begun.pk)
    assert draft(incident).values["remarks"] == draft(large_fire("Sage")).values["remarks"] == ""


def test_full_containment_makes_it_a_final_unless_the_filer_says_otherwise(office, evening):
    incident = large_fire()
    approve(incident)
    evening.shift(DAY)
    assert draft(incident, percent_contained=100).values["report"] == "final"
    assert draft(incident, report="update").values["report"] == "update"
    assert approve(incident, report="final").values["report"] == "final"
    assert due("2026-07-25 19:00-06") == []


def test_a_report_taken_back_is_owed_again_and_no_longer_starts_the_next(office):
    incident = large_fire()
    report = approve(incident, weather="Dry.")
    withdraw_filing(by=None, filing_id=report.filing_id)
    assert [duty.title for duty in due("2026-07-22 17:55-06")] == ["209 initial, Juniper"]
    assert (draft(incident).values["weather"], due("2026-07-22 17:55-06", "ics209_hand_over")) == ("", [])


def test_the_hand_over_stays_due_until_it_is_recorded_or_switched_off(office):
    report = approve(large_fire())
    (line,) = due("2026-07-22 17:55-06", "ics209_hand_over")
    assert (line.title, line.due_at) == ("Hand over 209 Initial #1, Juniper", t("2026-07-22 18:00-06"))
    Ics209Settings.objects.update(hand_over=False)
    assert due("2026-07-22 17:55-06", "ics209_hand_over") == []
    Ics209Settings.objects.update(hand_over=True)
    hand_over_report(by=None, report_id=report.pk)
    assert due("2026-07-22 17:55-06", "ics209_hand_over") == []
    start_correction(by=None, report_id=report.pk)
    approve(report.incident, remarks="Mended.")
    assert len(due("2026-07-22 17:55-06", "ics209_hand_over")) == 1


def test_the_feed_clears_the_hand_over_and_does_not_overwrite_an_approved_size(office, evening, tmp_path):
    load(tmp_path, [row(IncidentSize="1000")])
    incident = Incident.objects.get()
    approve(incident, acres=1500, commander="Team 4", cause="human", ownership="blm", place="Near Provo")
    evening.shift(timedelta(minutes=30))
    national = {"ICS209ReportStatus": "I", "ICS209ReportForTimePeriodTo": "2026-07-22T23:10:00Z"}
    later = {"ModifiedOnDateTime_dt": "2026-07-22T23:35:00Z", "ICS209ReportDateTime": "2026-07-22T23:30:00Z"}
    assert len(due("2026-07-22 17:55-06", "ics209_hand_over")) == 1
    load(tmp_path, [row(IncidentSize="1100", **national, **later)])
    assert due("2026-07-22 17:55-06", "ics209_hand_over") == []
    assert (fresh(incident).acres, [d.field for d in incident.differences.all()]) == (1500, ["acres"])


def test_a_complex_sums_its_fires_and_its_table_updates_them(office):
    older = large_fire(
        "Faithful", acres=300, cost=Decimal(100), latitude=40.0, discovered_at=t("2026-07-19 08:00-06")
    )
    newer = large_fire("Mammoth", acres=200, latitude=40.5, structures_destroyed=4)
    its_complex = grouped(older, newer)
    shown = draft(its_complex)
    derived = {
        "acres": 500,
        "started_at": t("2026-07-19 08:00-06"),
        "structures_destroyed": 4,
        "complexity": "Complex",
    }
    assert derived.items() <= shown.values.items()
    assert shown.values["position"].startswith("40.25")
    with pytest.raises(ValidationError, match="Derived from its fires"):
        draft(its_complex, acres=1)
    members = [{"incident": newer.pk, "acres": 450, "cost": 50}]
    report = approve(its_complex, members=members, commander="Team 4", single_residences_threatened=9)
    assert (report.values["acres"], report.values["cost"]) == (750, 150)
    assert (fresh(newer).acres, fresh(older).acres, its_complex.acres) == (450, 300, 750)
    assert (its_complex.structures_threatened, its_complex.structures_destroyed) == (9, None)


def test_a_members_size_that_moved_under_a_typed_cell_warns_until_that_cell_is_typed_again(office):
    one, two = large_fire("Faithful"), large_fire("Mammoth", latitude=41)
    its_complex = grouped(one, two)
    draft(its_complex, members=[{"incident": one.pk, "acres": 600}])
    change(one, acres=900)
    shown = draft(its_complex, members=[{"incident": one.pk, "acres": 600}, {"incident": two.pk, "cost": 70}])
    assert [w.text for w in shown.warnings if w.warning == "members_moved"] == [
        "The records changed after this was typed. Faithful, acres: 900."
    ]
    assert "members_moved" not in warnings(draft(its_complex, members=[{"incident": one.pk, "acres": 950}]))


def test_a_complex_made_here_that_has_lost_its_fires_cannot_report(office):
    fires = [large_fire("Faithful"), large_fire("Mammoth", latitude=41)]
    its_complex = grouped(*fires)
    for each in fires:
        void_incident(by=None, incident_id=each.pk, reason="In error")
    assert "has no fires" in errors(draft(its_complex))["complexity"]


def test_a_merged_fire_files_only_its_final_with_its_frozen_size(office, evening):
    parent, child = large_fire("Big"), large_fire("Small", acres=400, latitude=41)
    approve(child)
    evening.shift(timedelta(hours=1))
    merged(parent, child)
    evening.shift(timedelta(hours=1))
    assert "only its Final" in errors(draft(child, report="update"))["report"]
    assert not draft(child).takes("acres")
    assert "final_under_100" not in warnings(draft(child, report="final"))
    assert approve(child, report="final", personnel=3).values["acres"] == 400
    assert (child.ics209_status, child.personnel) == ("final", None)


def test_an_all_hazard_incident_reports_in_its_own_measure(office):
    flood = large_fire("Jordan Flood", category="AH-FL", acres=None)
    report = approve(flood, acres=12, size_unit="square_miles", significant_events="The levee broke.")
    assert (report.values["incident_type"], flood.acres, draft(flood).values["acres"]) == ("Flood", None, 12)


def test_accidents_on_record_fill_the_responder_counts_once(office, evening):
    incident = large_fire()
    record_accident(by=None, incident_id=incident.pk, kind="serious_injury", people=2, care="admitted")
    assert approve(incident).values["responders_injured_total"] == 2
    evening.shift(DAY)
    values = draft(incident).values
    assert (values["responders_injured"], values["responders_injured_total"], incident.injuries) == (
        None,
        2,
        2,
    )


def test_a_series_begun_in_the_national_program_goes_on_here(office, evening):
    incident = large_fire()
    record_filing(by=None, incident_id=incident.pk)
    evening.shift(DAY)
    values = draft(incident).values
    assert (values["report"], values["number"], values["period_from"]) == (
        "update",
        2,
        t("2026-07-22 17:10-06"),
    )


def test_reports_move_with_a_duplicate_and_back(office):
    kept, duplicate = large_fire("Kept"), large_fire("Twice")
    approve(duplicate, weather="Dry.")
    pair = duplicated(duplicate, of=kept)
    assert draft(kept).values["weather"] == "Dry."
    undo_duplicate(by=None, pair_id=pair.pk)
    assert (draft(kept).values["weather"], draft(duplicate).values["weather"]) == ("", "Dry.")


def test_a_team_reports_on_its_own_incident_alone(office):
    team, ours, theirs = person("incident_team"), large_fire(), large_fire("Sage", latitude=41)
    set_team_accounts(by=None, incident_id=ours.pk, accounts=[team])
    approve(ours, by=team, acres=700)
    assert ours.acres == 700
    for stranger in (team, person("viewer"), person("dispatcher", "NV-EIC")):
        with nothing_changes(), pytest.raises(PermissionDenied):
            save_draft(by=stranger, incident_id=theirs.pk, entries={"remarks": "No."})


def test_by_the_gaccs_leave_an_approved_report_is_next_due_on_thursday(northwest, evening):
    evening.move_to(t("2026-07-24 17:00-07"))  # a Friday
    incident = large_fire(center="OR-COC", protecting_unit="OR-DEF", latitude=44.0, longitude=-121.5)
    approve(incident, full_suppression_percent=0, monitor_percent=100)
    assert len(due("2026-07-25 12:00-07")) == 1
    add_mark(by=None, incident_id=incident.pk, kind="weekly_allowed")
    assert due("2026-07-29 12:00-07") == []
    assert [duty.due_at for duty in due("2026-07-30 12:00-07")] == [t("2026-07-30 21:00-07")]
    evening.move_to(t("2026-07-30 17:00-07"))
    approve(incident, full_suppression_percent=100, monitor_percent=0)
    assert len(due("2026-07-31 12:00-07")) == 1


def test_a_task_that_was_queued_before_a_fire_reopened_or_its_report_came_raises_nothing_old(office, evening):
    incident = large_fire()
    hand_over_report(by=None, report_id=approve(incident).pk)
    evening.shift(DAY)
    change(incident, percent_contained=100)
    assert [duty.title for duty in due("2026-07-23 17:10-06")] == ["209 final, Juniper"]
    change(incident, percent_contained=80)
    hand_over_report(by=None, report_id=approve(incident).pk)
    every_minute()
    assert (incident.ics209_status, Alert.objects.count()) == ("update", 0)


@pytest.mark.parametrize(
    ("filed", "period_to", "next_due"),
    [
        ("2026-07-22 17:30-07", "2026-07-22 17:30-07", "2026-07-23 18:00-07"),
        ("2026-12-31 23:59-08", "2026-12-31 23:59-08", "2027-01-01 18:00-08"),
        (
            "2027-01-01 00:30-08",
            "2027-01-01 00:00-08",
            "2027-01-01 18:00-08",
        ),  # before the cut-off: the day before's
        ("2026-10-31 17:30-07", "2026-10-31 17:30-07", "2026-11-01 18:00-08"),
        ("2027-03-13 17:30-08", "2027-03-13 17:30-08", "2027-03-14 18:00-07"),
    ],
)
def test_a_report_belongs_to_the_local_day_across_new_year_and_clock_changes(
    office, evening, filed, period_to, next_due
):
    evening.move_to(t(filed))
    incident = large_fire(
        center="NV-EIC", protecting_unit="NV-EKD", discovered_at=t(filed) - timedelta(hours=9)
    )
    assert approve(incident).values["period_to"] == t(period_to)
    (line,) = due((t(next_due) - timedelta(hours=1)).isoformat())
    assert (line.due_at, line.deadline.missed_days) == (t(next_due), 0)


def test_a_report_approved_on_paper_counts_from_when_it_was_approved(office):
    incident = large_fire()
    draft(incident, **FIRST, prepared_by="Night desk")
    report = approve_report(by=None, incident_id=incident.pk, approved_at=t("2026-07-20 17:45-06"))
    assert (report.filing.was_late, report.filing.entered_at) == (False, t("2026-07-22 17:10-06"))
