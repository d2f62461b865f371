import io
import json
from datetime import time

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from openpyxl import load_workbook

from dispatch.models import Resource
from dispatch.services.statuses import set_availability
from gacc.cli import main
from office.models import Unit
from tests.dispatch.helpers import center, coded_fire, resource, send
from tests.helpers import nothing_changes, person, words


@pytest.fixture(autouse=True)
def uploads(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    return tmp_path / "resources"


def sheet(content):
    return SimpleUploadedFile("engines.csv", content.encode() if isinstance(content, str) else content)


def imported(client, content, **options):
    return client.post("/api/v1/resources/import/", {"file": sheet(content), **options}, format="multipart")


def test_the_page_previews_and_then_imports_without_the_file_being_chosen_again(office, pages, uploads):
    desk = pages(person("gacc_coordinator"))
    refusal = desk.post("/resources/import/", {"file": sheet("Phone,Who\n1,2\n")})
    assert refusal.status_code == 422
    assert "It lacks a Name column" in words(refusal)
    assert not list(uploads.iterdir())

    with nothing_changes():
        address = desk.post("/resources/import/", {"file": sheet("Name,Type\nE-1,E3\nE-2,Zeppelin\n")}).url
        assert "choose a default center" in words(desk.get(address))
        assert "E-1. New at UT-NUC" in words(desk.post(address, {"center": "UT-NUC"}, follow=True))
        assert "3,rejected,E-2" in desk.get(f"{address}problems.csv").getvalue().decode()
        other = pages(person("gacc_coordinator")).post(address, {"confirm": "yes"}, follow=True)
        assert "Choose it again" in words(other)
    for _click in range(2):
        result = desk.post(address, {"confirm": "yes"}, follow=True)
        assert "Imported engines.csv" in words(result)
        assert result.context["report"]["created"] == 1
    assert Resource.objects.get().center == center("UT-NUC")

    viewer = pages(person("viewer"))
    assert viewer.get("/resources/import/").status_code == 403
    assert "/resources/import/" in desk.get("/resources/").text
    assert "/resources/import/" not in viewer.get("/resources/").text


def test_the_export_imports_back_unchanged_and_an_empty_office_exports_the_same(admin, api):
    client = api(admin)

    def export(file_format="csv"):
        return client.get(f"/api/v1/resources/export/{file_format}/").getvalue()

    with transaction.atomic():
        resource(
            "=Peña 1", home_unit=Unit.objects.get(code="UT-UWF"), agency="USFS", head_count=0, provider="compact",
            is_initial_attack=True, start_time=time(0, 30), station="Heber", latitude=40.12345678, longitude=-111.5,
            equipment_pounds=1200, remarks='- "Foam",\r\ntwo lines', in_ready_reserve=True,
        )  # fmt: skip
        resource("Total 1", "HEL1", center=center("NV-EIC"), is_off_national_contract=True)
        resource("Total 1", "HEL1", outside_home="OR-VAD", other_gacc="NWCC")
        set_availability(by=None, resource_id=resource("0341").pk, status="unavailable", note="Pump")
        files = {file_format: export(file_format) for file_format in ("csv", "xlsx")}
        send(coded_fire(), resource("E-9"))
        for file_format in files:
            with nothing_changes():
                answer = imported(client, export(file_format)).json()
            assert (answer["rows"], answer["unchanged"], answer["problems"]) == (5, 5, [])
        transaction.set_rollback(True)

    for content in files.values():
        with transaction.atomic():
            assert imported(client, content).json()["created"] == 4
            assert export().replace(b"\r", b"") == files["csv"].replace(b"\r", b"")
            transaction.set_rollback(True)


def test_the_boards_export_follows_its_filters(desk):
    resource("E-1")
    resource("E-2", at="NV-EIC")
    lines = desk.get("/resources/export.csv?center=NV-EIC").getvalue().decode().splitlines()
    assert [line.split(",")[0] for line in lines[1:]] == ["E-2"]
    assert desk.get("/resources/export.csv?status=lost").status_code == 400
    assert desk.get("/resources/export.pdf").status_code == 404


def test_each_template_holds_the_catalog_and_imports_once_filled_in(desk, dispatcher, api):
    client = api(dispatcher)
    text = client.get("/api/v1/resources/template/csv/").getvalue().decode()
    assert imported(client, text).json()["rows"] == 0
    assert "Engine, Type 3" in text
    answer = imported(client, text.replace("\n,,", "\nE-1,ENG3,", 1), dry_run=True).json()
    assert (answer["rows"], answer["created"], answer["problems"]) == (1, 1, [])

    workbook, buffer = (
        load_workbook(io.BytesIO(desk.get("/resources/template.xlsx").getvalue())),
        io.BytesIO(),
    )
    types = {code: name for name, code, *_ in workbook["Types"].iter_rows(min_row=2, values_only=True)}
    for code, name in types.items():
        workbook["Resources"].append([f"One {code}", name])
    workbook.save(buffer)
    assert imported(client, buffer.getvalue()).json()["problems"] == []
    assert dict(Resource.objects.values_list("name", "type")) == {f"One {code}": code for code in types}
    assert "CR2IA" in types

    assert imported(client, b"%PDF-1.7").status_code == 400
    assert imported(client, text, home_center="NV-EIC").status_code == 400
    assert imported(api(person("viewer")), text).status_code == 403


def test_the_command_takes_a_default_center_and_answers_in_json(office, tmp_path, capsys):
    path = tmp_path / "engines.csv"
    path.write_text("Name,Type\nE-1,E3\nE-2,Zeppelin\n")
    assert main(["import", "resources", str(path), "--center", "utnuc", "--json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert (answer["rows"], answer["created"], answer["rejected"], answer["problems"][0]["row"]) == (
        2,
        1,
        1,
        3,
    )
    assert main(["export", "resources"]) == 0
    assert 'E-1,"Engine, Type 3",UT-NUC' in capsys.readouterr().out
    assert main(["import", "resources", str(path), "--center", "EIC"]) == 1
