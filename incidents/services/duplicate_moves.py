"""What passes from a duplicate to the record that is kept, and back again."""

from collections.abc import Collection
from datetime import datetime

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone

from incidents.models import AcresReading, Incident, Membership
from incidents.rules.names import member_faults
from incidents.selectors.sources import SHOWN_FIELDS
from incidents.services import membership, records
from incidents.services.accidents import COUNTED_IN, count_casualties
from incidents.services.complex_links import link_members
from incidents.services.derived import SUMMED_FIELDS, put_out_with_parents, total_complexes
from office.models import User

# What the record that is kept takes from the duplicate, if it has none of its own.
_FILLED = (
    ("fire_code", "is_abcd_misc"), ("latitude", "longitude"), ("organization", "organization_since"),
    ("percent_contained", "percent_contained_since"), ("acres",), ("place",), ("ownership",), ("cause",),
    ("fuel_group",), ("commander",), ("personnel",), ("cost",), ("fatalities",), ("injuries",),
    ("structures_destroyed",), ("structures_threatened",),
)  # fmt: skip
_MOVED = ("log", "accidents", "charge_codes")
_MOVED_IF_NONE = ("perimeters", "borders")
_FILLED_FROM = "duplicate"  # beside who set a field, until someone sets it again
_SIZES = ("readings", "shares")


def take_over(kept: Incident, duplicate: Incident, *, by: User | None) -> None:
    filled = [name for names in _FILLED if _fills(kept, duplicate, names[0]) for name in names]
    vars(kept).update({name: getattr(duplicate, name) for name in filled})
    # A blank in the kept record's own rows must not wipe them again.
    held = [name for name in filled if name in duplicate.local_fields or not kept.has_no_source_of_its_own]
    records.mark_local(kept, held, by=by)
    kept.local_fields |= {name: kept.local_fields[name] | {_FILLED_FROM: duplicate.pk} for name in held}
    has_own = {"perimeters": kept.perimeters.exists(), "borders": kept.borders.filter(ended_at=None).exists()}
    moved = [*_MOVED, *(name for name in _MOVED_IF_NONE if not has_own[name])]
    for name in [*moved, *(_SIZES if "acres" in filled else ())]:
        records.move_entries(getattr(duplicate, name).all(), duplicate, kept)
    _count_moved_accidents(kept, duplicate, on=kept, sign=+1, besides=filled)
    kept.former_fire_ids = " ".join([*kept.former_fire_ids.split(), *_numbers(duplicate)])
    kept.team_accounts.add(*duplicate.team_accounts.all())
    records.store(
        kept,
        by=by,
        reason=f"Took over its duplicate {duplicate.short_id}",
        revives=not duplicate.is_stale_at(timezone.now()),
    )
    records.log(
        kept, f"{duplicate} of {duplicate.center} was a duplicate. Its log and reports are here.", by=by
    )


def retire(duplicate: Incident, kept: Incident, *, by: User | None) -> None:
    """The record that is kept takes the duplicate's place in its complex, or takes its fires."""
    now, reason = timezone.now(), f"A duplicate of {kept}"
    ties = [(fire, kept) for fire in duplicate.members.all()]
    is_alike = (kept.category_id, kept.in_area) == (duplicate.category_id, duplicate.in_area)
    if duplicate.complex and is_alike and not kept.complex:
        ties.append((kept, duplicate.complex))
    membership.dissolve_ties(duplicate, by=by, at=now, reason=reason)
    duplicate.refresh_from_db()
    duplicate.duplicate_of, duplicate.voided_at, duplicate.void_reason = kept, now, reason[:500]
    _count_moved_accidents(kept, duplicate, on=duplicate, sign=-1)
    records.store(duplicate, by=by, reason=reason, revives=False)
    for fire, its_complex in ties:
        if faults := member_faults(its_complex.name, [fire.name]):
            raise ValidationError(f"{faults[0]} Rename one of them first.")
        membership.join(records.fresh(fire.pk, merged_too=True), its_complex, by=by, at=now)
        membership.note_members(its_complex.pk, f"{fire.name} joined", by=by)


