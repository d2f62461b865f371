"""Whether two records under one identifier are one fire."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from uuid import UUID

from incidents.rules.locations import Point, miles_between

SAME_FIRE_WITHIN = timedelta(hours=24)
SAME_FIRE_MILES = 5


@dataclass(frozen=True, slots=True)
class Sighting:
    irwin_id: UUID | None
    discovered_at: datetime | None
    point: Point | None


def is_same_fire(one: Sighting, other: Sighting) -> bool:
    """IrwinIDs decide. Without both, time and place must agree as far as they are known."""
    if one.irwin_id and other.irwin_id:
        return one.irwin_id == other.irwin_id
    if (
        one.discovered_at
        and other.discovered_at
        and abs(one.discovered_at - other.discovered_at) > SAME_FIRE_WITHIN
    ):
        return False
    return not (one.point and other.point) or miles_between(one.point, other.point) <= SAME_FIRE_MILES
