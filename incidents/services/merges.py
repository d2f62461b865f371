"""Wildfires that have burned together, managed as one by a manager's decision."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from incidents.models import Incident, Merge
from incidents.rules.locations import miles_between
from incidents.rules.names import WILDFIRE
from incidents.rules.perimeters import Polygon
from incidents.selectors.families import merge_tree
from incidents.services import records
from incidents.services.borders import hand_over_border
from incidents.services.derived import put_out_with_parents, total_complexes
from incidents.services.merged_acres import move_acres, settle_size
from incidents.services.perimeters import store_perimeter
from incidents.signals import fire_merged, merge_undone
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import counted, printable
from office.rules.times import show_time

FAR_APART_MILES = 25


@dataclass(frozen=True)
class Child:
    incident_id: int
    final_acres: Decimal | None = None  # by default, its size now
    perimeter: list[Polygon] | None = None


@dataclass(frozen=True)
class Merged:
    parent: Incident
    merges: list[Merge]
    warnings: list[str]


def merge_fires(
    *,
    by: User | None,
    parent_id: int,
    children: Sequence[Child],
    administrator: str,
    happened_at: datetime | None = None,
) -> Merged:
    """A parent that is itself merged stands for its last parent."""
    with write():
        tree = merge_tree()
        parent = records.fresh(tree.last_parent(parent_id))
        fires = [records.fresh(child.incident_id, merged_too=True) for child in children]
        _require_manager(by, [parent, *fires])
        _check(parent, fires, asked_for=parent_id)
        administrator = _administrator(administrator)
        at = _merge_time([parent, *fires], happened_at)
        warnings = _advice(parent, fires, asked_for=parent_id)
        merges = []
        for child, fire in zip(children, fires, strict=True):
            settle_size(fire, child.final_acres, at=at, by=by)
        for child, fire in zip(children, fires, strict=True):
            if child.perimeter:
                warnings += store_perimeter(fire, child.perimeter, by=by, at=at)
            elif not fire.perimeters.exists():
                warnings.append(
                    f"The record of {fire.name} needs its final perimeter, which can be added later."
                )
            merge = Merge(
                child=fire,
                parent=parent,
                administrator=administrator,
                final_acres=fire.acres or Decimal(0),
                happened_at=at,
                entered_by=by,
            )
            warnings += hand_over_border(fire, parent, by=by)
            _carry_out(merge, by=by)
            merges.append(merge)
        total_complexes(by=by, at=at, is_regrouped=True)
    return Merged(parent, merges, warnings)


def undo_merge(*, by: User | None, merge_id: int, reason: str) -> Merged:
    """For a merge made in error. The child takes back its final acres; growth since then stays the parent's."""
    with write():
        merge = Merge.objects.get(pk=merge_id)
        child, parent = (records.fresh(pk, as_it_stands=True) for pk in (merge.child_id, merge.parent_id))
        _require_manager(by, [parent, child])
        if merge.undone_at:
            raise ValidationError("This merge is undone already.")
        if parent.merged_into:
            raise ValidationError(
                f"{parent} has since been merged into {parent.merged_into}, with these acres. Undo that merge first."
            )
        if not (reason := printable(reason).strip()):
            raise ValidationError({"reason": "Say why the merge is undone."})
        now, warnings = timezone.now(), []
        merge.undone_at, merge.undone_by, merge.undo_reason = now, by, reason
        save(merge, by=by, reason="Undone")
        if (parent.acres or 0) < merge.final_acres:
            warnings.append(
                f"{parent.name} was smaller than {child.name}, and now has 0 acres. Enter both sizes."
            )
        if child.out_at:
            warnings.append(f"{child.name} was out only with {parent.name}. Call it out if it is.")
        if all(fire.borders.filter(ended_at=None).exists() for fire in (parent, child)):
            warnings.append(f"{parent.name} is still a border fire. End that if only {child.name} was one.")
        child.merged_into, child.merged_at, child.out_at, child.on_its_own_at = None, None, None, now
        records.store(child, by=by, reason=f"Merge into {parent.name} undone", with_totals=False)
        records.log(child, f"Merge into {parent} undone: {reason}", by=by)
        move_acres(parent, child, -merge.final_acres, at=now, by=by)
        records.store(parent, by=by, reason=f"Merge of {child.name} undone", with_totals=False)
        size = counted(parent.acres or 0, "acre")
        records.log(parent, f"Merge of {child} undone, leaving {size}: {reason}", by=by)
        merge_undone.send(Merge, merge=merge, child=child, parent=parent, by=by)
        put_out_with_parents(by=by)
        total_complexes(by=by, is_regrouped=True)
    return Merged(parent, [merge], warnings)


def correct_merge(*, by: User | None, merge_id: int, administrator: str) -> Merge:
    with write():
        merge = Merge.objects.get(pk=merge_id)
        _require_manager(by, [merge.parent, merge.child])
        merge.administrator = _administrator(administrator)
        save(merge, by=by)
        records.log(merge.child, f"The merge was decided by {merge.administrator}.", by=by)
    return merge


