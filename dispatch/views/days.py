"""An assignment's days: its page and corrections, who is resting, and the calculator."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from dispatch.filters import RestingFilter
from dispatch.forms import days as forms
from dispatch.models import Assignment, RequestStep, RosterMember
from dispatch.rules.day_by_day import calendar_of
from dispatch.selectors.extensions import all_extensions, may_answer
from dispatch.selectors.hands import both_ends, keepers_of, may_keep_days, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_assignments
from dispatch.selectors.resting import resting_or_homeward, rests_of
from dispatch.selectors.tours import (
    latest_assignments,
    people_of,
    replacements_for,
)
from dispatch.services import tours
from dispatch.services.guards import require_any
from dispatch.views.acting import act
from office.data.reading import sharing
from office.forms.base import DeskForm, keep_fields
from office.selectors.area import gacc_center, our_centers
from office.views.pages import Request, edits, live, page_of, posted
from office.web.desk import desk_of


def latest_or_404(pk: int) -> Assignment:
    """An earlier assignment's address leads to where its tour stands now."""
    return get_object_or_404(latest_assignments(), tour__assignments=pk)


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
        "people": (people := people_of(tour, now)),
        "own_counts": [each for each in people if each.is_own],
        "shared_counts": [each for each in people if not each.is_own],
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
        intro=f"A new request for {assignment.request.need}, timed to relieve it.",
    )


@live
def days_off(request: Request) -> HttpResponse:
    """Who is on the way home or resting, the soonest free first."""
    now = desk_of(request).now
    filters = RestingFilter(request.GET, resting_or_homeward(now))
    rows = rests_of(filters.qs if filters.is_valid() else [], now)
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
