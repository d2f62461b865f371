"""Deciding on two records that may be one incident."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone

from incidents.models import DuplicatePair, Incident, Membership
from incidents.selectors.sources import as_it_was
from incidents.services import membership, records
from incidents.services.accidents import count_casualties
from incidents.services.facts import check
from incidents.signals import duplicate_resolved, duplicate_undone
from office.models import User
from office.rules.roles import Action
from office.writing import require, save, write

Decision = DuplicatePair.Decision

# What the record that is kept takes from the duplicate, if it has none of its own.
_FILLED = (
    ("fire_code", "is_abcd_misc"), ("latitude", "longitude"), ("organization", "organization_since"),
    ("percent_contained", "percent_contained_since"), ("acres",), ("place",), ("ownership",), ("cause",),
    ("fuel_group",), ("commander",), ("personnel",), ("cost",), ("structures_destroyed",),
    ("structures_threatened",),
)  # fmt: skip
_MOVED = ("log", "accidents", "charge_codes")
_MOVED_IF_NONE = ("perimeters", "borders")


def pair_of(one_id: int, other_id: int, *, reason: str) -> DuplicatePair:
    """Call inside the write."""
    first, second = sorted((one_id, other_id))
    return DuplicatePair.objects.get_or_create(first_id=first, second_id=second, defaults={"reason": reason})[
        0
    ]


def decide(pair: DuplicatePair, decision: str, *, by: User | None) -> None:
    pair.decision, pair.decided_at, pair.decided_by = decision, timezone.now(), by
    save(pair, by=by)


def report_pair(*, by: User | None, first_id: int, second_id: int) -> DuplicatePair:
    """Put two records up for review, which any dispatcher may: the other may be a neighbor's."""
    require(by, Action.REVIEW_RECORDS)
    with write():
        one, other = (records.fresh(pk, merged_too=True) for pk in (first_id, second_id))
        _check_alike(one, other)
        pair = pair_of(one.pk, other.pk, reason=DuplicatePair.Reason.REPORTED)
        if pair.decision != Decision.OPEN:
            pair.decision, pair.decided_at, pair.decided_by = Decision.OPEN, None, None
            save(pair, by=by)
    return pair


def keep_both(*, by: User | None, pair_id: int) -> DuplicatePair:
    with write():
        pair = _undecided(pair_id)
        if not (by and by.may(Action.REVIEW_RECORDS, pair.first.center)):
            require(by, Action.REVIEW_RECORDS, pair.second.center)
        decide(pair, Decision.BOTH_REAL, by=by)
        for one in pair.both:
            records.log(one, f"Not a duplicate of {pair.other_than(one.pk)}: both are real.", by=by)
    return pair


def keep_one(*, by: User | None, pair_id: int, kept_id: int) -> DuplicatePair:
    """The other becomes a duplicate. That is for its own center to say, or the GACC."""
    with write():
        pair = _undecided(pair_id)
        if kept_id not in (pair.first_id, pair.second_id):
            raise ValidationError({"kept": f"Keep one of these two: {pair.first_id} or {pair.second_id}."})
        kept, duplicate = (
            records.fresh(pk, merged_too=True) for pk in (kept_id, pair.other_than(kept_id).pk)
        )
        require(by, Action.REVIEW_RECORDS, duplicate.center)
        _check_alike(kept, duplicate)
        records.refuse_while_merged(duplicate, f"Undo that merge first, or keep {duplicate.name} instead.")
        pair.kept, pair.kept_version = kept, kept.version
        decide(pair, Decision.DUPLICATE, by=by)
        _take_over(kept, duplicate, by=by)
        _retire(duplicate, kept, by=by)
        duplicate_resolved.send(
            DuplicatePair, pair=pair, duplicate=duplicate, kept=records.fresh(kept_id, merged_too=True), by=by
        )
    return pair


def undo_duplicate(*, by: User | None, pair_id: int) -> DuplicatePair:
    """They were two after all. What moved goes back, and what was added since stays."""
    with write():
        pair = DuplicatePair.objects.get(pk=pair_id)
        if pair.decision != Decision.DUPLICATE or pair.kept_id is None:
            raise ValidationError("Neither of these is the other's duplicate, so there is nothing to undo.")
        kept = records.fresh(pair.kept_id, as_it_stands=True)
        duplicate = records.fresh(pair.other_than(kept.pk).pk, as_it_stands=True)
        require(by, Action.REVIEW_RECORDS, duplicate.center)
        if kept.duplicate_of:
            raise ValidationError(
                f"{kept} has since become a duplicate of {kept.duplicate_of}. Undo that first."
            )
        _give_back(kept, duplicate, as_it_was(kept, pair.kept_version or 0) or kept, by=by)
        retired_at = duplicate.voided_at or timezone.now()
        duplicate.duplicate_of, duplicate.voided_at, duplicate.void_reason = None, None, ""
        if "fire_code" in duplicate.local_fields:
            check(duplicate, ["fire_code"])
        records.store(duplicate, by=by, reason="No duplicate after all")
        for one, other in ((kept, duplicate), (duplicate, kept)):
            records.log(one, f"{other} is a different incident after all.", by=by)
        duplicate_undone.send(DuplicatePair, pair=pair, duplicate=duplicate, kept=kept, by=by)
        pair.kept, pair.kept_version = None, None
        decide(pair, Decision.BOTH_REAL, by=by)
        _return_ties(kept.pk, duplicate, by=by, at=retired_at)
    return pair


