import csv
import io

import pytest
import time_machine
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from office.models import Center, OutboxEmail, Unit, UnitRequest
from office.rules.text import Unreadable
from office.rules.unit_ids import parse_unit_id
from office.selectors.units import find_by_code
from office.services.unit_import import import_units
from office.services.units import save_unit
from tests.forms import resend
from tests.helpers import counts, fire, load, person, row, t

NWCG = (
    "UnitId,GeographicArea,Agency,Country,State,Code,Name\n"
    "USUTUWF,GB,FS,US,UT,UWF,Uinta Forest\nCAABABS,IN,,CA,AB,ABS,Alberta\n"
    "UM76NVR,NA,FWS,UM,76,NVR,Navassa\nUSUT,GB,,US,UT,X,Broken\n"
)


@pytest.fixture
def custodian(client, office):
    client.force_login(person("data_custodian", username="custodian", email="custodian@example.org"))
    return client


def downloaded(response):
    return list(csv.DictReader(io.StringIO(response.getvalue().decode("utf-8-sig"))))


@pytest.mark.parametrize("typed", ["UT-NUC", "UTNUC", "USUTNUC", "ut nuc", " us-ut-nuc "])
def test_every_spelling_is_one_unit(typed):
    assert parse_unit_id(typed) == "UT-NUC"


@pytest.mark.parametrize("typed", ["UT-NU", "UT-NUCXX", "1T-NUC", "123456", "", "UT-NÜC"])
def test_a_malformed_id_is_refused(typed):
    with pytest.raises(Unreadable, match="like UT-NUC"):
        parse_unit_id(typed)


@pytest.mark.parametrize(
    ("bare", "candidates"), [("EIC", "ID-EIC .* or NV-EIC"), ("sws", "ID-SWS .* or UT-SWS")]
)
def test_an_ambiguous_bare_code_lists_the_candidates(office, bare, candidates):
    with pytest.raises(Unreadable, match=candidates):
        find_by_code(Unit, bare)


def test_a_new_code_changes_no_issued_identifier_and_old_files_still_find_the_unit(office, tmp_path):
    incident = fire(discovered_at=t("2026-07-01 12:00Z"))
    unit = incident.protecting_unit
    unit.code = "UT-UWX"
    save_unit(by=None, unit=unit)
    load(tmp_path, [row(7)])
    assert find_by_code(Unit, "ut uwf") == unit
    assert sorted(unit.incidents.values_list("unique_fire_id", flat=True)) == [
        "2026-UTUWF-000001",
        "2026-UTUWF-000007",
    ]


def test_a_center_follows_its_unit_id(office):
    unit = Unit.objects.get(code="UT-NUC")
    unit.code = "UT-NUX"
    save_unit(by=None, unit=unit)
    assert Center.objects.get(name__startswith="Northern Utah").code == "UT-NUX"


def test_the_list_comes_in_by_country_state_and_code(office, tmp_path):
    (path := tmp_path / "units.csv").write_text(NWCG)
    assert counts(import_units(by=None, path=path)) == {"created": 2, "updated": 1, "rejected": 1}
    assert Unit.objects.get(code="AB-ABS").country == "CA"
    assert Unit.objects.get(code="76-NVR").geographic_area == "NA"
    renamed = Unit.objects.get(code="UT-UWF").history.first()
    assert [change.field for change in renamed.diff_against(renamed.prev_record).changes] == [
        "agency",
        "name",
    ]
    assert counts(import_units(by=None, path=path)) == {"unchanged": 3, "rejected": 1}


def test_the_real_list_comes_in_whole(office, real_data):
    report = import_units(by=None, path=real_data / "nwcg-units-2017.csv")
    assert (report.rows, report.rejected, report.skipped) == (5867, 0, 0)
    assert Unit.objects.filter(geographic_area="NW").count() == 755


def test_the_admin_previews_a_list_before_importing_it(custodian):
    page = custodian.post(
        "/admin/office/unit/import/", {"file": SimpleUploadedFile("list.csv", NWCG.encode())}
    )
    assert "2 new, 1 updated" in page.text
    assert not Unit.objects.filter(code="AB-ABS").exists()
    custodian.post("/admin/office/unit/import/", {"confirm": page.context["waiting"]["stored"]})
    assert Unit.objects.get(code="AB-ABS").history.get().history_user.username == "custodian"


def test_the_admin_refuses_a_file_that_is_no_list(custodian):
    page = custodian.post("/admin/office/unit/import/", {"file": SimpleUploadedFile("a.csv", b"a,b\n1,2\n")})
    assert "It lacks State and Code" in page.text


