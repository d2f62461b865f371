"""A body is judged by its stated length. The stream under it fails the test if it is touched."""

import pytest
from django.contrib.admin import site
from django.core.files.uploadedfile import SimpleUploadedFile
from django.forms import JSONField
from django.test import Client
from django.urls import reverse

from office.services.people import issue_token
from tests.forms import resend
from tests.helpers import fire, words
from tests.routes import all_routes

MB = 1_000_000
FORM = "multipart/form-data; boundary=x"
UPLOADS = {
    "/imports/": 400, "/api/v1/imports/": 400,
    "/admin/office/unit/import/": 20, "/api/v1/units/import/": 20,
    "/resources/import/": 10, "/api/v1/resources/import/": 10,
    "/outlooks/boundaries/": 50, "/api/v1/psas/import/": 50,
    "/incidents/1/perimeter/": 20, "/api/v1/incidents/1/perimeters/": 20,
    "/merges/new/": 100, "/api/v1/merges/": 100, "/api/v1/merges/preview/": 100,
}  # fmt: skip


class Untouchable:
    def read(self, *args):
        pytest.fail("The body was read")

    readline = read


def claim(client, address, length, content_type=FORM, method="POST", **headers):
    client.cookies["csrftoken"] = "a" * 32  # with it, the CSRF check looks in the body for the other half
    client.handler.enforce_csrf_checks = True
    stated = {"CONTENT_LENGTH": str(length), "CONTENT_TYPE": content_type, "wsgi.input": Untouchable()}
    return client.generic(method, address, headers=headers, **stated)


@pytest.mark.parametrize("address", UPLOADS)
def test_an_upload_over_its_limit_is_refused_unread(pages, admin, address):
    answer = claim(pages(admin), address, (UPLOADS[address] + 3) * MB)
    assert answer.status_code == 413
    assert f"larger than {UPLOADS[address]} MB" in words(answer)


def test_a_strangers_upload_is_never_read(office):
    for address in UPLOADS:
        for headers in ({}, {"Authorization": "Token guessed"}):
            assert claim(Client(), address, 9 * MB, **headers).status_code == 401, address


def test_no_other_route_takes_a_large_body(admin):
    client, token = Client(), f"Token {issue_token(by=None, user=admin)}"
    client.force_login(admin)
    plain = {f"/{route.pattern}".replace("{pk}", "1") for route in all_routes()}
    others = {address for address in plain if "{" not in address} - set(UPLOADS)
    assert {"/accounts/login/", "/api/v1/incidents/"} < others
    for address in [*others, "/nowhere/"]:
        answer = claim(client, address, 2_500_001, Authorization=token, **{"HX-Request": "true"})
        assert (answer.status_code, "larger than 2.5 MB" in answer.text) == (413, True), address
    assert claim(client, "/api/v1/imports/", 3 * MB, "application/json").status_code == 413
    assert claim(client, "/api/v1/incidents/1/", 3 * MB, method="PATCH").status_code == 413


def test_a_large_file_inside_its_limit_reaches_its_reader(pages, api, admin):
    pk = fire().pk
    for client, address in (
        (pages(admin), f"/incidents/{pk}/perimeter/"),
        (api(admin), f"/api/v1/incidents/{pk}/perimeters/"),
    ):
        sent = {"perimeter": SimpleUploadedFile("fire.kml", b" " * 20 * MB)}
        options = {"format": "multipart"} if "api" in address else {}
        assert "file is empty" in words(client.post(address, sent, **options))


@pytest.mark.parametrize("address", ["/incidents/new/", "/api/v1/incidents/"])
def test_too_many_fields_or_files_are_refused_by_number(desk, address):
    files = {f"f{n}": SimpleUploadedFile("f", b"x") for n in range(101)}
    for sent, limit in (({f"f{n}": "" for n in range(1100)}, "1,000 fields"), (files, "100 files")):
        answer = desk.post(address, sent)
        assert (answer.status_code, limit in answer.text) == (400, True)


@pytest.mark.parametrize("depth", [33, 99_000])
def test_deep_json_is_refused_by_the_api_and_the_209(pages, admin, depth):
    client, deep = pages(admin), "[" * depth + "]" * depth
    answer = client.post("/api/v1/incidents/", f'{{"name": {deep}}}', "application/json")
    assert (answer.status_code, "32 levels" in answer.text) == (400, True)
    typing = f'{{"entries": {{"remarks": {deep}}}, "seen": {{}}, "page": "a", "follows": ""}}'
    assert client.post(f"/incidents/{fire().pk}/209/typing/", typing, "application/json").status_code == 400


def test_deep_json_is_refused_in_every_box_of_the_admin(pages, admin, rf):
    client, request, boxes = pages(admin), rf.get("/"), 0
    request.user = admin
    for model, its_admin in site._registry.items():
        if not (its_admin.has_change_permission(request) and (record := model.objects.first())):
            continue
        fields = its_admin.get_form(request, record).base_fields
        if deep := {name: "[" * 9000 for name, field in fields.items() if isinstance(field, JSONField)}:
            address = reverse(
                f"admin:{model._meta.app_label}_{model._meta.model_name}_change", args=[record.pk]
            )
            assert words(resend(client, address, deep)).count("32 levels") == len(deep), address
            boxes += len(deep)
    assert boxes
