"""Shifts, and who at home is nearing a day that must be off."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property

from django.db.models import Q, QuerySet

from dispatch.models import Assignment, Resource, Shift, Tour
from dispatch.rules.work_rest import DAY, DAY_OFF_NOTICE, HOME_PERIOD, home_period, next_day_off
from dispatch.selectors.hands import both_ends, keepers_of
from dispatch.selectors.requests import all_assignments
from dispatch.selectors.resources import all_resources
from office.data.narrowing import among, ids
from office.data.reading import sharing
from office.models import Center
from office.rules.times import local_day

LATELY = 4 * DAY  # whoever has not worked in this time has had their two days


def all_shifts() -> QuerySet[Shift]:
    """Newest first."""
    of_its_assignment = ("request__incident__center", "request__ordering_center", "sending_center")
    related = ("resource__center", "resource__home_center", "member")
    return sharing(Shift.objects, *related, *(f"assignment__{name}" for name in of_its_assignment)).reverse()


def to_justify() -> Q:
    faulty = Shift.objects.filter(~Q(fault=""), justified_by="")
    return among(faulty) & Q(assignment__request__incident__voided_at=None)


def others_to_justify(shift: Shift) -> list[Shift]:
    """Of the same resource, on the same assignment or likewise at home. The earliest first."""
    alike = all_shifts().filter(to_justify(), resource=shift.resource_id, assignment=shift.assignment_id)
    return list(alike.exclude(pk=shift.pk).reverse())


def assignment_during(resource: Resource, began_at: datetime, ended_at: datetime) -> Assignment | None:
    overlapping = all_assignments().filter(resource=resource, committed_at__lt=ended_at)
    return overlapping.exclude(ended_at__lte=began_at).last()


def centers_for_shift(resource: Resource, assignment: Assignment | None) -> list[Center]:
    return [*keepers_of(resource), *(both_ends(assignment) if assignment else ())]


@dataclass(frozen=True)
class HomeStretch:
    """The days that a resource, or one person on it, has lately worked."""

    resource: Resource
    person: str
    period: int
    worked: frozenset[date]
    today: date

    def __str__(self) -> str:
        return f"{self.person} of {self.resource}" if self.person else str(self.resource)

    @cached_property
    def day_off(self) -> date:
        return next_day_off(self.worked, self.today, self.period)

    @property
    def is_near_a_day_off(self) -> bool:
        return self.day_off <= self.today + DAY_OFF_NOTICE

    @property
    def is_broken(self) -> bool:
        return self.day_off == self.today and self.today in self.worked

    @cached_property
    def days_worked(self) -> int:
        return sum(self.today - self.period * DAY < day <= self.today for day in self.worked)


def home_stretches(at: datetime, only: Resource | None = None) -> list[HomeStretch]:
    """Of those who have lately worked at home, on a shift or on initial attack. The soonest off first."""
    lately = Shift.objects.filter(began_at__gt=at - LATELY, began_at__lte=at, is_for_pilots=False)
    lately = lately.filter(assignment__tour__first_day=None)  # or on no assignment
    at_home = Tour.objects.filter(first_day=None, has_limit=True)
    of_late = (lately, at_home.filter(ended_at=None), at_home.filter(ended_at__gt=at - LATELY))
    working = {pk for rows in of_late for pk in rows.order_by().values_list("resource", flat=True)}
    found = all_resources().filter(pk__in=ids(working & {only.pk} if only else working))
    found = found.filter(is_active=True, is_visitor=False).order_by()
    found = found.filter(Q(assignment=None) | Q(assignment__tour__first_day=None))
    if not (resources := {each.pk: each for each in found}):
        return []
    since = at - (HOME_PERIOD + 1) * DAY
    worked: dict[int, dict[str, set[date]]] = defaultdict(lambda: defaultdict(set))
    shifts = Shift.objects.filter(
        resource__in=list(resources), began_at__range=(since, at), is_for_pilots=False
    )
    for pk, person, began_at in shifts.filter(member__left_at=None).values_list(
        "resource", "member__name", "began_at"
    ):
        worked[pk][person or ""].add(local_day(began_at, resources[pk].center.zone))
    for tour in Tour.objects.filter(resource__in=list(resources), began_at__lte=at).exclude(
        ended_at__lt=since
    ):
        worked[tour.resource_id][""].update(_days_out(tour, resources[tour.resource_id], since, at))
    stretches = [
        HomeStretch(
            resource,
            person,
            home_period(resource.its_agency),
            frozenset(days | worked[pk].get("", set())),
            local_day(at, resource.center.zone),
        )
        for pk, resource in resources.items()
        for person, days in worked[pk].items()
    ]
    whole = {each.resource: each.worked for each in stretches if not each.person}
    differing = (each for each in stretches if not each.person or each.worked != whole.get(each.resource))
    return sorted(differing, key=lambda each: (each.day_off, str(each)))


def _days_out(tour: Tour, resource: Resource, since: datetime, at: datetime) -> Iterator[date]:
    """Travel is work too."""
    zone, count = resource.center.zone, tour.count_at(at)
    first, last = local_day(max(tour.began_at, since), zone), local_day(min(tour.ended_at or at, at), zone)
    days = (first + number * DAY for number in range((last - first).days + 1))
    return (day for day in days if not (count and day in count.dates_off_inside))
