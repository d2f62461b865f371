"""For each form of the desk, what the full office needs typed to accept it."""

import json
import re
from collections.abc import Callable
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field

from django.core.files.uploadedfile import SimpleUploadedFile

from dispatch.models import Resource
from incidents.models import Incident
from tests.fuzz.sound import SQUARE
from tests.helpers import change


@dataclass
class Entry:
    typed: dict = field(default_factory=dict)  # besides its required boxes, which are filled for it
    like: str = ""  # an operation of the API, whose record and setting it borrows
    after: str = ""  # one that is carried out first
    before: Callable = lambda: None
    address: str = ""  # if not the one that tests/routes.py gives


@dataclass
class Edit(Entry):
    contested: tuple = ()  # a box, a colleague's value and mine
    other: tuple = ()  # another box and its value, if the form has one
    is_sent_first: bool = False  # it opens empty, and every box is required


@contextmanager
def ready(operations, route, entry):
    """Gives the form's address, in an office that is ready for it."""
    address, label = entry.address or route.address(operations.run.records), entry.like or entry.after
    with operations.ready(f"POST {label}") if label else nullcontext() as call:
        if entry.like:
            address = re.sub(r"(?<=/)\d+(?=/\D*$)", re.findall(r"\d+", call.path)[-1], address)
        if entry.after:
            assert operations.run.send(call).status_code < 300
        entry.before()
        yield address


def entries(records):
    """Forms that add a record or a step. One that is not listed needs only its required boxes."""
    fires = dict(Incident.objects.values_list("name", "pk"))
    engine = Resource.objects.filter(center__code="UT-NUC", status="available", type="ENG4").earliest("pk").pk
    overhead = (
        Resource.objects.filter(center__code="UT-NUC", status="available", type="DIVS").earliest("pk").pk
    )
    crew = Resource.objects.get(name="Moab Crew 12").assignment_id
    small = [fires["Red Pine"], fires["Stansbury Bench"]]
    perimeter = SimpleUploadedFile("fire.geojson", json.dumps(SQUARE).encode())
    table = {
        "incidents-merge": Entry(address=f"/merges/new/?fires={small[0]}&fires={small[1]}"),
        "incidents-complex": {"fires": small, "name": "Alkali Complex"},
        "incident-void": Entry(like="incidents/{id}/void/"),
        "incident-restore": Entry(like="incidents/{id}/restore/"),
        "log-strike": Entry(like="incidents/{id}/log/{entry}/strike/"),
        "incident-perimeter": {"perimeter": perimeter},
        "incident-code": {"code": "P4EKV3 0419"},
        "duplicate-again": Entry(after="duplicates/{id}/keep-both/"),
        "duplicate-undo": Entry(like="duplicates/{id}/undo/"),
        "feed-run": Entry(after="feed/runs/"),
        "unit-request": {"code": "UT-TOZ", "name": "Tooele"},
        "resource-status": Entry(like="resources/{id}/status/"),
        "resource-reserve": Entry(like="resources/{id}/status/"),
        "incident-fire-code": Entry({"fire_code": "S4RT"}, address=f"/incidents/{small[0]}/fire-code/"),
        "incident-release": {"assignment_ids": Resource.objects.get(name="Oquirrh IHC").assignment_id},
        "roster-add": {"name": "Swamper"},
        "request-place": {"to": "UT-GBC"},
        "request-fill": Entry(address=f"/requests/{records['request']}/fill/?resource={overhead}"),
        "request-return": Entry({"reason": "Wrong type"}, "requests/{id}/return/"),
        "request-recall": Entry(like="requests/{id}/recall/"),
        "request-reorder": Entry(like="requests/{id}/reorder/"),
        "request-nicc-can-fill": Entry(like="requests/{id}/nicc-can-fill/"),
        "assignment-step": Entry(like="assignments/{id}/status/"),
        "assignment-formal-order": Entry(like="assignments/{id}/ask-formal-order/"),
        "assignment-travel": {"etd": "1800", "eta": "2000"},
        "assignment-extend": Entry(
            {"justification": "Mop-up", "asked_by": "Operations"}, address=f"/assignments/{crew}/extend/"
        ),
        "assignment-transfer": Entry(
            {"commander": "District ranger", "organization": "type4_ic"}, "assignments/{id}/transfer-command/"
        ),
        "assignment-take-command": Entry(like="assignments/{id}/take-command/"),
        "assignment-undo-transfer": Entry(like="assignments/{id}/undo-transfer/"),
        "shift-new": {"began_at": "7/10 0600", "ended_at": "2000"},
        "loan-new": Entry(
            {"assignment": records["assignment"], "to_incident": fires["Sawmill Bench"]},
            after="loans/{id}/end/",
        ),
        "surge-new": {"resources": engine, "what_0": small[1]},
        "surge-move": {"home_center_permission": "Duty officer"},
        "withdrawal-new": {"ends_at": "7/23 1800"},
        "withdrawal-consider": {"ground": "large_fires"},
        "incident-announce": Entry(
            before=lambda: change(Incident(pk=records["incident"]), commander="Engine 4")
        ),
        "withdrawal-decide": Entry(like="withdrawals/{id}/approve/"),
        "agreement-new": {"outside_center": "CO-CRC"},
        "ics209-need": Entry({"need": "2 Type 1 crews"}, "ics209/{id}/needs/"),
        "ics209-correct": Entry(like="ics209/{id}/correct/"),
        "ics209-hand-over": Entry(like="ics209/{id}/hand-over/"),
        "sit-hand-over": Entry(like="sit/{id}/hand-over/"),
        "sit-plan": {"unit": "UT-UWF"},
        "level-set": {"level": 2, "reason": "Rain", "concurred_by": "The chair"},
        "level-national": {"level": 3},
        "level-action": Entry(after="level-actions/{id}/stand-down/"),
        "grid-carry": Entry(address="/outlooks/conditions/2026-07-23/carry/"),
    }
    return {name: each if isinstance(each, Entry) else Entry(each) for name, each in table.items()}


