import io
from datetime import datetime, time

import pytest
from django.core.exceptions import PermissionDenied
from openpyxl import Workbook

from dispatch.models import Assignment, Notice, Resource
from dispatch.services import resource_import
from dispatch.services.resource_import import import_resources
from office.tables.layout import FileRefused
from tests.dispatch.helpers import center, coded_fire, now, resource, send
from tests.helpers import counts, nothing_changes, person, said

KEPT_BY_A_CENTER = """\
Northern Utah resources,,,,,,,,,,,
Updated,7/22/2026,,,,,,,,,,

Call Sign,Kind,Type,Unit,Agency,Staffing,Status,IA,Start Time,Base,Lat/Long,Phone
ENGINES,,,,,,,,,,,
E-341,Engine,3,UT-UWF,,4,Avail,Y,0900,Heber,"40.5, -111.25",555-0100
Brush 42,,6,UWF,County,,day off,,0.375,,,
e 341,Engine,3,UT-UWF,,,,,,,,
,,,,,,,,,,,
Alder IHC,Crew,1,Uinta-Wasatch-Cache NF,,,Committed,N,,,,
Dozer 7,Dozer,2,NV-EKD,Contractor,,UNAV,,,,,
Total,,,,,27,,,,,,
"""


@pytest.fixture
def load(office, tmp_path):
    def run(content, *, by=None, at=None, **options):
        path = tmp_path / "sheet"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return import_resources(by=by, path=path, center=at and center(at), **options)

    return run


def listed(*fields):
    return {name: tuple(rest) for name, *rest in Resource.objects.values_list("name", *fields)}


def rejections(report):
    return {each.row: each.message for each in report.problems if each.level == "rejected"}


def test_a_centers_own_sheet_is_previewed_then_imported_and_a_repeat_changes_nothing(load, admin):
    with nothing_changes():
        preview = load(KEPT_BY_A_CENTER, dry_run=True)
    report = load(KEPT_BY_A_CENTER, by=admin, name="engines.csv")

    assert preview.as_json() == report.as_json()
    assert counts(report) == {"created": 4, "skipped": 3}
    assert listed("type", "home_center__code", "provider", "head_count", "status", "start_time") == {
        "E-341": ("ENG3", "UT-NUC", "agency", 4, "available", time(9)),
        "Brush 42": ("ENG6", "UT-NUC", "cooperator", 3, "unavailable", time(9)),
        "Alder IHC": ("CR1", "UT-NUC", "agency", 20, "unavailable", None),
        "Dozer 7": ("DOZR", "NV-EIC", "contract", 2, "unavailable", None),
    }
    assert listed("is_initial_attack", "station", "latitude", "longitude")["E-341"] == (
        True,
        "Heber",
        40.5,
        -111.25,
    )
    assert "Not read: “Phone”" in said(report)
    assert "only filling a request assigns" in said(report)
    assert not Assignment.objects.exists()
    brush = Resource.objects.get(name="Brush 42")
    assert list(brush.status_changes.values_list("status", "note", "entered_by")) == [
        ("unavailable", "day off", admin.pk)
    ]
    assert list(brush.history.values_list("history_user", "history_change_reason")) == [
        (admin.pk, "Imported from engines.csv")
    ]
    with nothing_changes():
        assert counts(load(KEPT_BY_A_CENTER)) == {"unchanged": 4, "skipped": 3}


def test_a_workbooks_times_and_numbers_are_read_from_the_sheet_that_has_the_list(load):
    workbook, buffer = Workbook(), io.BytesIO()
    workbook.active.append(["Phone list"])
    sheet = workbook.create_sheet("Engines")
    sheet.append(["Resource", "Type", "Dispatch", "Personnel", "Available?", "Start", "Lat", "Long"])
    sheet.append([3421, "Type III engine", "utnuc", 5.0, True, time(9, 30), 40.5, 111.25])
    sheet.append([3422, "T3 Engine", "Elko", 4, False, datetime.fromisoformat("2026-07-22 09:30")])
    workbook.save(buffer)
    load(buffer.getvalue())
    assert listed("type", "center__code", "head_count", "status", "start_time", "longitude") == {
        "3421": ("ENG3", "UT-NUC", 5, "available", time(9, 30), -111.25),
        "3422": ("ENG3", "NV-EIC", 4, "unavailable", time(9, 30), None),
    }