def test_the_admin_searches_any_spelling_and_exports_what_it_found(custodian):
    assert [
        unit["Code"] for unit in downloaded(custodian.get("/admin/office/unit/export.csv?q=usnvhtf"))
    ] == ["HTF"]


@pytest.mark.parametrize("file_format", ["csv", "xlsx"])
def test_our_own_export_imports_unchanged(custodian, tmp_path, file_format):
    (path := tmp_path / "units").write_bytes(custodian.get(f"/units/export.{file_format}").getvalue())
    assert counts(import_units(by=None, path=path)) == {"unchanged": Unit.objects.count()}


@pytest.mark.failure("broken-history")
def test_a_unit_is_deactivated_and_never_deleted(custodian):
    unit = Unit.objects.get(code="UT-UWF")
    assert custodian.post(f"/admin/office/unit/{unit.pk}/delete/", {"post": "yes"}).status_code == 403
    custodian.post("/admin/office/unit/", {"action": "deactivate", "_selected_action": unit.pk})
    assert not Unit.objects.get(code="UT-UWF").is_active


def test_a_months_changes_export_with_who_and_what(custodian):
    unit = Unit.objects.get(code="UT-UWF")
    form = {"code": "ut uwx", "name": unit.name, "agency": "USFS", "country": "US", "geographic_area": "GB"}
    with time_machine.travel(t("2031-07-31 23:30-06"), tick=False):
        custodian.force_login(person("data_custodian", username="alternate"))
        resend(
            custodian,
            f"/admin/office/unit/{unit.pk}/change/",
            {**form, "is_active": "on", "centers": [unit.centers.get().pk]},
        )
        july, august = (
            downloaded(custodian.get(f"/admin/office/unit/changes/?month=2031-0{n}")) for n in (7, 8)
        )
    assert [(line["Change"], line["By"]) for line in july] == [("unit ID: UT-UWF → UT-UWX", "alternate")]
    assert august == []


def test_anyone_asks_in_writing_and_only_the_custodian_enters_it(custodian, api):
    viewer = api(person("viewer", email="viewer@example.org"))
    asked = viewer.post(
        "/api/v1/unit-requests/", {"change": "add", "code": "uttox", "name": "Tooele", "reason": "New"}
    )
    address = f"/api/v1/unit-requests/{asked.json()['id']}/"
    assert (
        viewer.patch(address, {"name": "Tooele County"}, headers={"If-Match": asked["ETag"]}).status_code
        == 200
    )
    assert viewer.post(f"{address}answer/", {"status": "entered"}).status_code == 403

    resend(custodian, f"/admin/office/unitrequest/{asked.json()['id']}/change/", {"status": "entered"})

    assert Unit.objects.get(code="UT-TOX").name == "Tooele County"
    assert UnitRequest.objects.get().answered_at <= timezone.now()
    assert {email.recipient for email in OutboxEmail.objects.all()} == {
        "custodian@example.org",
        "viewer@example.org",
    }


def test_a_request_for_a_unit_that_exists_says_what_to_ask_instead(desk):
    page = desk.post("/units/request/", {"change": "add", "code": "UT-UWF", "name": "X", "reason": "Because"})
    assert "Ask to change it instead" in page.text
    assert not UnitRequest.objects.exists()


def test_a_unit_made_through_the_api_can_be_patched_with_its_etag(office, api):
    client = api(person("data_custodian"))
    made = client.post("/api/v1/units/", {"code": "UTTOX", "name": "Tooele", "centers": ["utnuc"]})
    assert (made.status_code, made.json()["centers"]) == (201, ["UT-NUC"])
    version = {"If-Match": made["ETag"]}
    assert client.patch("/api/v1/units/UT-TOX/", {"name": "A"}).status_code == 428
    assert client.patch("/api/v1/units/UT-TOX/", {"name": "B"}, headers=version).json()["name"] == "B"
    assert client.patch("/api/v1/units/UT-TOX/", {"name": "C"}, headers=version).status_code == 412
    assert client.post("/api/v1/units/", {"code": "ut tox", "name": "Twice"}).status_code == 400


def test_a_center_lists_its_neighbors_by_any_spelling(dispatcher, api):
    assert api(dispatcher).get("/api/v1/centers/nvsfc/").json()["neighbors"] == ["NV-CNC"]
    assert "ID-EIC" in api(dispatcher).get("/api/v1/centers/EIC/").json()["detail"]


def test_an_older_list_can_leave_our_names_alone(office, tmp_path):
    (path := tmp_path / "units.csv").write_text(NWCG)
    assert import_units(by=None, path=path, keep_names=True).created == 2
    assert Unit.objects.get(code="UT-UWF").name == "Uinta-Wasatch-Cache National Forest"


