from dataclasses import dataclass
from datetime import datetime

from django.db.models import Max

from dispatch.models import ResourceRequest, ResourceType
from office.data.reading import sharing, short_list
from office.models import LevelChange
from preparedness.models import ActionTaken, LevelAction
from preparedness.rules.checklist import Kind, Situation, State, states_of
from preparedness.rules.proposals import LOWEST_LEVEL
from preparedness.rules.teams import TEAMS
from preparedness.selectors.activations import has_mac_support
from reporting.briefings.selectors.large_fires import teams_committed

CALLED_FOR = (State.TO_DO, State.DONE, State.DECLINED)


@dataclass(frozen=True)
class Item:
    action: LevelAction
    state: State
    taken: ActionTaken | None

    @property
    def is_answered(self) -> bool:
        """By a person, where MAC support answers by being active."""
        if not self.taken:
            return False
        return self.state in (
            (State.DECLINED,) if self.taken.is_declined else (State.DONE, State.TO_STAND_DOWN)
        )

    @property
    def next_step(self) -> str:
        return {State.TO_DO: "Mark done", State.TO_STAND_DOWN: "Stand down"}.get(self.state, "Undo")


@dataclass(frozen=True)
class Checklist:
    situation: Situation
    items: list[Item]

    def _highest_first(self, *states: State) -> list[Item]:
        """They are the newest on the way up, and the first to unwind."""
        return sorted(
            (item for item in self.items if item.state in states), key=lambda item: -item.action.level
        )

    @property
    def to_do(self) -> list[Item]:
        return self._highest_first(State.TO_DO)

    @property
    def called_for(self) -> list[Item]:
        return self._highest_first(*CALLED_FOR)

    @property
    def ongoing(self) -> list[Item]:
        return self._highest_first(State.ONGOING)

    @property
    def to_stand_down(self) -> list[Item]:
        return self._highest_first(State.TO_STAND_DOWN)

    @property
    def not_called_for(self) -> list[Item]:
        return [item for item in self.items if item.state is State.NOT_CALLED_FOR]


def checklist_at(at: datetime, in_force: LevelChange | None) -> Checklist:
    actions = [each for each in short_list(LevelAction) if each.is_active]
    texts = {each.pk: each.text for each in actions}
    standing = sharing(ActionTaken.objects.filter(stood_down_at=None), "done_by")
    taken = {texts[each.action_id]: each for each in standing.reverse() if each.action_id in texts}
    now = _situation(at, in_force.level if in_force else LOWEST_LEVEL, actions)
    answers = {text: each.answer for text, each in taken.items()}
    states = states_of([each.direction for each in actions], answers, now)
    items = [Item(each, state, taken.get(each.text)) for each, state in zip(actions, states, strict=True)]
    return Checklist(now, items)


def _situation(at: datetime, level: int, actions: list[LevelAction]) -> Situation:
    """It reads only what some action at this level hangs on."""
    reached = [each for each in actions if each.level <= level]
    orders = ResourceRequest.objects.filter(
        state__in=(ResourceRequest.State.OPEN, ResourceRequest.State.FILLED),
        type__in=[each for each in short_list(ResourceType) if each.organization in TEAMS],
        incident__in_area=True,
        incident__voided_at=None,
        entered_at__lte=at,
    )
    return Situation(
        level,
        cimts_committed=teams_committed(at) if any(each.from_cimts for each in reached) else 0,
        team_ordered_at=orders.aggregate(at=Max("entered_at"))["at"],
        has_mac_support=any(each.kind == Kind.MAC for each in reached) and has_mac_support(at),
    )
