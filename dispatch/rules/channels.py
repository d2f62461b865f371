"""Who may place a request with whom: own center, then a neighbor, then the GACC, then NICC."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

NICC = "NICC"


class Way(StrEnum):
    OWN = "own"
    NEIGHBOR = "neighbor"
    DIRECT = "direct"  # in an area with no neighbor table
    GACC = "gacc"
    FROM_GACC = "from_gacc"
    NICC = "nicc"
    AGREEMENT = "agreement"
    BORDER_FIRE = "border_fire"
    ROUTE = "route"
    REFUSED = "refused"


_WAY_WORDS = {
    Way.OWN: "Own center",
    Way.NEIGHBOR: "Neighbor",
    Way.DIRECT: "Direct",
    Way.GACC: "The GACC",
    Way.FROM_GACC: "In the area",
    Way.NICC: "NICC",
    Way.AGREEMENT: "Border agreement",
    Way.BORDER_FIRE: "Border fire",
    Way.ROUTE: "Special route",
}


@dataclass(frozen=True)
class Neighborhood:
    """The area's ordering table as it stands at one time, by unit ID."""

    gacc: str
    neighbors: Mapping[str, frozenset[str]]  # every center but the GACC is a key
    withdrawn: frozenset[str] = frozenset()
    is_tactical_withdrawn: bool = False
    agreements: Mapping[str, frozenset[str]] = field(default_factory=dict)  # our center: theirs

    @property
    def has_table(self) -> bool:
        return any(self.neighbors.values())


@dataclass(frozen=True)
class Order:
    """What the channels need to know of a request."""

    ordering: str
    holder: str  # who has it to work on
    is_tactical: bool = True
    route: str = ""
    route_through: str = ""
    border_partners: frozenset[str] = frozenset()  # the center or GACC across a border fire's boundary
    is_another_areas: bool = False
    has_code: bool = True
    was_returned_by_nicc: bool = False
    asks_neighbors: bool = False


@dataclass(frozen=True)
class Channel:
    way: Way
    refusal: str = ""
    offer: str = ""  # where it may go instead
    warning: str = ""
    why: str = ""  # the refusal in a few words, for a list

    @property
    def is_allowed(self) -> bool:
        return self.way is not Way.REFUSED

    @property
    def words(self) -> str:
        return _WAY_WORDS.get(self.way, self.why)


def _refused(refusal: str, offer: str = "", why: str = "") -> Channel:
    """Each refusal begins with the name of its rule."""
    return Channel(Way.REFUSED, refusal, offer, why=why or refusal.partition(":")[0])


def held_in_reserve(gacc: str) -> Channel:
    return _refused("Ready reserve: it is held above drawdown, and only the GACC sends it.", gacc)


def channel(area: Neighborhood, order: Order, to: str) -> Channel:
    if order.route and to != order.route_through:
        through = order.route_through
        offer = "" if through == order.holder else through
        return _refused(f"Special route: {order.route} resources are ordered through {through}.", offer)
    if order.route and to != order.holder:
        return Channel(Way.ROUTE)
    if to == order.holder:
        return Channel(Way.OWN)
    if order.holder == area.gacc:
        return _from_gacc(area, order, to)
    if order.holder != order.ordering:
        return _refused(
            f"Ordering channels: {order.holder} may fill this request or send it back, but not pass it on."
        )
    if to == area.gacc:
        return Channel(Way.GACC)
    if to in order.border_partners:
        return Channel(Way.BORDER_FIRE)
    if order.is_another_areas:
        return _refused(
            f"Border agreement: it covers the resources of {order.ordering} alone. The rest go through the GACC.",
            area.gacc,
        )
    return _between_centers(area, order, to) if to in area.neighbors else _across_the_border(area, order, to)


def _between_centers(area: Neighborhood, order: Order, to: str) -> Channel:
    if area.has_table and to not in area.neighbors.get(order.ordering, ()):
        return _refused(
            f"Neighborhood agreement: {to} is not a neighbor of {order.ordering}, so this goes through the GACC.",
            area.gacc,
            "Not a neighbor",
        )
    if withdrawn := sorted(area.withdrawn & {order.ordering, to}):
        return _refused(
            f"Neighborhood agreement: {withdrawn[0]} has withdrawn from it, so this goes through the GACC.",
            area.gacc,
            "Agreement withdrawn",
        )
    if area.is_tactical_withdrawn and order.is_tactical:
        return _refused(
            "Neighborhood agreement: the GACC has withdrawn it for tactical resources, and takes those orders itself.",
            area.gacc,
            "Agreement withdrawn",
        )
    if area.has_table:
        return Channel(Way.NEIGHBOR)
    return Channel(
        Way.DIRECT,
        warning=f"This area has no neighbor table. Check that {order.ordering} may order from {to}.",
    )


def _across_the_border(area: Neighborhood, order: Order, to: str) -> Channel:
    if to == NICC:
        return _refused("Ordering channels: only the GACC places requests with NICC.", area.gacc)
    if to in area.agreements.get(order.ordering, ()):
        return Channel(Way.AGREEMENT)
    return _refused(
        f"Border agreement: {order.ordering} has no written agreement with {to} on record, "
        "so this goes through the GACC.",
        area.gacc,
    )


def _from_gacc(area: Neighborhood, order: Order, to: str) -> Channel:
    if to in area.neighbors:
        return Channel(Way.FROM_GACC)
    if to in order.border_partners:
        return Channel(Way.BORDER_FIRE)
    if order.is_another_areas:
        return _refused(
            "Ordering channels: this is another area's incident, and only its own GACC orders for it from outside."
        )
    if to != NICC:
        return _refused(
            f"Ordering channels: {to} is reached through NICC, except for a border fire that both areas have agreed.",
            NICC,
        )
    if order.was_returned_by_nicc:
        return _refused(
            "Unable to fill: NICC has returned this request, and takes it again only under a new number."
        )
    if not order.has_code:
        return _refused("Cost coding: nothing goes to NICC without a FireCode or an agency's code.")
    return Channel(Way.NICC)


def open_channels(area: Neighborhood, order: Order) -> dict[str, Channel]:
    """Everyone with whom the holder may place it, in the order in which they are tried."""
    known = [
        order.route_through,
        *sorted(area.neighbors),
        *sorted(order.border_partners),
        *sorted(area.agreements.get(order.ordering, ())),
        area.gacc,
        NICC,
    ]
    tried = {to: channel(area, order, to) for to in known if to and to not in (order.holder, order.ordering)}
    return {to: found for to, found in tried.items() if found.is_allowed}


def passed_over_by_gacc(area: Neighborhood, order: Order) -> frozenset[str]:
    """The neighbors that the ordering center could have asked itself."""
    if order.asks_neighbors:
        return frozenset()
    direct = Order(order.ordering, order.ordering, order.is_tactical)
    return frozenset(
        to for to in area.neighbors.get(order.ordering, ()) if channel(area, direct, to).is_allowed
    )