def give_back(kept: Incident, duplicate: Incident, before: Incident, *, by: User | None) -> None:
    """`before` is the kept record as it was before it took over."""
    had_its_size = records.entries_from(duplicate, kept.readings.all()).exists()
    if had_its_size:
        records.refuse_while_merged(kept, "Its size came from the duplicate, so undo that merge first.")
    unfilled = [
        name for names in _FILLED if _is_still_filled(kept, duplicate, before, names[0]) for name in names
    ]
    _count_moved_accidents(kept, duplicate, on=kept, sign=-1, besides=unfilled)
    _count_moved_accidents(kept, duplicate, on=duplicate, sign=+1)
    for name in (*_MOVED, *_MOVED_IF_NONE, *_SIZES):
        records.move_entries_back(getattr(kept, name).all(), duplicate)
    if kept.has_no_source_of_its_own and kept.source_modified_at != before.source_modified_at:
        unfilled += _stop_following(kept, duplicate)
    for name in unfilled:
        setattr(kept, name, getattr(before, name))
        kept.local_fields.pop(name, None)
    kept.local_fields |= {name: before.local_fields[name] for name in unfilled if name in before.local_fields}
    if (
        kept.acres is not None
        and not kept.is_complex
        and kept.acres != getattr(kept.readings.last(), "acres", None)
    ):
        AcresReading.objects.create(
            incident=kept, acres=kept.acres, happened_at=timezone.now(), entered_by=by
        )
    numbers = set(_numbers(duplicate)) - set(before.former_fire_ids.split())
    kept.former_fire_ids = " ".join(
        number for number in kept.former_fire_ids.split() if number not in numbers
    )
    records.store(kept, by=by, reason=f"{duplicate.short_id} is no duplicate after all", revives=False)


def return_ties(kept_id: int, duplicate: Incident, *, by: User | None, retired_at: datetime) -> None:
    reason = f"{duplicate} is no duplicate after all"
    for tie in Membership.objects.filter(
        Q(fire=kept_id) | Q(complex=kept_id), joined_at=retired_at, left_at=None
    ):
        fire = records.fresh(tie.fire_id, as_it_stands=True)
        membership.leave(fire, by=by, at=timezone.now(), reason=reason)
        if tie.complex_id == kept_id:  # it never really had them, so its source's figures may stand again
            Membership.objects.get(pk=tie.pk).delete()
        membership.note_members(tie.complex_id, f"{fire.name} withdrawn", by=by)
    membership.renew_ties(duplicate.pk, by=by, dissolved_at=retired_at)
    link_members(by=by, reason=reason)
    put_out_with_parents(by=by)
    total_complexes(by=by, is_regrouped=True)


def _fills(kept: Incident, duplicate: Incident, name: str) -> bool:
    if kept.merged_at or (kept.is_complex and name in (*SUMMED_FIELDS, "fire_code")):
        return False
    return getattr(kept, name) in (None, "") and getattr(duplicate, name) not in (None, "")


def _is_still_filled(kept: Incident, duplicate: Incident, before: Incident, name: str) -> bool:
    if set_here := kept.local_fields.get(name):
        return bool(set_here.get(_FILLED_FROM) == duplicate.pk)
    return kept.has_no_source_of_its_own and _fills(before, duplicate, name)


def _numbers(incident: Incident) -> list[str]:
    return f"{incident.unique_fire_id} {incident.former_fire_ids}".split()


def _count_moved_accidents(
    kept: Incident, duplicate: Incident, *, on: Incident, sign: int, besides: Collection[str] = ()
) -> None:
    """`besides` are figures that were filled in from the duplicate, and so hold them already."""
    for accident in records.entries_from(duplicate, kept.accidents.filter(withdrawn_at=None)):
        if COUNTED_IN.get(accident.kind) not in besides:
            count_casualties(on, accident, sign)


def _stop_following(kept: Incident, duplicate: Incident) -> list[str]:
    """The fields that the duplicate's rows have set since. The duplicate has kept its own copy of each."""
    kept.differences.all().delete()
    names = ["source_name", "source_modified_at"]
    if "complex" not in kept.local_fields:
        names += ["is_complex_member", "complex_name", "complex_irwin_id"]
    if kept.merged_at:
        return names
    if not kept.children.exists():
        kept.readings.filter(is_imported=True, moved_from=None, entered_at__gte=duplicate.voided_at).delete()
    own = {*kept.local_fields, "complex", *(["acres"] if kept.children.exists() else ())}
    return [*names, *(name for name in SHOWN_FIELDS if name not in own)]
