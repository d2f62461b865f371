"""An assigned resource: its steps, travel, release and reassignment."""

from datetime import datetime
from functools import partial
from typing import Any

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.utils import timezone

from dispatch.forms import assignments as forms
from dispatch.forms.fields import on_the_clock_of, ticks
from dispatch.forms.requests import WhenForm
from dispatch.models import Assignment, DispatchSettings, TravelLeg
from dispatch.rules.lengths import DAY
from dispatch.rules.statuses import PERMISSIONS, Status
from dispatch.selectors.cautions import days_left
from dispatch.selectors.hands import both_ends, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import all_assignments, assigned_to, open_requests
from dispatch.selectors.resources import commander_of
from dispatch.services import slips, travel
from dispatch.services.command import take_command
from dispatch.services.formal_orders import ask_formal_order
from dispatch.services.guards import require_any, require_days
from dispatch.services.reassigning import permissions_to_ask, reassign
from dispatch.services.releasing import notice_needed, plan_release, release_resources, release_warning
from dispatch.views.acting import act
from dispatch.views.ordering import orderable
from incidents.selectors.incidents import all_incidents, is_active
from office.forms.base import DeskForm, changed, drop_fields
from office.models import Center, User
from office.rules.times import at_wall_time, show_day
from office.views.pages import Request, as_id, edits, posted

MOST_CHOICES = 300


def _found(request: Request, pk: int) -> Assignment:
    assignment = get_object_or_404(all_assignments(), pk=pk)
    require_any(request.user, *both_ends(assignment))
    return assignment


def _act(
    request: Request, assignment: Assignment, form: DeskForm, service: Any, title: str, **more: Any
) -> HttpResponse:
    order = assignment.request
    more.setdefault("intro", f"{order}, {order.incident.name}.")
    more.setdefault("button", title)
    title = f"{title}: {assignment.resource}"
    return act(request, form, service, title=title, back=order.get_absolute_url(), **more)


def _zone(assignment: Assignment) -> Any:
    return assignment.request.incident.center.zone


