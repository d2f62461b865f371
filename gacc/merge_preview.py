"""A merge's preview, across the apps. The merge is carried out and rolled back, so the preview cannot be wrong."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal

from django.db import transaction
from django.utils import timezone

from dispatch.models import ResourceRequest
from dispatch.selectors.requests import all_requests, by_number
from incidents.models import Merge
from incidents.services.merges import Child, Merged, merge_fires
from office.data.writing import write
from office.models import User
from office.rules.obligations import Obligation
from reporting.ics209.obligations import obligations_of
from reporting.ics209.selectors.owed import situation_of


@dataclass(frozen=True)
class Preview:
    merged: Merged
    owed: list[Obligation]  # by these fires, once they are merged
    carried: list[ResourceRequest]  # under the parent's numbers

    @property
    def merges(self) -> list[Merge]:
        return self.merged.merges

    @property
    def acres_after(self) -> Decimal:
        return self.merged.parent.acres or Decimal(0)

    @property
    def acres_before(self) -> Decimal:
        return self.acres_after - sum(merge.final_acres for merge in self.merges)


def preview_merge(
    *, by: User | None, parent_id: int, children: Sequence[Child], happened_at: datetime | None = None
) -> Preview:
    """It refuses what the merge would refuse, and changes nothing."""
    with write():
        began_at = timezone.now()
        merged = merge_fires(
            by=by, parent_id=parent_id, children=children, administrator="A preview", happened_at=happened_at
        )
        now = timezone.now()
        owed = [
            obligation
            for fire in (merged.parent, *(merge.child for merge in merged.merges))
            if (case := situation_of(fire, now))
            for obligation in obligations_of(fire, case)
        ]
        taken_over = all_requests().filter(
            incident=merged.parent, replaces__incident__in=[each.child for each in merged.merges]
        )
        carried = by_number(taken_over.filter(entered_at__gte=began_at).select_related("replaces"))
        transaction.set_rollback(True)
    return Preview(merged, owed, carried)