def test_what_is_in_doubt_is_rejected_with_its_row_its_value_and_the_fix(load):
    cases = [
        ("Brush 1,Engine,UT-NUC,,", "“Engine”", "ENG1"),
        ("Brush 2,3,UT-NUC,,", "“3”", "Kind column"),
        ("Boss 3,Dozer boss,UT-NUC,,", "“Dozer boss”", "code or name"),
        ("T-804,Airtanker type 3,UT-NUC,,", "“Airtanker type 3”", "code or name"),
        ("E-5,ENG3,EIC,,", "“EIC” could be ID-EIC or NV-EIC", "whole ID"),
        ("E-6,ENG3,,ID-IFD,", "ID-CIC and ID-EIC", "Center column"),
        ("E-7,ENG3,,,", "names none", "default center"),
        ("E-8,ENG3,UT-NUC,UT-ZZZ,", "“UT-ZZZ”", "Write its ID"),
        ("E-9,ENG3,UT-NUC,,501", "Head count: 501", "500"),
        ("E-10,,UT-NUC,,", "needs a type", "mend its name"),
        (",ENG3,UT-NUC,,", "no name", "call sign"),
        ("Hose,Supplies,UT-NUC,,", "“Supplies”", "NFES"),
        ("2026-03-01,CR2,UT-NUC,,", "“2026-03-01”", "as text"),
        ("E-15,ENG3,UT-NUC,,", "row 16 too", "differ in type"),
        ("e15,ENG4,UT-NUC,,", "row 15 too", "Keep one"),
    ]
    report = load(
        "\n".join(["Name,Type,Center,Home unit,Head count", *(line for line, *_ in cases), "E-1,E3,NUC,,"])
    )
    assert counts(report) == {"created": 1, "rejected": len(cases)}
    for row, (line, value, fix) in enumerate(cases, start=2):
        assert value in rejections(report)[row], line
        assert fix in rejections(report)[row], line


def test_a_section_speaks_for_its_rows_and_the_default_center_for_the_rest(load):
    report = load(
        "Name,Type,Station\nE-1,E3,\nNV-EIC,,\nType 6 Engines,,\nE-2,,Wells\nOut of service,,\nE-3,E4,\n"
        "Vale Dispatch,,\nE-4,E4,\n",
        at="UT-NUC",
    )
    assert listed("type", "center__code", "status") == {
        "E-1": ("ENG3", "UT-NUC", "available"),
        "E-2": ("ENG6", "NV-EIC", "available"),
        "E-3": ("ENG4", "NV-EIC", "unavailable"),
    }
    assert "“Vale Dispatch” is not a center" in rejections(report)[9]


def test_an_update_is_kept_and_told_and_leaves_blanks_and_assignments_alone(load, dispatcher):
    crew, engine = resource("Alder IHC", "CR1", station="Logan"), resource("E-341", remarks="Foam")
    sent, idle = resource("E-342"), resource("E-343")
    hosted = resource("Tanker 10", "LAT", outside_home="National fleet")
    namesake = resource("E-341", at="NV-EIC")
    send(coded_fire(), sent)

    report = load(
        "Name,Type,Status,Station,Remarks\nalder  ihc,,Day off,,\ne341,ENG4,,Heber,\nE-342,ENG6,Avail,Provo,\n"
        "E-343,,Committed,,\nTanker 10,LAT,,,\n",
        by=dispatcher,
    )

    assert counts(report) == {"updated": 3, "unchanged": 2}
    assert (now(crew).name, now(crew).status, now(crew).station) == ("Alder IHC", "unavailable", "Logan")
    assert crew.status_changes.last().note == "Day off"
    assert list(Notice.objects.values_list("text", flat=True)) == ["Alder IHC is unavailable"]
    assert (now(engine).type_id, now(engine).station, now(engine).remarks) == ("ENG4", "Heber", "Foam")
    assert (engine.history.first().station, engine.history.first().history_user) == ("Heber", dispatcher)
    assert (now(sent).status, now(sent).type_id, now(sent).station) == ("on_scene", "ENG3", "Provo")
    assert "An import does not change that" in said(report)
    assert (now(idle).status, now(namesake).type_id, now(hosted).outside_home) == (
        "available",
        "ENG3",
        "National fleet",
    )


