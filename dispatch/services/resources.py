"""The list of resources, and their rosters."""

from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from dispatch.models import Notice, Resource, RosterMember, StatusChange
from dispatch.rules.names import agency_of
from dispatch.rules.statuses import Status
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.resources import spelled_like, whereabouts
from dispatch.services.counting import recount
from dispatch.services.guards import check_fields, fresh_assignments, fresh_resource, require_any, time_after
from dispatch.services.journal import Journal, journal
from dispatch.services.notices import give_notice
from incidents.rules.locations import checked_point
from office.data.writing import save, time_gone_by, write
from office.models import Center, User
from office.rules.text import Unreadable
from office.selectors.area import gacc_center


def add_resource(*, by: User | None, status: str = Status.AVAILABLE, **facts: Any) -> Resource:
    """`facts` are the model's fields. The head count is the type's usual one unless it is given."""
    require_any(by, facts["home_center"])
    if facts.get("in_ready_reserve"):
        _require_the_gacc(by)
    if status not in (Status.AVAILABLE, Status.UNAVAILABLE):
        raise ValidationError({"status": "A new resource is available or unavailable."})
    with write():
        return list_resource(by=by, status=str(status), **facts)


def _require_the_gacc(by: User | None) -> None:
    if not may_order(by, gacc_center()):
        raise PermissionDenied("Ready reserve is for the GACC to set.")


def list_resource(*, by: User | None, **facts: Any) -> Resource:
    """The caller has checked permission."""
    resource = Resource(**{name: value for name, value in facts.items() if value is not None})
    resource.center = facts.get("center") or resource.home_center
    if facts.get("head_count") is None:
        resource.head_count = resource.type.head_count
    check_resource(resource)
    _refuse_name_in_use(resource)
    save(resource, by=by)
    StatusChange.objects.create(
        resource=resource, status=resource.status, happened_at=resource.status_since, entered_by=by
    )
    return resource


def update_resource(*, by: User | None, resource_id: int, **changes: Any) -> Resource:
    """A change of `center` is a move. Ready reserve is the GACC's to set."""
    with journal(by) as done:
        resource = fresh_resource(resource_id)
        require_any(by, *keepers_of(resource))
        change_resource(done, resource, changes)
    return resource


def change_resource(done: Journal, resource: Resource, changes: dict[str, Any], *, reason: str = "") -> None:
    """The caller has checked permission for the resource as it stands."""
    changes = {name: value for name, value in changes.items() if value != getattr(resource, name)}
    if "home_center" in changes and resource.center == resource.home_center:
        changes.setdefault("center", changes["home_center"])
    if "in_ready_reserve" in changes:
        _require_the_gacc(done.by)
    if resource.assignment and changes.keys() & {"is_active", "type", "center", "in_ready_reserve"}:
        raise ValidationError(f"{resource} {whereabouts(resource)}. Change that when it is home.")
    if not changes:
        return
    was_at = resource.center
    for name, value in changes.items():
        setattr(resource, name, value)
    check_resource(resource)
    if changes.keys() & {"name", "home_center", "outside_home"}:
        _refuse_name_in_use(resource)
    save(resource, by=done.by, reason=reason)
    if resource.assignment_id and changes.keys() & {
        "provider",
        "agency",
        "home_unit",
        "home_center",
        "outside_home",
    }:
        recount(*fresh_assignments([resource.assignment_id]))
    _tell_of_changes(done, resource, changes, was_at)


def _tell_of_changes(done: Journal, resource: Resource, changes: dict[str, Any], was_at: Center) -> None:
    link, news = resource.get_absolute_url(), ""
    if "in_ready_reserve" in changes:
        held = "is held in" if resource.in_ready_reserve else "is no longer in"
        done.tell(resource.center, f"{resource} {held} ready reserve", link)
    if "center" in changes:
        news = f"{resource} is moved from {was_at} to {resource.center}"
        for center in (was_at, resource.center):
            done.tell(center, news, link)
    elif "is_active" in changes and resource.status != Status.UNAVAILABLE:
        news = f"{resource} {'is available again' if resource.is_active else 'is taken off the list'}"
    if news and resource.is_national:
        give_notice(done, Notice.Kind.NATIONAL, news, center=was_at, at=timezone.now(), resource=resource)


