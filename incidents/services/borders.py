"""Border fires. Reporting stays with the originating unit, so nothing here changes whose fire it is."""

from datetime import datetime
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import BorderFire, Incident
from incidents.services import records
from office.data.writing import require, save, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.times import show_time
from office.selectors.area import current_area

CONCURRENCES = {
    "originating_concurred_at": "The originating GACC",
    "neighbor_concurred_at": "The neighboring GACC",
    "nicc_concurred_at": "NICC",
}


class BorderFacts(TypedDict, total=False):
    has_crossed: bool
    neighbor_center: Center | None
    neighbor_gacc: str
    ordering_point: str
    originating_concurred_at: datetime | None
    neighbor_concurred_at: datetime | None
    nicc_concurred_at: datetime | None


def declare_border_fire(
    *, by: User | None, incident_id: int, happened_at: datetime | None = None, **facts: Unpack[BorderFacts]
) -> BorderFire:
    with write():
        incident = _managed(incident_id, by)
        if incident.borders.filter(ended_at=None).exists():
            raise ValidationError(
                f"{incident} is a border fire already, with one ordering point. Change that record."
            )
        if incident.category.kind != "FI" and not incident.is_complex:
            raise ValidationError(f"{incident} is not a fire. Order for it through the usual channels.")
        at = records.time_in_life(incident, happened_at)
        return _store(BorderFire(incident=incident, happened_at=at, entered_by=by), facts, by=by)


def update_border_fire(*, by: User | None, border_id: int, **facts: Unpack[BorderFacts]) -> BorderFire:
    with write():
        border = _standing(border_id, by)
        is_new_neighbor = facts.get("neighbor_gacc", border.neighbor_gacc) != border.neighbor_gacc
        for name in CONCURRENCES if is_new_neighbor else ():  # they were given for the other border
            if facts.get(name, getattr(border, name)) == getattr(border, name):
                facts[name] = None  # type: ignore[literal-required]
        return _store(border, facts, by=by)


def end_border_fire(*, by: User | None, border_id: int) -> BorderFire:
    with write():
        border = _standing(border_id, by)
        border.ended_at = timezone.now()
        save(border, by=by, reason="Ended")
        records.store(border.incident, by=by, reason="No longer a border fire")
        records.log(border.incident, "No longer a border fire.", by=by)
    return border


def hand_over_border(child: Incident, parent: Incident, *, by: User | None) -> list[str]:
    """In a merge. The child's own record rests while it is merged, and stands again if that is undone."""
    border, own = (fire.borders.filter(ended_at=None).first() for fire in (child, parent))
    if border is None or (own and own.neighbor_gacc == border.neighbor_gacc):
        return []
    if own and own.neighbor_gacc:
        return [
            f"{child.name}: {border}. That is not carried over, since {parent.name} has its own agreement."
        ]
    if own:  # a border with another area outranks one between our centers, since it needs an agreement
        own.ended_at = timezone.now()
        save(own, by=by, reason=f"Replaced by that of {child.name}")
    border.pk, border.incident, border.moved_from = None, parent, None
    if border.neighbor_center == parent.center:
        border.neighbor_center = child.center
    save(border, by=by, reason=f"From {child.name}")
    records.log(parent, f"Border fire, as {child.name} was. {border}.", by=by)
    return [f"{parent.name} becomes a border fire, as {child.name} was. {border}."]


def _managed(incident_id: int, by: User | None) -> Incident:
    incident = records.fresh(incident_id)
    require(by, Action.GROUP_FIRES, incident.center)
    return incident


def _standing(border_id: int, by: User | None) -> BorderFire:
    border = BorderFire.objects.get(pk=border_id)
    border.incident = _managed(border.incident_id, by)
    if border.ended_at:
        raise ValidationError("It is no longer a border fire. Record it as one again if it is.")
    return border


def _store(border: BorderFire, facts: BorderFacts, *, by: User | None) -> BorderFire:
    incident = border.incident
    changed = {name: value for name, value in facts.items() if value != getattr(border, name)}
    for name, value in changed.items():
        is_time = isinstance(value, datetime)
        setattr(border, name, records.time_in_life(incident, value, field=name) if is_time else value)  # type: ignore[arg-type]
    _check(border)
    if border.pk and not changed:
        return border
    if not border.pk or changed.keys() & {"has_crossed", "neighbor_center", "neighbor_gacc"}:
        records.log(
            incident, f"Border fire. {border}.", by=by, happened_at=None if border.pk else border.happened_at
        )
    if border.pk and changed.get("has_crossed"):
        border.crossed_at = timezone.now()
    if "ordering_point" in changed:
        records.log(incident, f"Border fire ordering point: {border.ordering_point or 'none'}.", by=by)
    for name in filter(changed.__contains__, CONCURRENCES):
        at = getattr(border, name)
        said = (
            f"concurred at {show_time(at, incident.center.zone)}"
            if at
            else "no longer has its concurrence on record"
        )
        records.log(incident, f"Border fire: {CONCURRENCES[name]} {said}.", by=by, happened_at=at)
    save(border, by=by)
    records.store(incident, by=by, reason="Border fire")
    return border


def _check(border: BorderFire) -> None:
    incident = border.incident
    if bool(border.neighbor_center) == bool(border.neighbor_gacc):
        raise ValidationError({"neighbor_gacc": "Name one neighbor: a center of this area, or another area."})
    if border.neighbor_center:
        if border.neighbor_center == incident.center:
            raise ValidationError(
                {"neighbor_center": f"{incident.center} has the fire. Name the center across the line."}
            )
        if border.neighbor_center.kind != Center.Kind.LOCAL or not incident.in_area:
            raise ValidationError(
                {"neighbor_center": "That is no boundary between our local centers. Name the area."}
            )
        if given := next((name for name in CONCURRENCES if getattr(border, name)), None):
            raise ValidationError(
                {given: "Only a border between two areas needs concurrences. Leave this blank."}
            )
    elif border.neighbor_gacc in ("NICC", border.rule(current_area().gacc_code).originating_gacc):
        raise ValidationError({"neighbor_gacc": "Name the area across the line from where the fire began."})
