"""Complexes and merged wildfires, after the NWCG data management standards for them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from statistics import fmean

from incidents.rules.locations import Point

FEWEST_MEMBERS = 2


@dataclass(frozen=True)
class MergeTree:
    parents: Mapping[int, int]  # of each merged fire
    in_complexes: Collection[int] = ()  # the parents that are members of a complex

    def chain(self, fire: int) -> list[int]:
        """The fire's parent, that one's parent, and so on."""
        found = []
        while fire in self.parents:
            fire = self.parents[fire]
            found.append(fire)
        return found

    def last_parent(self, fire: int) -> int:
        """The fire that reports these acres now, which is the fire itself if it is not merged."""
        return [fire, *self.chain(fire)][-1]

    def merged_into(self, fire: int) -> list[int]:
        return [child for child in self.parents if fire in self.chain(child)]

    def adds_its_acres(self, member: int) -> bool:
        """A parent's size holds its children's. So they count in a complex only while no parent does."""
        return not any(parent in self.in_complexes for parent in self.chain(member))


@dataclass(frozen=True)
class Figures:
    """What a complex sums. None is not known."""

    acres: Decimal | None = None
    cost: Decimal | None = None
    fatalities: int | None = None
    injuries: int | None = None


def summed(members: Sequence[Figures]) -> Figures:
    known = {
        name: [value for member in members if (value := getattr(member, name)) is not None]
        for name in Figures.__annotations__
    }
    return Figures(**{name: sum(values) for name, values in known.items() if values})


def centroid(points: Sequence[Point]) -> Point | None:
    if not points:
        return None
    return Point(round(fmean(p.latitude for p in points), 6), round(fmean(p.longitude for p in points), 6))