def test_a_request_sent_by_page_is_declined_only_with_a_reason_and_only_once(desk, api):
    desk.post("/units/request/", {"change": "deactivate", "code": "ut uwf", "reason": "Merged"})
    calls, address = (
        api(person("data_custodian")),
        f"/api/v1/unit-requests/{UnitRequest.objects.get().pk}/answer/",
    )
    assert list(calls.post(address, {"status": "declined"}).json()) == ["answer"]
    assert calls.post(address, {"status": "declined", "answer": "Still in use"}).status_code == 200
    assert calls.post(address, {"status": "entered"}).status_code == 400
    assert Unit.objects.get(code="UT-UWF").is_active
    assert "Still in use" in desk.get("/units/").text


def test_the_list_is_imported_and_exported_through_the_api(office, api):
    calls = api(person("data_custodian"))
    answer = calls.post(
        "/api/v1/units/import/", {"file": SimpleUploadedFile("a.csv", NWCG.encode())}, format="multipart"
    )
    assert answer.json()["created"] == 2
    assert [unit["UnitId"] for unit in downloaded(calls.get("/api/v1/units/export/csv/?q=alberta"))] == [
        "CAABABS"
    ]


def answered(custodian, **typed):
    return resend(custodian, f"/admin/office/unitrequest/{UnitRequest.objects.first().pk}/change/", typed)


def test_a_requested_unit_comes_with_its_agency_and_the_askers_center(custodian, pages, dispatcher):
    resend(pages(dispatcher), "/units/request/", code="uttox", name="Tooele", agency="County", reason="New")
    assert "Add a unit: UT-TOX" in custodian.get("/units/").text
    assert "1 to answer" in custodian.get("/admin/").text
    answered(custodian, status="entered")
    unit = Unit.objects.get(code="UT-TOX")
    assert (unit.agency, unit.centers.get().code) == ("County", "UT-NUC")
    assert "to answer" not in custodian.get("/units/").text


def test_entering_a_request_corrects_the_id_itself(custodian, pages, dispatcher):
    resend(pages(dispatcher), "/units/request/?code=NV-NFAQ", new_code="nv nafq", reason="A misprint")
    answered(custodian, status="entered")
    unit = Unit.objects.get(code="NV-NAFQ")
    assert (unit.name, unit.centers.get().code) == ("Nellis AFB", "NV-LIC")


def test_a_new_id_that_was_taken_meanwhile_is_refused_at_the_answer(custodian, pages, dispatcher):
    asking = pages(dispatcher), "/units/request/?code=NV-NFAQ"
    assert "UT-UWF is already Uinta" in resend(*asking, new_code="UT-UWF", reason="A misprint").text
    resend(*asking, new_code="NV-NAFQ", reason="A misprint")
    save_unit(by=None, unit=Unit(code="NV-NAFQ", name="Another"))
    assert "NV-NAFQ is now Another" in answered(custodian, status="entered").text


def test_a_request_follows_a_unit_whose_id_was_corrected_meanwhile(custodian, pages, dispatcher):
    resend(pages(dispatcher), "/units/request/?code=NV-NFAQ", name="Nellis Range", reason="Renamed")
    resend(custodian, f"/admin/office/unit/{Unit.objects.get(code='NV-NFAQ').pk}/change/", code="NV-NAFQ")
    answered(custodian, status="entered")
    assert Unit.objects.get(name="Nellis Range").code == "NV-NAFQ"


def test_a_unit_edited_from_the_desk_leads_back_to_its_row(custodian):
    address = f"/admin/office/unit/{Unit.objects.get(code='NV-NFAQ').pk}/change/?from_desk"
    assert address in custodian.get("/units/?q=nellis").text
    assert resend(custodian, address, code="nvnafq")["Location"] == "/units/?q=NV-NAFQ"


def test_an_office_with_no_custodian_tells_its_admins_of_a_request(desk):
    person("admin", email="admin@example.org")
    resend(desk, "/units/request/", code="UT-TOX", name="Tooele", reason="New")
    assert OutboxEmail.objects.get().recipient == "admin@example.org"


def test_a_unit_follows_its_centers_id_and_a_new_center_gets_one(custodian):
    resend(custodian, f"/admin/office/center/{Center.objects.get(code='UT-NUC').pk}/change/", code="UT-NUX")
    assert Unit.objects.get(name__startswith="Northern Utah").code == "UT-NUX"
    resend(custodian, "/admin/office/center/add/", code="UT-NEW", name="New", time_zone="America/Denver")
    assert Unit.objects.get(code="UT-NEW").name == "New"


def test_the_gacc_cannot_be_made_a_local_center(custodian):
    address = f"/admin/office/center/{Center.objects.get(kind='gacc').pk}/change/"
    assert "needs its GACC" in resend(custodian, address, kind="local").text
