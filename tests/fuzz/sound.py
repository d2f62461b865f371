"""For each operation of the API, a request that the full office accepts. Odd values are put into these.

Made from the schema alone, most requests would be refused before they reached a service.
"""

from dataclasses import dataclass, field

from dispatch.models import Assignment, Resource, ResourceRequest
from dispatch.services.neighborhood import withdraw
from incidents.models import Incident
from office.models import User
from tests.helpers import csv_text, row, t
from tests.preparedness.helpers import topology

SQUARE = {
    "type": "Polygon",
    "coordinates": [[[-112, 40], [-111.9, 40], [-111.9, 40.1], [-112, 40.1], [-112, 40]]],
}


@dataclass
class Sound:
    sent: dict = field(default_factory=dict)  # the body, or a GET's query
    on: object = None  # the record, if not the one that tests/routes.py gives; or a function that makes it
    after: str = ""  # an operation that must come first. A record that it creates is the one acted on


def sound_requests(records):
    """An operation that is not listed needs nothing sent."""
    fires = dict(Incident.objects.values_list("name", "pk"))
    table = (
        _incidents(records, fires)
        | _orders(records, fires)
        | _reports(records, fires)
        | _preparedness(records)
    )
    return {label: each if isinstance(each, Sound) else Sound(each) for label, each in table.items()}


def _incidents(records, fires):
    cedar, small = {"incident": records["incident"]}, [fires["Red Pine"], fires["Stansbury Bench"]]
    merge = {"parent": small[1], "child": small[0], "administrator": "Forest supervisor"}
    why = {"reason": "Entered in error"}
    return {
        "POST incidents/": {
            "name": "Juniper",
            "protecting_unit": "UT-UWF",
            "acres": 500,
            "latitude": 41.3,
            "longitude": -112.9,
        },
        "POST incidents/{id}/void/": Sound(why, small[1]),
        "POST incidents/{id}/restore/": Sound(on=small[1], after="POST incidents/{id}/void/"),
        "POST incidents/{id}/log/": {"text": "Spotting"},
        "POST incidents/{id}/log/{entry}/strike/": Sound(why, after="POST incidents/{id}/log/"),
        "POST incidents/{id}/leave-complex/": why,
        "POST incidents/{id}/perimeters/": {"perimeter": SQUARE},
        "POST incidents/{id}/shares/": {"protecting_unit": "UT-UWF", "ownership": "state", "acres": 5},
        "POST incidents/{id}/team/": {"accounts": ["team"]},
        "POST complexes/": {"name": "Alkali Complex", "fires": small},
        "POST complexes/{id}/members/": {"fires": small},
        "POST complexes/{id}/withdraw/": {"fire": records["member"], **why},
        "POST merges/": merge,
        "POST merges/preview/": merge,
        "PATCH merges/{id}/": {"administrator": "District manager"},
        "PATCH feed/": {"is_on": True},  # the tests' settings give it no address
        "POST feed/runs/": Sound(after="PATCH feed/"),
        "POST merges/{id}/undo/": why,
        "POST duplicates/": {"first": small[0], "second": small[1]},
        "POST duplicates/{id}/keep/": {"kept": records["kept"]},
        "POST duplicates/{id}/undo/": Sound(after="POST duplicates/{id}/keep/"),
        "POST accidents/": {**cedar, "kind": "serious_injury"},
        "POST border-fires/": {"incident": small[0], "neighbor_gacc": "RMCC"},
        "POST charge-codes/": {"incident": small[0], "code": "P4EKV3 0419"},
        "POST imports/": {"file": csv_text([row(7)]).encode()},
        "GET checks/name/": {"name": "Juniper"},
        "POST units/": {"code": "UT-TOY", "name": "Tooele County"},
        "POST units/import/": {"file": b"UnitId,Name\nUSUTTOX,Tooele County\n"},
        "POST unit-requests/": {
            "code": "UT-TOZ",
            "change": "add",
            "name": "Tooele",
            "reason": "It protects land",
        },
        "POST unit-requests/{id}/answer/": {"status": "entered"},
    }


