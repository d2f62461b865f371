"""The clocks of work and rest: a shift to justify, and a day off at home."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from dispatch.rules.work_rest import DAY, DAY_OFF_NOTICE, HOME_DAYS_OFF
from dispatch.selectors.shifts import all_shifts, home_stretches, to_justify
from incidents.obligations import obligation_about
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.times import show_day, show_time, start_of
from office.web.links import reverse

# The standard gives no time, but has a justification in the day's records.
JUSTIFY_WITHIN = timedelta(hours=24)


def work_rest_obligations(at: datetime) -> Iterator[Obligation]:
    yield from _shifts_to_justify(at)
    yield from _days_off_at_home(at)


def _shifts_to_justify(at: datetime) -> Iterator[Obligation]:
    """One line for a resource's run of days, due with the first."""
    runs = defaultdict(list)
    for each in all_shifts().filter(to_justify(), ended_at__lte=at).reverse():
        runs[each.resource_id, each.assignment_id].append(each)
    for shift, *later in runs.values():
        about = (
            obligation_about(shift.assignment.request.incident) if shift.assignment else partial(Obligation)
        )
        yield about(
            key=f"shift:{shift.pk}",
            kind="work_rest",
            center=shift.center.code,
            zone=shift.zone,
            title=f"Justify {len(later) + 1} shifts of {shift.resource}"
            if later
            else f"Justify the shift of {shift}",
            reasons=(
                f"{'The first' if later else 'It'} began {show_time(shift.began_at, shift.zone)}",
                shift.fault,
            ),
            deadline=Deadline(shift.ended_at + JUSTIFY_WITHIN),
            page=f"{reverse('shifts')}?resource={shift.resource_id}",
            link=reverse("shift-justify", args=[shift.pk]),
            button="Justify",
            action=Action.KEEP_DAYS,
        )


def _days_off_at_home(at: datetime) -> Iterator[Obligation]:
    for each in home_stretches(at):
        resource, zone, day = each.resource, each.resource.center.zone, each.day_off
        if not each.is_near_a_day_off or (resource.is_resting and not each.person):
            continue
        page, shown = f"{reverse('shifts')}?resource={resource.pk}", show_day(day, this_year=each.today.year)
        is_ours_to_set = not (each.person or resource.assignment)
        yield Obligation(
            key=f"home:{resource.pk}:{each.person}",
            kind="home_days_off",
            center=resource.center.code,
            zone=zone,
            title=f"Day off for {each}",
            reasons=(
                f"{each.days_worked} of the last {each.period} days were worked, and {HOME_DAYS_OFF} must be off",
                "Today had to be one" if each.is_broken else f"{shown} must be one, unless it has one sooner",
            ),
            # It is late only once that day is worked.
            deadline=Deadline(start_of(day if each.is_broken else day + DAY, zone)),
            page=page,
            link=f"{reverse('resource-status', args=[resource.pk])}?days_off" if is_ours_to_set else page,
            button="Days off" if is_ours_to_set else "Open",
            opens=Opens.DIALOG if is_ours_to_set else Opens.PAGE,
            action=Action.ORDER_RESOURCES,
            warn_before=DAY_OFF_NOTICE + DAY,
        )
