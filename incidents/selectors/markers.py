"""What the maps are given to draw."""

from typing import Any

from incidents.models import Incident
from incidents.rules.locations import Point
from incidents.rules.names import WILDFIRE
from office.web.links import reverse


def marker(
    incident: Incident, status: str, owes_report: bool = False, *, at: Point | None = None
) -> dict[str, Any]:
    """`at` places a complex, which has no point of its own."""
    point = at or incident.point
    return {
        "point": point and [point.latitude, point.longitude],
        "name": incident.name,
        "acres": None if incident.acres is None else float(incident.acres),
        "status": "complex"
        if incident.is_complex
        else status
        if incident.category_id == WILDFIRE
        else "other",
        "owes": owes_report,
        "url": incident.get_absolute_url(),
    }


def perimeters_address(incident: Incident, stamp: object = "") -> str:
    """The stamp changes when the shapes do, so that an open page fetches them again."""
    return f"{reverse('incident-perimeters', args=[incident.pk])}?v={stamp}"
