from datetime import timedelta

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from gacc.tasks import every_minute
from incidents.models import ImportJob, Incident
from incidents.selectors.incidents import area_incidents, is_active
from incidents.services import import_jobs
from incidents.services.importing import import_incidents
from incidents.services.voiding import void_incident
from office.models import Center, Unit
from tests.helpers import change, counts, csv_text, due, fire, load, row, said, t

pytestmark = pytest.mark.usefixtures("office")

LATER = {"ModifiedOnDateTime_dt": "2026-07-23T16:00:00Z"}
ELSEWHERE = {"GACC": "SWCC", "DispatchCenterID": "NMSDC", "POOProtectingUnit": "NMGNF"}


def test_a_newer_row_updates_and_an_older_or_equal_one_changes_nothing(tmp_path):
    load(tmp_path, [row(1), row(2)])
    assert counts(load(tmp_path, [row(1, IncidentSize="900", **LATER)])) == {"updated": 1}
    assert counts(load(tmp_path, [row(1, IncidentSize="900", **LATER)])) == {"unchanged": 1}
    assert counts(load(tmp_path, [row(1)])) == {"unchanged": 1}
    shrunk = Incident.objects.get(name="Sage 1")
    assert [(r.happened_at, r.acres) for r in shrunk.readings.all()] == [
        (t("2026-07-22 16:00Z"), 1234.5),
        (t("2026-07-23 16:00Z"), 900),
    ]
    assert [version.history_type for version in shrunk.history.all()] == ["~", "+"]
    assert Incident.objects.count() == 2


def test_a_dry_run_reports_the_same_and_changes_nothing(tmp_path):
    rows = [
        row(1, POOProtectingUnit="UTDRD", DispatchCenterID="WYCPC"),
        row(2, **ELSEWHERE),
        row(IrwinID="", UniqueFireIdentifier=""),
    ]
    preview = load(tmp_path, rows, dry_run=True)
    assert not Incident.objects.exists()
    assert not Unit.objects.filter(is_provisional=True).exists()
    assert preview.as_json() == load(tmp_path, rows).as_json()
    assert counts(preview) == {"created": 1, "skipped": 1, "rejected": 1}
    assert [problem.row for problem in preview.problems if problem.level == "rejected"] == [4]


def test_the_newest_of_one_irwin_id_in_a_file_wins_in_either_order(tmp_path):
    older = row(IrwinID=row()["IrwinID"].strip("{}").lower())
    assert counts(load(tmp_path, [row(IncidentSize="7", **LATER), older])) == {"created": 1, "skipped": 1}
    assert counts(load(tmp_path, [older, row(IncidentSize="7", **LATER)])) == {"unchanged": 1, "skipped": 1}
    assert Incident.objects.get().acres == 7


def test_a_changed_identifier_follows_the_irwin_id_and_the_old_one_is_still_found(tmp_path, desk):
    load(tmp_path, [row()])
    load(tmp_path, [row(UniqueFireIdentifier="2026-OR711S-711-107-20", **LATER)])
    assert Incident.objects.get().short_id == "OR-711S-711-107-20"
    assert desk.get("/search/?q=UT-UWF-000001").status_code == 302


def test_two_irwin_ids_under_one_identifier_are_both_kept(tmp_path):
    report = load(tmp_path, [row(1), row(2, UniqueFireIdentifier="2026-UTUWF-000001")])
    assert counts(report) == {"created": 2}
    assert "Both are kept" in said(report)


@pytest.mark.parametrize(
    ("discovered_at", "latitude", "records"),
    [
        ("2026-07-21 20:15Z", 40.25, 1),
        ("2026-07-21 20:16Z", 40.25, 2),
        ("2026-07-20 20:15Z", 40.32, 1),
        ("2026-07-20 20:15Z", 40.325, 2),
        ("2026-07-20 20:15Z", None, 1),
    ],
)
def test_our_own_record_is_matched_by_identifier_within_24_hours_and_5_miles(
    tmp_path, discovered_at, latitude, records
):
    fire(discovered_at=t(discovered_at), latitude=latitude, longitude=latitude and -111.5)
    load(tmp_path, [row()])
    assert Incident.objects.count() == records
    assert Incident.objects.exclude(irwin_id=None).count() == 1


