import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from drf_spectacular.validation import validate_schema

from incidents.models import Incident
from tests.helpers import csv_text, fire, person, row

INCIDENTS = "/api/v1/incidents/"
START = {
    "name": "Elk",
    "category": "WF",
    "protecting_unit": "utuwf",
    "center": "UT-NUC",
    "discovered_at": "2026-07-22T20:15:00Z",
    "latitude": 40.5,
    "longitude": 111.5,
    "acres": 12.25,
    "fuel_group": "grass",
}


@pytest.fixture
def calls(api, dispatcher):
    return api(dispatcher)


def test_create_answers_with_the_record_its_identifier_and_its_etag(calls):
    made = calls.post(INCIDENTS, START)
    expected = START | {
        "protecting_unit": "UT-UWF",
        "longitude": -111.5,
        "unique_fire_id": "2026-UTUWF-000001",
    }
    assert made.status_code == 201
    assert expected.items() <= made.json().items()
    assert calls.get(made["Location"])["ETag"] == made["ETag"]


@pytest.mark.failure("two-editors")
def test_a_patch_needs_the_current_etag(calls):
    made = calls.post(INCIDENTS, START)
    address, version = made["Location"], {"If-Match": made["ETag"]}
    assert calls.patch(address, {"acres": 20}).status_code == 428
    assert calls.patch(address, {"acres": 20}, headers={"If-Match": "*"}).status_code == 428
    changed = calls.patch(address, {"acres": 20}, headers=version)
    assert (changed.status_code, changed.json()["acres"]) == (200, 20)
    assert calls.patch(address, {"cause": "human"}, headers=version).status_code == 412
    assert (
        calls.patch(address, {"cause": "human"}, headers={"If-Match": f"W/{changed['ETag']}"}).status_code
        == 200
    )


def test_a_record_sent_back_whole_changes_only_what_differs(calls):
    made = calls.post(INCIDENTS, START)
    calls.patch(made["Location"], made.json() | {"name": "Moose"}, headers={"If-Match": made["ETag"]})
    latest = calls.get(f"{made['Location']}history/").json()["results"][0]
    assert [field["field"] for field in latest["changed"]] == ["name", "remarks"]


def test_a_repeated_key_gets_the_first_answer_and_belongs_to_one_person(calls, api):
    key = {"Idempotency-Key": "radio-1"}
    assert calls.post(INCIDENTS, START | {"name": "!"}, headers=key).status_code == 400
    first, again = (calls.post(INCIDENTS, START, headers=key) for _ in range(2))
    assert (again.status_code, again.json(), again["ETag"]) == (201, first.json(), first["ETag"])
    assert calls.post(INCIDENTS, START | {"name": "Other"}, headers=key).status_code == 422
    assert Incident.objects.count() == 1
    assert api(person("admin")).post(INCIDENTS, START, headers=key).json()["id"] != first.json()["id"]


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("name", None),
        ("name", "a\x00b"),
        ("name", ["Elk"]),
        ("name", "x" * 51),
        ("category", "ZZ"),
        ("category", {}),
        ("center", "ZZ-NONE"),
        ("center", "a\x00b"),
        ("protecting_unit", "EIC"),
        ("discovered_at", "soon"),
        ("discovered_at", 5),
        ("latitude", "nan"),
        ("latitude", 91),
        ("longitude", "inf"),
        ("acres", -1),
        ("acres", "1e400"),
        ("acres", "NaN"),
        ("fuel_group", "moss"),
        ("percent_contained", 101),
        ("personnel", 10**30),
        ("acers", 5),
        ("position", "here"),
        ("other_gacc", "MARS"),
    ],
)
def test_a_bad_value_is_refused_by_its_field_and_nothing_is_saved(calls, field, value):
    answer = calls.post(INCIDENTS, START | {field: value})
    assert (answer.status_code, list(answer.json())) == (400, [field])
    assert not Incident.objects.exists()


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("[1]", "one JSON object"),
        ("{", "parse error"),
        ("[" * 99_999, "nested too deeply"),
        (" " * 1_000_001, "larger than 1 MB"),
    ],
    ids=["list", "broken", "nested", "large"],
)
def test_a_bad_body_is_refused_with_the_cause(calls, body, message):
    assert message in calls.post(INCIDENTS, body, content_type="application/json").json()["detail"]


