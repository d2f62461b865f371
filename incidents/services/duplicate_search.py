"""Filling the review queue. A pair that has been asked about is never added again."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from datetime import datetime

from django.db.models import Count, Q

from incidents.models import DuplicatePair, Incident, IncidentSettings
from incidents.rules.duplicates import PAIRS_FOR_A_FIRE, Start, close_pairs
from incidents.rules.locations import Point
from incidents.rules.names import COMPLEX, WILDFIRE
from incidents.selectors.review import likely_duplicates
from incidents.services.duplicates import decide, pair_of
from office.data.bulk import batches
from office.data.writing import write
from office.models import User

Reason = DuplicatePair.Reason


def queue_duplicates_of(
    fire: Incident, *, by: User | None, different_from: Collection[int] = (), unsure_of: Collection[int] = ()
) -> list[str]:
    """For one fire, inside its write. A center's own close fires draw only a warning, unless it is `unsure_of` them."""
    if fire.category_id != WILDFIRE or not (fire.point and fire.discovered_at):
        return []
    warnings = []
    for likely in likely_duplicates(fire.point, fire.discovered_at, besides=fire.pk):
        other = likely.incident
        is_its_own = other.center_id == fire.center_id and other.pk not in unsure_of
        if other.pk in different_from:
            decide(pair_of(fire.pk, other.pk, reason=Reason.CLOSE), DuplicatePair.Decision.BOTH_REAL, by=by)
        elif is_its_own or not (fire.in_area or other.in_area):
            warnings.append(f"This may be the same fire as {likely}.")
        elif pair_of(fire.pk, other.pk, reason=Reason.CLOSE).decision == DuplicatePair.Decision.OPEN:
            warnings.append(f"This may be the same fire as {likely}. The two are up for review.")
    return warnings


def queue_duplicates(*, earliest: datetime | None, latest: datetime | None) -> int:
    """After an import of fires discovered in that span. It reads each fire once, and returns the new pairs."""
    found = {
        (min(one, other), max(one, other)): reason
        for one, other, reason in (*(_close(earliest, latest) if earliest and latest else ()), *_namesakes())
    }
    if not found:
        return 0
    known = set(DuplicatePair.objects.values_list("first", "second"))
    new = [
        DuplicatePair(first_id=a, second_id=b, reason=why)
        for (a, b), why in found.items()
        if (a, b) not in known
    ]
    for some in batches(new):
        with write():
            DuplicatePair.objects.bulk_create(some, ignore_conflicts=True)
    return len(new)


def _close(earliest: datetime, latest: datetime) -> Iterator[tuple[int, int, str]]:
    limit = IncidentSettings.current().closeness
    fires = Incident.objects.filter(
        category=WILDFIRE,
        voided_at=None,
        discovered_at__range=(earliest - limit.within, latest + limit.within),
    )
    starts, ours = [], set()
    for pk, center, at, latitude, longitude, in_area in fires.values_list(
        "pk", "center", "discovered_at", "latitude", "longitude", "in_area"
    ):
        if at and latitude is not None and longitude is not None:
            starts.append(Start(pk, center, at, Point(latitude, longitude)))
        if in_area:
            ours.add(pk)
    for one, other in close_pairs(starts, limit):
        if one.id in ours or other.id in ours:
            yield one.id, other.id, Reason.CLOSE


def _namesakes() -> Iterator[tuple[int, int, str]]:
    """Records under one identifier, and a year's complexes under one name."""
    standing = Incident.objects.filter(voided_at=None)
    shared = (
        standing.exclude(unique_fire_id="").values("unique_fire_id").annotate(n=Count("pk")).filter(n__gt=1)
    )
    suspects = standing.filter(Q(unique_fire_id__in=shared.values("unique_fire_id")) | Q(category=COMPLEX))
    earlier: dict[tuple[str, str], list[Incident]] = defaultdict(list)
    for incident in suspects.only("name", "unique_fire_id", "category", "in_area").order_by("pk"):
        keys = [(Reason.SAME_NAME, f"{incident.unique_fire_id[:4]} {incident.name.casefold()}")]
        keys = [*(keys if incident.is_complex else ()), (Reason.SAME_IDENTIFIER, incident.unique_fire_id)]
        for key in keys:
            for other in earlier[key][:PAIRS_FOR_A_FIRE] if key[1] else ():
                if incident.in_area or other.in_area:
                    yield other.pk, incident.pk, key[0]
            earlier[key].append(incident)