def test_a_field_edited_here_is_not_overwritten_and_the_difference_is_shown(tmp_path, desk):
    load(tmp_path, [row()])
    incident = Incident.objects.get()
    change(incident, acres=50)
    report = load(tmp_path, [row(IncidentSize="70", FireCause="Natural", **LATER)])
    incident.refresh_from_db()
    assert (incident.acres, incident.cause) == (50, "lightning")
    assert "What was set here is kept" in said(report)
    assert "The import says 70" in desk.get(incident.get_absolute_url()).text
    load(tmp_path, [row(IncidentSize="50", ModifiedOnDateTime_dt="2026-07-24T00:00Z")])
    assert not incident.differences.exists()


def test_a_blank_cell_clears_but_a_missing_column_or_bad_value_does_not(tmp_path):
    load(tmp_path, [row(FireCode="AB12", ContainmentDateTime="2026-07-21T00:00Z")])
    load(tmp_path, [row(ContainmentDateTime="1970-01-01T00:00:00Z", IncidentSize="many", **LATER)])
    incident = Incident.objects.get()
    assert (incident.contained_at, incident.fire_code, incident.acres) == (None, "AB12", 1234.5)


@pytest.mark.parametrize(
    ("cells", "note"),
    [
        ({"IncidentName": "Smith, John"}, "may not have “,”"),
        ({"IncidentName": "x" * 55}, "at most 50"),
        ({"IncidentName": ""}, "no name"),
        ({"ContainmentDateTime": "2026-07-19T00:00Z"}, "contained before it is discovered"),
        ({"FireDiscoveryDateTime": "last week"}, "is not a date"),
        ({"FireOutDateTime": "July"}, "is not a date"),
        ({"ModifiedOnDateTime_dt": "2199-01-01"}, "in the future"),
        ({"IncidentSize": "-5"}, "not between 0"),
        ({"IncidentSize": "1e99"}, "not between 0"),
        ({"PercentContained": "140"}, "not between 0 and 100"),
        ({"x": "0", "y": "0"}, "is not real"),
        ({"x": "", "y": ""}, "no point of origin"),
        ({"IrwinID": "pending"}, "not an IrwinID"),
        ({"UniqueFireIdentifier": "tbd"}, "not an identifier"),
        ({"POOProtectingUnit": "?"}, "not a unit ID"),
        ({"POOProtectingUnit": "id1ax"}, "ID-1AX is not on our list"),
        ({"DispatchCenterID": "WYCPC"}, "WY-CPC is not on our list"),
        ({"DispatchCenterID": ""}, "goes to UT-NUC"),
        ({"DispatchCenterID": "", "POOProtectingUnit": "NVHTF"}, "goes to UT-GBC"),
        ({"IncidentTypeCategory": "ZZ"}, "category ZZ"),
        ({"ICS209ReportStatus": "U", "ICS209ReportForTimePeriodTo": "2127-07-22"}, "over a week after"),
        ({"FireCause": "Dragons"}, "not a value that we know"),
    ],
)
def test_a_row_that_can_be_identified_comes_in_with_a_note(tmp_path, cells, note):
    report = load(tmp_path, [row(**cells)])
    assert counts(report) == {"created": 1}
    assert [problem.row for problem in report.problems if note in problem.message] == [2]


def test_an_unknown_unit_or_center_is_provisional(tmp_path):
    load(tmp_path, [row(POOProtectingUnit="UTDRD", DispatchCenterID="WYCPC")])
    assert Unit.objects.get(is_provisional=True).code == "UT-DRD"
    assert Center.objects.get(is_provisional=True).code == "WY-CPC"


@pytest.mark.parametrize(
    ("group", "model", "fuel"),
    [
        ("Grass-Shrub", "Closed Timber Litter", "brush"),
        ("", "Timber (Grass and Understory)", "timber"),
        ("", "Hardwood Litter", "timber"),
        ("", "Light Logging Slash", "slash"),
        ("", "Dormant Brush, Hardwood Slash", "brush"),
        ("", "Southern Rough", "brush"),
        ("", "Tall Grass (2.5 feet)", "grass"),
        ("", "", ""),
        ("", "Unknown", ""),
        ("", "TU5", "timber"),
        ("", "10", "timber"),
    ],
)
def test_the_fuel_is_the_group_or_else_the_models(tmp_path, group, model, fuel):
    load(tmp_path, [row(PredominantFuelGroup=group, PrimaryFuelModel=model)])
    assert Incident.objects.get().fuel_group == fuel


