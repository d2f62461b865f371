from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError

from reporting.ics209.services.approval import approve_report
from reporting.ics209.services.drafts import start_correction
from reporting.ics209.services.filings import withdraw_filing
from tests.helpers import (
    change,
    due,
    t,
)
from tests.reporting.helpers import approve, draft, errors, large_fire

pytestmark = pytest.mark.usefixtures("evening")
DAY = timedelta(days=1)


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


def test_a_report_taken_back_is_owed_again_and_no_longer_starts_the_next(office):
    incident = large_fire()
    report = approve(incident, weather="Dry.")
    withdraw_filing(by=None, filing_id=report.filing_id)
    assert [duty.title for duty in due("2026-07-22 17:55-06")] == ["209 initial, Juniper"]
    assert (draft(incident).values["weather"], due("2026-07-22 17:55-06", "ics209_hand_over")) == ("", [])
