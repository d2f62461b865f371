from datetime import time

import pytest
import time_machine
from django.core.exceptions import ValidationError

from incidents.models import Incident
from reporting.ics209.models import Ics209Settings
from reporting.ics209.services.filings import record_filing, withdraw_filing
from reporting.ics209.services.marks import add_mark, withdraw_mark
from tests.helpers import change, due, fire, load, person, row, said, t

NOON = t("2026-07-22 12:00-06")


@pytest.fixture(autouse=True)
def afternoon():
    with time_machine.travel(t("2026-07-22 17:00-06"), tick=False) as clock:
        yield clock


def titles(at, kind="ics209"):
    return [each.title for each in due(at, kind)]


def test_a_series_runs_from_initial_through_updates_to_final(desk, afternoon):
    incident = fire(acres=150, discovered_at=NOON)
    assert (titles("2026-07-22 17:00-06"), titles("2026-07-22 17:00-06", "fuel")) == (
        [],
        ["Which fuel, Juniper?"],
    )
    desk.post(f"/incidents/{incident.pk}/fuel/", {"fuel_group": "timber", "version": 1})
    assert (titles("2026-07-22 17:00-06"), titles("2026-07-22 17:00-06", "fuel")) == (
        ["209 initial, Juniper"],
        [],
    )
    desk.post(f"/incidents/{incident.pk}/209/filed/", {"report": "initial"})
    assert (titles("2026-07-22 23:59-06"), titles("2026-07-23 00:00-06")) == ([], ["209 update, Juniper"])
    afternoon.move_to(t("2026-07-23 19:00-06"))
    change(incident, out_at=t("2026-07-23 15:00-06"))
    assert titles("2026-07-23 19:00-06") == ["209 final, Juniper"]
    record_filing(by=None, incident_id=incident.pk)
    assert titles("2026-07-24 12:00-06") == []
    assert [(each.report, each.due_at, each.was_late) for each in incident.filings.all()] == [
        ("initial", t("2026-07-22 18:00-06"), False),
        ("final", t("2026-07-23 18:00-06"), True),
    ]


@pytest.mark.parametrize("filed_at", ["2026-07-22 17:30-07", "2026-07-22 23:59-07", "2026-12-31 23:59-08"])
@pytest.mark.failure("wrong-day")
def test_a_filing_belongs_to_the_centers_local_day(office, afternoon, filed_at):
    incident = fire(acres=400, center="NV-EIC", protecting_unit="NV-EKD", discovered_at=NOON)
    afternoon.move_to(t(filed_at))
    record_filing(by=None, incident_id=incident.pk)
    next_day = {"2026-07-22": "2026-07-23 18:00-07", "2026-12-31": "2027-01-01 18:00-08"}[filed_at[:10]]
    assert due(filed_at) == []
    assert [(each.due_at, each.deadline.missed_days) for each in due(next_day)] == [(t(next_day), 0)]


@pytest.mark.failure("paper-log")
def test_a_paper_log_entered_after_an_outage_is_judged_by_when_it_happened(office, afternoon):
    afternoon.move_to(t("2026-07-22 22:00-06"))
    incident = fire(acres=5, discovered_at=NOON)
    change(incident, acres=400, happened_at=t("2026-07-22 15:00-06"))
    assert due("2026-07-22 22:00-06")[0].due_at == t("2026-07-22 18:00-06")
    filing = record_filing(by=None, incident_id=incident.pk, filed_at=t("2026-07-22 17:45-06"))
    assert (filing.was_late, filing.entered_at) == (False, t("2026-07-22 22:00-06"))


def test_a_filing_taken_back_is_owed_again(office):
    incident = fire(acres=400, discovered_at=NOON)
    withdraw_filing(by=None, filing_id=record_filing(by=None, incident_id=incident.pk, report="final").pk)
    assert titles("2026-07-22 17:00-06") == ["209 initial, Juniper"]


def test_an_event_is_owed_even_on_a_fire_that_is_out_until_it_is_taken_back(office):
    incident = fire(acres=1, discovered_at=NOON, out_at=t("2026-07-22 14:00-06"))
    mark = add_mark(by=None, incident_id=incident.pk, kind="serious_injury")
    assert due("2026-07-22 17:00-06")[0].reasons[0] == "A serious injury"
    withdraw_mark(by=None, mark_id=mark.pk)
    assert due("2026-07-22 17:00-06") == []


