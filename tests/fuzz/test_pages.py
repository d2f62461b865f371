"""No value in a page's address or in a box of its form answers 500, on the desk or in the admin."""

import re
from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

import pytest
from django.http import QueryDict

from tests.forms import boxes_of, parsed, values_of
from tests.fuzz import odd
from tests.fuzz.run import Call, split, undone

# What goes into a needed box that is empty, by its name. Anything else gets words.
LIKELY = {
    r"^code$": "UT-TOZ",
    r"unit$": "UT-UWF",
    r"^outside_center": "WY-CPC",
    r"^to$": "UT-GBC",
    r"center$": "NV-EIC",
    r"began_at|^etd": "7/22 0500",
    r"ends_at|planned_at|^eta": "7/24 1200",
    r"_at$": "now",
    r"date$|day$|_on$": "7/23/2026",
    r"acres|count|keep|people|days|length|number|pounds|minutes": "2",
}
IN_THE_PATH = {r"/\d+/": [0, 2**63], r"/\d{4}-\d\d-\d\d/": ["0001-01-01", "9999-12-31", "2026-02-30"]}
NEEDED_TOO = re.compile(r"^(protecting_unit|concurred_by|to|resources|assignments|pasted)$|_permission$")


@contextmanager
def names_read():
    """Gathers the names that a view looks for, since not all of them are in its page."""
    names = {}

    def noting(method):
        def note(sent, name, *more, **options):
            names[name] = None
            return method(sent, name, *more, **options)

        return note

    ways = ("__getitem__", "__contains__", "getlist")
    with patch.multiple(QueryDict, create=True, **{way: noting(getattr(QueryDict, way)) for way in ways}):
        yield names


def filled(form):
    for option in form.find("option"):
        option.attrs.setdefault("value", option.text.strip())
    values = values_of(form)
    for box in boxes_of(form):
        name = box.attrs["name"]
        is_needed = "required" in box.attrs or box.attrs.get("type") == "radio" or NEEDED_TOO.search(name)
        if any(values.get(name, ())) or not is_needed:
            continue
        choices = [value for each in (box, *box.find("option")) if (value := each.attrs.get("value"))]
        likely = [text for pattern, text in LIKELY.items() if re.search(pattern, name)]
        values[name] = [*choices, *likely, "Some words"][:1]
    return values


def sound_calls(route, run):
    """Reading the page, and sending each form that it posts to itself."""
    reading = Call("GET", *split(route.address(run.records)))
    with undone():
        page = run.send(reading)
    is_html = page.get("Content-Type", "").startswith("text/html")
    posting = replace(reading, method="POST", body={}, is_form=True)
    if page.status_code == 405:
        yield posting
    for form in parsed(page).find("form") if is_html else ():
        if form.attrs.get("id") == "quick" or split(form.attrs.get("action", ""))[0] not in (
            "",
            reading.path,
        ):
            continue
        if form.attrs.get("method", "").lower() == "post":
            yield replace(posting, body=filled(form))
        elif form.attrs.get("method") != "dialog":
            reading = replace(reading, query=reading.query | filled(form))
    yield reading


def spoiled(sound, run):
    with undone(), names_read() as read:
        run.status_of(sound)
    sent = sound.query if sound.method == "GET" else sound.body
    # Of a grid's or a table's many boxes, one of each column will do.
    names = {re.sub(r"\d+", "", name): name for name in [*read, *sent] if name != "csrfmiddlewaretoken"}
    for name in run.some(names.values(), 3, 20):
        suited = odd.suited_to(name, "".join(sent.get(name, "")))
        for value in [*run.some(suited, 1, 2), *run.some(odd.SHARPEST, 1, 3)]:
            yield replace(sound, **{"query" if sound.method == "GET" else "body": sent | {name: value}})
    if sound.method == "POST":
        yield replace(sound, body={})
    for pattern, values in IN_THE_PATH.items():
        if re.search(pattern, sound.path):
            yield replace(sound, path=re.sub(pattern, f"/{run.random.choice(values)}/", sound.path))


@pytest.mark.parametrize("in_admin", [False, True], ids=["desk", "admin"])
def test_an_odd_value_in_a_filter_or_a_box_answers_no_500(run, in_admin):
    pages = [route for route in run.routes if not route.is_api and route.is_admin == in_admin]
    for route in run.some(pages, 6, len(pages)):
        for sound in sound_calls(route, run):
            run.attempt_all(f"{sound.method} {route.pattern}", list(spoiled(sound, run)))
    run.check()
