"""The incident records, and the lines already reported, in the form that the ledger takes."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from django.db.models import F, Q, QuerySet, Sum

from incidents.models import AcresReading, AcresShare, Incident
from incidents.models.incident import BEGAN
from incidents.rules.names import WILDFIRE
from office.data.narrowing import among, ids
from office.models import Center
from office.rules.times import local_day
from office.selectors.area import every_center
from reporting.sit.models import SitLine
from reporting.sit.rules.burned import Burn, Cause, Land, Share, Size
from reporting.sit.rules.ledger import Heading, Tally

PRESCRIBED = "RX"
_READ = (
    "pk", "center_id", "category_id", "cause", "protecting_unit_id", "ownership", "discovered_at", "entered_at",
    "acres", "origin", "percent_contained", "percent_contained_since", "contained_at", "controlled_at", "out_at",
    "active_until", "merged_into_id", "merged_at", "ics209_status",
)  # fmt: skip


@dataclass(frozen=True)
class Recorded:
    burn: Burn
    filer: int  # the center whose report it is in
    is_undetermined: bool
    uncontrolled_until: datetime | None  # None while it still is


def counted_incidents() -> QuerySet[Incident]:
    return Incident.objects.filter(in_area=True, voided_at=None, category__in=[WILDFIRE, PRESCRIBED])


def standing_lines() -> QuerySet[SitLine]:
    return SitLine.objects.filter(revision=F("report__revision"))


def reported_from(year: int) -> Q:
    """Lines of that year's fires and later ones. A report of the year before may have run into it."""
    return Q(year__gte=year, report__day__gte=date(year - 1, 12, 1))


def lines_from(year: int) -> QuerySet[SitLine]:
    return standing_lines().filter(reported_from(year))


def recorded_burns(
    filers: Collection[Center], since: datetime, *, besides: Iterable[int] = ()
) -> list[Recorded]:
    """The filers' fires from that time on, those with the ids `besides`, and all that are in a merge."""
    centers = {center.pk: center for center in every_center()}
    gacc = next(center for center in centers.values() if center.kind == Center.Kind.GACC)
    filer_of = {pk: pk if center.kind == Center.Kind.LOCAL else gacc.pk for pk, center in centers.items()}
    theirs = Q(center__in=[pk for pk, filer in filer_of.items() if centers[filer] in filers])
    merged = Incident.objects.filter(merged_into__isnull=False)
    wanted = among(
        Incident.objects.alias(began=BEGAN).filter(theirs, began__gte=since),
        Incident.objects.filter(pk__in=ids(besides)),
        merged,
        Incident.objects.filter(pk__in=merged.values("merged_into")),
    )
    rows = list(counted_incidents().filter(wanted).order_by("pk").values_list(*_READ, named=True))
    incidents = ids(row.pk for row in rows)

    sizes, shares = defaultdict(list), defaultdict(list)
    readings = AcresReading.objects.filter(incident__in=incidents)
    first_imported = set()
    for pk, is_imported, *size in readings.values_list(
        "incident", "is_imported", "happened_at", "acres", "merged_acres"
    ):
        if is_imported and pk not in sizes:
            first_imported.add(pk)
        sizes[pk].append(Size._make(size))
    lands = AcresShare.objects.filter(incident__in=incidents)
    for pk, at, unit, ownership, acres in lands.values_list(
        "incident", "happened_at", "protecting_unit", "ownership", "acres"
    ):
        shares[pk].append(Share(at, Land(unit, ownership), acres))
    return [
        Recorded(
            _burn(
                row,
                centers[row.center_id],
                sizes[row.pk],
                shares[row.pk],
                is_first_imported=row.pk in first_imported,
            ),
            filer_of[row.center_id],
            is_undetermined=row.category_id == WILDFIRE and row.cause not in (Cause.HUMAN, Cause.LIGHTNING),
            uncontrolled_until=min(
                filter(None, (row.controlled_at, row.out_at, row.merged_at, row.active_until)), default=None
            ),
        )
        for row in rows
    ]


def _burn(
    row: Any, center: Center, sizes: list[Size], shares: list[Share], *, is_first_imported: bool
) -> Burn:
    began_at = row.discovered_at or min([row.entered_at, *(size.at for size in sizes[:1])])
    if row.acres is None:
        sizes = []
    elif not sizes or sizes[-1].acres != row.acres:  # the record has the last word
        sizes = [*sizes, Size(sizes[-1].at if sizes else began_at, row.acres)]
    if sizes and is_first_imported:  # an import dates it by its last change, which may be long after
        sizes = [sizes[0]._replace(at=min(sizes[0].at, began_at)), *sizes[1:]]
    # A fire that reports on a 209 may carry a containment date while it still grows.
    contained_at = None if row.ics209_status else row.contained_at
    if row.percent_contained == 100:
        contained_at = row.percent_contained_since or row.contained_at
    cause = Cause.LIGHTNING if row.cause == Cause.LIGHTNING else Cause.HUMAN
    return Burn(
        id=row.pk,
        year=local_day(began_at, center.zone).year,
        discovered_at=began_at,
        cause=Cause.PRESCRIBED if row.category_id == PRESCRIBED else cause,
        origin=Land(row.protecting_unit_id, row.ownership),
        sizes=sizes,
        shares=shares,
        is_imported=row.origin == Incident.Origin.IMPORTED,
        stopped_at=min(filter(None, (contained_at, row.controlled_at, row.out_at)), default=None),
        parent=row.merged_into_id,
        merged_at=row.merged_at,
    )


def books_by(lines: QuerySet[SitLine], *keys: str) -> dict[tuple[Any, ...], dict[Heading, Tally]]:
    """The lines summed under their headings, in a book for each value of the keys."""
    books: dict[tuple[Any, ...], dict[Heading, Tally]] = defaultdict(dict)
    sums = lines.order_by().values_list(*keys, "year", "protecting_unit", "ownership", "cause")
    for *key, year, unit, ownership, cause, fires, acres in sums.annotate(Sum("fires"), Sum("acres")):
        if tally := Tally(fires, round(acres, 4) + 0):  # SQLite adds in floating point
            books[tuple(key)][Heading(year, Land(unit, ownership), Cause(cause))] = tally
    return books


def lines_until(day: date, filers: Collection[Center]) -> QuerySet[SitLine]:
    return lines_from(day.year).filter(report__center__in=filers, report__day__lte=day, year=day.year)