def _undecided(pair_id: int) -> DuplicatePair:
    pair = DuplicatePair.objects.get(pk=pair_id)
    if pair.decision != Decision.OPEN:
        who = pair.decided_by or "The command line"
        how = "Undo that first." if pair.kept_id else "To change that, put the two up for review again."
        raise ValidationError(f"{who} has decided already: {pair.get_decision_display().lower()}. {how}")
    return pair


def _check_alike(one: Incident, other: Incident) -> None:
    if one.pk == other.pk:
        raise ValidationError("A record is no duplicate of itself. Choose the other record.")
    if one.is_complex != other.is_complex:
        raise ValidationError("A fire is no duplicate of a complex. Add the fire to the complex instead.")


def _take_over(kept: Incident, duplicate: Incident, *, by: User | None) -> None:
    filled = [] if kept.merged_at else [names for names in _FILLED if _fills(kept, duplicate, names[0])]
    for names in filled:
        vars(kept).update({name: getattr(duplicate, name) for name in names})
        kept.local_fields |= {
            name: duplicate.local_fields[name] for name in names if name in duplicate.local_fields
        }
    moved = [*_MOVED, *(name for name in _MOVED_IF_NONE if not getattr(kept, name).exists())]
    for name in [*moved, *(["readings", "shares"] if ("acres",) in filled else [])]:
        records.move_entries(getattr(duplicate, name).all(), duplicate, kept)
    _count_casualties(kept, duplicate, +1)
    kept.former_fire_ids = " ".join([*kept.former_fire_ids.split(), *_numbers(duplicate)])
    kept.team_accounts.add(*duplicate.team_accounts.all())
    records.store(kept, by=by, reason=f"Took over its duplicate {duplicate.short_id}")
    records.log(
        kept, f"{duplicate} of {duplicate.center} was a duplicate. Its log and reports are here.", by=by
    )


def _fills(kept: Incident, duplicate: Incident, name: str) -> bool:
    is_summed = kept.is_complex and name in ("acres", "cost", "fire_code")
    return getattr(kept, name) in (None, "") and getattr(duplicate, name) not in (None, "") and not is_summed


def _numbers(incident: Incident) -> list[str]:
    return f"{incident.unique_fire_id} {incident.former_fire_ids}".split()


def _count_casualties(kept: Incident, duplicate: Incident, sign: int) -> None:
    """The accidents that moved are counted where they now stand."""
    for accident in records.entries_from(duplicate, kept.accidents.filter(withdrawn_at=None)):
        count_casualties(kept, accident, sign)


def _retire(duplicate: Incident, kept: Incident, *, by: User | None) -> None:
    now, reason = timezone.now(), f"A duplicate of {kept}"
    # The record that is kept takes the duplicate's place in its complex, or takes its fires.
    ties = [(fire.pk, kept) for fire in duplicate.members.all()]
    if duplicate.complex and not kept.is_complex_member and kept.category_id == duplicate.category_id:
        ties.append((kept.pk, duplicate.complex))
    membership.dissolve_ties(duplicate, by=by, at=now, reason=reason)
    duplicate.refresh_from_db()
    duplicate.duplicate_of, duplicate.voided_at, duplicate.void_reason = kept, now, reason[:500]
    records.store(duplicate, by=by, reason=reason)
    for fire_id, its_complex in ties:
        fire = records.fresh(fire_id, merged_too=True)
        membership.join(fire, its_complex, by=by, at=now)
        membership.note_members(its_complex.pk, f"{fire.name} joined", by=by)


def _give_back(kept: Incident, duplicate: Incident, before: Incident, *, by: User | None) -> None:
    _count_casualties(kept, duplicate, -1)
    had_its_size = records.entries_from(duplicate, kept.readings.all()).exists()
    if had_its_size:
        records.refuse_while_merged(kept, "Its size came from the duplicate, so undo that merge first.")
    for name in (*_MOVED, *_MOVED_IF_NONE, "readings", "shares"):
        records.move_entries_back(getattr(kept, name).all(), duplicate)
    for names in _FILLED:
        if _fills(before, duplicate, names[0]) and getattr(kept, names[0]) == getattr(duplicate, names[0]):
            vars(kept).update({name: getattr(before, name) for name in names})
            kept.local_fields = {name: by for name, by in kept.local_fields.items() if name not in names}
    if not kept.is_complex and (had_its_size or kept.acres is None):
        kept.acres = kept.readings.values_list("acres", flat=True).last()
    numbers = set(_numbers(duplicate)) - set(before.former_fire_ids.split())
    kept.former_fire_ids = " ".join(
        number for number in kept.former_fire_ids.split() if number not in numbers
    )
    records.store(kept, by=by, reason=f"{duplicate.short_id} is no duplicate after all")


def _return_ties(kept_id: int, duplicate: Incident, *, by: User | None, at: datetime) -> None:
    taken_over = Membership.objects.filter(Q(fire=kept_id) | Q(complex=kept_id), joined_at=at, left_at=None)
    for tie in taken_over:
        fire = records.fresh(tie.fire_id, as_it_stands=True)
        membership.leave(fire, by=by, at=timezone.now(), reason=f"{duplicate} is no duplicate after all")
        membership.note_members(tie.complex_id, f"{fire.name} withdrawn", by=by)
    membership.renew_ties(duplicate.pk, by=by, dissolved_at=at)
