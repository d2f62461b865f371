"""Each level's actions add to those below, and unwind on the way down."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum


class Kind(StrEnum):
    TASK = "task"
    ONGOING = "ongoing"  # everyday work, which nobody finishes
    MAC = "mac"  # in place while MAC support is active


class State(StrEnum):
    TO_DO = "to_do"
    DONE = "done"
    DECLINED = "declined"
    ONGOING = "ongoing"
    TO_STAND_DOWN = "to_stand_down"
    REPLACED = "replaced"  # another level's action speaks for it
    NOT_CALLED_FOR = "not_called_for"


@dataclass(frozen=True)
class Situation:
    level: int
    cimts_committed: int = 0
    team_ordered_at: datetime | None = None  # the latest order for a team that is still open or filled
    has_mac_support: bool = False


@dataclass(frozen=True)
class Direction:
    """One line of a level's table."""

    level: int
    text: str
    kind: Kind = Kind.TASK
    from_cimts: int = 0
    on_team_order: bool = False
    replaced_at_level: int | None = None

    def applies(self, now: Situation) -> bool:
        is_prompted = self.on_team_order and now.team_ordered_at is not None
        return is_prompted or (now.level >= self.level and now.cimts_committed >= self.from_cimts)


@dataclass(frozen=True)
class Answer:
    given_at: datetime
    is_declined: bool = False


def states_of(directions: Sequence[Direction], answers: Mapping[str, Answer], now: Situation) -> list[State]:
    """`answers` are by text. What several levels repeat is one action, which the highest that applies speaks for."""
    by_rank = sorted(directions, key=lambda each: each.level if each.applies(now) else -each.level)
    speaker = {each.text: each for each in by_rank}
    return [
        _state_of(each, answers.get(each.text), now) if speaker[each.text] is each else State.REPLACED
        for each in directions
    ]


def added_between(directions: Sequence[Direction], low: int, high: int) -> list[str]:
    """What the higher level calls for and the lower does not."""
    below = {each.text for each in directions if each.applies(Situation(low))}
    states = states_of(directions, {}, Situation(high))
    return [
        each.text
        for each, state in zip(directions, states, strict=True)
        if state in (State.TO_DO, State.ONGOING) and each.text not in below
    ]


def _state_of(direction: Direction, answer: Answer | None, now: Situation) -> State:
    is_in_place = answer is not None and not answer.is_declined and direction.kind != Kind.ONGOING
    if not direction.applies(now):
        return State.TO_STAND_DOWN if is_in_place else State.NOT_CALLED_FOR
    if is_in_place:
        return State.DONE
    if direction.replaced_at_level and now.level >= direction.replaced_at_level:
        return State.REPLACED
    if direction.kind == Kind.ONGOING:
        return State.ONGOING
    if direction.kind == Kind.MAC and now.has_mac_support:
        return State.DONE
    # What a team's order prompts, each later order prompts again.
    asked_at = now.team_ordered_at if direction.on_team_order else None
    return State.DECLINED if answer and answer.given_at >= (asked_at or answer.given_at) else State.TO_DO
