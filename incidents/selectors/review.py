"""What waits for a person's decision: possible duplicates, and where an import differs from us."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime, timedelta

from django.db.models import F, OuterRef, Q, QuerySet

from incidents.models import DuplicatePair, ImportDifference, Incident, IncidentSettings
from incidents.rules.locations import Point, miles_between
from incidents.rules.names import WILDFIRE
from office.data.narrowing import has_any
from office.data.reading import by_keys, share, sharing
from office.models import Center
from office.rules.text import counted, figure
from office.rules.times import show_span

LIKELY_SHOWN = 5


@dataclass(frozen=True)
class Likely:
    incident: Incident
    miles: float
    apart: timedelta

    def __str__(self) -> str:
        apart = f"{self.miles:.2f} miles away and discovered within {show_span(max(self.apart, timedelta(minutes=1)))}"
        return f"{self.incident} of {self.incident.center}, {apart}"


def likely_duplicates(point: Point, discovered_at: datetime, *, besides: int | None = None) -> list[Likely]:
    """The wildfires that a start here and then may repeat, the nearest first."""
    limit = IncidentSettings.current().closeness
    north, east = limit.degrees_at(point.latitude)
    around = Incident.objects.filter(
        category=WILDFIRE,
        voided_at=None,
        discovered_at__range=(discovered_at - limit.within, discovered_at + limit.within),
        latitude__range=(point.latitude - north, point.latitude + north),
        longitude__range=(point.longitude - east, point.longitude + east),
    )
    keys = around.exclude(pk=besides or 0).order_by("-discovered_at", "-pk").values_list("pk", flat=True)
    found = [
        Likely(other, miles_between(point, other.point), abs(other.discovered_at - discovered_at))
        for other in share(by_keys(Incident, list(keys)), "center", "protecting_unit")
        if other.point and other.discovered_at
    ]
    close = [likely for likely in found if likely.miles <= limit.miles]
    return sorted(close, key=lambda likely: likely.miles)[:LIKELY_SHOWN]


def all_pairs(centers: Collection[Center] = ()) -> QuerySet[DuplicatePair]:
    sides = [f"{side}__{part}" for side in ("first", "second") for part in ("center", "protecting_unit")]
    ours = Q(first__center__in=centers) | Q(second__center__in=centers) if centers else Q()
    return sharing(DuplicatePair.objects.filter(ours), *sides, "decided_by")


def is_open_pair() -> Q:
    """Voiding either record settles the question, and so does merging the two."""
    merged = Q(first__merged_into=F("second")) | Q(second__merged_into=F("first"))
    return Q(decision=DuplicatePair.Decision.OPEN, first__voided_at=None, second__voided_at=None) & ~merged


def open_pairs(centers: Collection[Center] = ()) -> QuerySet[DuplicatePair]:
    return all_pairs(centers).filter(is_open_pair())


def all_differences() -> QuerySet[ImportDifference]:
    related = (f"incident__{name}" for name in ("center", "protecting_unit", "category", "complex"))
    return sharing(ImportDifference.objects, *related)


def open_differences(centers: Collection[Center] = ()) -> QuerySet[ImportDifference]:
    standing = Incident.objects.filter(
        Q(center__in=centers) if centers else Q(), voided_at=None, merged_into=None
    )
    return all_differences().filter(has_any(standing.filter(pk=OuterRef("incident"))), ours_kept_at=None)


def to_review() -> dict[str, list[tuple[int, ...]]]:
    """The centers of each open pair, and of each open difference."""
    return {
        "pairs": list(open_pairs().order_by().values_list("first__center", "second__center")),
        "differences": list(open_differences().order_by().values_list("incident__center")),
    }


def lost_by_keeping(kept: Incident, duplicate: Incident) -> list[str]:
    """What stops counting if this one is kept, for the person to see first."""
    lost = []
    if (
        not kept.is_complex
        and duplicate.acres
        and (kept.acres is not None or kept.merged_at)
        and duplicate.acres > (kept.acres or 0)
    ):
        sizes = f"{counted(kept.acres or 0, 'acre')}, not the other's {figure(duplicate.acres)}"
        lost.append(f"{kept.name} stays at {sizes}. Enter the right size.")
    if kept.out_at and not duplicate.out_at:
        lost.append(f"{kept.name} is out and the other is not. Reopen it if it still burns.")
    if duplicate.out_at and not kept.out_at:
        lost.append(f"The other is out and {kept.name} is not. Call it out if it is.")
    ours, theirs = (each.borders.filter(ended_at=None).first() for each in (kept, duplicate))
    if ours and theirs and theirs.neighbor_gacc not in ("", ours.neighbor_gacc):
        lost.append(f"{kept.name} keeps its own border record. The other's is dropped: {theirs}.")
    if kept.category_id != duplicate.category_id:
        lost.append(f"It will count as {kept.category_id}, and no longer as {duplicate.category_id}.")
    if duplicate.in_area and not kept.in_area:
        lost.append(f"{kept.name} is another area's, so it leaves our totals and every clock here stops.")
    if duplicate.ics209_status == "final" and kept.ics209_status != "final":
        lost.append(
            f"The other's Final 209 may become the last report of {kept.name}, which then owes no more."
        )
    kinds = [set(each.accidents.filter(withdrawn_at=None).values_list("kind")) for each in (kept, duplicate)]
    if kinds[0] & kinds[1]:
        lost.append("Both record an accident of the same kind. If it is the same one, take one back.")
    return lost
