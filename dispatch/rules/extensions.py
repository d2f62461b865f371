"""Why an assignment may be extended, and whose word it takes, in which order."""

from dataclasses import dataclass
from enum import Enum, auto

REASONS = {
    "life_and_property": "Life and property are under imminent threat",
    "objectives": "Suppression objectives are nearly met",
    "military": "A military battalion is assigned",
    "no_replacement": "Replacements are unavailable, or not yet there",
    "planned_event": "A planned event, with measures against fatigue",
}


class Desk(Enum):
    INCIDENT = auto()
    HOME = auto()
    GACC = auto()


@dataclass(frozen=True)
class Step:
    key: str
    who: str
    verb: str
    waits_on: Desk
    phoned_to: Desk | None = None  # who else may take it, and record it for them

    def __str__(self) -> str:
        return f"{self.who} {self.verb}"


_RESOURCE = Step("resource", "the resource", "agrees", Desk.INCIDENT, phoned_to=Desk.HOME)
_SUPERVISOR = Step("home_supervisor", "the home supervisor", "approves", Desk.HOME, phoned_to=Desk.INCIDENT)
_MAC = Step("mac", "the MAC group", "concurs", Desk.GACC)
_COMMANDER = Step("commander", "the incident commander", "approves", Desk.INCIDENT)
_ADMINISTRATOR = Step("administrator", "the agency administrator", "agrees", Desk.INCIDENT)
_GACC = Step("gacc", "the GACC", "agrees", Desk.GACC)
_NICC = Step("nicc", "NICC", "agrees", Desk.GACC)
STEPS = {step.key: step for step in (_RESOURCE, _SUPERVISOR, _MAC, _ADMINISTRATOR, _COMMANDER, _GACC, _NICC)}


def steps_of(*, is_team: bool, is_directed: bool) -> list[Step]:
    """The MAC group has a say in a single resource's, and NICC in a team's, only when so directed."""
    if is_team:
        return [_ADMINISTRATOR, _COMMANDER, _GACC, *[_NICC] * is_directed]
    return [_RESOURCE, _SUPERVISOR, *[_MAC] * is_directed, _COMMANDER]