def check_resource(resource: Resource) -> None:
    """All that can be told with no query."""
    resource.name, resource.agency = " ".join(resource.name.split()), agency_of(resource.agency)
    check_fields(resource)
    if resource.type.is_supply:
        raise ValidationError(
            {"type": "Supplies are ordered by NFES number and have no status, so none is listed."}
        )
    for name in ("home_center", "center"):
        if (center := getattr(resource, name)).kind == Center.Kind.OUTSIDE:
            raise ValidationError({name: f"{center} is not one of this area's centers."})
    if resource.other_gacc and not resource.outside_home:
        raise ValidationError({"outside_home": "Give its home unit or center in that area."})
    if (resource.latitude is None) != (resource.longitude is None):
        raise ValidationError({"latitude": "Give both the latitude and the longitude, or neither."})
    if resource.latitude is not None and resource.longitude is not None:
        try:
            point = checked_point(resource.latitude, resource.longitude)
        except Unreadable as error:
            raise ValidationError({"latitude": str(error)}) from error
        resource.latitude, resource.longitude = point.latitude, point.longitude


def _refuse_name_in_use(resource: Resource) -> None:
    same = Resource.objects.filter(home_center=resource.home_center, outside_home=resource.outside_home)
    if other := spelled_like(resource.name, same.exclude(pk=resource.pk)):
        listed = "already" if other.is_active else "among its inactive resources"
        raise ValidationError({"name": f"{resource.home} has {other.name} {listed}."})


def add_member(
    *, by: User | None, resource_id: int, joined_at: datetime | None = None, **facts: Any
) -> RosterMember:
    with write():
        resource = _for_its_roster(by, resource_id)
        at = time_gone_by(joined_at, resource.center.zone, field="joined_at")
        member = RosterMember(resource=resource, joined_at=at, **facts)
        check_fields(member)
        save(member, by=by, reason=f"{member} joined the roster")
        if (listed := resource.roster.filter(left_at=None).count()) > resource.head_count:
            _count_heads(resource, listed, by=by)
    return member


def add_members(*, by: User | None, resource_id: int, people: Iterable[Mapping[str, Any]]) -> None:
    """All of them, or none."""
    with write():
        for facts in people:
            add_member(by=by, resource_id=resource_id, **facts)


def update_member(*, by: User | None, member_id: int, **changes: Any) -> RosterMember:
    with write():
        member = RosterMember.objects.get(pk=member_id)
        zone = _for_its_roster(by, member.resource_id).center.zone
        if "joined_at" in changes:
            changes["joined_at"] = time_gone_by(changes["joined_at"], zone, field="joined_at")
        if any(getattr(member, name) != value for name, value in changes.items()):
            vars(member).update(changes)
            if member.left_at and member.left_at < member.joined_at:
                raise ValidationError({"joined_at": "That is after they left the roster."})
            check_fields(member)
            save(member, by=by, reason=f"Roster: {member}")
    return member


def remove_member(*, by: User | None, member_id: int, happened_at: datetime | None = None) -> RosterMember:
    """They stay in its history. A repeat changes nothing."""
    with write():
        member = RosterMember.objects.get(pk=member_id)
        resource = _for_its_roster(by, member.resource_id)
        if not member.left_at:
            # A roster that names only the leader says nothing of the head count.
            was_whole = resource.roster.filter(left_at=None).count() == resource.head_count
            member.left_at = time_after(
                happened_at, member.joined_at, resource.center.zone, what="they joined"
            )
            save(member, by=by, reason=f"{member} left the roster")
            if was_whole:
                _count_heads(resource, resource.head_count - 1, by=by)
    return member


def require_roster_keeper(by: User | None, resource: Resource) -> None:
    hosts = [resource.assignment.request.ordering_center] if resource.assignment else []
    require_any(by, *keepers_of(resource), *hosts)


def _for_its_roster(by: User | None, resource_id: int) -> Resource:
    resource = fresh_resource(resource_id)
    require_roster_keeper(by, resource)
    return resource


def _count_heads(resource: Resource, heads: int, *, by: User | None) -> None:
    resource.head_count = heads
    check_fields(resource)
    save(resource, by=by, reason="From its roster")
