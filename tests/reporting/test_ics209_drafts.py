from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from incidents.services.accidents import record_accident
from incidents.services.teams import set_team_accounts
from office.data.writing import StaleVersion
from reporting.ics209.services.drafts import Sitting, discard_draft, save_draft, start_correction
from reporting.ics209.services.filings import record_filing, withdraw_filing
from reporting.models import Ics209Report
from tests.helpers import (
    change,
    due,
    grouped,
    nothing_changes,
    person,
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


@pytest.mark.failure("two-editors")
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


def test_a_team_reports_on_its_own_incident_alone(office):
    team, ours, theirs = person("incident_team"), large_fire(), large_fire("Sage", latitude=41)
    set_team_accounts(by=None, incident_id=ours.pk, accounts=[team])
    approve(ours, by=team, acres=700)
    assert ours.acres == 700
    for stranger in (team, person("viewer"), person("dispatcher", "NV-EIC")):
        with nothing_changes(), pytest.raises(PermissionDenied):
            save_draft(by=stranger, incident_id=theirs.pk, entries={"remarks": "No."})
