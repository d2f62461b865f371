"""The records to offer when someone picks fires."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import Q

from incidents.models import Incident
from incidents.rules.families import centroid
from incidents.rules.locations import miles_between
from incidents.selectors.incidents import all_incidents, is_active
from office.narrowing import among
from office.reading import sharing

OFFERED = 150
SAME_STRETCH = timedelta(days=30)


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
