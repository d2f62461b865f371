"""Two people edit one record, on every form and route that edits."""

import html
import re

import pytest
from django import forms
from django.contrib import admin
from django.urls import reverse

from dispatch.models import DispatchSettings, Resource, RunCard
from dispatch.selectors.rotation import rotation_of
from incidents.models import Incident
from office.admin.base import ReadOnlyAdmin
from office.forms.merging import MergesChanges
from office.models import UnitRequest
from tests.dispatch.helpers import kind
from tests.failures.forms import EDITS, ready
from tests.failures.walk import (
    BARE,
    check_typing_is_safe,
    desk_routes,
    filled,
    is_saved,
    refusal,
    statements,
    written,
)
from tests.forms import form_on, resend, values_of
from tests.helpers import person, words
from tests.routes import API

pytestmark = pytest.mark.failure("two-editors")

RECORDS_OR_LOCK = "changecounter|incidents_|dispatch_|reporting_|preparedness_"
# Other forms of the admin are tried on their last number or name, and their first.
ADMIN_EDITS = {
    "LevelSettings": (("addresses", "theirs@example.org", "mine@example.org"), ()),
    "WorksheetRow": (("points", "[1, 2, 3, 4, 8]", "[1, 2, 3, 4, 9]"), ()),
    "StepDownRule": (("cimts", "7", "8"), ("conditions", '["Rain"]')),
    "SitSettings": (("earlier_times", "4: 16:00", "4: 15:00"), ("covers_calendar_day", "on")),
    "PrioritySettings": (("scale", "1, 2, 4", "1, 2, 6"), ()),
}
# A PATCH changes the first of these that the record has, unless it is listed below.
TEXTS = [
    "remarks", "special_needs", "justification", "administrator", "purpose", "carrier", "document", "notify",
    "objective", "headline", "reason", "name",
]  # fmt: skip
PATCHES = {
    "feed": {"every_minutes": 41},
    "accidents": {"people": 2},
    "border-fires": {"has_crossed": True},
    "charge-codes": {"code": "P4T5AB 0420"},
    "rotations": lambda read: {
        "teams": [each["id"] if isinstance(each, dict) else each for each in read["teams"]][::-1]
    },
    "shifts": {"ended_at": "7/11/2026 1800 MDT"},
    "priorities": lambda read: {"fires": [{"incident": each["incident"]} for each in read["fires"]][::-1]},
    "worksheets": {"counts": {"fires": 41}, "reason": "On paper"},
    "psa-conditions": {"cells": {"GB01": {"erc_percentile": 41}}},
    "forecasts": {"cells": {"GB01": {"2026-07-23": "VL"}}},
}


def two_people_edit(client, address, shown, contested, other, headers=None):
    """The colleague changes two boxes, and I change one of them on the form as it was first shown."""

    def save(typed):
        answer = client.post(address, typed, headers=headers)
        assert is_saved(answer), refusal(answer)

    bare = {
        name: value for name, value in shown.items() if name != "version" and not name.startswith("initial-")
    }
    with statements() as sent:
        refused = client.post(address, bare, headers=headers)
    assert "which version" in refused.text, "it takes a write with no version"
    assert not written(sent)

    name, theirs, mine = contested
    save(shown | {name: theirs} | dict([other] if other else []))
    clash = client.post(address, shown | {name: mine}, headers=headers)
    said = re.findall(r"changed this to (.*?) while you were typing", html.unescape(clash.text))
    assert len(said) == 1, ("that field alone must clash", refusal(clash))
    assert theirs.casefold() in said[0].casefold()
    kept = values_of(form_on(clash))
    assert kept[name] == [mine]
    save(kept)
    stored = values_of(form_on(client.get(address, headers=headers)))
    for box, value in filter(None, [(name, mine), other]):
        assert stored[box] == [value]
    return sent


@pytest.mark.failure("lost-typing", "carried-over")
def test_every_edit_form_merges_shows_a_clash_and_needs_its_version(operations, chief, faults):
    routes = {route.name: route for route in desk_routes()}
    for name, edit in EDITS.items():
        with faults.at(name), ready(operations, routes[name], edit) as address:
            page = chief.get(address, headers=BARE)
            if edit.is_sent_first:
                chief.post(address, filled(form_on(page), page.context["form"]))
                page = chief.get(address, headers=BARE)
            form, fields = form_on(page), page.context["form"]
            check_typing_is_safe(form, routes[name])
            shown = filled(form, fields) | edit.typed
            sent = two_people_edit(chief, address, shown, edit.contested, edit.other, BARE)
            if isinstance(fields, MergesChanges):
                first = next(each.sql for each in sent if re.search(RECORDS_OR_LOCK, each.sql))
                assert first.startswith('UPDATE "office_changecounter"'), (
                    "it reads the record before it takes the lock"
                )
    faults.check()


