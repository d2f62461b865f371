"""The acres that each fire had burned by a given time, and on whose land. Every acre belongs to one fire."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

ZERO = Decimal(0)


class Cause(StrEnum):
    HUMAN = "human"
    LIGHTNING = "lightning"
    PRESCRIBED = "prescribed"


class Land(NamedTuple):
    unit: int | None  # that protects it
    ownership: str


class Size(NamedTuple):
    at: datetime
    acres: Decimal
    merged: Decimal = ZERO  # what a merge added at this reading, or its undoing took away


class Share(NamedTuple):
    at: datetime
    land: Land
    acres: Decimal


@dataclass(frozen=True)
class Burn:
    """A wildfire or a prescribed fire."""

    id: int
    year: int  # of its discovery, in which all its acres count
    discovered_at: datetime
    cause: Cause
    origin: Land
    sizes: Sequence[Size] = ()  # in order of time, as are the shares
    shares: Sequence[Share] = ()
    is_imported: bool = False
    stopped_at: datetime | None = None  # fully contained, controlled or out: it grows no more
    parent: int | None = None
    merged_at: datetime | None = None

    def size_at(self, at: datetime) -> Decimal:
        if at < self.discovered_at:
            return ZERO
        return next((size.acres for size in reversed(self.sizes) if size.at <= at), ZERO)

    def shares_at(self, at: datetime) -> dict[Land, Decimal]:
        return {
            share.land: share.acres for share in self.shares if share.at <= at and share.land != self.origin
        }


def own_acres(burns: Iterable[Burn], at: datetime) -> dict[int, dict[Land, Decimal]]:
    """A merged fire keeps what it burned, so its parent's own acres are the rest of the parent's size."""
    by_id = {burn.id: burn for burn in burns}
    children = defaultdict(list)
    for burn in by_id.values():
        children[burn.parent if burn.parent in by_id else None].append(burn)
    found, waiting = {}, [(burn, ZERO) for burn in children[None]]
    while waiting:
        burn, short = waiting.pop()
        own = burn.size_at(at) - _merged_in(burn, children[burn.id], at) - short
        found[burn.id] = dict(_by_land(burn, max(own, ZERO), children[burn.id], at))
        short = max(-own, ZERO)  # remapped to less than its children had: they give up the difference
        for child in children[burn.id]:
            given = min(short, child.size_at(at))
            waiting.append((child, given))
            short -= given
    return found


def _merged_in(burn: Burn, children: Sequence[Burn], at: datetime) -> Decimal:
    merges = [size for size in burn.sizes if size.merged]
    if not merges and not children:
        return ZERO
    # A merge that came in a file left no reading of its own.
    unread = sum(child.sizes[-1].acres for child in children if child.sizes) - sum(m.merged for m in merges)
    since = min([*(child.merged_at for child in children if child.merged_at), *(m.at for m in merges[-1:])])
    return sum((m.merged for m in merges if m.at <= at), ZERO) + (unread if since <= at else ZERO)


def _by_land(
    burn: Burn, own: Decimal, children: Sequence[Burn], at: datetime
) -> Iterator[tuple[Land, Decimal]]:
    shares = burn.shares_at(at)
    for child in children:
        if child.merged_at and child.merged_at <= at:
            theirs = child.shares_at(at)
            theirs[child.origin] = child.size_at(at) - sum(theirs.values())
            shares = {land: acres - theirs.get(land, ZERO) for land, acres in shares.items()}
    for land, acres in shares.items():
        if (taken := min(acres, own)) > 0:
            own -= taken
            yield land, taken
    yield burn.origin, own
