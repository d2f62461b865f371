"""Requests as they leave the office: in a table, and entry by entry for IROC."""

from collections.abc import Iterator
from datetime import datetime

from django.db.models import QuerySet

from dispatch.exports.public_names import PublicNames
from dispatch.models import ResourceRequest
from dispatch.selectors.requests import assignment_of
from incidents.models import Incident
from office.rules.times import show_time
from office.tables.writing import Value

REQUEST_COLUMNS = [
    "Incident", "Identifier", "Number", "IROC number", "Type", "Need", "Quantity", "State", "Ordered by", "With",
    "Filled with", "Charged to", "Ordered", "Needed", "Committed", "Arrived", "Released", "Special needs",
]  # fmt: skip

Entries = list[tuple[str, str]]


def request_rows(requests: QuerySet[ResourceRequest]) -> Iterator[list[Value]]:
    for each in requests.iterator(2000):
        incident, out = each.incident, assignment_of(each)
        steps = (out.committed_at, out.arrived_at, out.released_at) if out else (None,) * 3
        times: tuple[datetime | None, ...] = (each.happened_at, each.needed_at, *steps)
        yield [
            incident.public_name,
            incident.unique_fire_id,
            each.number,
            each.iroc_number,
            each.type_id,
            each.need,
            each.quantity,
            each.get_state_display(),
            each.ordering_center.code,
            each.is_with,
            each.filled_with,
            each.charged_to,
            *(
                at.astimezone(incident.center.zone).isoformat(timespec="minutes") if at else None
                for at in times
            ),
            each.special_needs,
        ]


def incident_entries(incident: Incident) -> Entries:
    unit = incident.protecting_unit
    return [
        ("Incident", incident.public_name),
        ("Incident number", incident.unique_fire_id or incident.short_id),
        ("Host unit", f"{unit.code} {unit.name}" if unit else ""),
        ("Dispatch center", f"{incident.center.code} {incident.center.name}"),
        ("Location", incident.place),
        ("Coordinates", incident.point.in_minutes if incident.point else ""),
        ("FireCode", incident.fire_code),
    ]


def request_entries(request: ResourceRequest) -> Entries:
    """What it says beyond its need and its times."""
    return [
        ("Name request", request.named),
        ("Special route", str(request.route or "")),
        ("Special needs", request.special_needs),
        ("Frequencies", request.frequencies),
        ("Contacts", request.contacts),
        ("Hazards", request.hazards),
        ("Flight restriction", request.flight_restriction),
    ]


def iroc_entries(request: ResourceRequest) -> dict[str, Entries]:
    """By section, with blanks left out."""
    zone, assignment = request.incident.center.zone, assignment_of(request)
    own = [
        ("Catalog", request.type.get_catalog_display()),
        ("Item", request.need),
        ("Subordinate of", str(request.parent or "")),
        ("Needed", show_time(request.needed_at, zone)),
        ("Deliver to", request.deliver_to),
        ("Financial code", request.charged_to),
        ("Requesting center", request.ordering_center.code),
        *request_entries(request),
    ]
    fill = [("Filled with", request.filled_with), ("Filled by", request.filled_with and request.is_with)]
    for leg in PublicNames(request.incident).legs(assignment.legs.all()) if assignment else ():
        fill += [
            ("Leg", ", ".join(filter(None, (str(leg), leg.get_mode_display(), leg.carrier)))),
            ("ETD", show_time(leg.etd, leg.etd_zone)),
            ("ETA", show_time(leg.eta, leg.eta_zone)),
        ]
    sections = {"Incident": incident_entries(request.incident), "Request": own, "Fill and travel": fill}
    said = {title: [entry for entry in entries if entry[1]] for title, entries in sections.items()}
    return {title: entries for title, entries in said.items() if entries}
