"""Who has days off, or is on the way home to them."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import QuerySet

from dispatch.models import Assignment, Resource
from dispatch.rules.lengths import Count
from dispatch.selectors.resources import all_resources
from dispatch.selectors.tours import resting_after, resting_tours
from office.data.narrowing import among


@dataclass(frozen=True)
class Rest:
    resource: Resource
    assignment: Assignment | None  # none where the time off was set by hand
    count: Count | None
    free_on: date


def resting_or_homeward(now: datetime) -> QuerySet[Resource]:
    resting = among(
        Resource.objects.filter(rests_until__gt=now),
        Resource.objects.filter(is_active=True, status="returning"),
        Resource.objects.filter(pk__in=resting_tours(now).values("resource")),
    )
    return all_resources().filter(resting)


def rests_of(resources: Iterable[Resource], now: datetime) -> list[Rest]:
    """The soonest free first. One that comes home to no days off is left out."""
    last, rests = {each.resource_id: each for each in resting_after(now)}, []
    for resource in resources:
        assignment = resource.assignment or last.get(resource.pk)
        count = assignment.tour.count_at(now) if assignment else None
        after_its_days_off = count.available_on if count and count.rested_on > count.return_day else None
        if resource.is_active and (free_on := resource.available_on or after_its_days_off):
            rests.append(Rest(resource, assignment, count, free_on))
    return sorted(rests, key=lambda rest: rest.free_on)
