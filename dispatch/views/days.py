"""An assignment's days: its page and corrections, who is resting, and the calculator."""

from datetime import date, timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.filters import RestingFilter
from dispatch.forms import days as forms
from dispatch.models import Assignment, RequestStep, Resource, RosterMember
from dispatch.rules.lengths import Count
from dispatch.selectors.extensions import all_extensions, may_answer
from dispatch.selectors.hands import both_ends, keepers_of, may_keep_days, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_assignments
from dispatch.selectors.resources import all_resources
from dispatch.selectors.tours import (
    latest_assignments,
    people_of,
    replacements_for,
    resting_after,
    resting_tours,
)
from dispatch.services import tours
from dispatch.services.guards import require_any
from dispatch.views.acting import act, keep_fields
from office.desk import desk_of
from office.forms import DeskForm
from office.narrowing import among
from office.reading import sharing
from office.selectors.area import gacc_center, our_centers
from office.views.pages import Request, edits, live, page_of, posted

MOST_DAYS_DRAWN = 70


def latest_or_404(pk: int) -> Assignment:
    """An earlier assignment's address leads to where its tour stands now."""
    return get_object_or_404(latest_assignments(), tour__assignments=pk)


def calendar_of(count: Count) -> list[tuple[date, str, str]]:
    """Each day from day 1 until it is available: its date, its kind, and its number or a word."""
    if not (count.last_day and count.available_on):
        return []
    drawn: list[tuple[date, str, str]] = []
    day = min(count.first_day, count.return_day)
    while day <= count.available_on and len(drawn) < MOST_DAYS_DRAWN:
        number = count.number_of(day)
        if 0 < number <= count.days_assigned:
            is_off = number in count.days_off_inside
            drawn.append(
                (day, "off", "off")
                if is_off
                else (day, "over" if count.has_limit and number > count.length else "work", str(number))
            )
        elif day <= count.return_day:
            drawn.append((day, "travel", "travel"))
        elif day < count.available_on:
            drawn.append((day, "off", "off" if day in count.dates_off else "rest"))
        else:
            drawn.append((day, "free", "free"))
        day += timedelta(days=1)
    return drawn


@live
def days_page(request: Request, pk: int) -> HttpResponse:
    assignment, user, now = latest_or_404(pk), request.user, desk_of(request).now
    tour, resource = assignment.tour, assignment.resource
    count, extensions = tour.count_at(now), list(all_extensions().filter(tour=tour))
    waiting = next((each for each in extensions if each.is_waiting), None)
    trail = RequestStep.objects.filter(request__assignment__tour=tour).filter(
        kind__in=("filled", "moved", "released", "reassigned", "cancelled", "counted")
    )
    context = {
        "assignment": assignment,
        "tour": tour,
        "resource": resource,
        "count": count,
        "zone": tour.zone,
        "calendar": calendar_of(count) if count else [],
        "extensions": extensions,
        "waiting": waiting,
        "may_answer": waiting and waiting.next_step and may_answer(user, waiting.next_step, assignment),
        "people": people_of(tour, now),
        "stops": all_assignments().filter(tour=tour) if assignment.follows_id else [assignment],
        "replacement": replacements_for([assignment]).get(tour.pk),
        "steps": sharing(trail, "entered_by").reverse(),
        "may_keep": may_keep_days(user, assignment, *both_ends(assignment)),
        "may_transfer": may_keep_days(user, assignment, *receivers_of(assignment)),
        "may_correct": may_order(user, *both_ends(assignment), *keepers_of(resource)),
        "may_move": may_order(user, *both_ends(assignment)),
        "may_release": may_order(user, *receivers_of(assignment)),
        "may_replace": may_order(user, assignment.request.ordering_center),
        "is_gacc": may_order(user, gacc_center()),
    }
    return render(request, "days/assignment.html", context)


def act_on_days(
    request: Request, assignment: Assignment, form: DeskForm, service: Any, title: str, **more: Any
) -> HttpResponse:
    more = {"button": "Save", "done": "Nothing was changed.", "back": assignment.days_url, **more}
    form.set_zone(assignment.tour.zone)
    return act(request, form, service, title=f"{title}: {assignment.resource}", **more)


@edits
def correct(request: Request, pk: int) -> HttpResponse:
    assignment = latest_or_404(pk)
    require_any(request.user, *both_ends(assignment), *keepers_of(assignment.resource))
    dates = tours.dates_of(assignment.tour)
    form = forms.DatesForm(posted(request), initial=dict(dates))
    keep_fields(form, *dates, "reason")
    return act_on_days(
        request,
        assignment,
        form,
        lambda: tours.correct_dates(by=request.user, assignment_id=pk, **form.corrections()),
        "Correct the dates",
        intro="They follow from its travel and status. What you change here stays as you set it.",
        in_columns=True,
    )


@edits
def own_first_day(request: Request, pk: int) -> HttpResponse:
    member = get_object_or_404(RosterMember, pk=pk)
    assignment = latest_or_404(member.resource.assignment_id or 0)
    require_any(request.user, *both_ends(assignment))
    people = people_of(assignment.tour, desk_of(request).now)
    theirs = next((each.count.first_day for each in people if each.member == member), None)
    form = forms.OwnFirstDayForm(posted(request), initial={"first_day": theirs})
    return act_on_days(
        request,
        assignment,
        form,
        lambda: tours.set_own_first_day(by=request.user, member_id=pk, **form.cleaned_data),
        str(member),
        intro="For someone who came with days already worked.",
    )


def replace(request: Request, pk: int) -> HttpResponse:
    assignment = latest_or_404(pk)
    require_any(request.user, assignment.request.ordering_center)
    return act_on_days(
        request,
        assignment,
        DeskForm(posted(request)),
        lambda: tours.order_replacement(by=request.user, assignment_id=pk),
        "Order a replacement",
        button="Order",
        done="Nothing more was ordered.",
    )


@live
def days_off(request: Request) -> HttpResponse:
    """Who is on the way home or resting, the soonest free first."""
    now = desk_of(request).now
    resting = among(
        Resource.objects.filter(rests_until__gt=now),
        Resource.objects.filter(is_active=True, status="returning"),
        Resource.objects.filter(pk__in=resting_tours(now).values("resource")),
    )
    filters = RestingFilter(request.GET, all_resources().filter(resting))
    found = [each for each in filters.qs if each.is_active] if filters.is_valid() else []
    rested = resting_after(now)
    last = {each.resource_id: each for each in rested}
    rows = []
    for resource in found:
        assignment = resource.assignment or last.get(resource.pk)
        count = assignment.tour.count_at(now) if assignment else None
        will_rest = count and count.rested_on > count.return_day
        if free_on := resource.available_on or (count.available_on if count and will_rest else None):
            rows.append({"resource": resource, "assignment": assignment, "count": count, "free_on": free_on})
    rows.sort(key=lambda row: str(row["free_on"]))
    context = {"filters": filters, "centers": our_centers(), "page": page_of(request, rows)}
    return render(request, "days/days_off.html", context)


def calculator(request: Request) -> HttpResponse:
    form = forms.CalculatorForm(request.GET or None, zone=desk_of(request).zone)
    count, warnings = form.result() or (None, [])
    context = {
        "form": form,
        "count": count,
        "warnings": warnings,
        "calendar": calendar_of(count) if count else [],
    }
    return render(request, "days/calculator.html", context)
