"""After the rows are in: members find their complexes, and merged fires their parents."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Q
from django.utils import timezone

from incidents.models import Incident, Merge
from incidents.rules.names import COMPLEX, WILDFIRE
from incidents.selectors.families import merge_tree, record_kept
from incidents.services.derived import put_out_with_parents, save_derived, total_complexes
from incidents.services.membership import close_membership, open_membership
from incidents.signals import fire_merged
from incidents.wfigs.rows import ImportedRow
from office.bulk import batches
from office.models import User
from office.tables.report import ImportReport
from office.writing import save, write

UNKNOWN_ADMINISTRATOR = "Not in the import"


def follow_families(
    rows: Sequence[ImportedRow], report: ImportReport, *, by: User | None, reason: str
) -> None:
    """It looks at the office and not only the file, so a complex that comes later finds its members."""
    for some in batches([row for row in rows if row.merged_into]):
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


def link_members(*, by: User | None, reason: str) -> None:
    """Make each membership that was not decided here agree with the source."""
    claimed = Incident.objects.filter(Q(is_complex_member=True) | Q(complex__isnull=False), voided_at=None)
    if not (fires := list(claimed.exclude(local_fields__has_key="complex").order_by("pk"))):
        return
    complexes = _Complexes()
    for fire in fires:
        named = complexes.named_by(fire) if fire.is_complex_member and fire.category_id == WILDFIRE else None
        if (named and named.pk) != fire.complex_id:
            at = fire.source_modified_at or timezone.now()
            close_membership(fire, by=by, at=at, reason=reason[:500])
            if named:
                open_membership(fire, named, by=by, at=at)
            save_derived(fire, by=by, reason=reason)


class _Complexes:
    def __init__(self) -> None:
        listed = list(Incident.objects.filter(category=COMPLEX).select_related("duplicate_of"))
        self.by_irwin_id = {each.irwin_id: record_kept(each) for each in listed if each.irwin_id}
        self.by_name: dict[str, list[Incident]] = defaultdict(list)
        for each in listed:
            for name in {name.casefold() for name in (each.name, *each.former_names.splitlines())}:
                self.by_name[name] += [] if each.voided_at else [each]

    def named_by(self, fire: Incident) -> Incident | None:
        """By IrwinID. Where either side has none, by a name that only one complex has that year."""
        if known := fire.complex_irwin_id and self.by_irwin_id.get(fire.complex_irwin_id):
            return None if known.voided_at else known
        alike = [
            each
            for each in self.by_name[fire.complex_name.casefold()]
            if not (each.irwin_id and fire.complex_irwin_id)
            and each.unique_fire_id[:4] == fire.unique_fire_id[:4]
            and each.other_gacc == fire.other_gacc
        ]
        nearest = [each for each in alike if each.center_id == fire.center_id] or alike
        return nearest[0] if len(nearest) == 1 else None


def _restore_merge(row: ImportedRow, *, by: User | None, reason: str) -> str:
    """A merge in an export of ours. The parent's size holds the child's acres already."""
    standing = Incident.objects.filter(voided_at=None, category=WILDFIRE)
    child = standing.filter(
        Q(irwin_id=row.irwin_id) if row.irwin_id else Q(unique_fire_id=row.fire_id)
    ).first()
    if child is None or child.merges_as_child.exists():  # skipped, or decided here
        return ""
    parents = list(standing.filter(unique_fire_id=row.merged_into)[:2]) or [
        each for each in standing.filter(unique_fire_id="") if each.short_id == row.merged_into.lower()
    ]
    if len(parents) != 1:
        return f"It was merged into {row.merged_into}, which is not one wildfire of ours."
    if merge_tree().last_parent(parents[0].pk) == child.pk:
        return f"Merging it into {row.merged_into} would make a loop."
    child.merged_into, child.merged_at = parents[0], row.merged_at or row.modified_at or timezone.now()
    merge = Merge(
        child=child,
        parent=parents[0],
        administrator=UNKNOWN_ADMINISTRATOR,
        final_acres=child.acres or 0,
        happened_at=child.merged_at,
        entered_by=by,
    )
    save(merge, by=by, reason=reason)
    save_derived(child, by=by, reason=reason)
    fire_merged.send(Merge, merge=merge, child=child, parent=parents[0], by=by)
    return ""
