"""Whatever adds a record or a step does so once, however often it is sent."""

import re
from dataclasses import replace

import pytest
from django.contrib import admin
from django.urls import reverse

from office.api.base import DeskViewSet
from office.models import Submission
from tests.failures.forms import EDITS, OTHER_EDITS, Entry, entries, ready
from tests.failures.walk import (
    BARE,
    check_typing_is_safe,
    desk_routes,
    filled,
    instants_written,
    is_file,
    is_live,
    is_saved,
    refusal,
    statements,
    written,
)
from tests.forms import form_on, parsed, values_of
from tests.helpers import t
from tests.routes import API

pytestmark = pytest.mark.failure("sent-again")

# These open with a suggestion, or with what they ask to have confirmed. Any other form that opens filled in
# shows a record, and belongs in EDITS.
SUGGESTING = {
    "incident-new", "incidents-merge", "incident-order", "incident-run-card", "assignment-step",
    "assignment-undo-step", "assignment-travel", "assignment-extend", "extension-answer", "resource-status",
    "resource-reserve", "surge-move", "agreement-new", "withdrawal-consider", "ics209-verify", "ics209-filed",
    "sit-sheet", "sit-hand-over", "worksheet-sign", "level-set", "level-national", "assignment-take-command",
}  # fmt: skip
# A file may be read any number of times, an order kept again is the same order, and a token has its own test.
KEYLESS = {"imports", "resource-import", "resource-upload", "boundaries", "priorities", "account"}
LEAD_TO_ANOTHER_FORM = {"shift-choose"}
# What is removed is not found the second time.
REMOVING = {"shift-remove", "travel-remove", "difference-take"}
SAFE_TO_REPEAT = {"resources/import/", "units/import/", "psas/import/", "merges/preview/", "alerts/read/"}


@pytest.mark.failure("lost-typing", "carried-over", "paper-log")
def test_every_form_keeps_its_typing_and_both_times_and_is_carried_out_once(
    operations, chief, faults, evening
):
    table, tried = entries(operations.run.records), set()
    for route in desk_routes():
        if route.name in {*EDITS, *OTHER_EDITS, *KEYLESS} or is_live(route) or is_file(route):
            continue
        entry = table.get(route.name, Entry())
        evening.move_to(t("2026-07-22 17:10-06"))
        with faults.at(route.name), ready(operations, route, entry) as address:
            evening.move_to(t("2026-07-22 17:30-06"))
            page = chief.get(address, headers=BARE)
            if form := form_on(page):
                tried.add(route.name)
                check_typing_is_safe(form, route)
                fields = page.context["form"]
                assert not any(fields.initial.values()) or route.name in SUGGESTING, "it may be an edit"
                _send_three_times(chief, route, address, filled(form, fields) | entry.typed)
            else:
                assert not _own_posts(page), "it has a form with no key"
    faults.check()
    assert tried >= {*table, *SUGGESTING}


def _own_posts(page):
    forms = (form for main in parsed(page).find("main") for form in main.find("form"))
    return [form for form in forms if form.attrs.get("method") == "post"]


def _send_three_times(client, route, address, typed):
    on_paper = {name: "1720 MDT" for name in typed if re.fullmatch("(log-)?happened_at|filed_at", name)}
    with statements() as first:
        answer = client.post(address, typed | on_paper, headers=BARE)
    assert is_saved(answer), refusal(answer)
    assert written(first) or route.name in LEAD_TO_ANOTHER_FORM, "it wrote nothing"
    if on_paper:
        assert instants_written(first) >= {"2026-07-22 23:20", "2026-07-22 23:30"}, (
            "it lost one of the two times"
        )
    with statements() as later:
        repeats = [client.post(address, _rewound(typed | on_paper), headers=BARE) for _ in range(2)]
    assert written(later) == set()
    if route.name not in REMOVING:
        assert [each.get("HX-Redirect") for each in repeats] == [answer["HX-Redirect"]] * 2


def _rewound(typed):
    for value in typed.values():
        if hasattr(value, "seek"):
            value.seek(0)
    return typed


def test_every_post_of_the_api_takes_a_key_and_each_that_adds_is_carried_out_once(operations, faults):
    run = operations.run
    posts = [route for route in run.routes if route.is_api and "POST" in route.methods]
    keyless = {route.pattern.removeprefix(API) for route in posts if not _takes_a_key(route.view)}
    assert keyless <= SAFE_TO_REPEAT
    # One that acts on a record runs under the same code, and its page is sent three times above.
    for route in (each for each in posts if "{pk}" not in each.pattern or "GET" in each.methods):
        if route.pattern == f"{API}alerts/read/":
            continue
        label = f"POST {route.pattern.removeprefix(API).replace('{pk}', '{id}')}"
        with faults.at(label), operations.ready(label) as call:
            call = replace(call, headers={"Idempotency-Key": "one"})
            answer = run.send(call)
            assert answer.status_code < 300, answer.text
            with statements() as later:
                repeats = [run.send(call) for _ in range(2)]
            assert written(later) == set()
            assert [each.status_code for each in repeats] == [answer.status_code] * 2
            if answer.status_code == 201:
                assert [each.json().get("id") for each in repeats] == [answer.json().get("id")] * 2
    faults.check()
    assert posts


def _takes_a_key(view):
    return issubclass(view.cls, DeskViewSet) and view.initkwargs.get("keeps_answers", view.cls.keeps_answers)


def test_a_token_is_made_once_for_its_key_and_is_not_kept_with_the_answer(api, dispatcher):
    client = api(dispatcher)
    first, again = (
        client.post("/api/v1/tokens/", {"label": "CAD"}, headers={"Idempotency-Key": "one"}) for _ in "12"
    )
    assert again.json()["id"] == dispatcher.tokens.get(label="CAD").pk
    assert first.json()["token"] not in Submission.objects.get().body


def test_the_admin_adds_no_second_copy_of_a_record(chief, faults):
    request = chief.get("/admin/").wsgi_request
    addable = [model for model, its in admin.site._registry.items() if its.has_add_permission(request)]
    for model in addable:
        if not (record := model.objects.first()):
            continue
        start = f"admin:{model._meta.app_label}_{model._meta.model_name}"
        with faults.at(model.__name__):
            typed = values_of(form_on(chief.get(reverse(f"{start}_change", args=[record.pk]))))
            typed |= {
                "code": getattr(record, "code", ""),
                "password1": "smoke-report-42",
                "password2": "smoke-report-42",
            }
            answer = chief.post(reverse(f"{start}_add"), typed)
            assert re.search("already|of that name", str(refusal(answer))), refusal(answer)
    faults.check()
    assert addable
