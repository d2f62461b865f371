from datetime import timedelta

import pytest

from gacc.tasks import every_minute
from incidents.models import Incident
from office.models import Alert
from reporting.ics209.services.approval import approve_report, hand_over_report
from reporting.ics209.services.drafts import start_correction
from reporting.ics209.services.marks import add_mark
from reporting.models import Ics209Settings
from tests.dispatch.helpers import resource, send
from tests.helpers import (
    change,
    due,
    fresh,
    grouped,
    load,
    row,
    t,
)
from tests.reporting.helpers import FIRST, approve, draft, large_fire

pytestmark = pytest.mark.usefixtures("evening")
DAY = timedelta(days=1)


def test_the_hand_over_stays_due_until_it_is_recorded_or_switched_off(office):
    report = approve(large_fire())
    (line,) = due("2026-07-22 17:55-06", "ics209_hand_over")
    assert (line.title, line.due_at) == (
        "Hand over to SIT-209: Initial #1, Juniper",
        t("2026-07-22 18:00-06"),
    )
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


def test_a_hotshot_crew_but_no_engine_makes_a_northwest_fire_owe_after_72_hours(northwest, evening):
    here = {"center": "OR-COC", "protecting_unit": "OR-DEF", "longitude": -121.5, "acres": 5}
    for name, code, latitude in (("Union IHC", "CR1", 44.0), ("E-341", "ENG3", 44.2)):
        held = large_fire(f"Held {code}", latitude=latitude, fire_code=f"Q{code[:3]}", **here)
        send(held, resource(name, code, at="OR-COC"))
        change(held, contained_at=t("2026-07-22 16:00-07"))
    assert due("2026-07-25 16:10-07") == []
    (line,) = due("2026-07-25 16:11-07")
    assert line.reasons == ("Critical resources are committed for over 72 hours: Union IHC",)


def test_large_fires_whose_complex_is_not_on_record_ask_for_it_until_it_is_made(desk, tmp_path):
    def member(number, name, acres):
        return row(number, IsCpxChild="1", CpxName=name, IncidentSize=acres, x=str(-111 - number / 10))

    load(
        tmp_path,
        [member(1, "Oak Complex", "200"), member(2, "OAK COMPLEX", "100"), member(3, "Elm Complex", "299")],
    )
    (line,) = due("2026-07-22 17:55-06", "missing_complex")
    assert (line.title, line.reasons[0]) == (
        "No record of Oak Complex",
        "It reports for 2 fires and 300 acres",
    )
    assert (line.due_at, due("2026-07-22 17:55-06")) == (t("2026-07-22 18:00-06"), [])
    offered = desk.get(line.link).context["form"].initial
    grouped(*offered["fires"], name=offered["name"])
    assert due("2026-07-22 17:55-06", "missing_complex") == []
    assert [each.title for each in due("2026-07-22 17:55-06")] == ["209 initial, Oak Complex"]


@pytest.mark.failure("old-task")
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
        # Before the cut-off, it is the day before's.
        ("2027-01-01 00:30-08", "2027-01-01 00:00-08", "2027-01-01 18:00-08"),
        ("2026-10-31 17:30-07", "2026-10-31 17:30-07", "2026-11-01 18:00-08"),
        ("2027-03-13 17:30-08", "2027-03-13 17:30-08", "2027-03-14 18:00-07"),
    ],
)
@pytest.mark.failure("wrong-day")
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


@pytest.mark.failure("paper-log")
def test_a_report_approved_on_paper_counts_from_when_it_was_approved(office):
    incident = large_fire()
    draft(incident, **FIRST, prepared_by="Night desk")
    report = approve_report(by=None, incident_id=incident.pk, approved_at=t("2026-07-20 17:45-06"))
    assert (report.filing.was_late, report.filing.entered_at) == (False, t("2026-07-22 17:10-06"))
