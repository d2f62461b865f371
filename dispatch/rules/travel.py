"""Night travel, and the weights on a manifest."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, time, timedelta, tzinfo

from office.rules.times import at_wall_time, local_day

NIGHT_FROM, NIGHT_TO = time(22), time(5)
LONGEST_LEG = timedelta(days=7)
FURTHEST_AHEAD = timedelta(days=90)

PACK_POUNDS, WEB_GEAR_POUNDS = 45, 20
CREW_POUNDS, LARGE_CREW_POUNDS, LARGE_CREW = 5300, 6625, 25
TEAM_EXTRA_POUNDS = 300
_EXEMPT_POSITIONS = ("smkj", "smokejumper", "hrap", "rappel", "hmgb", "helicopter manager")


def runs_into_the_night(etd: datetime, eta: datetime, *, from_zone: tzinfo, to_zone: tzinfo) -> bool:
    """Each end of a leg is read on its own clock."""
    day = local_day(etd, from_zone)
    if etd < at_wall_time(day, NIGHT_TO, from_zone) or etd >= at_wall_time(day, NIGHT_FROM, from_zone):
        return True
    return eta > at_wall_time(day, NIGHT_FROM, to_zone)


@dataclass(frozen=True)
class Passenger:
    name: str
    position: str = ""
    body: int | None = None
    pack: int | None = None
    web_gear: int | None = None
    may_carry_extra: bool = False  # named beforehand by a team's commander

    @property
    def baggage(self) -> int:
        return (self.pack or 0) + (self.web_gear or 0)

    @property
    def is_exempt(self) -> bool:
        return self.position.casefold().startswith(_EXEMPT_POSITIONS)

    @property
    def excess(self) -> int:
        return max((self.pack or 0) - PACK_POUNDS, 0) + max((self.web_gear or 0) - WEB_GEAR_POUNDS, 0)


@dataclass(frozen=True)
class Manifest:
    passengers: Sequence[Passenger]
    equipment: int = 0
    is_crew: bool = False
    is_team: bool = False
    is_cimt: bool = False  # the one team whose extra weight has a limit
    is_exempt: bool = False

    @property
    def body(self) -> int:
        return sum(each.body or 0 for each in self.passengers)

    @property
    def baggage(self) -> int:
        return sum(each.baggage for each in self.passengers)

    @property
    def total(self) -> int:
        return self.body + self.baggage + self.equipment

    @property
    def crew_limit(self) -> int | None:
        if self.is_exempt or not self.is_crew:
            return None
        return LARGE_CREW_POUNDS if len(self.passengers) >= LARGE_CREW else CREW_POUNDS

    def gaps(self, head_count: int) -> list[str]:
        """Why the total may be too low."""
        unweighed = sum(each.body is None for each in self.passengers)
        unlisted = head_count - len(self.passengers)
        return [
            *[f"No body weight is given for {unweighed} of them."] * bool(unweighed),
            *[f"The roster lacks {unlisted} of its head count of {head_count}."] * (unlisted > 0),
        ]

    @property
    def faults(self) -> list[str]:
        if self.is_exempt:
            return []
        found, extra = [], self.equipment
        for each in (each for each in self.passengers if not each.is_exempt):
            if self.is_team and each.may_carry_extra:
                extra += each.excess
                continue
            for what, pounds, limit in (
                ("pack", each.pack, PACK_POUNDS),
                ("web gear", each.web_gear, WEB_GEAR_POUNDS),
            ):
                if pounds and pounds > limit:
                    found.append(f"{each.name}: {pounds} lb of {what} is over the limit of {limit} lb.")
        if self.is_cimt and extra > TEAM_EXTRA_POUNDS:
            found.append(f"The team's extra {extra:,} lb is over the limit of {TEAM_EXTRA_POUNDS} lb.")
        if self.crew_limit and self.total > self.crew_limit:
            found.append(f"The crew's {self.total:,} lb is over the limit of {self.crew_limit:,} lb.")
        return found
