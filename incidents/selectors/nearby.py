"""The fires around a place: to pick from, or to check a new start against."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q

from incidents.models import Incident
from incidents.rules.duplicates import Closeness
from incidents.rules.families import centroid
from incidents.rules.locations import Point, miles_between
from incidents.rules.names import WILDFIRE
from incidents.selectors.incidents import all_incidents, is_active
from office.data.narrowing import among
from office.data.reading import sharing
from office.models import Center

OFFERED = 150
SAME_STRETCH = timedelta(days=30)
SAME_GROUND_MILES = 3
SAME_GROUND_SINCE = timedelta(days=365)
A_SHIFT = timedelta(hours=12)
LATEST_SHOWN = 6


@dataclass(frozen=True)
class Nearby:
    incident: Incident
    miles: float | None


def fires_near(
    around: Sequence[Incident], fitting: Q, *, now: datetime, chosen: Sequence[Incident] = ()
) -> list[Nearby]:
    """The chosen ones, then those that are active or of the same weeks, the nearest first."""
    timely = is_active(now)
    if dates := [at for each in around if (at := each.discovered_at)]:
        weeks = Q(discovered_at__range=(min(dates) - SAME_STRETCH, max(dates) + SAME_STRETCH))
        timely = among(Incident.objects.filter(timely), Incident.objects.filter(weeks))
    others = sharing(all_incidents(), "complex").filter(timely, fitting, voided_at=None)
    middle = centroid([point for each in around if (point := each.point)])

    def measured(incident: Incident) -> Nearby:
        return Nearby(incident, miles_between(middle, incident.point) if middle and incident.point else None)

    found = [measured(each) for each in others if each not in chosen]
    found.sort(key=lambda each: (each.miles is None, each.miles or 0))
    return [*map(measured, chosen), *found[:OFFERED]]


def nearest_fire(point: Point, *, now: datetime) -> Nearby | None:
    """We have no map of who protects what, but the last year's fires hint at it."""
    north, east = Closeness(SAME_GROUND_MILES, SAME_GROUND_SINCE).degrees_at(point.latitude)
    around = all_incidents().filter(
        category=WILDFIRE,
        voided_at=None,
        protecting_unit__is_active=True,
        discovered_at__range=(now - SAME_GROUND_SINCE, now),
        latitude__range=(point.latitude - north, point.latitude + north),
        longitude__range=(point.longitude - east, point.longitude + east),
    )
    miles = {fire: miles_between(point, fire.point) for fire in around.order_by()[:OFFERED] if fire.point}
    nearest = min(miles, key=miles.__getitem__, default=None)
    return Nearby(nearest, miles[nearest]) if nearest and miles[nearest] <= SAME_GROUND_MILES else None


def latest_starts(center: Center, *, now: datetime) -> list[Incident]:
    """Of this shift, the newest first."""
    of_the_shift = Q(discovered_at__range=(now - A_SHIFT, now + A_SHIFT))
    return list(all_incidents().filter(of_the_shift, center=center, voided_at=None)[:LATEST_SHOWN])