def test_every_form_of_the_admin_does_too(chief, faults):
    editable = [model for model, its in admin.site._registry.items() if not isinstance(its, ReadOnlyAdmin)]
    for model in editable:
        if not (record := model.objects.first()) or model is UnitRequest:  # which is answered only once
            continue
        address = reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_change", args=[record.pk])
        with faults.at(model.__name__):
            page = chief.get(address)
            shown, fields = values_of(form_on(page)), page.context["adminform"].form
            boxes = [each for field in fields if (each := _new_values(field))]
            usual = boxes and (boxes[-1], boxes[0][:2] if len(boxes) > 1 else ())
            two_people_edit(chief, address, shown, *ADMIN_EDITS.get(model.__name__, usual))
    faults.check()
    assert editable


def _new_values(field):
    if type(field.field) is forms.CharField and field.name in (
        "name",
        "full_name",
        "text",
        "responsible",
        "answer",
        "word",
        "phone",
    ):
        return field.name, "theirs", "mine"
    if type(field.field) is forms.IntegerField and field.value() is not None:
        return field.name, str(field.value() + 1), str(field.value() + 2)
    return None


def test_ticks_merge_and_a_list_of_them_clashes(full_office, chief):
    address = "/extensions/directions/"
    shown = values_of(form_on(chief.get(address)))
    for tick in ("mac_concurs", "nicc_agrees"):
        chief.post(address, shown | {tick: "on"})
    assert DispatchSettings.objects.values_list("mac_concurs", "nicc_agrees").get() == (True, True)

    address, (theirs, mine) = (
        f"/incidents/{full_office['incident']}/team/",
        (person("incident_team") for _ in "12"),
    )
    shown = values_of(form_on(chief.get(address)))
    chief.post(address, shown | {"accounts": theirs.pk})
    assert is_saved(chief.post(address, shown))
    for stale in (shown, {}):
        assert f"changed this to “{theirs}”" in words(chief.post(address, stale | {"accounts": mine.pk}))
    assert Incident.objects.get(pk=full_office["incident"]).team_accounts.get() == theirs


def test_a_stale_rotation_does_not_undo_a_colleagues(full_office, chief):
    first, second, *_, next_to_last, last = before = rotation_of(kind("CIMT")).teams
    shown = values_of(form_on(chief.get("/teams/CIMT/"))) | {"reason": "Swapped weeks"}
    chief.post("/teams/CIMT/", shown | {f"team_{second.pk}": 1})
    assert "changed this to “2”" in words(chief.post("/teams/CIMT/", shown | {f"team_{first.pk}": 3}))
    chief.post("/teams/CIMT/", shown | {f"team_{last.pk}": len(before) - 1})
    assert list(rotation_of(kind("CIMT")).teams) == [second, first, *before[2:-2], last, next_to_last]


def test_a_number_does_not_land_on_a_line_that_a_colleague_put_in_its_place(full_office, chief):
    address = f"/run-cards/zones/{full_office['zone']}/5/"
    resend(chief, address, {f"what_{n}": "" for n in range(1, 12)}, what_0="ENG3", number_0=1)
    shown = values_of(form_on(chief.get(address)))
    chief.post(address, shown | {"what_0": "DOZR"})
    assert "Someone changed this card" in words(chief.post(address, shown | {"number_0": 5}))
    card = RunCard.objects.get(zone=full_office["zone"], danger_level=5)
    assert list(card.lines.values_list("type", "count")) == [("DOZR", 1)]


def test_stored_line_ends_are_no_clash_and_a_persons_form_holds_no_password(full_office, chief):
    Resource.objects.filter(pk=full_office["resource"]).update(remarks="One\r\nTwo")
    as_browsers_send = {"initial-remarks": "One\nTwo", "remarks": "Three"}
    assert is_saved(resend(chief, f"/resources/{full_office['resource']}/edit/", as_browsers_send))
    someone = person("viewer")
    assert someone.password not in chief.get(f"/admin/office/user/{someone.pk}/change/").text


def test_every_patch_needs_a_version_and_refuses_the_one_before_a_colleagues_change(
    operations, chief, faults
):
    routes = [route for route in operations.run.routes if route.is_api and "PATCH" in route.methods]
    for route in routes:
        with faults.at(route.pattern):
            address = route.address(operations.run.records)
            read = chief.get(address)
            change = PATCHES.get(route.pattern.removeprefix(API).split("/")[0])
            change = change or {
                next((name for name in TEXTS if name in read.json()), str(read.json())): "Their words"
            }
            change = change(read.json()) if callable(change) else change
            saved = chief.patch(address, change, "application/json", headers={"If-Match": read["ETag"]})
            assert saved.status_code == 200, saved.text
            with statements() as sent:
                answers = [
                    chief.patch(address, change, "application/json", headers=headers).status_code
                    for headers in ({}, {"If-Match": "*"}, {"If-Match": read["ETag"]})
                ]
            assert (answers, written(sent)) == ([428, 428, 412], set())
    faults.check()
    assert routes
