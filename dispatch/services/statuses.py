"""Every change of a resource's status passes through `set_status`, which keeps it and tells the GACC."""

from collections.abc import Mapping
from datetime import date, datetime, timedelta

from django.core.exceptions import ValidationError
from django.db.models import Q, Sum
from django.utils import timezone

from dispatch.models import Assignment, DispatchSettings, Notice, Resource, StatusChange, StatusCheck
from dispatch.models.resources import free_at
from dispatch.rules.statuses import ASSIGNED, FREE, Status, national_news, reaches_half
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.resources import all_resources, eve_of, status_deadlines, whereabouts
from dispatch.services.guards import fresh_resource, refuse_during_days_off, require_any, time_after
from dispatch.services.journal import Journal, journal
from dispatch.services.notices import give_notice
from office.data.writing import save, time_gone_by
from office.models import Center, User
from office.rules.times import local_day, show_day, start_of


def set_status(
    done: Journal,
    resource: Resource,
    status: Status,
    at: datetime,
    *,
    assignment: Assignment | None = None,
    note: str = "",
    is_news: bool = True,
    rests_until: datetime | None = None,
) -> None:
    """With `rests_until` it is unavailable until then, and free again by itself."""
    if resource.rests_until and resource.rests_until <= at:
        record_end_of_rest(resource)
    before = resource.status
    now = {
        "status": status.value,
        "status_since": at,
        "status_note": note,
        "assignment": assignment if status in ASSIGNED else None,
        "confirmed_at": at,
        "rests_until": rests_until,
    }
    Resource.objects.filter(pk=resource.pk).update(**now)
    for name, value in now.items():
        setattr(resource, name, value)
    StatusChange.objects.create(
        resource=resource,
        status=status.value,
        assignment=assignment,
        note=note,
        happened_at=at,
        entered_by=done.by,
    )
    if resource.is_visitor and status in FREE:
        resource.is_active = False
        save(resource, by=done.by, reason="Home again")
    elif is_news and resource.is_national and (news := national_news(before, status)):
        request = assignment.request if assignment and status in ASSIGNED else None
        to = f" to {request.incident.public_name}" if request else ""
        until = f", and free again on {show_day(resource.available_on)}" if resource.available_on else ""
        text = f"{resource} {news}{to}{until}"
        give_notice(
            done,
            Notice.Kind.NATIONAL,
            text,
            center=resource.center,
            at=at,
            resource=resource,
            request=request,
        )
    if resource.type.is_smokejumper and status in ASSIGNED and before not in ASSIGNED:
        _count_smokejumpers(done, resource, at)


def record_end_of_rest(resource: Resource) -> None:
    """As of the time when it ended, however late this is."""
    if not (at := resource.rests_until):
        return
    now = {"status": Status.AVAILABLE.value, "status_since": at, "status_note": "", "rests_until": None}
    now["confirmed_at"] = max(resource.confirmed_at or eve_of(at), eve_of(at))
    Resource.objects.filter(pk=resource.pk).update(**now)
    vars(resource).update(now)
    StatusChange.objects.create(resource=resource, status=resource.status, note="Rested", happened_at=at)


def _count_smokejumpers(done: Journal, load: Resource, at: datetime) -> None:
    base = Resource.objects.filter(home_center=load.home_center, type__is_smokejumper=True, outside_home="")
    heads = base.filter(is_active=True).aggregate(
        all=Sum("head_count", default=0), out=Sum("head_count", filter=Q(status__in=ASSIGNED), default=0)
    )
    out = heads["out"]
    if not load.outside_home and reaches_half(
        out_before=out - load.head_count, out_now=out, at_base=heads["all"]
    ):
        text = f"Half the smokejumpers of {load.home_center} are out: {out} of {heads['all']}"
        give_notice(done, Notice.Kind.SMOKEJUMPERS, text, center=load.home_center, at=at, resource=load)


def set_availability(
    *,
    by: User | None,
    resource_id: int,
    status: str,
    note: str = "",
    available_on: date | None = None,
    happened_at: datetime | None = None,
) -> Resource:
    """With `available_on`, one that is made unavailable is free again on that day by itself."""
    with journal(by) as done:
        resource = fresh_resource(resource_id)
        require_any(by, *keepers_of(resource))
        change_availability(
            done, resource, status, note=note, available_on=available_on, happened_at=happened_at
        )
    return resource


def change_availability(
    done: Journal,
    resource: Resource,
    status: str,
    *,
    note: str = "",
    available_on: date | None = None,
    happened_at: datetime | None = None,
) -> None:
    if status not in (Status.AVAILABLE, Status.UNAVAILABLE):
        raise ValidationError(
            {"status": "Choose available or unavailable. The rest follow from its request."}
        )
    if resource.assignment or not resource.is_active:
        raise ValidationError(f"{resource} {whereabouts(resource)}.")
    at = time_after(happened_at, resource.status_since, resource.center.zone, what="its last change")
    zone, until = resource.center.zone, None
    if status == Status.AVAILABLE:
        if not resource.is_free:
            refuse_during_days_off(resource, at, field="status")
    elif available_on:
        if available_on <= (today := local_day(timezone.now(), zone)):
            nearest = show_day(today + timedelta(days=1))
            raise ValidationError(
                {"available_on": f"That day has come. The nearest allowed date is {nearest}."}
            )
        until = start_of(available_on, zone)
        refuse_during_days_off(resource, until, field="available_on")
    was_until = resource.rests_until if resource.is_resting else None
    if (status, note, until) != (resource.status, resource.status_note, was_until):
        set_status(done, resource, Status(status), at, note=note, rests_until=until)


def confirm_status(
    *,
    by: User | None,
    center: Center,
    changes: Mapping[int, str] | None = None,
    happened_at: datetime | None = None,
) -> StatusCheck:
    """The morning check: these changes, and the rest of the center's initial attack resources as they stand."""
    require_any(by, center)
    with journal(by) as done:
        at, changes = time_gone_by(happened_at, center.zone, field="happened_at"), changes or {}
        deadlines = status_deadlines(DispatchSettings.current(), at, center).get(center)
        own = all_resources().filter(center=center, is_active=True)
        changed = list(own.filter(pk__in=changes))
        if missing := sorted(set(changes) - {resource.pk for resource in changed}):
            raise ValidationError({"changes": f"{center} dispatches no resource with the id {missing[0]}."})
        for resource in changed:
            change_availability(
                done, resource, changes[resource.pk], happened_at=max(at, resource.status_since)
            )
        standing = own.filter(is_initial_attack=True, assignment=None)
        standing.filter(Q(confirmed_at=None) | Q(confirmed_at__lt=at)).update(confirmed_at=at)
        return StatusCheck.objects.create(
            center=center,
            due_at=deadlines[0].due_at if deadlines else None,
            available=standing.filter(free_at(at)).count(),
            unavailable=standing.exclude(free_at(at)).count(),
            happened_at=at,
            entered_at=timezone.now(),
            entered_by=by,
        )
