"""Which run card answers a fire, and whom it names."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from incidents.rules.locations import Point, miles_between

DANGER_LEVELS = {1: "Low", 2: "Moderate", 3: "High", 4: "Very high", 5: "Extreme"}


def card_level(danger_level: int, levels_with_cards: Collection[int]) -> int | None:
    """A card holds from its own level up to the next that has one."""
    return max((level for level in levels_with_cards if level <= danger_level), default=None)


@dataclass(frozen=True)
class Zone:
    id: int
    units: Collection[str] = ()
    point: Point | None = None


def likely_zone(zones: Sequence[Zone], *, unit: str, fire: Point | None) -> int | None:
    """The nearest of those that list the protecting unit, or else of all. With nothing to go by, none."""
    fitting = [zone for zone in zones if unit in zone.units] or zones
    if len(fitting) == 1:
        return fitting[0].id
    miles = {zone.id: miles_between(fire, zone.point) for zone in fitting if fire and zone.point}
    return min(miles, key=lambda pk: miles[pk], default=None)


@dataclass(frozen=True)
class Contact:
    words: str
    addresses: tuple[str, ...]  # with none, it is a call to make


def contacts_in(text: str) -> list[Contact]:
    """One a line, as in "Duty officer, 801-555-0100" or "Fire warden <warden@example.org>"."""
    lines = filter(None, (" ".join(line.split()) for line in text.splitlines()))
    return [Contact(line, _addresses(line)) for line in dict.fromkeys(lines)]


def _addresses(line: str) -> tuple[str, ...]:
    words = line.translate(str.maketrans(",;:<>()", " " * 7)).split()
    return tuple(word.rstrip(".") for word in words if "@" in word.strip("@"))
