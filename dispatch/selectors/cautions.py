"""What a dispatcher should hear about a resource's days, as they act on it. None of these stops anything."""

from collections.abc import Iterator
from datetime import datetime

from dispatch.models import Assignment, Resource
from dispatch.rules.lengths import DAY, MOST_DAYS_OFF, STANDARD
from dispatch.selectors.shifts import home_stretches
from dispatch.selectors.tours import comes_late, people_of, replacements_for
from office.rules.times import local_day, show_day, show_time


def late_release(assignment: Assignment) -> str:
    count = assignment.tour.count
    if not (count and count.has_limit and (count.planned_last_day or count.limit_day) > count.limit_day):
        return ""
    return (
        f"Length of assignment: the last work day of {assignment.resource} is {show_day(count.limit_day)}. "
        f"Extend it, or release it by the morning of {show_day(count.limit_day + DAY)}."
    )


def days_left(assignment: Assignment) -> str:
    """For a reassignment or a loan, which brings no fresh count."""
    count = assignment.tour.count
    if not (count and count.has_limit and count.day):
        return ""
    if assignment.tour.is_expected and not count.is_presumed_there:
        return ""
    verb = "was" if count.day > count.length else "is"
    return (
        f"The count of {assignment.resource} goes on: its last work day {verb} "
        f"{show_day(count.limit_day)}, day {count.length}."
    )


def one_day_short(assignment: Assignment, at: datetime) -> str:
    """For a release on the morning of day 14."""
    count = assignment.tour.count
    if not (count and count.has_limit and count.number_of(local_day(at, assignment.tour.zone)) == STANDARD):
        return ""
    if count.days_assigned == STANDARD or count.is_cimt:
        return ""
    return (
        f"{assignment.resource} is released early on day {STANDARD}, so it has {STANDARD - 1} days and no "
        "mandatory days off. If it worked that day, correct its dates."
    )


def late_replacement(assignment: Assignment) -> str:
    tour = assignment.tour
    replacement = replacements_for([assignment]).get(tour.pk)
    if not (replacement and comes_late(replacement, tour, tour.count)):
        return ""
    needed = show_time(replacement.needed_at, tour.zone)
    return f"{replacement} is to replace it, but is needed only {needed}. Change that time."


def owed_rest(resource: Resource, at: datetime) -> Iterator[str]:
    """Of one that is free, as it is sent out."""
    today = local_day(at, resource.center.zone)
    if last := resource.tours.filter(ended_at__gt=at - MOST_DAYS_OFF * DAY, first_day__isnull=False).last():
        for person in people_of(last, at):
            if person.is_own and not person.member.left_at and person.count.dates_off[-1:] >= [today]:
                through = show_day(person.count.dates_off[-1])
                yield f"{person.member} has days off of their own through {through}. Send {resource} without them."
    for stretch in home_stretches(at, resource):
        if stretch.is_near_a_day_off:
            yield (
                f"Home unit: {stretch} has worked {stretch.days_worked} of the last {stretch.period} days, "
                f"and is owed a day off by {show_day(stretch.day_off)}."
            )