def _orders(records, fires):
    cedar, faust = {"incident": records["incident"]}, fires["Faust Siding"]
    free = Resource.objects.filter(center__code="UT-NUC", status="available")
    engine, overhead = (
        free.filter(type__code__startswith=code).earliest("pk").pk for code in ("ENG", "DIVS")
    )
    out = Assignment.objects.filter(ended_at=None)
    team, crew = (
        out.filter(resource__type=code, resource__status="on_scene").earliest("pk").pk
        for code in ("CIMT", "CR2IA")
    )
    committed = out.filter(resource__status="committed").get().pk
    at_gacc = ResourceRequest.objects.get(type="HEL1", state="open").pk
    place, transfer = "POST requests/{id}/place/", "POST assignments/{id}/transfer-command/"
    allowed = {"permissions": {"home_center": "Duty officer"}}
    return {
        "POST resources/": {"name": "E-4998", "type": "ENG4", "home_center": "UT-NUC"},
        "POST resources/import/": {"file": b"Name,Type,Center\nE-4999,ENG4,UT-NUC\n"},
        "POST resources/{id}/status/": Sound({"status": "unavailable", "note": "Pump"}, engine),
        "POST rosters/": {"resource": records["resource"], "name": "Swamper"},
        "POST status-checks/": {"center": "UT-NUC", "changes": {str(engine): "unavailable"}},
        "POST requests/": {**cedar, "type": "ENG3"},
        "POST requests/code/": {"incident": fires["Red Pine"], "fire_code": "S4RT"},
        "POST requests/{id}/cancel/": {"reason": "Not needed"},
        "POST requests/{id}/fill/": {"resource": overhead},
        "POST requests/{id}/note/": {"text": "Called twice"},
        place: {"to": "UT-GBC"},
        "POST requests/{id}/recall/": Sound(after=place),
        "POST requests/{id}/return/": Sound({"reason": "Wrong type"}, after=place),
        "POST requests/{id}/unable-to-fill/": Sound({"reason": "None free"}, after=place),
        "POST requests/{id}/hand-over/": Sound({"iroc_number": "A-2"}, at_gacc),
        "POST requests/{id}/reorder/": Sound(after="POST requests/{id}/cancel/"),
        "POST requests/{id}/nicc-can-fill/": Sound(on=at_gacc),
        "POST assignments/release/": {"assignments": [records["assignment"]]},
        "POST assignments/announce-commander/": {
            "incident": fires["Sawmill Bench"],
            "commander": "Great Basin Team 3",
        },
        "POST assignments/{id}/correct-dates/": Sound(
            {"first_day": "2026-07-21", "reason": "Typed wrongly"}, crew
        ),
        "POST assignments/{id}/nmac-request/": Sound(
            {"available_on": "2026-08-01", "asked_by": "The chair", "reason": "Level 5"}, team, transfer
        ),
        "POST assignments/{id}/ask-formal-order/": Sound(
            on=next(each.pk for each in out if each.needs_formal_order)
        ),
        "PATCH rotations/{code}/": {"teams": [Resource.objects.get(name="Great Basin Team 2").pk]},
        "POST assignments/{id}/own-first-day/": {
            "member": records["roster member"],
            "first_day": "2026-07-20",
        },
        "POST assignments/{id}/plan-release/": {"planned_at": "7/25 0800"},
        "POST assignments/{id}/reassign/": Sound({"incident": faust, **allowed}, crew),
        "POST assignments/{id}/status/": Sound({"status": "en_route"}, committed),
        "POST assignments/{id}/undo-status/": Sound(
            {"status": "en_route"}, committed, "POST assignments/{id}/status/"
        ),
        transfer: Sound({"commander": "District ranger", "organization": "type4_ic"}, team),
        "POST assignments/{id}/take-command/": Sound({"commander": "District ranger"}, team),
        "POST assignments/{id}/undo-transfer/": Sound(on=team, after=transfer),
        "POST travel-legs/": {"assignment": committed, "etd": "1800", "eta": "2000"},
        "POST extensions/": {
            "assignment": crew,
            "length": 21,
            "reason": "objectives",
            "justification": "Mop-up",
            "asked_by": "Operations",
        },
        "POST extensions/{id}/answer/": {"step": "resource", "name": "Superintendent"},
        "POST shifts/": {"resource": records["resource"], "began_at": "7/10 0600", "ended_at": "7/10 2000"},
        "POST loans/": Sound(
            {"assignment": records["assignment"], "to_incident": fires["Sawmill Bench"]},
            after="POST loans/{id}/end/",
        ),
        "POST loans/{id}/validate/": {"validated_by": "Both commanders"},
        "POST border-agreements/": {
            "center": "UT-UBC",
            "outside_center": "CO-CRC",
            "other_gacc": "RMCC",
            "document": "Agreement",
            "first_date": "2026-07-01",
        },
        "POST withdrawals/": {"center": "NV-EIC", "ends_at": "7/23 1800", "reason": "Lightning"},
        "POST withdrawals/{id}/approve/": Sound(on=_asked_to_withdraw),
        "POST withdrawals/{id}/decline/": Sound(on=_asked_to_withdraw),
        "POST withdrawals/keep-agreement/": {"reason": "Quiet"},
        "POST local-drawdown/": {"center": "UT-UBC", "type": "ENG4", "keep": 1},
        "POST response-zones/": {
            "center": "UT-NUC",
            "name": "Foothills",
            "latitude": 40.5,
            "longitude": -111.8,
        },
        "POST run-cards/": {
            "zone": records["zone"],
            "danger_level": 2,
            "lines": [{"type": "ENG4", "count": 1}],
        },
        "POST run-cards/send/": {
            "incident": fires["Stansbury Bench"],
            "zone": records["zone"],
            "danger_level": 4,
        },
        "POST surge-packages/": {"name": "Surge 2", "resources": [engine], "stops": [{**cedar, "days": 2}]},
        "POST surge-packages/{id}/move/": {"incident": fires["Tin Cup"], **allowed},
    }


