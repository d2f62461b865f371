"""The SIT as a ledger. What the records hold beyond what was reported is either the day's, or an adjustment."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from reporting.sit.rules.burned import ZERO, Burn, Cause, Land
from reporting.sit.rules.schedule import Period


class Heading(NamedTuple):
    year: int
    land: Land
    cause: Cause


@dataclass(frozen=True, slots=True)
class Tally:
    fires: int = 0
    acres: Decimal = ZERO

    def __add__(self, other: "Tally") -> "Tally":
        return Tally(self.fires + other.fires, self.acres + other.acres)

    def __neg__(self) -> "Tally":
        return Tally(-self.fires, ZERO - self.acres)

    def __sub__(self, other: "Tally") -> "Tally":
        return self + -other

    def __bool__(self) -> bool:
        return bool(self.fires or self.acres)


Book = Mapping[Heading, Tally]


class Reason(StrEnum):
    FIRST_IMPORT = "first_import"
    LATE_ENTRY = "late_entry"
    EARLIER_GROWTH = "earlier_growth"
    REMAPPED = "remapped"
    CAUSE_CHANGED = "cause_changed"
    LAND_CHANGED = "land_changed"
    DUPLICATE = "duplicate"
    VOID = "void"
    GONE = "gone"
    OVERRULED = "overruled"
    WEEKLY = "weekly"


REMARKS = {
    Reason.FIRST_IMPORT: "Imported, and began before the period",
    Reason.LATE_ENTRY: "Began before the period, and not yet reported",
    Reason.EARLIER_GROWTH: "Grew before the period, and not yet reported",
    Reason.REMAPPED: "Remapped",
    Reason.CAUSE_CHANGED: "Cause changed",
    Reason.LAND_CHANGED: "Ownership, protection or year corrected",
    Reason.DUPLICATE: "A duplicate of another fire",
    Reason.VOID: "Entered in error",
    Reason.GONE: "No longer one of this center's fires",
    Reason.OVERRULED: "An overruled figure, set back to the records",
    Reason.WEEKLY: "Weekly update",
}


@dataclass(frozen=True, slots=True)
class Line:
    incident: int | None  # None is a figure that the filer overruled
    heading: Heading
    tally: Tally
    reason: Reason | None = None  # an adjustment has one


def summed(entries: Iterable[tuple[Heading, Tally]]) -> dict[Heading, Tally]:
    book: dict[Heading, Tally] = defaultdict(Tally)
    for heading, tally in entries:
        book[heading] += tally
    return {heading: tally for heading, tally in book.items() if tally}


def book_of(lines: Iterable[Line]) -> dict[Heading, Tally]:
    return summed((line.heading, line.tally) for line in lines)


def less(book: Book, *others: Book) -> dict[Heading, Tally]:
    return summed(
        [*book.items(), *((heading, -tally) for other in others for heading, tally in other.items())]
    )


def total(book: Book) -> Tally:
    return sum(book.values(), Tally())


def wildfires_in(book: Book) -> Tally:
    return total({heading: tally for heading, tally in book.items() if heading.cause is not Cause.PRESCRIBED})


def on_record(burn: Burn, acres: Mapping[Land, Decimal]) -> dict[Heading, Tally]:
    """A fire counts once, on the land of its origin."""
    tallies = ((land, Tally(int(land == burn.origin), burned)) for land, burned in acres.items())
    return {Heading(burn.year, land, burn.cause): tally for land, tally in tallies if tally}


def lines_for(burn: Burn, period: Period, *, before: Book, now: Book, reported: Book) -> Iterator[Line]:
    """`before` and `now` are the fire's record at the period's two ends."""
    daily = _daily(burn, period, before, now, reported)
    yield from (Line(burn.id, heading, tally) for heading, tally in daily.items())
    if rest := less(now, reported, daily):
        reason = _reason(burn, period, rest, reported)
        yield from (Line(burn.id, heading, tally, reason) for heading, tally in rest.items())


def taken_back(incident: int | None, reported: Book, reason: Reason) -> Iterator[Line]:
    return (Line(incident, heading, -tally, reason) for heading, tally in reported.items())


def _daily(burn: Burn, period: Period, before: Book, now: Book, reported: Book) -> Book:
    """Never negative, and never more than the whole fire grew: acres that only changed hands are a correction."""
    if burn.discovered_at > period.start:
        if not reported:
            return now
        before = reported  # its discovery has been moved since
    if burn.stopped_at and burn.stopped_at <= period.start:
        return {}
    growth, daily = total(now).acres - total(before).acres, {}
    for heading, tally in less(now, before).items():
        if (acres := min(tally.acres, growth)) > 0:
            daily[heading] = Tally(0, acres)
            growth -= acres
    return daily


def _reason(burn: Burn, period: Period, rest: Book, reported: Book) -> Reason:
    if not total(reported).fires:
        return Reason.FIRST_IMPORT if burn.is_imported else Reason.LATE_ENTRY
    if any(heading.cause != burn.cause for heading in reported):
        return Reason.CAUSE_CHANGED
    if not (acres := total(rest).acres):
        return Reason.LAND_CHANGED
    has_stopped = burn.stopped_at and burn.stopped_at <= period.start
    return Reason.REMAPPED if acres < 0 or has_stopped else Reason.EARLIER_GROWTH


@dataclass(frozen=True)
class Offer:
    """An adjustment that the filer takes or leaves as one."""

    key: str
    reason: Reason
    lines: tuple[Line, ...]


MOST_OFFERED_SINGLY = 12


def offers_of(lines: Iterable[Line]) -> list[Offer]:
    """One for each fire, unless many share a reason, as after a first import."""
    by_reason: dict[Reason, dict[int | None, list[Line]]] = defaultdict(lambda: defaultdict(list))
    for line in lines:
        if line.reason:  # an overruled figure has no fire, and goes by its unit
            by_reason[line.reason][line.incident or line.heading.land.unit].append(line)
    offers = []
    for reason in Reason:
        fires = by_reason[reason]
        if len(fires) > MOST_OFFERED_SINGLY and reason is not Reason.OVERRULED:
            offers.append(Offer(reason.value, reason, tuple(line for its in fires.values() for line in its)))
        else:
            offers += [Offer(f"{reason}-{fire or 0}", reason, tuple(its)) for fire, its in fires.items()]
    return offers


def left_by_default(
    offers: Iterable[Offer], lines: Iterable[Line], declined: Collection[str], *, is_revision: bool
) -> list[str]:
    """What a person declined stays left. So does what they overruled, until that unit's records move:
    the move may be the very mending, which would then count twice."""
    moved = {line.heading.land.unit for line in lines if line.incident}

    def is_left(offer: Offer) -> bool:
        if offer.reason is not Reason.OVERRULED:
            return offer.key in declined
        return offer.lines[0].heading.land.unit not in moved and (offer.key in declined or not is_revision)

    return [offer.key for offer in offers if is_left(offer)]