def test_weekly_reporting_is_off_in_the_great_basin(office):
    with pytest.raises(ValidationError, match="do not use that"):
        add_mark(by=None, incident_id=fire().pk, kind="weekly_allowed")


def test_the_northwests_own_rules_come_from_its_area_file(northwest):
    fire(
        center="OR-VAC",
        protecting_unit="OR-VAD",
        acres=1,
        discovered_at=t("2026-07-18 12:00-06"),
        out_at=NOON,
    )
    (owed,) = due("2026-07-22 17:00-06")
    assert (owed.due_at, owed.reasons) == (
        t("2026-07-22 21:00-07"),
        ("Not contained within 72 hours of detection",),
    )


def test_an_admins_change_to_the_rules_moves_the_clocks(office):
    fire(acres=60, fuel_group="timber", discovered_at=NOON)
    Ics209Settings.objects.update(timber_acres=50, due_time=time(16, 30))
    assert due("2026-07-22 17:00-06")[0].due_at == t("2026-07-22 16:30-06")


def test_an_import_that_lags_behind_a_recorded_report_does_not_undo_it(office, tmp_path, afternoon):
    yesterdays = {"ICS209ReportStatus": "U", "ICS209ReportForTimePeriodTo": "2026-07-21T23:00Z"}
    load(tmp_path, [row(**yesterdays)])
    record_filing(by=None, incident_id=Incident.objects.get().pk)
    load(tmp_path, [row(**yesterdays, ModifiedOnDateTime_dt="2026-07-22T22:30Z")])
    assert due("2026-07-22 17:30-06") == []
    afternoon.move_to(t("2026-07-24 12:00-06"))
    load(
        tmp_path,
        [
            row(
                ICS209ReportStatus="F",
                ICS209ReportForTimePeriodTo="2026-07-23T23:00Z",
                ModifiedOnDateTime_dt="2026-07-24T00:00Z",
            )
        ],
    )
    assert due("2026-07-24 12:00-06") == []


def test_no_update_follows_a_final_once_the_fire_is_controlled(office):
    incident = fire(acres=400, discovered_at=NOON, controlled_at=t("2026-07-22 16:00-06"))
    assert record_filing(by=None, incident_id=incident.pk).report == "final"
    with pytest.raises(ValidationError, match="only a Final can follow"):
        record_filing(by=None, incident_id=incident.pk, report="update")


def test_obligations_and_filings_work_through_the_api(dispatcher, api):
    incident, calls = fire(acres=400, discovered_at=NOON), api(dispatcher)
    (line,) = calls.get("/api/v1/obligations/?center=utnuc&kind=ics209&at=2026-07-22T23:30:00+00:00").json()[
        "results"
    ]
    assert (line["incident"], line["due_at"]) == ("2026-UTUWF-000001", "2026-07-22T18:00:00-06:00")
    assert calls.get("/api/v1/obligations/?center=NV-EIC").json()["count"] == 0
    filing = calls.post("/api/v1/ics209-filings/", {"incident": incident.pk, "filed_at": "1630"}).json()
    assert (filing["report"], filing["filed_at"]) == ("initial", "2026-07-22T22:30:00Z")
    assert calls.get("/api/v1/obligations/").json()["count"] == 0
    calls.post(f"/api/v1/ics209-filings/{filing['id']}/withdraw/")
    assert calls.get("/api/v1/obligations/").json()["count"] == 1


def national(status, at, **cells):
    times = dict.fromkeys(
        ("ICS209ReportDateTime", "ICS209ReportForTimePeriodTo", "ModifiedOnDateTime_dt"), at
    )
    return [row(ICS209ReportStatus=status, **times | cells)]


