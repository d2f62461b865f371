"""Releasing one resource or several, and planning it."""

from datetime import datetime

from django.http import HttpResponse
from django.utils import timezone

from dispatch.forms import assignments as forms
from dispatch.forms.fields import on_the_clock_of, ticks
from dispatch.models import Assignment, DispatchSettings
from dispatch.rules.lengths import DAY
from dispatch.selectors.requests import assigned_to, open_requests
from dispatch.services.releasing import notice_needed, plan_release, release_resources, release_warning
from dispatch.views.acting import act
from dispatch.views.assignments import act_on_assignment, assignment_at_hand, zone_of
from dispatch.views.ordering import orderable
from office.forms.base import drop_fields
from office.rules.times import at_wall_time, show_day
from office.views.pages import Request, edits, posted


def _short_notice(assignments: list[Assignment]) -> list[str]:
    now = timezone.now()
    needed = notice_needed(now)
    return [warning for each in assignments if (warning := release_warning(each, now, needed))]


def release(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    order = assignment.request
    under = [each for each in assigned_to([order.incident_id]) if each.request.is_under(order)]
    rows = {each.pk: str(each) for each in under}
    more = {"subordinates": ticks("With its subordinates", rows, list(rows))} if under else {}
    form = forms.ReleaseForm(posted(request), zone=zone_of(assignment), more_fields=dict(more))
    on_the_clock_of(form, "eta", assignment.resource.center)

    def service() -> object:
        facts = form.cleaned_data
        return release_resources(
            by=request.user, assignment_ids=[pk, *facts.pop("subordinates", ())], **facts
        )

    cautions = _short_notice([assignment, *under])
    return act_on_assignment(
        request,
        assignment,
        form,
        service,
        "Release",
        done="Nothing was changed.",
        cautions=cautions,
        in_columns=True,
    )


def release_all(request: Request, pk: int) -> HttpResponse:
    """Everything is ticked once the fire is out. Until then the dispatcher chooses."""
    incident, _ = orderable(request, pk)
    assigned = list(assigned_to([pk]))
    rows = {
        "assignment_ids": {
            each.pk: f"{each}, {each.resource.get_status_display().lower()}" for each in assigned
        },
        "cancel_request_ids": {
            each.pk: f"{each} {each.need}" for each in open_requests().filter(incident=pk)
        },
    }
    labels = {"assignment_ids": "Release", "cancel_request_ids": "Cancel these open requests"}
    lists = {
        name: ticks(labels[name], its, list(its) if incident.out_at else []) for name, its in rows.items()
    }
    shown = {name: field for name, field in lists.items() if rows[name] or name in request.POST}
    form = forms.ReleaseForm(posted(request), zone=incident.center.zone, more_fields=dict(shown))
    drop_fields(form, "eta")
    form.order_fields(list(shown))
    return act(
        request,
        form,
        lambda: release_resources(by=request.user, **form.cleaned_data),
        title=f"Release from {incident.name}",
        button="Release" if shown else "",
        back=incident.get_absolute_url(),
        done="Nothing was changed.",
        intro="" if shown else "Nothing is left on it.",
        cautions=_short_notice(assigned) if incident.out_at else [],
    )


def _end_of_work(assignment: Assignment) -> tuple[str, datetime | None]:
    """Its last day in words, and the morning after if that is still to come."""
    tour = assignment.tour
    if not ((count := tour.count) and count.has_limit):
        return "", None
    morning = at_wall_time(count.limit_day + DAY, DispatchSettings.current().shift_start, tour.zone)
    return f"Its last day is {show_day(count.limit_day)}. ", morning if morning > timezone.now() else None


@edits
def plan(request: Request, pk: int) -> HttpResponse:
    assignment = assignment_at_hand(request, pk)
    last_day, morning_after = _end_of_work(assignment)
    initial = {"planned_at": assignment.release_planned_at or morning_after}
    form = forms.PlanReleaseForm(posted(request), zone=zone_of(assignment), initial=initial)
    return act_on_assignment(
        request,
        assignment,
        form,
        lambda: plan_release(by=request.user, assignment_ids=[pk], **form.cleaned_data),
        "Plan the release",
        button="Tell the GACC",
        done="Nothing was changed.",
        intro=f"{last_day}The GACC and its home center hear of it now, and the board reminds you at that time.",
    )
