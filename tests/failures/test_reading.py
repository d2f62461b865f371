"""Every list, report, PDF and export: with the least that a record can hold, and after one is voided."""

import io
import re
from contextlib import ExitStack
from dataclasses import replace
from datetime import timedelta

import pytest
from django.core import mail
from django.utils import timezone
from pypdf import PdfReader

from dispatch.models import Assignment, ResourceRequest
from dispatch.services.releasing import release_resources
from dispatch.services.travel import record_step
from gacc.obligations import obligations_at
from gacc.tasks import every_minute
from incidents.services.voiding import void_incident
from tests.dispatch.helpers import coded_fire, order
from tests.failures.walk import desk_routes, is_file, is_live
from tests.forms import parsed
from tests.fuzz.run import undone
from tests.helpers import person, t
from tests.routes import _API_RECORDS, API, all_routes

REPORTS = re.compile("briefing|priorities|history|hand-over|sit-(report|fires)|outlook$")
_DAY = r"(?:[A-Z][a-z]{2} \d+(?:, \d{4})?|\d+/\d+/\d{4}|\d{4}-\d\d-\d\d)"
_HOUR = r"(?!20[23]\d)[012]\d:?[0-5]\d(?::\d\d(?:\.\d+)?)?"  # but not a year
NO_ZONE = re.compile(rf"{_DAY}[ T]{_HOUR}(?![\d:.]| [MP][DS]T|Z|[-+]\d\d:)|\d UTC\b")
SAY_NONE = {"ics209-reports", "briefing-preview"}  # as a word, for no report and no trigger

# These tell what was reported, worked or said at the time, which a void does not undo.
HISTORY = {
    "alerts/", "extensions/", "shifts/", "shifts/export.{file_format}", "lend-lease/",
    "lend-lease/sheet.{file_format}", "sit/export.{file_format}", "sit/fires/",
    *(API + each for each in ("alerts/", "notices/", "briefings/", "priorities/", "sit/")),
    "hand-over/", API + "hand-over/",  # where other incidents' logs name it
    API + "sit/proposal/",  # where it is the adjustment that takes it out of the year
}  # fmt: skip


def readings():
    pages = [
        each for each in desk_routes() if is_live(each) or is_file(each) or REPORTS.search(each.name or "")
    ]
    lists = [
        each for each in all_routes() if each.is_api and "GET" in each.methods and "{pk}" not in each.pattern
    ]
    # The API's exports are the pages' own, and its fixed lists hold no record of the desk.
    return pages + [
        each
        for each in lists
        if not re.search(
            "schema|docs|checks/|/export/|template|charge-activities|resource-types", each.pattern
        )
    ]


def text_of(answer):
    content = answer.getvalue()
    if content.startswith(b"%PDF"):
        return " ".join(
            " ".join(page.extract_text() for page in PdfReader(io.BytesIO(content)).pages).split()
        )
    if "html" in answer["Content-Type"]:
        return " | ".join(each.text.strip() for each in parsed(answer).find() if each.tag != "script")
    return content.decode()


def _least(run, call):
    """Without each value that it is accepted without."""
    for name in list(call.body):
        fewer = replace(call, body={key: value for key, value in call.body.items() if key != name})
        with undone():
            call = fewer if run.send(fewer).status_code < 300 else call
    return call


@pytest.fixture
def barest(operations):
    """The full office's keys, with a new record of each kind that the API can add in place of the old."""
    run, records = operations.run, dict(operations.run.records)
    with ExitStack() as kept:
        for start, name in _API_RECORDS.items():
            if f"POST {start}" in operations.sound and name not in (
                "merge",
                "duplicate",
            ):  # of the complex's fires
                answer = run.send(_least(run, kept.enter_context(operations.ready(f"POST {start}"))))
                assert answer.status_code < 300, (name, answer.text)
                records[name] = answer.json()["id"]
        yield records


@pytest.mark.failure("bare-record", "wrong-zone")
def test_everything_renders_with_the_barest_records_and_gives_each_time_its_zone(barest, chief, faults):
    every_minute()
    for route in readings():
        with faults.at(route.pattern):
            answer = chief.get(route.address(barest))
            assert answer.status_code == 200 or "has no card" in answer.text, answer.text
            text = text_of(answer)
            assert route.name in SAY_NONE or not re.findall(r"\| None \||,None,|: None\b|None None", text)
            assert not NO_ZONE.findall(text)
    faults.check()
    assert mail.outbox
    assert [
        message.subject for message in mail.outbox if NO_ZONE.search(message.subject + message.body)
    ] == []


@pytest.mark.failure("wrong-zone")
def test_an_orders_time_is_one_instant_on_the_page_in_its_pdf_and_in_its_export(office, pages, evening):
    client = pages(person("dispatcher", "NV-EIC"))
    incident = coded_fire(center="NV-EIC", protecting_unit="NV-EKD")
    request = order(incident, needed_at=t("2026-07-23 06:30Z"), place_with="GACC")
    for address in (request.get_absolute_url(), f"{request.get_absolute_url()}order.pdf"):
        assert re.search("Jul 22(, 2026)? 2330 PDT", text_of(client.get(address))), address
    assert re.search(
        "2026-07-22T23:30(:00)?-07:00|2026-07-23T06:30(:00)?Z", text_of(client.get("/requests/export.csv"))
    )


@pytest.mark.failure("void-lingers")
def test_a_void_incident_leaves_every_list_export_and_clock(full_office, chief, faults):
    pk, named = full_office["incident"], re.compile("Cedar Saddle|UT-?WDD-000564")

    def its_clocks():
        later = (timezone.now() + timedelta(days=days) for days in (0, 20))
        return {each.kind for at in later for each in obligations_at(at) if named.search(repr(each))}

    assert its_clocks() >= {"ics209", "accident", "border", "notice", "work_rest", "last_day", "extension"}
    out = list(Assignment.objects.filter(request__incident=pk, ended_at=None).values_list("pk", flat=True))
    waiting = ResourceRequest.objects.filter(incident=pk, state="open").values_list("pk", flat=True)
    release_resources(by=None, assignment_ids=out, cancel_request_ids=list(waiting))
    for each in Assignment.objects.filter(pk__in=out, ended_at=None):
        record_step(by=None, assignment_id=each.pk, status="in_quarters")
    void_incident(by=None, incident_id=pk, reason="Entered in error")

    assert its_clocks() == set()
    for route in readings():
        if (
            "{pk}" not in route.pattern
            and route.pattern not in HISTORY
            and "incident=" not in route.address(full_office)
        ):
            with faults.at(route.pattern):
                assert not named.search(text_of(chief.get(route.address(full_office))))
    faults.check()
    assert "Entered in error" in text_of(chief.get(f"/incidents/{pk}/history/"))
    assert "O-1" in text_of(chief.get(f"/requests/?incident={pk}"))
    assert chief.get(f"/{API}requests/{full_office['request']}/").status_code == 200