@pytest.mark.parametrize(
    ("recorded", "imported", "filed_at", "holds"),
    [
        ("update", "F", "2026-07-22T22:00Z", "final"),
        ("final", "U", "2026-07-22T22:00Z", "final"),
        ("update", "F", "2026-07-22T16:30Z", "update"),
        ("final", "U", "2026-07-22T23:10Z", "update"),
    ],
)
def test_of_a_recorded_and_a_national_report_on_one_day(
    office, tmp_path, recorded, imported, filed_at, holds
):
    load(tmp_path, [row()])
    record_filing(by=None, incident_id=Incident.objects.get().pk, report=recorded)
    load(tmp_path, national(imported, filed_at))
    assert Incident.objects.get().ics209_status == holds


def test_taking_back_a_filing_keeps_the_national_report_imported_since(office, tmp_path):
    load(tmp_path, national("U", "2026-07-21T23:00Z"))
    filing = record_filing(by=None, incident_id=Incident.objects.get().pk)
    load(tmp_path, national("U", "2026-07-22T22:30Z"))
    withdraw_filing(by=None, filing_id=filing.pk)
    assert due("2026-07-22 19:00-06") == []


@pytest.mark.parametrize(("status", "period_to"), [("F", "2026-07-22T22:00Z"), ("U", "2026-07-23T00:00Z")])
def test_a_newer_national_report_holds_whatever_its_period(office, tmp_path, status, period_to):
    load(tmp_path, national("U", "2026-07-22T15:00Z", ICS209ReportForTimePeriodTo="2026-07-23T00:00Z"))
    load(
        tmp_path,
        national(status, "2026-07-22T22:00Z", ICS209ReportForTimePeriodTo=period_to, IncidentSize="9000"),
    )
    assert Incident.objects.get().ics209_status[0] == status.lower()
    assert due("2026-07-22 17:00-06") == []


def test_a_layer_with_only_the_time_of_each_report_counts_it_as_filed(office, tmp_path):
    old = {"ICS209ReportDateTime": "2026-07-21T00:00Z"}
    rows = [
        row(1, **old, PercentContained="100"),
        row(2, **old),
        row(3, ICS209ReportDateTime="2026-07-22T15:00Z"),
    ]
    assert "no ICS209ReportStatus column" in said(load(tmp_path, rows))
    assert titles("2026-07-22 17:00-06") == ["209 update, Sage 2"]


def test_a_fire_entered_at_100_percent_was_contained_when_it_says(northwest):
    found = t("2026-07-18 10:00-06")
    fire(
        center="OR-VAC",
        protecting_unit="OR-VAD",
        discovered_at=found,
        contained_at=NOON,
        percent_contained=100,
    )
    assert titles("2026-07-22 17:00-06") == ["209 initial, Juniper"]


def test_an_earlier_report_entered_afterwards_does_not_reopen_the_series(office):
    incident = fire(acres=400, discovered_at=NOON)
    record_filing(by=None, incident_id=incident.pk, report="final")
    record_filing(by=None, incident_id=incident.pk, report="initial", filed_at=t("2026-07-22 13:00-06"))
    assert due("2026-07-23 17:00-06") == []


def test_the_gacc_asks_for_a_report_by_page_and_either_entry_can_be_taken_back(client, office):
    incident = fire(acres=1, discovered_at=NOON)
    client.force_login(person("intel_coordinator"))
    client.post(f"/incidents/{incident.pk}/209/mark/", {"kind": "gacc_request"})
    assert due("2026-07-22 17:00-06")[0].reasons == ("The GACC asks for a report",)
    client.post(f"/incidents/{incident.pk}/209/filed/", {"report": "initial"})
    assert due("2026-07-22 17:00-06") == []
    client.post(f"/209/filings/{incident.filings.get().pk}/take-back/")
    assert titles("2026-07-22 17:00-06") == ["209 initial, Juniper"]
    client.post(f"/209/marks/{incident.marks.get().pk}/take-back/")
    assert due("2026-07-22 17:00-06") == []


@pytest.mark.parametrize(
    ("period_to", "message"), [("7/23 1701", "at most 24 hours after"), ("7/22 1159", "before the discovery")]
)
def test_a_reports_period_lies_within_the_fires_life(desk, period_to, message):
    incident = fire(acres=400, discovered_at=NOON)
    page = desk.post(f"/incidents/{incident.pk}/209/filed/", {"report": "initial", "period_to": period_to})
    assert message in page.context["form"].errors["period_to"][0]
    assert not incident.filings.exists()
