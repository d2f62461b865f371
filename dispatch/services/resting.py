"""Days off begin when a resource is home, and end by themselves."""

from datetime import datetime

from django.utils import timezone

from dispatch.models import Assignment, Resource
from dispatch.rules.lengths import Count
from dispatch.rules.statuses import Status
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.resources import all_resources
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.statuses import record_end_of_rest, set_status
from office.rules.text import counted
from office.rules.times import show_day, start_of
from office.selectors.area import gacc_center


def come_home(done: Journal, assignment: Assignment, at: datetime) -> None:
    """Call once the tour is counted to its end."""
    resource, until = assignment.resource, _settle_rest(assignment)
    rests = until is not None and until > at and not resource.is_visitor
    set_status(done, resource, Status.IN_QUARTERS, at, assignment=assignment, is_news=not rests)
    if rests and (count := assignment.tour.count):
        _rest(done, resource, count, at, until)
        days_off = f"has {counted(count.days_off, 'day')} off, and " if count.days_off else ""
        free = f"{resource} {days_off}is available on {show_day(count.available_on or count.rested_on)}."
        done.record(assignment.request, Kind.COUNTED, free, at, tell=keepers_of(resource))


def rest_anew(done: Journal, assignment: Assignment) -> None:
    """After a change to a tour's dates. One that has been set unavailable by hand, or sent out again, stays so."""
    tour, resource, now = assignment.tour, assignment.resource, timezone.now()
    was_until, until = tour.rests_until, _settle_rest(assignment)
    is_on_this_rest = resource.is_resting and resource.rests_until == was_until
    if not (tour.ended_at and tour.count) or until == was_until or resource.is_visitor:
        return
    if until and until > now:
        if is_on_this_rest or resource.is_free or (resource.rests_until and resource.rests_until < until):
            _rest(done, resource, tour.count, now, until)
    elif is_on_this_rest:
        set_status(done, resource, Status.AVAILABLE, now)


def _settle_rest(assignment: Assignment) -> datetime | None:
    tour, count = assignment.tour, assignment.tour.count
    tour.rests_until = None
    if tour.ended_at and count and count.available_on and count.available_on > count.return_day:
        tour.rests_until = start_of(count.available_on, assignment.resource.center.zone)
    tour.save(update_fields=["rests_until"])
    return tour.rests_until


def _rest(done: Journal, resource: Resource, count: Count, at: datetime, until: datetime | None) -> None:
    note = "A CIMT's seven days" if count.has_seven_days else "Days off"
    is_over = until is not None and until <= timezone.now()  # entered from a paper log
    set_status(done, resource, Status.UNAVAILABLE, at, note=note, rests_until=until, is_news=not is_over)
    if is_over:
        record_end_of_rest(resource)


def end_rests() -> None:
    """Put on record what the clock has done. The GACC had the date beforehand, so no call is owed."""
    rested = all_resources().filter(rests_until__lte=timezone.now())
    if not rested.exists():
        return
    with journal(None) as done:
        for resource in rested:
            record_end_of_rest(resource)
            for center in {resource.center, *([gacc_center()] if resource.is_national else [])}:
                if resource.is_active:
                    done.tell(center, f"{resource} is available again", resource.get_absolute_url())
