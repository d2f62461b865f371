"""After the rows are in: members find their complexes, and merged fires their parents."""

from collections.abc import Sequence
from uuid import UUID

from django.db.models import Q, QuerySet
from django.utils import timezone

from incidents.models import Incident, Merge
from incidents.rules.names import WILDFIRE
from incidents.selectors.families import merge_tree, standing_merges
from incidents.services.complex_links import link_members
from incidents.services.derived import put_out_with_parents, save_derived, total_complexes
from incidents.signals import fire_merged, merge_undone
from incidents.wfigs.rows import ImportedRow
from office.data.bulk import batches
from office.data.history import IMPORTED
from office.data.writing import save, write
from office.models import User
from office.tables.report import ImportReport

UNKNOWN_ADMINISTRATOR = "Not in the import"


def follow_families(
    rows: Sequence[ImportedRow], report: ImportReport, *, by: User | None, reason: str
) -> None:
    """It looks at the office and not only the file, so a complex that comes later finds its members."""
    if telling := [row for row in rows if row.merged_into is not None]:
        with write():
            _end_merges(telling, by=by, reason=reason)
    for some in batches([row for row in telling if row.merged_into]):
        with write():
            for row in some:
                if trouble := _restore_merge(row, by=by, reason=reason):
                    report.note(
                        row.number, row.label, f"{trouble} It stands on its own, with its final acres."
                    )
    with write():
        link_members(by=by, reason=reason)
        put_out_with_parents(by=by)
        total_complexes(by=by)


# Only our own exports tell of merges. The sizes in them are right already, so no acres move.


def _wildfires() -> QuerySet[Incident]:
    return Incident.objects.filter(voided_at=None, category=WILDFIRE)


def _parent_named(row: ImportedRow) -> Incident | None:
    found = list(_wildfires().filter(_is(row.merged_into_irwin_id, row.merged_into or ""))[:2])
    return found[0] if len(found) == 1 else None


def _is(irwin_id: UUID | None, fire_id: str) -> Q:
    return Q(irwin_id=irwin_id) if irwin_id else Q(unique_fire_id=fire_id, irwin_id=None)


def _end_merges(rows: Sequence[ImportedRow], *, by: User | None, reason: str) -> None:
    """A merge that came in an export ends when a later one no longer shows it."""
    by_identity = {row.irwin_id or row.fire_id: row for row in rows}
    for merge in standing_merges().filter(is_imported=True):
        child = merge.child
        row = by_identity.get(child.irwin_id or child.unique_fire_id)
        if row and row.modified_at == child.source_modified_at and _parent_named(row) != merge.parent:
            merge.undone_at, merge.undone_by, merge.undo_reason = timezone.now(), by, reason[:500]
            save(merge, by=by, reason=reason)
            child.merged_into, child.merged_at, child.out_at = None, None, row.values.get("out_at")
            save_derived(child, by=by, reason=reason)
            merge_undone.send(Merge, merge=merge, child=child, parent=merge.parent, by=by)


def _restore_merge(row: ImportedRow, *, by: User | None, reason: str) -> str:
    child = _wildfires().filter(_is(row.irwin_id, row.fire_id), merged_into=None).first()
    if child is None or child.source_modified_at != row.modified_at:  # skipped, or older than ours
        return ""
    if child.merges_as_child.exclude(
        is_imported=True, undo_reason__startswith=IMPORTED
    ).exists():  # decided here
        return ""
    if not (parent := _parent_named(row)):
        return f"It was merged into {row.merged_into}, which is not one wildfire of ours."
    if merge_tree().last_parent(parent.pk) == child.pk:
        return f"Merging it into {row.merged_into} would make a loop."
    child.merged_into, child.merged_at = parent, row.merged_at or row.modified_at or timezone.now()
    merge = Merge(
        child=child,
        parent=parent,
        administrator=UNKNOWN_ADMINISTRATOR,
        final_acres=child.acres or 0,
        is_imported=True,
        happened_at=child.merged_at,
        entered_by=by,
    )
    save(merge, by=by, reason=reason)
    save_derived(child, by=by, reason=reason)
    fire_merged.send(Merge, merge=merge, child=child, parent=parent, by=by)
    return ""
