from datetime import timedelta

import pytest
from django.core.exceptions import ValidationError

from office.data.writing import StaleVersion
from reporting.ics209.services.approval import approve_report
from reporting.ics209.services.drafts import start_correction
from tests.helpers import (
    change,
    due,
    fresh,
    nothing_changes,
    t,
)
from tests.reporting.helpers import FIRST, approve, draft, errors, large_fire, warnings

pytestmark = pytest.mark.usefixtures("evening")
DAY = timedelta(days=1)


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


def test_a_paper_report_overwrites_no_newer_fact(office):
    incident = large_fire()
    change(incident, commander="Team 4")
    draft(incident, **FIRST, prepared_by="Night desk", commander="Engine 3", place="Near Springville")
    approve_report(by=None, incident_id=incident.pk, approved_at=t("2026-07-20 17:45-06"))
    assert (fresh(incident).commander, fresh(incident).place) == ("Team 4", "Near Springville")
