"""The demo's complex, merge, duplicate, border fire, accidents and charge codes, among the fires of fires.toml."""

import math
from datetime import datetime, timedelta

from incidents.models import Incident
from incidents.rules.duplicates import MILES_IN_A_DEGREE
from incidents.rules.perimeters import Polygon
from incidents.services.accidents import record_accident
from incidents.services.borders import declare_border_fire
from incidents.services.charges import add_charge_code
from incidents.services.complexes import create_complex
from incidents.services.merges import Child, merge_fires
from incidents.services.perimeters import add_perimeter
from office.models import User
from reporting.ics209.services.filings import record_filing

_CORNERS = 48


def tie_fires_together(people: dict[str, User], now: datetime) -> None:
    fires = {fire.name: fire for fire in Incident.objects.filter(voided_at=None)}

    def ago(hours: float) -> datetime:
        return now - timedelta(hours=hours)

    members = [fires[name] for name in ("Whiskey Basin", "Marble", "Lost Mule")]
    made = create_complex(
        by=people["elko"], name="Jarbidge Complex", fires=[fire.pk for fire in members], happened_at=ago(20)
    )
    record_filing(by=people["elko"], incident_id=made.incident.pk, filed_at=ago(19))
    add_charge_code(by=people["elko"], incident_id=members[0].pk, code=f"P4{members[0].fire_code} 0417")

    parent, child = fires["Rattlesnake Bar"], fires["Sheep Gulch"]
    add_perimeter(by=people["boise"], incident_id=parent.pk, perimeter=_burned_around(parent))
    merge_fires(
        by=people["boise"],
        parent_id=parent.pk,
        children=[Child(child.pk, perimeter=_burned_around(child))],
        administrator="Boise District manager",
        happened_at=ago(2),
    )
    add_charge_code(by=people["boise"], incident_id=parent.pk, code=f"LF2000000 {parent.fire_code}")

    declare_border_fire(
        by=people["admin"],
        incident_id=fires["Tin Cup"].pk,
        neighbor_gacc="NRCC",
        ordering_point="ID-PAC",
        originating_concurred_at=ago(3),
        happened_at=ago(4),
    )
    record_accident(
        by=people["admin"],
        incident_id=fires["Sawmill Bench"].pk,
        kind="entrapment",
        people=2,
        happened_at=ago(5),
        gacc_called_at=ago(4.9),
        administrators_told_at=ago(4.7),
        nicc_told_at=ago(4.6),
    )
    record_accident(
        by=people["admin"],
        incident_id=fires["Lava Flat"].pk,
        kind="serious_injury",
        care="ground_ambulance",
        happened_at=ago(0.4),
        gacc_called_at=ago(0.2),
    )


def _burned_around(fire: Incident) -> list[Polygon]:
    """A ragged shape of about the fire's size."""
    assert fire.point
    radius = math.sqrt(float(fire.acres or 0) / 640 / math.pi) / MILES_IN_A_DEGREE
    ring = []
    for step in range(_CORNERS):
        angle = 2 * math.pi * step / _CORNERS
        reach = radius * (1 + 0.2 * math.sin(3 * angle + fire.pk) + 0.08 * math.sin(8 * angle))
        east = reach * math.cos(angle) / math.cos(math.radians(fire.point.latitude))
        ring.append(
            [round(fire.point.longitude + east, 6), round(fire.point.latitude + reach * math.sin(angle), 6)]
        )
    return [[[*ring, ring[0]]]]
