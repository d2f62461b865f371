"""The sizes in a merge: the child's final acres, and what they add to the parent."""

from datetime import datetime
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db.models import Max

from incidents.models import AcresReading, AcresShare, Incident
from incidents.rules.life import ACRE_STEP, MAX_ACRES
from incidents.selectors.incidents import current_shares
from incidents.services import records
from office.models import User
from office.rules.text import counted

_HELD_FOR_MERGE = "for_merge"


def settle_size(child: Incident, typed: Decimal | None, *, at: datetime, by: User | None) -> None:
    """Before any acres move, so that a complex takes a larger final size as growth."""
    if typed is None or typed == child.acres:
        return
    held = sum(each.acres or 0 for each in child.children.all())
    if typed < (least := max(held, sum(share.acres for share in current_shares(child)))):
        where = "of fires merged into it" if least == held else "on other land"
        raise ValidationError(
            {"final_acres": f"{child.name} has {counted(least, 'acre')} {where}. Give at least that."}
        )
    if typed > MAX_ACRES:
        raise ValidationError({"final_acres": f"Give a number from 0 to {MAX_ACRES:,}."})
    _add_reading(child, typed.quantize(ACRE_STEP), at=at, by=by)
    records.mark_local(child, ["acres"], by=by)
    records.store(child, by=by, reason="Final size")


def move_acres(parent: Incident, child: Incident, acres: Decimal, *, at: datetime, by: User | None) -> None:
    """Add the child's acres to the parent's size, or take them off, each on the land where it burned."""
    if not acres:
        return
    before = parent.acres or Decimal(0)
    size = max(before + acres, Decimal(0))
    if size > MAX_ACRES:
        raise ValidationError(
            f"Together they would have over {MAX_ACRES:,} acres. Correct their sizes first."
        )
    at = _add_reading(parent, size, at=at, by=by, merged_acres=size - before)
    if "acres" not in parent.local_fields:  # its source may not know of the merge
        records.mark_local(parent, ["acres"], by=by)
        parent.local_fields["acres"][_HELD_FOR_MERGE] = True
    if parent.local_fields["acres"].get(_HELD_FOR_MERGE) and not parent.children.exists():
        del parent.local_fields["acres"]
    parent.differences.filter(field="acres").delete()
    theirs = {(share.protecting_unit_id, share.ownership): share.acres for share in current_shares(child)}
    if child.protecting_unit_id and child.ownership:
        origin = (child.protecting_unit_id, child.ownership)
        theirs[origin] = theirs.get(origin, Decimal(0)) + abs(acres) - sum(theirs.values())
    ours = {(share.protecting_unit_id, share.ownership): share.acres for share in current_shares(parent)}
    shared_at = max(filter(None, (at, parent.shares.aggregate(at=Max("happened_at"))["at"])))
    for (unit_id, ownership), share in theirs.items():
        if share and (unit_id, ownership) != (parent.protecting_unit_id, parent.ownership):
            AcresShare.objects.create(
                incident=parent,
                protecting_unit_id=unit_id,
                ownership=ownership,
                acres=max(ours.get((unit_id, ownership), Decimal(0)) + share.copy_sign(acres), Decimal(0)),
                happened_at=shared_at,
                entered_by=by,
            )
    if (shared := sum(share.acres for share in current_shares(parent))) > size:
        raise ValidationError(
            f"That leaves {parent.name} {counted(size, 'acre')}, with {counted(shared, 'acre')} on other land. "
            "Lower those first."
        )


def _add_reading(
    fire: Incident, acres: Decimal, *, at: datetime, by: User | None, merged_acres: Decimal = Decimal(0)
) -> datetime:
    """Dated no earlier than the last size, so that a merge entered afterwards still decides the size now."""
    dated: datetime = max(filter(None, (at, fire.readings.aggregate(at=Max("happened_at"))["at"])))
    AcresReading.objects.create(
        incident=fire, acres=acres, merged_acres=merged_acres, happened_at=dated, entered_by=by
    )
    fire.acres = acres
    return dated
