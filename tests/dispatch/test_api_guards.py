"""What holds for every dispatch route: roles, versions, and bad input."""

import pytest
from django.db import transaction

from dispatch.models import Notice
from dispatch.services.resources import add_member
from tests.dispatch.days import asked, sent
from tests.dispatch.helpers import coded_fire, order, resource, send
from tests.helpers import nothing_changes, person

pytestmark = pytest.mark.usefixtures("evening")

WRONG = [None, True, "a\x00b", "\ud83d", "9" * 3000, [[]]]
WHEN = {"happened_at": "now"}


@pytest.fixture
def routes(office):
    """Sound bodies: for each route that creates, with a change to patch in, and for each step."""
    juniper, spare = coded_fire(commander="Battalion 2"), resource("E-1")
    out = send(juniper, resource("Ruby Mountain", "CR1", "NV-EIC"), status="en_route", is_initial_attack=True)
    member = add_member(by=None, resource_id=spare.pk, name="Captain")
    held, placed = order(juniper), order(juniper, place_with="NV-EIC")
    with_gacc, onward = order(juniper, place_with="GACC"), order(coded_fire("Sage"), "CR1")
    team, crew = sent("Team 1", "CIMT", to=juniper), sent(to=juniper)
    extension, boss = asked(team), add_member(by=None, resource_id=crew.resource_id, name="Boss")
    agreement = {
        "outside_center": "WY-CPC",
        "other_gacc": "RMCC",
        "document": "Plan",
        "first_date": "2026-01-01",
    }
    engine = {
        "name": "E-2", "type": "ENG3", "home_center": "UT-NUC", "home_unit": "UT-UWF", "latitude": 40.2,
        "longitude": -111.6, "start_time": "09:00", "head_count": 4, "equipment_pounds": 100,
    }  # fmt: skip
    creating = {
        "resources": (engine, {"station": "Provo"}),
        "rosters": ({"resource": spare.pk, "name": "Operator", "joined_at": "1700"}, {"body_pounds": 180}),
        "requests": (
            {"incident": juniper.pk, "type": "SUPPLY", "description": "Gas can", "quantity": 4}
            | {"nfes_number": "0606", "count": 1, "resources": [], "place_with": "GACC", "needed_at": "0600", **WHEN},
            {"deliver_to": "Camp"},
        ),
        "travel-legs": (
            {"assignment": out.pk, "etd": "1800", "eta": "2100", "eta_time_zone": "America/Denver"},
            {"carrier": "Bus 4"},
        ),
        "withdrawals": ({"center": "UT-NUC", "starts_at": "7/24 0800", "ends_at": "7/25 0800"}, {"reason": "Busy"}),
        "border-agreements": ({"center": "UT-NUC", **agreement}, {"last_date": "2026-12-31"}),
        "local-drawdown": ({"center": "UT-NUC", "type": "ENG3", "keep": 2}, {"keep": 3}),
        "extensions": (
            {"assignment": crew.pk, "length": 30, "reason": "military", "days_off": ["8/6", "8/7"], **WHEN},
            {"length": 25},
        ),
        "shifts": (
            {"resource": spare.pk, "member": member.pk, "began_at": "0600", "ended_at": "1600"},
            {"member": None},
        ),
    }  # fmt: skip
    steps = {
        "status-checks": {"center": "UT-NUC", "changes": {spare.pk: "unavailable"}, **WHEN},
        f"resources/{spare.pk}/status": {"status": "unavailable", "note": "Pump", **WHEN},
        f"rosters/{member.pk}/remove": WHEN,
        f"requests/{held.pk}/place": {"to": "NV-EIC", "wanted": spare.pk},
        f"requests/{held.pk}/fill": {"resource": spare.pk, "etd": "1800", "eta": "1900"},
        f"requests/{held.pk}/cancel": {"reason": "Not needed"},
        f"requests/{held.pk}/note": {"text": "Called"},
        f"requests/{held.pk}/hand-over": {"iroc_number": "E-9"},
        f"requests/{placed.pk}/return": {"reason": "Too far"},
        f"requests/{placed.pk}/recall": WHEN,
        f"requests/{with_gacc.pk}/unable-to-fill": {"reason": "None left"},
        "requests/code": {"incident": juniper.pk, "fire_code": juniper.fire_code, "charge_code": "P4"},
        f"assignments/{out.pk}/status": {"status": "on_scene"},
        f"assignments/{out.pk}/undo-status": {"status": "en_route"},
        f"assignments/{out.pk}/release": {"eta": "2100"},
        f"assignments/{out.pk}/plan-release": {"planned_at": "7/25 0800"},
        f"assignments/{out.pk}/reassign": {"request": onward.pk, "permissions": {"home_center": "Elko"}},
        f"assignments/{out.pk}/ask-formal-order": WHEN,
        "assignments/release": {"assignments": [out.pk], "cancel_requests": [held.pk]},
        "assignments/announce-commander": {"incident": juniper.pk, "commander": "Battalion 2"},
        f"notices/{Notice.objects.first().pk}/answer": {"spoke_to": "Crew desk"},
        f"assignments/{crew.pk}/correct-dates": {"first_day": "7/20", "length": 10, "days_off": 2, "reason": "Log"},
        f"assignments/{crew.pk}/own-first-day": {"member": boss.pk, "first_day": "7/20"},
        f"assignments/{team.pk}/transfer-command": {"commander": "Battalion 3", "organization": "type3_ic", **WHEN},
        f"assignments/{team.pk}/nmac-request": {"available_on": "8/10", "asked_by": "Chair", "reason": "Need"},
        f"extensions/{extension.pk}/answer": {"step": "administrator", "name": "Ranger", "agrees": True, **WHEN},
        f"extensions/{extension.pk}/withdraw": {"reason": "Rain"},
        "withdrawals/keep-agreement": {"reason": "Quiet"},
    }  # fmt: skip
    return creating, {path: body for path, (body, _) in creating.items()} | steps