def _words(name):
    return name, "Their words", "My words"


def _edit(contested, other=(), **entry):
    return Edit(
        contested=_words(contested) if isinstance(contested, str) else contested, other=other, **entry
    )


EDITS = {
    "incident-edit": _edit("remarks", ("commander", "Engine 4")),
    "incident-size": _edit(("percent_contained", "41", "42"), ("acres", "9000")),
    "incident-stages": _edit(("percent_contained", "41", "42")),
    "incident-command": _edit("commander", ("organization", "type4_ic")),
    "incident-fuel": _edit(("fuel_group", "slash", "timber")),
    "incident-charges": _edit(("fire_code", "AB12", "CD34")),
    "incident-border": _edit(("ordering_point", "UT-UBC", "UT-MFC"), ("has_crossed", "True")),
    "accident-correct": _edit(("people", "17", "18"), ("care", "admitted")),
    "feed-settings": _edit(("every_minutes", "41", "42"), ("is_on", "on")),
    "resource-edit": _edit("remarks", ("station", "Vernon")),
    "resource-move": _edit(("center", "UT-UBC", "UT-MFC"), like="resources/{id}/status/"),
    "roster-edit": _edit("name", ("position", "FFT1")),
    "roster-first-day": _edit(("first_day", "7/19/2026", "7/20/2026")),
    "request-edit": _edit("special_needs", ("deliver_to", "The helibase")),
    "request-hand-over": _edit(("iroc_number", "O-41", "O-42")),
    "travel-edit": _edit("carrier", ("origin", "Vernon")),
    "assignment-plan-release": _edit(("planned_at", "7/25/2026 0800 MDT", "7/26/2026 0800 MDT")),
    "assignment-dates": _edit(("days_off", "4", "5"), ("first_day", "7/22/2026")),
    "assignment-nmac": _edit(
        ("available_on", "8/1/2026", "8/2/2026"), typed={"asked_by": "The chair", "reason": "Level 5"},
        like="assignments/{id}/nmac-request/",
    ),
    "extension-edit": _edit("justification", ("asked_by", "The commander")),
    "shift-edit": _edit(("ended_at", "7/11/2026 1800 MDT", "7/11/2026 1900 MDT"), ("began_at", "7/11/2026 0800 MDT")),
    "shift-justify": _edit("justification", ("mitigation", "Slept in"), is_sent_first=True),
    "loan-edit": _edit("purpose", ("agreed_by", "Both commanders")),
    "agreement-edit": _edit("document", ("last_date", "12/31/2026")),
    "zone-edit": _edit("name", ("units", "UT-UWF")),
    "run-card-edit": _edit("notify", ("number_0", "4")),
    "surge-edit": _edit("objective", ("number_1", "6")),
    "sit-plan-change": _edit("name", ("acres", "77")),
    "worksheet-counts": _edit(("fires", "41", "42"), ("drought", "7"), typed={"reason": "On paper"}),
    "worksheet-count": _edit(("erc_above_90", "11", "12"), typed={"reason": "On paper"}),
    "grid-edit": _edit(("GB01.erc_percentile", "41", "42"), ("GB02.erc_percentile", "43")),
    "outlook-edit": _edit("text", ("headline", "Drier")),
    "planned-event": _edit("name", ("last_date", "12/31/2026")),
    "activation-edit": _edit("reason", ("location", "The annex")),
    "seat": _edit("name", ("phone", "801-555-0100")),
}  # fmt: skip
# Ticks and orders have no third value to clash over, so each of these has a test of its own.
OTHER_EDITS = {"incident-team", "extension-directions", "rotation-set"}