def test_a_resource_sent_out_while_the_file_is_importing_keeps_its_assignment(load, monkeypatch):
    engine, incident = resource("E-341"), coded_fire()
    monkeypatch.setattr(resource_import, "BATCH_ROWS", 1)
    monkeypatch.setattr(resource_import.time, "sleep", lambda pause: pause and send(incident, engine))
    load("Name,Type,Status,Station\nE-1,E3,,\nE-341,,UNAV,Heber\n", at="UT-NUC")
    assert (now(engine).status, now(engine).station) == ("on_scene", "Heber")


def test_a_resource_added_while_the_file_is_importing_is_not_listed_twice(load, monkeypatch):
    monkeypatch.setattr(resource_import, "BATCH_ROWS", 1)
    monkeypatch.setattr(resource_import.time, "sleep", lambda pause: pause and resource("E 341"))
    assert counts(load("Name,Type\nE-1,E3\nE-341,E3\n", at="UT-NUC")) == {"created": 1, "unchanged": 1}


def test_moving_retiring_and_bringing_back_go_by_the_same_steps_as_the_page(load):
    moved, retired = resource("Alder IHC", "CR1"), resource("E-1")
    back, left = resource("E-2", is_active=False), resource("E-3", is_active=False)
    load(
        "Name,Home center,Dispatched by,Status,Active\nAlder IHC,NUC,NV-EIC,,\nE-1,NUC,,N,No\nE-2,NUC,,N,Yes\n"
        "E-3,NUC,,N,\n"
    )
    assert Notice.objects.get(resource=moved).text == "Alder IHC is moved from UT-NUC to NV-EIC"
    assert [(now(each).is_active, now(each).status) for each in (retired, back, left)] == [
        (False, "unavailable"),
        (True, "unavailable"),
        (False, "available"),
    ]


def test_a_dispatcher_imports_only_for_their_own_centers(load, dispatcher):
    theirs = resource("E-2", at="NV-EIC")
    sheet = (
        "Name,Type,Center,Status,Ready reserve\nE-1,E3,UT-NUC,,Yes\nE-2,E3,NV-EIC,UNAV,\nE-3,E3,NV-EIC,,\n"
    )
    report = load(sheet, by=dispatcher)
    assert counts(report) == {"created": 1, "rejected": 2}
    assert all("NV-EIC is not one of your centers" in rejections(report)[row] for row in (3, 4))
    assert (now(theirs).status, Resource.objects.get(name="E-1").in_ready_reserve) == ("available", False)
    for who, at in ((person("viewer"), None), (dispatcher, "NV-EIC")):
        with pytest.raises(PermissionDenied):
            load(sheet, by=who, at=at)


def test_new_rows_cost_no_query_each_and_a_file_past_the_limit_is_refused(
    load, django_assert_max_num_queries
):
    def engines(count):
        return "Name,Type,Center\n" + "".join(f"E-{n},ENG3,UT-NUC\n" for n in range(count))

    with django_assert_max_num_queries(45):
        assert counts(load(engines(100))) == {"created": 100}
    for count in (10_001, 31_000):
        with pytest.raises(FileRefused, match="more than 10,000 rows"):
            load(engines(count))
    with pytest.raises(FileRefused, match="lacks a Type or Status column"):
        load("State,Code,Name\nUT,UWF,Uinta\n")


def test_a_county_is_a_cooperator_and_a_forest_is_known_without_its_nf(load):
    load(
        "Name,Type,Unit,Agency,# Pers\nE-1,E3,Uinta-Wasatch-Cache,FS,3\nE-2,E3,,Tooele County,2\n",
        at="UT-NUC",
    )
    assert listed("home_unit__code", "provider", "agency", "head_count") == {
        "E-1": ("UT-UWF", "agency", "USFS", 3),
        "E-2": (None, "cooperator", "Tooele County", 2),
    }


def test_an_unknown_unit_is_met_with_the_nearest_of_its_own_center_s(load):
    report = load("Name,Type,Center,Unit\nE-341,ENG3,UT-NUC,UT-WDX\n")
    assert "Write its ID, like UT-WDD or" in said(report)
