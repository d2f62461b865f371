"""Joining and leaving a complex: the steps, for services that have checked permission."""

from datetime import datetime

from django.db.models import Q
from django.utils import timezone

from incidents.models import Incident, Membership
from incidents.rules.names import WILDFIRE
from incidents.services import records
from incidents.services.derived import total_complexes
from office.models import User


def open_membership(fire: Incident, its_complex: Incident, *, by: User | None, at: datetime) -> None:
    Membership.objects.create(complex=its_complex, fire=fire, joined_at=at, joined_by=by)
    fire.complex, fire.is_complex_member = its_complex, True


def close_membership(fire: Incident, *, by: User | None, at: datetime, reason: str) -> None:
    for membership in fire.complex_memberships.filter(left_at=None):
        membership.left_at = max(at, membership.joined_at)
        membership.left_by, membership.left_reason = by, reason
        membership.save()
    fire.complex, fire.joined_complex_at = None, None


def join(fire: Incident, its_complex: Incident, *, by: User | None, at: datetime) -> None:
    """Follow with `note_members`."""
    open_membership(fire, its_complex, by=by, at=at)
    fire.joined_complex_at = at
    _store(fire, f"Joined {its_complex}.", by=by, at=at)
    records.log(its_complex, f"{fire} joined.", by=by, happened_at=at)


def leave(fire: Incident, *, by: User | None, at: datetime, reason: str = "") -> None:
    """Follow with `note_members`."""
    its_complex, name, why = fire.complex, fire.its_complex or "its complex", f": {reason}" if reason else "."
    close_membership(fire, by=by, at=at, reason=reason)
    fire.is_complex_member, fire.on_its_own_at = False, at
    _store(fire, f"Withdrawn from {name}{why}", by=by, at=at)
    if its_complex:
        records.log(its_complex, f"{fire} withdrawn{why}", by=by, happened_at=at)


def _store(fire: Incident, text: str, *, by: User | None, at: datetime) -> None:
    records.mark_local(fire, ["complex"], by=by)
    fire.differences.filter(field="complex").delete()
    records.store(fire, by=by, reason=text.removesuffix("."), with_totals=False)
    records.log(fire, text, by=by, happened_at=at)


def note_members(complex_id: int | None, reason: str, *, by: User | None, at: datetime | None = None) -> None:
    """Put a change of members in the complex's own history, and total it afresh."""
    if complex_id:
        records.store(records.fresh(complex_id, as_it_stands=True), by=by, reason=reason)
    # All of them: a parent that moves takes its children's acres along.
    total_complexes(by=by, at=at, is_regrouped=True)


def dissolve_ties(incident: Incident, *, by: User | None, at: datetime, reason: str) -> None:
    """A record that is going void leaves its complex, or as a complex lets its fires go."""
    for fire in incident.members.all() if incident.is_complex else ():
        leave(fire, by=by, at=at, reason=reason)
    if complex_id := incident.complex_id:
        leave(incident, by=by, at=at, reason=reason)
        note_members(complex_id, f"{incident.name} withdrawn", by=by)
    elif incident.is_complex:
        total_complexes(by=by, is_regrouped=True)


def renew_ties(incident_id: int, *, by: User | None, dissolved_at: datetime) -> None:
    """Take up the memberships that ended when the record went void, where the other side is still free."""
    ended = Membership.objects.filter(Q(fire=incident_id) | Q(complex=incident_id), left_at=dissolved_at)
    for membership in ended.filter(complex__voided_at=None, fire__voided_at=None, fire__category=WILDFIRE):
        if not (fire := records.fresh(membership.fire_id, as_it_stands=True)).is_complex_member:
            join(fire, membership.complex, by=by, at=timezone.now())
            note_members(membership.complex_id, f"{fire.name} joined again", by=by)