def step(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    following = assignment.next_steps
    initial = {"status": request.GET.get("status") or next(iter(following), "")}
    form = forms.StepForm(posted(request), zone=_zone(assignment), initial=initial)
    # Once it is sent, the service says what is wrong with a step that has been overtaken.
    offered = [each for each in Status if each in following or each == request.POST.get("status")]
    form.fields["status"].choices = [(each.value, each.label) for each in offered]  # type: ignore[attr-defined]
    return _act(
        request,
        assignment,
        form,
        lambda: travel.record_step(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Status",
        button="Record",
        done=f"That is on record for {assignment.resource} already.",
    )


def undo_step(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    last = assignment.step_to_take_back
    form = forms.UndoStepForm(posted(request), initial={"status": last})
    return _act(
        request,
        assignment,
        form,
        lambda: slips.undo_step(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Take back",
        button="It was an error" if last else "",
        intro=f"{slips.step_in_words(last)} is struck, and the trail keeps it."
        if last
        else "It has no step that can be taken back.",
    )


def command(request: Request, pk: int) -> HttpResponse:
    assignment = get_object_or_404(all_assignments(), pk=pk)
    require_days(request.user, assignment, *receivers_of(assignment))
    incident, initial = assignment.request.incident, {"commander": commander_of(assignment.resource)}
    form = forms.CommandForm(posted(request), zone=_zone(assignment), initial=initial)
    relieved = f", in place of {incident.commander}" if incident.commander else ""
    return _act(
        request,
        assignment,
        form,
        lambda: take_command(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Takes command",
        button="Record",
        intro=f"{incident.name} and its next 209 will name this commander{relieved}.",
    )


def _short_notice(assignments: list[Assignment]) -> list[str]:
    now = timezone.now()
    needed = notice_needed(now)
    return [warning for each in assignments if (warning := release_warning(each, now, needed))]


def release(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    order = assignment.request
    under = list(assigned_to([order.incident_id]).filter(request__number__startswith=f"{order.number}."))
    rows = {each.pk: str(each) for each in under}
    more = {"subordinates": ticks("With its subordinates", rows, list(rows))} if under else {}
    form = forms.ReleaseForm(posted(request), zone=_zone(assignment), more_fields=dict(more))
    on_the_clock_of(form, "eta", assignment.resource.center)

    def service() -> object:
        facts = form.cleaned_data
        return release_resources(
            by=request.user, assignment_ids=[pk, *facts.pop("subordinates", ())], **facts
        )

    cautions = _short_notice([assignment, *under])
    return _act(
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
    assignment = _found(request, pk)
    last_day, morning_after = _end_of_work(assignment)
    initial = {"planned_at": assignment.release_planned_at or morning_after}
    form = forms.PlanReleaseForm(posted(request), zone=_zone(assignment), initial=initial)
    return _act(
        request,
        assignment,
        form,
        lambda: plan_release(by=request.user, assignment_ids=[pk], **form.cleaned_data),
        "Plan the release",
        button="Tell the GACC",
        done="Nothing was changed.",
        intro=f"{last_day}The GACC and its home center hear of it now, and the board reminds you at that time.",
    )


def _destinations(user: User, assignment: Assignment) -> list[tuple[str, Any]]:
    centers = [center for center in Center.objects.all() if may_order(user, center)]
    waiting = open_requests().filter(
        holder__in=centers, outside_party="", type__catalog=assignment.resource.type.catalog
    )
    fires = all_incidents().filter(
        is_active(timezone.now()), center__in=centers, voided_at=None, merged_into=None
    )
    if not assignment.released_at:
        waiting, fires = (
            waiting.exclude(incident=assignment.request.incident),
            fires.exclude(pk=assignment.request.incident_id),
        )
    fitting: dict[bool, list[tuple[str, str]]] = {True: [], False: []}
    for each in waiting[:MOST_CHOICES]:
        label = f"{each.incident.name}, {each} {each.need}"
        fitting[each.type_id == assignment.resource.type_id].append((f"request:{each.pk}", label))
    return [
        ("", ""),
        ("Open requests for its type", fitting[True]),
        (
            "Incidents, under a new request",
            [(f"incident:{each.pk}", str(each)) for each in fires[:MOST_CHOICES]],
        ),
        ("Open requests for another type", fitting[False]),
    ]


def reassign_page(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    form = forms.ReassignForm(posted(request), zone=_zone(assignment))
    form.fields["to"].choices = _destinations(request.user, assignment)  # type: ignore[attr-defined]
    kind, _, chosen = request.POST.get("to", "").partition(":")
    if as_id(chosen):
        onward = all_incidents().filter(Q(requests=chosen) if kind == "request" else Q(pk=chosen)).first()
        form.fields["eta"].zone = onward.center.zone if onward else _zone(assignment)  # type: ignore[attr-defined]
    asked = permissions_to_ask(request.user, assignment)
    drop_fields(form, *(f"{whose}_permission" for whose in PERMISSIONS if whose not in asked))

    def service() -> object:
        facts = form.cleaned_data
        del facts["to"]
        given = {whose: facts.pop(f"{whose}_permission", "") for whose in PERMISSIONS}
        return reassign(
            by=request.user, assignment_id=pk, permissions=given, **facts | {f"{kind}_id": int(chosen)}
        )

    return _act(
        request,
        assignment,
        form,
        service,
        "Reassign",
        cautions=filter(None, [days_left(assignment)]),
    )


def formal_order(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    form = WhenForm(posted(request), zone=assignment.sending_center.zone)
    return _act(
        request,
        assignment,
        form,
        lambda: ask_formal_order(by=request.user, assignment_id=pk, **form.cleaned_data),
        "Ask for a formal order",
        button="Ask",
        done="It has been asked for already.",
        intro=f"For the sending center. It is then due at once from {assignment.request.ordering_center}.",
    )


def add_leg(request: Request, pk: int) -> HttpResponse:
    assignment = _found(request, pk)
    initial = travel.usual_leg(assignment)
    if last := assignment.legs.filter(is_homeward=initial["is_homeward"]).last():
        ends = "" if last.destination == initial["destination"] else initial["destination"]
        initial |= {"origin": last.destination, "destination": ends, "etd_time_zone": last.eta_time_zone}
    form = forms.LegForm(posted(request), initial=initial)
    return _act(
        request,
        assignment,
        form,
        lambda: travel.add_leg(by=request.user, assignment_id=pk, **form.cleaned_data)[1],
        "Travel",
        button="Add the leg",
        in_columns=True,
    )


@edits
def edit_leg(request: Request, pk: int) -> HttpResponse:
    leg = get_object_or_404(TravelLeg, pk=pk)
    form = forms.EditLegForm(
        posted(request), initial={name: getattr(leg, name) for name in forms.LegForm.base_fields}
    )
    return _act(
        request,
        _found(request, leg.assignment_id),
        form,
        lambda: travel.update_leg(by=request.user, leg_id=pk, **changed(form))[1],
        "Travel",
        button="Save",
        done="Nothing was changed.",
        in_columns=True,
    )


def remove_leg(request: Request, pk: int) -> HttpResponse:
    leg = get_object_or_404(TravelLeg, pk=pk)
    assignment, form = _found(request, leg.assignment_id), DeskForm(posted(request))
    service = partial(travel.remove_leg, by=request.user, leg_id=pk)
    return _act(
        request, assignment, form, service, "Remove the leg", intro=f"{leg}. The trail keeps what it said."
    )