def _require_manager(by: User | None, fires: Sequence[Incident]) -> None:
    for fire in fires:
        try:
            require(by, Action.MERGE_FIRES, fire.center)
        except PermissionDenied as error:
            who = "the GACC manager" if len({each.center_id for each in fires}) > 1 else "the center manager"
            raise PermissionDenied(f"{error} Ask {who}.") from error


def _administrator(typed: str) -> str:
    if not (name := printable(typed).strip()):
        raise ValidationError({"administrator": "Name the agency administrator who decided on the merge."})
    return name


def _check(parent: Incident, children: Sequence[Incident], *, asked_for: int) -> None:
    if not children or len({child.pk for child in children}) < len(children):
        raise ValidationError("Choose each fire to merge once, besides the one that goes on.")
    for fire in (parent, *children):
        if fire.is_complex:
            raise ValidationError(f"{fire} is a complex, which is never merged. Add fires to it instead.")
        if fire.category_id != WILDFIRE:
            raise ValidationError(f"{fire} is not a wildfire. Only wildfires merge: report it on its own.")
        if fire.out_at:
            raise ValidationError(
                f"{fire} is out, and a fire already out is not merged. Go on reporting the two apart."
            )
        if fire.in_area != parent.in_area:
            raise ValidationError(
                f"{fire} and {parent} are reported by different areas. Record a border fire."
            )
    for child in children:
        if child.pk == asked_for:
            raise ValidationError(f"{child} cannot merge into itself. Choose another fire as the parent.")
        if child.pk == parent.pk:
            other = Incident.objects.get(pk=asked_for)
            raise ValidationError(
                f"That would make a loop: {other} is merged into {child} already. "
                "To turn them round, undo that merge first."
            )
        if child.merged_into:
            raise ValidationError(
                f"{child} is merged into {child.merged_into} already, and a fire has one parent. "
                f"Merge {child.merged_into.name} instead, or undo that merge first."
            )


def _merge_time(fires: Sequence[Incident], typed: datetime | None) -> datetime:
    at = max(records.time_in_life(fire, typed) for fire in fires)
    earlier = Merge.objects.filter(parent__in=fires[1:], undone_at=None, happened_at__gt=at + records.MINUTE)
    if last := earlier.last():
        when = show_time(last.happened_at, last.parent.center.zone)
        raise ValidationError(
            {"happened_at": f"That is before {last.parent.name} took in {last.child.name}, {when}."}
        )
    return at


def _advice(parent: Incident, children: Sequence[Incident], *, asked_for: int) -> list[str]:
    advice = []
    if asked_for != parent.pk:
        advice.append(
            f"The fire chosen as parent is itself merged, so its last parent, {parent}, takes these."
        )
    if parent.contained_at or parent.controlled_at or parent.percent_contained == 100:
        advice.append(f"{parent.name} is recorded as contained. Check that under Stages.")
    for child in children:
        if (
            child.point
            and parent.point
            and (miles := miles_between(child.point, parent.point)) > FAR_APART_MILES
        ):
            advice.append(
                f"{child.name} began {miles:,.0f} miles from {parent.name}. Check that they have met."
            )
        if child.organization and child.organization != parent.organization:
            advice.append(
                f"{child.name} has a {child.get_organization_display()}. "
                f"If it takes over, set that under Command on {parent.name}."
            )
        if child.fuel_group and child.fuel_group != parent.fuel_group:
            advice.append(
                f"{child.name} burns in {child.fuel_group}. "
                f"Check the main fuel of {parent.name}, which decides when a 209 is owed."
            )
        if child.complex and child.complex_id != parent.complex_id:
            counted_in = parent.complex.name if parent.complex else child.complex.name
            advice.append(
                f"{child.name} is in {child.complex.name} and {parent.name} is not. "
                f"Its final acres count in {counted_in}."
            )
    return advice


def _carry_out(merge: Merge, *, by: User | None) -> None:
    child, parent, at = merge.child, merge.parent, merge.happened_at
    save(merge, by=by)
    child.merged_into, child.merged_at = parent, at
    records.store(child, by=by, reason=f"Merged into {parent.name}", with_totals=False)
    size, decided = counted(merge.final_acres, "acre"), f"Decided by {merge.administrator}."
    records.log(child, f"Merged into {parent} at {size}. {decided}", by=by, happened_at=at)
    move_acres(parent, child, merge.final_acres, at=at, by=by)
    parent.team_accounts.add(*child.team_accounts.all())
    records.store(parent, by=by, reason=f"Took in {child.name}", with_totals=False)
    total = counted(parent.acres or 0, "acre")
    records.log(parent, f"Took in {child} with {size}, making {total}. {decided}", by=by, happened_at=at)
    fire_merged.send(Merge, merge=merge, child=child, parent=parent, by=by)
    parent.refresh_from_db()  # a team may have come with the child