def _asked_to_withdraw():
    manager = User.objects.get(username="boise")
    return withdraw(
        by=manager, center=manager.centers.get(), ends_at=t("2026-07-23 18:00-06"), reason="Lightning"
    ).pk


def _reports(records, fires):
    center = {"center": "UT-NUC"}
    return {
        "POST ics209/": {"incident": fires["Faust Siding"]},
        "POST ics209/{id}/correct/": Sound(after="POST ics209/{id}/discard/"),
        "PATCH ics209/{id}/": {"needs_12h": "2 Type 1 crews"},
        "POST ics209/{id}/needs/": Sound(
            {"need": "2 Type 1 crews"}, records["209 draft"], "PATCH ics209/{id}/"
        ),
        "POST ics209/{id}/hand-over/": Sound(on=records["209 draft"], after="POST ics209/{id}/approve/"),
        "POST sit/{id}/hand-over/": Sound(after="POST sit/"),
        "POST ics209-filings/": {"incident": fires["Faust Siding"]},
        "POST ics209-marks/": {"incident": fires["Red Pine"], "kind": "significant"},
        "POST sit/": center,
        "POST sit-frequency/": {"frequency": "weekly"},
        "POST planned-burns/": {
            **center,
            "unit": "UT-UWF",
            "acres": 40,
            "name": "Unit 5",
            "planned_date": "2026-07-25",
        },
        "POST priorities/": {"center": "ID-BDC", "by_scores": True},
        "POST briefings/": {"product": "evening"},
    }


def _preparedness(records):
    return {
        "POST psa-conditions/": {"day": "2026-06-01", "cells": {"GB01": {"erc_percentile": 93}}},
        "POST forecasts/": {"day": "2026-07-22", "cells": {"GB01": {"2026-07-23": "3"}}},
        "POST psas/import/": {"file": topology()},
        "POST outlooks/": {"kind": "monthly", "headline": "Dry", "text": "Drier than usual."},
        "POST planned-events/": {"name": "Eclipse", "first_date": "2026-08-12"},
        "POST worksheets/": {"counts": {"broadcast_rx": 9}, "reason": "Two more tonight"},
        "POST levels/": {"level": 2, "reason": "Rain", "concurred_by": "The chair"},
        "POST activations/": {"kind": "expanded", "center": "NV-EIC"},
        "POST activation-seats/": {
            "activation": records["activation"],
            "name": "On order",
            "position": "Recorder",
        },
    }
