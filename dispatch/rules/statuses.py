"""A resource's way out and home, and whose permission it takes to send it elsewhere."""

from dataclasses import dataclass
from enum import StrEnum


class Status(StrEnum):
    AVAILABLE = "available"
    UNAVAILABLE = "unavailable"
    COMMITTED = "committed"
    EN_ROUTE = "en_route"
    ON_SCENE = "on_scene"
    RETURNING = "returning"
    IN_QUARTERS = "in_quarters"  # back from an assignment, and available

    @property
    def label(self) -> str:
        return "Back in quarters" if self is Status.IN_QUARTERS else self.replace("_", " ").capitalize()


FREE = (Status.AVAILABLE, Status.IN_QUARTERS)
ASSIGNED = (Status.COMMITTED, Status.EN_ROUTE, Status.ON_SCENE, Status.RETURNING)

# What a dispatcher records as it is called in, the usual step first. Returning comes of a release.
NEXT_STEPS: dict[str, tuple[Status, ...]] = {
    Status.COMMITTED: (Status.EN_ROUTE, Status.ON_SCENE),
    Status.EN_ROUTE: (Status.ON_SCENE,),
    Status.RETURNING: (Status.IN_QUARTERS,),
}


def national_news(before: str, after: str) -> str:
    """What the GACC must hear of a national resource's change, if anything."""
    if after == Status.COMMITTED:
        return "is committed"
    if after == Status.UNAVAILABLE and before in FREE:
        return "is unavailable"
    return "is available again" if after in FREE and before not in FREE else ""


def reaches_half(*, out_before: int, out_now: int, at_base: int) -> bool:
    """Of a base's smokejumpers. It is news once, as the line is crossed."""
    return 2 * out_before < at_base <= 2 * out_now


@dataclass(frozen=True)
class Reassignment:
    is_away_from_home: bool = False
    is_across_areas: bool = False
    is_under_compact: bool = False
    is_extended: bool = False


PERMISSIONS = {
    "home_center": "its home center",
    "sending_gacc": "the sending GACC",
    "compact": "its compact",
    "resource": "the resource itself",
    "home_supervisor": "its home supervisor",
}


def permissions_needed(case: Reassignment) -> list[str]:
    needed = {
        "home_center": case.is_away_from_home or case.is_across_areas,
        "sending_gacc": case.is_across_areas,
        "compact": case.is_under_compact,
        "resource": case.is_extended,
        "home_supervisor": case.is_extended,
    }
    return [whose for whose in PERMISSIONS if needed[whose]]
