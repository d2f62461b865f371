"""What to send where an empty request would be turned away as unreadable, before anyone asked who sent it."""

from dispatch.models import Resource
from incidents.models import Incident
from preparedness.models import Outlook
from tests.routes import API

SQUARE = {"type": "Polygon", "coordinates": [[[-112, 40], [-111.9, 40], [-111.9, 40.1], [-112, 40]]]}


def bodies_for(records):
    fires = dict(Incident.objects.values_list("name", "pk"))
    one, other = fires["Red Pine"], fires["Stansbury Bench"]
    fire, center = {"incident": records["incident"]}, {"center": "UT-NUC"}
    crew, out = {"resource": records["resource"]}, {"assignment": records["assignment"]}
    merge = {"parent": other, "child": one, "administrator": "Forest supervisor"}
    team = Resource.objects.get(name="Great Basin Team 2").pk
    to_api = {
        "incidents/": {**center, "name": "Juniper", "protecting_unit": "UT-UWF"},
        "incidents/{pk}/perimeters/": {"perimeter": SQUARE},
        "complexes/": {"name": "Alkali Complex", "fires": [one, other]},
        "complexes/{pk}/members/": {"fires": [one]},
        "complexes/{pk}/withdraw/": {"fire": records["member"]},
        "merges/": merge,
        "merges/preview/": merge,
        "merges/{pk}/": {"administrator": "District manager"},
        "duplicates/": {"first": one, "second": other},
        "duplicates/{pk}/keep/": {"kept": records["kept"]},
        "accidents/": {**fire, "kind": "serious_injury"},
        "border-fires/": fire,
        "charge-codes/": {**fire, "code": "P4EKV3 0419"},
        "resources/": {"name": "E-4998", "type": "ENG4", "home_center": "UT-NUC"},
        "resources/{pk}/status/": {"status": "unavailable"},
        "rosters/": {**crew, "name": "Swamper"},
        "status-checks/": center,
        "requests/": {**fire, "type": "ENG3"},
        "requests/code/": {**fire, "fire_code": "S4RT"},
        "requests/{pk}/note/": {"text": "Called twice"},
        "requests/{pk}/place/": {"to": "UT-GBC"},
        "assignments/announce-commander/": {**fire, "commander": "District ranger"},
        "assignments/release/": {"assignments": [records["assignment"]]},
        "assignments/{pk}/correct-dates/": {"reason": "Typed wrongly"},
        "assignments/{pk}/nmac-request/": {"available_on": "2026-08-01"},
        "assignments/{pk}/own-first-day/": {"member": records["roster member"], "first_day": "2026-07-20"},
        "assignments/{pk}/plan-release/": {"planned_at": "7/25 0800"},
        "assignments/{pk}/status/": {"status": "on_scene"},
        "assignments/{pk}/undo-status/": {"status": "on_scene"},
        "extensions/": {**out, "reason": "objectives"},
        "extensions/{pk}/answer/": {"step": "resource", "name": "Superintendent"},
        "rotations/{pk}/": {"teams": [team]},
        "shifts/": {**crew, "began_at": "7/22 1705", "ended_at": "7/22 1709"},
        "travel-legs/": {**out, "etd": "1800", "eta": "2000"},
        "withdrawals/": {**center, "ends_at": "7/30 1800"},
        "border-agreements/": {
            **center, "outside_center": "CO-CRC", "other_gacc": "RMCC", "document": "A", "first_date": "2026-07-01",
        },
        "local-drawdown/": {**center, "type": "ENG6", "keep": 1},
        "response-zones/": {**center, "name": "Foothills"},
        "run-cards/": {"zone": records["zone"], "danger_level": 2, "lines": [{"type": "ENG4", "count": 1}]},
        "run-cards/send/": {**fire, "zone": records["zone"], "danger_level": 1},
        "loans/": {**out, "to_incident": fires["Tin Cup"]},
        "loans/{pk}/validate/": {"validated_by": "Both commanders"},
        "surge-packages/": {"name": "Surge 2", "resources": [records["resource"]], "stops": [{**fire, "days": 2}]},
        "ics209/": fire,
        "ics209/{pk}/needs/": {"need": "2 Type 1 crews"},
        "ics209-filings/": fire,
        "ics209-marks/": {**fire, "kind": "significant"},
        "sit/": center,
        "sit-frequency/": {"frequency": "weekly"},
        "planned-burns/": {**center, "unit": "UT-UWF", "acres": 40, "name": "Unit 5", "planned_date": "2026-07-25"},
        "priorities/": {**center, "by_scores": True},
        "briefings/": {"product": "morning"},
        "outlooks/": {"kind": Outlook.objects.first().kind, "headline": "Dry", "text": "Dry and windy."},
        "planned-events/": {"name": "Eclipse", "first_date": "2026-08-12"},
        "activations/": {**center, "kind": "expanded"},
        "activation-seats/": {"activation": records["activation"], "name": "On order", "position": "Dispatcher"},
        "unit-requests/": {"code": "UT-TOZ", "change": "add", "name": "Tooele", "reason": "It protects land"},
        "unit-requests/{pk}/answer/": {"status": "declined", "answer": "It has one."},
    }  # fmt: skip
    typing = {"entries": {"remarks": "Windy"}, "seen": {}, "page": "one", "follows": ""}
    return {"incidents/{pk}/209/typing/": typing} | {API + route: body for route, body in to_api.items()}