def test_other_areas_come_in_only_when_asked_for_and_start_no_clock(tmp_path):
    assert counts(load(tmp_path, [row(**ELSEWHERE)])) == {"skipped": 1}
    assert counts(load(tmp_path, [row(**ELSEWHERE)], all_areas=True)) == {"created": 1}
    fire(acres=5000, other_gacc="SWCC", discovered_at=t("2026-07-22 12:00Z"))
    assert not area_incidents().exists()
    assert due("2026-07-22 20:00Z") == []


def test_a_void_record_stays_void(tmp_path):
    load(tmp_path, [row()])
    void_incident(by=None, incident_id=Incident.objects.get().pk, reason="Duplicate")
    load(tmp_path, [row(**LATER)])
    assert Incident.objects.get().voided_at


@pytest.mark.parametrize(("acres", "days"), [("", 3), ("9.9", 3), ("10", 8), ("100", 8), ("100.1", 14)])
def test_an_imported_fire_goes_stale_by_its_size(tmp_path, acres, days):
    load(tmp_path, [row(IncidentSize=acres)])
    limit = t("2026-07-22 16:00Z") + timedelta(days=days)
    assert Incident.objects.filter(is_active(limit)).exists()
    assert not Incident.objects.filter(is_active(limit + timedelta(seconds=1))).exists()


def test_a_stale_fire_starts_no_clock_until_it_is_edited_and_ours_never_goes_stale(tmp_path):
    load(tmp_path, [row()])
    fire("Ours", acres=400, discovered_at=t("2026-07-01 12:00Z"))
    assert [each.title for each in due("2026-09-01 12:00Z")] == ["209 initial, Ours"]
    with time_machine.travel(t("2026-08-31 12:00Z")):
        change(Incident.objects.get(name="Sage 1"), commander="Engine 4")
    assert len(due("2026-09-01 12:00Z")) == 2


def test_an_interrupted_import_is_finished_by_repeating_it(tmp_path):
    (path := tmp_path / "many.csv").write_text(csv_text([row(number) for number in range(1, 701)]))

    def die(percent):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        import_incidents(by=None, path=path, on_progress=die)
    assert counts(import_incidents(by=None, path=path)) == {"created": 200, "unchanged": 500}
    assert Incident.history.count() == 700


def test_an_import_takes_the_same_queries_for_5_rows_as_for_500(tmp_path, django_assert_num_queries):
    for first, last in ((1, 5), (6, 505)):
        with django_assert_num_queries(25):
            load(tmp_path, [row(number) for number in range(first, last + 1)])


def test_the_minute_task_takes_up_a_job_whose_worker_died(admin, django_capture_on_commit_callbacks):
    job = import_jobs.upload_export(by=admin, file=SimpleUploadedFile("july.csv", csv_text([row()]).encode()))
    for minutes_ago, status in ((4, "checking"), (6, "preview")):
        ImportJob.objects.update(worked_on_at=timezone.now() - timedelta(minutes=minutes_ago))
        with django_capture_on_commit_callbacks(execute=True):
            every_minute()
        job.refresh_from_db()
        assert job.status == status


def test_a_row_that_its_source_marks_invalid_is_skipped_with_a_note(tmp_path):
    report = load(tmp_path, [row(IsValid="0")])
    assert counts(report) == {"skipped": 1}
    assert "not valid" in said(report)


def test_a_fire_renamed_at_its_source_is_still_found_by_its_former_name(desk, tmp_path):
    load(tmp_path, [row(IncidentName="Juniper")])
    load(tmp_path, [row(IncidentName="Cedar", ModifiedOnDateTime_dt="2026-07-23T00:00Z")])
    assert desk.get("/search/?q=juniper", follow=True).context["incident"].name == "Cedar"


@pytest.mark.parametrize(
    ("cells", "is_ours"),
    [({"POOProtectingUnit": "UTUWF"}, True), ({}, True), ({"x": "-98.5", "y": "26.1"}, False)],
)
def test_with_no_gacc_or_center_the_unit_or_the_point_tells_the_area(tmp_path, cells, is_ours):
    unplaced = {"GACC": "", "DispatchCenterID": "", "POOProtectingUnit": "TXRGR"}
    assert load(tmp_path, [row(**unplaced | cells)]).created == is_ours


@pytest.mark.parametrize(
    ("area", "count"),
    [("GBCC.", "created"), ("Great Basin", "created"), ("wbcc", "created"), ("Southwest", "skipped")],
)
def test_a_retyped_area_is_understood(tmp_path, area, count):
    assert counts(load(tmp_path, [row(GACC=area)])) == {count: 1}
