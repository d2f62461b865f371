"""MAC support and expanded dispatch: switched on and off, and staffed."""

from datetime import date, datetime
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone

from dispatch.services.guards import check_fields
from office.data.writing import require, save, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import printable
from office.rules.times import local_day, show_time
from office.selectors.alerts import AREA_NEWS
from office.selectors.area import area_centers, gacc_center
from office.services.alerts import announce
from preparedness.models import Activation, Seat


class Spell(TypedDict, total=False):
    starts_at: datetime | None
    ends_at: datetime | None
    location: str
    reason: str


class Holder(TypedDict, total=False):
    name: str
    position: str
    phone: str
    first_date: date | None
    last_date: date | None
    is_removed: bool


def activate(
    *, by: User | None, kind: str, center: Center | None = None, **spell: Unpack[Spell]
) -> Activation:
    """MAC support is always the GACC's."""
    if kind == Activation.Kind.MAC:
        center = gacc_center()
    require(by, Action.ACTIVATE_SUPPORT, center)
    if not center or center.kind == Center.Kind.OUTSIDE:
        raise ValidationError({"center": "Name the center of this area that expands."})
    with write():
        return _store(Activation(kind=kind, center=center), spell, by=by)


def change_activation(*, by: User | None, activation_id: int, **spell: Unpack[Spell]) -> Activation:
    with write():
        activation = Activation.objects.get(pk=activation_id)
        require(by, Action.ACTIVATE_SUPPORT, activation.center)
        return _store(activation, spell, by=by)


def end_activation(*, by: User | None, activation_id: int) -> Activation:
    """Now. One that has not begun is called off."""
    with write():
        activation, now = Activation.objects.get(pk=activation_id), timezone.now()
        require(by, Action.ACTIVATE_SUPPORT, activation.center)
        if activation.standing_at(now) == "ended":
            return activation
        return _store(activation, {"starts_at": min(activation.starts_at, now), "ends_at": now}, by=by)


def _store(activation: Activation, spell: Spell, *, by: User | None) -> Activation:
    now, dates_before = timezone.now(), (activation.starts_at, activation.ends_at)
    vars(activation).update(spell)
    activation.starts_at = starts_at = activation.starts_at or now
    activation.location, activation.reason = printable(activation.location), printable(activation.reason)
    check_fields(activation)
    ends_at, zone = activation.ends_at, activation.center.zone
    if ends_at and ends_at < starts_at:
        raise ValidationError({"ends_at": "It cannot end before it begins."})
    others = Activation.objects.filter(kind=activation.kind, center=activation.center).exclude(
        pk=activation.pk
    )
    overlapping = others.filter(
        Q(ends_at=None) | Q(ends_at__gt=starts_at), Q(starts_at__lt=ends_at) if ends_at else Q()
    )
    if ends_at != starts_at and (other := overlapping.first()):
        raise ValidationError(
            f"{other} is on record from {show_time(other.starts_at, zone)}. Change or end that one."
        )
    was_over = dates_before[1] is not None and dates_before[1] <= now
    is_for_the_record = activation.standing_at(now) == "ended" and (was_over or not activation.pk)
    save(activation, by=by)
    if dates_before != (starts_at, ends_at) and not is_for_the_record:
        _tell_of(activation, now)
    return activation


def _tell_of(activation: Activation, now: datetime) -> None:
    zone, standing = activation.center.zone, activation.standing_at(now)
    until = f" until {show_time(activation.ends_at, zone)}" if activation.ends_at else ""
    said = [f"From {show_time(activation.starts_at, zone)}{until}", activation.location, activation.reason]
    is_mac = activation.kind == Activation.Kind.MAC
    announce(
        key=f"activation:{activation.pk}:{activation.history.count()}",
        kind=AREA_NEWS,
        title=f"{activation} {'has ended' if standing == 'ended' else f'is {standing}'}",
        reasons=[each.rstrip(".") for each in said if each],
        link=activation.get_absolute_url(),
        centers=area_centers() if is_mac else {activation.center, gacc_center()},
        effective_at=activation.starts_at,
    )


def add_seat(*, by: User | None, activation: Activation, **holder: Unpack[Holder]) -> Seat:
    with write():
        return _store_seat(Seat(activation=activation), holder, by=by)


def change_seat(*, by: User | None, seat_id: int, **holder: Unpack[Holder]) -> Seat:
    with write():
        return _store_seat(Seat.objects.get(pk=seat_id), holder, by=by)


def _store_seat(seat: Seat, holder: Holder, *, by: User | None) -> Seat:
    activation = seat.activation
    require(by, Action.ACTIVATE_SUPPORT, activation.center)
    vars(seat).update({name: printable(v) if isinstance(v, str) else v for name, v in holder.items()})
    now = timezone.now()
    usual_start = now if activation.standing_at(now) == "active" else activation.starts_at
    seat.first_date = seat.first_date or local_day(usual_start, activation.center.zone)
    check_fields(seat)
    if seat.last_date and seat.last_date < seat.first_date:
        raise ValidationError({"last_date": "The last day cannot come before the first."})
    save(seat, by=by)
    return seat
