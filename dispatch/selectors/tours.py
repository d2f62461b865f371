"""Tours and their counts: of a resource, and of each person on it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from datetime import date, datetime

from django.db.models import QuerySet

from dispatch.models import (
    Assignment,
    DispatchSettings,
    OwnFirstDay,
    Resource,
    ResourceRequest,
    RosterMember,
    Tour,
)
from dispatch.rules.lengths import DAY, DAYS_OFF_INSIDE, LONGEST_WITHOUT_DAYS_OFF, Count, first_full_day
from dispatch.selectors.requests import all_assignments
from office.data.narrowing import among, ids
from office.rules.times import local_day, show_day

State = ResourceRequest.State


def days_off_in_words(resource: Resource, at: datetime) -> str:
    """Why it may not work at that time, if the days off of its last tour reach so far."""
    tour = resource.tours.filter(rests_until__gt=at).last()
    if not (tour and tour.rests_until):
        return ""
    free = f"is free again on {show_day(local_day(tour.rests_until, resource.center.zone))}"
    if tour.is_cimt:
        return f"{resource} has its seven days, and {free}. Sooner needs a recorded NMAC request."
    return f"{resource} has its days off, and {free}."


def latest_assignments() -> QuerySet[Assignment]:
    """One for each tour."""
    return all_assignments().filter(followed_by=None)


def resting_tours(at: datetime) -> QuerySet[Tour]:
    """Those whose days off reach past that time."""
    return Tour.objects.filter(rests_until__gt=at)


def resting_after(at: datetime) -> QuerySet[Assignment]:
    """The last assignment of each of those."""
    return latest_assignments().filter(tour__in=resting_tours(at))


def replacements_for(assignments: Collection[Assignment]) -> dict[int, ResourceRequest]:
    """By tour: the request that stands to relieve it on the incident where it is."""
    where = {each.tour_id: each.request.incident_id for each in assignments}
    standing = ResourceRequest.objects.filter(
        among(ResourceRequest.objects.filter(relieves__in=ids(where))),
        relieves__ended_at=None,
        state__in=(State.OPEN, State.FILLED),
    )
    return {
        each.relieves_id: each
        for each in standing.order_by("pk")
        if each.relieves_id and where.get(each.relieves_id) == each.incident_id
    }


def comes_late(replacement: ResourceRequest, tour: Tour, count: Count | None) -> bool:
    """It was ordered for a last day that has since moved up."""
    if not (count and count.last_day) or replacement.needed_at <= replacement.happened_at:
        return False
    return local_day(replacement.needed_at, tour.zone) > count.last_day + DAY


@dataclass(frozen=True)
class PersonCount:
    member: RosterMember
    count: Count
    is_own: bool  # it is not the resource's


def person_counts(
    tours: Collection[Tour], members: Iterable[RosterMember], settings: DispatchSettings, at: datetime
) -> dict[int, list[PersonCount]]:
    """By tour, for those of these members that have a count."""
    by_resource = {tour.resource_id: tour for tour in tours}
    own = OwnFirstDay.objects.filter(tour__in=tours).values_list("tour", "member", "first_day")
    set_by_hand = {(tour_id, member_id): day for tour_id, member_id, day in own}
    found: dict[int, list[PersonCount]] = {tour.pk: [] for tour in tours}
    for member in members:
        tour = by_resource[member.resource_id]
        if each := _count_of(member, tour, set_by_hand.get((tour.pk, member.pk)), settings, at):
            found[tour.pk].append(each)
    return found


def _count_of(
    member: RosterMember, tour: Tour, set_day: date | None, settings: DispatchSettings, at: datetime
) -> PersonCount | None:
    if not (shared := tour.count_at(at)):
        return None
    joined = first_full_day(member.joined_at, tour.zone, shift_start=settings.shift_start)
    first_day = set_day or max(joined, shared.first_day)
    # A contracted aircraft has no limit, but its crew has.
    has_limit = shared.has_limit or not member.is_pilot
    if (first_day, has_limit) == (shared.first_day, shared.has_limit):
        return PersonCount(member, shared, is_own=False)
    inside = tuple(n for day in shared.dates_off_inside if (n := Count(first_day).number_of(day)) > 0)
    # They go past 21 days only if the resource's days off fall within their own first 21.
    is_rested = sum(number <= LONGEST_WITHOUT_DAYS_OFF for number in inside) >= DAYS_OFF_INSIDE
    own = replace(
        shared,
        first_day=first_day,
        has_limit=has_limit,
        length=shared.length if is_rested else min(shared.length, LONGEST_WITHOUT_DAYS_OFF),
        days_off_inside=inside,
        days_off_given=None,
    )
    return PersonCount(member, own, is_own=True)


def sooner_than_their_resource(
    tours: Collection[Tour], settings: DispatchSettings, at: datetime
) -> dict[int, list[PersonCount]]:
    """By tour: the people who time out first. Most rosters can have none, and are not read."""
    set_by_hand = set(OwnFirstDay.objects.filter(tour__ended_at=None).values_list("tour", flat=True))
    shared = {
        tour: count
        for tour in tours
        if (tour.pk in set_by_hand or not tour.has_limit or tour.length > LONGEST_WITHOUT_DAYS_OFF)
        and (count := tour.count_at(at))
    }
    if not shared:
        return {}
    members = RosterMember.objects.filter(resource__in=[tour.resource_id for tour in shared], left_at=None)
    people = person_counts(list(shared), members, settings, at)
    return {
        tour.pk: [
            each
            for each in people[tour.pk]
            if each.count.has_limit and each.count.limit_day < (count.last_day or date.max)
        ]
        for tour, count in shared.items()
    }


def people_of(tour: Tour, at: datetime) -> list[PersonCount]:
    """Those on its roster now, or at its end."""
    roster = tour.resource.roster.all()
    if tour.ended_at:
        roster = roster.filter(joined_at__lt=tour.ended_at).exclude(left_at__lt=tour.ended_at)
    else:
        roster = roster.filter(left_at=None)
    return person_counts([tour], roster, DispatchSettings.current(), at)[tour.pk]