def test_a_time_with_no_offset_is_the_centers(api, admin):
    made = api(admin).post(
        INCIDENTS, {"name": "Elk", "protecting_unit": "NV-EKD", "discovered_at": "2026-07-22T14:30"}
    )
    assert made.json()["discovered_at"] == "2026-07-22T21:30:00Z"


def test_the_page_the_api_and_the_export_share_their_filters(calls, desk):
    fire("Big", acres=500), fire("Small", acres=5), fire("Unsized"), fire("Far", acres=900, center="UT-MFC")
    query = "?center=utnuc&min_acres=5&ordering=-acres"
    listed = calls.get(INCIDENTS + query).json()
    assert list(listed) == ["count", "next", "previous", "results"]
    assert [each["name"] for each in listed["results"]] == ["Big", "Small"]
    assert [each.name for each in desk.get(f"/incidents/{query}").context["page"]] == ["Big", "Small"]
    assert calls.get(f"{INCIDENTS}export/csv/{query}").getvalue().count(b"-UTUWF-") == 2
    assert calls.get(f"{INCIDENTS}?ordering=-acres").json()["results"][-1]["name"] == "Unsized"
    assert (
        calls.get(f"{INCIDENTS}?status=burning").status_code
        == desk.get("/incidents/export.csv?year=x").status_code
        == 400
    )


def test_the_log_shares_and_voiding_work_through_the_api(calls):
    address = calls.post(INCIDENTS, START)["Location"]
    entry = calls.post(f"{address}log/", {"text": "On scene", "happened_at": "7/22/2026 1500"}).json()
    assert entry["happened_at"] == "2026-07-22T21:00:00Z"
    assert calls.post(f"{address}log/{entry['id']}/strike/").json()["struck_at"]
    assert (
        calls.post(
            f"{address}shares/", {"protecting_unit": "UT-NWS", "ownership": "state", "acres": 2}
        ).status_code
        == 201
    )
    assert [each["acres"] for each in calls.get(f"{address}acres/").json()["results"]] == [12.25]
    assert calls.post(f"{address}void/").json() == {"reason": ["Say why the record is void."]}
    assert calls.post(f"{address}void/", {"reason": "Dust"}).json()["status"] == "void"
    assert calls.post(f"{address}restore/").json()["status"] == "uncontained"


def test_an_import_is_uploaded_previewed_and_confirmed(api, admin, django_capture_on_commit_callbacks):
    calls, upload = api(admin), SimpleUploadedFile("july.csv", csv_text([row(1), row(2)]).encode())
    with django_capture_on_commit_callbacks(execute=True):
        made = calls.post("/api/v1/imports/", {"file": upload}, format="multipart")
    address = f"/api/v1/imports/{made.json()['id']}/"
    job = calls.get(address).json()
    assert (job["status"], job["counts"]["created"], Incident.objects.count()) == ("preview", 2, 0)
    with django_capture_on_commit_callbacks(execute=True):
        calls.post(f"{address}confirm/")
    assert (calls.get(address).json()["status"], Incident.objects.count()) == ("done", 2)


def test_the_schema_is_valid_and_complete(office):
    schema = SchemaGenerator().get_schema(public=True)
    validate_schema(schema)
    assert not GENERATOR_STATS
    assert "If-Match" in [
        each["name"] for each in schema["paths"][f"{INCIDENTS}{{id}}/"]["patch"]["parameters"]
    ]


def test_a_position_is_checked_and_sources_are_listed(calls):
    answer = calls.get("/api/v1/checks/position/", {"position": "40 30 111 45"}).json()
    assert answer == {"latitude": 40.5, "longitude": -111.75, "in_area": True}
    assert calls.get("/api/v1/checks/position/?position=here").status_code == 400
    sources = calls.get(f"{calls.post(INCIDENTS, START)['Location']}sources/").json()["results"]
    assert {source["came_from"] for source in sources} == {"entered"}
