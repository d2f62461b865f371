"""Deciding on two records that may be one incident."""

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import DuplicatePair, Incident
from incidents.selectors.families import merge_tree
from incidents.selectors.sources import as_it_was
from incidents.services import duplicate_moves, records
from incidents.services.facts import check
from incidents.signals import duplicate_resolved, duplicate_undone
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action

Decision = DuplicatePair.Decision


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
        tree = merge_tree()
        if tree.last_parent(one.pk) == tree.last_parent(other.pk):
            raise ValidationError(
                f"{one} and {other} are merged, which makes them two ignitions. If they were one, undo the merge first."
            )
        pair = pair_of(one.pk, other.pk, reason=DuplicatePair.Reason.REPORTED)
        if pair.decision != Decision.OPEN:
            _reopen(pair, by=by)
    return pair


def keep_both(*, by: User | None, pair_id: int) -> DuplicatePair:
    with write():
        pair = _undecided(pair_id)
        require_either(by, pair)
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
        duplicate_moves.take_over(kept, duplicate, by=by)
        duplicate_moves.retire(duplicate, kept, by=by)
        duplicate_resolved.send(
            DuplicatePair, pair=pair, duplicate=duplicate, kept=records.fresh(kept_id, merged_too=True), by=by
        )
    return pair


def undo_duplicate(*, by: User | None, pair_id: int) -> DuplicatePair:
    """What moved goes back, what was added since stays, and the pair is up for review again."""
    with write():
        pair = DuplicatePair.objects.get(pk=pair_id)
        require_either(by, pair)
        if pair.decision != Decision.DUPLICATE or pair.kept_id is None:
            raise ValidationError("Neither of these is the other's duplicate, so there is nothing to undo.")
        kept = records.fresh(pair.kept_id, as_it_stands=True)
        duplicate = records.fresh(pair.other_than(kept.pk).pk, as_it_stands=True)
        if kept.duplicate_of:
            raise ValidationError(
                f"{kept} has since become a duplicate of {kept.duplicate_of}. Undo that first."
            )
        duplicate_moves.give_back(kept, duplicate, as_it_was(kept, pair.kept_version or 0) or kept, by=by)
        retired_at = duplicate.voided_at or timezone.now()
        duplicate.duplicate_of, duplicate.voided_at, duplicate.void_reason = None, None, ""
        if "fire_code" in duplicate.local_fields:
            check(duplicate, ["fire_code"])
        records.store(duplicate, by=by, reason="No duplicate after all", revives=False)
        for one, other in ((kept, duplicate), (duplicate, kept)):
            records.log(one, f"The decision on {other} is undone. Both count again.", by=by)
        duplicate_undone.send(DuplicatePair, pair=pair, duplicate=duplicate, kept=kept, by=by)
        _reopen(pair, by=by)
        duplicate_moves.return_ties(kept.pk, duplicate, by=by, retired_at=retired_at)
    return pair


def require_either(by: User | None, pair: DuplicatePair) -> None:
    if not (by and by.may(Action.REVIEW_RECORDS, pair.first.center)):
        require(by, Action.REVIEW_RECORDS, pair.second.center)


def _reopen(pair: DuplicatePair, *, by: User | None) -> None:
    pair.decision, pair.decided_at, pair.decided_by = Decision.OPEN, None, None
    pair.kept, pair.kept_version = None, None
    save(pair, by=by)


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