def tried(call, path, body, **options):
    """Its status, with whatever it did undone."""
    with transaction.atomic():
        status = call(f"/api/v1/{path}/", body, **options).status_code
        transaction.set_rollback(True)
    return status


@pytest.fixture
def floor(api, office):
    client = api(person("gacc_coordinator"))
    client.raise_request_exception = False
    return client


def test_every_write_is_refused_to_a_viewer_and_to_another_center(routes, api, floor):
    _, posts = routes
    assert {path: s for path, body in posts.items() if (s := tried(floor.post, path, body)) > 201} == {}
    with nothing_changes():
        for client in (api(person("viewer")), api(person("center_manager", "UT-MFC"))):
            statuses = {
                path: client.post(f"/api/v1/{path}/", body).status_code for path, body in posts.items()
            }
            assert statuses == dict.fromkeys(posts, 403)


@pytest.mark.failure("two-editors")
def test_what_is_created_can_be_patched_with_its_version_and_sent_back_whole(routes, api, floor):
    viewer = api(person("viewer"))
    for path, (body, change) in routes[0].items():
        made = floor.post(f"/api/v1/{path}/", body)
        address, first = f"/api/v1/{path}/{made.json()['id']}/", {"If-Match": made["ETag"]}

        whole = floor.patch(address, made.json(), headers=first)
        assert (made.status_code, whole.status_code, whole.get("ETag")) == (201, 200, made["ETag"]), (
            whole.text
        )
        assert floor.patch(address, change).status_code == 428, path
        assert viewer.patch(address, change, headers=first).status_code == 403, path
        assert floor.patch(address, {"colour": "red"}, headers=first).status_code == 400, path
        assert floor.patch(address, made.json() | change, headers=first).status_code == 200, path
        assert floor.patch(address, change, headers=first).status_code == 412, path
        assert change.items() <= viewer.get(address).json().items(), path


def test_a_record_made_between_whole_seconds_is_unchanged_by_being_sent_back(routes, floor, evening):
    evening.shift(12.345678)
    bodies = {
        "requests": {"needed_at": "now"},
        "rosters": {"joined_at": "now"},
        "travel-legs": {"etd": "now"},
    }
    for path, moment in bodies.items():
        made = floor.post(f"/api/v1/{path}/", routes[0][path][0] | moment)
        with nothing_changes():
            whole = floor.patch(
                f"/api/v1/{path}/{made.json()['id']}/", made.json(), headers={"If-Match": made["ETag"]}
            )
        assert whole.status_code == 200, path


def test_wrong_values_and_unknown_fields_are_a_400(routes, floor):
    found = {}
    for path, body in routes[1].items():
        for tried_body in (body | {"colour": "red"}, *(dict.fromkeys(body, wrong) for wrong in WRONG)):
            calls_it_off = tried_body == {"planned_at": None}
            if (status := floor.post(f"/api/v1/{path}/", tried_body).status_code) != 400 and not calls_it_off:
                found[path, ascii(tried_body)[:80]] = status
    assert found == {}


def test_a_number_too_large_for_the_page_is_too_large_for_the_api(routes, floor):
    numbers = [
        ("resources", "head_count"), ("resources", "equipment_pounds"), ("resources", "latitude"),
        ("rosters", "body_pounds"), ("requests", "quantity"), ("requests", "count"), ("local-drawdown", "keep"),
    ]  # fmt: skip
    statuses = {
        (path, name): tried(floor.post, path, routes[1][path] | {name: 10**12}) for path, name in numbers
    }
    assert statuses == dict.fromkeys(numbers, 400)


def test_a_wrong_filter_or_address_is_never_a_server_error(routes, floor):
    filters = {
        "resources": ["q", "center", "status", "type", "incident", "ordering"],
        "resource-types": ["catalog"],
        "rosters": ["resource"],
        "requests": ["q", "state", "type", "incident", "inbox", "outbox"],
        "requests/available": ["incident", "type"],
        "requests/export/csv": ["q", "type"],
        "assignments": ["incident", "resource", "type"],
        "travel-legs": ["assignment"],
        "notices": ["center", "kind"],
        "extensions": ["center", "state", "incident", "resource"],
        "shifts": ["center", "only", "incident", "resource"],
        "glide-path/export/ics": ["center", "type", "incident"],
    }
    for wrong in ("a\x00b", "9" * 30, "E-²"):
        for path, names in filters.items():
            assert floor.get(f"/api/v1/{path}/", dict.fromkeys(names, wrong)).status_code == 400, (
                path,
                wrong,
            )
    for path in ("resources", "requests", "assignments", "notices", "resource-types", "extensions", "shifts"):
        assert floor.get(f"/api/v1/{path}/{'9' * 18}/").status_code == 404
