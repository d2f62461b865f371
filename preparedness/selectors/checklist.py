from dataclasses import dataclass
from datetime import datetime

from django.db.models import Max

from dispatch.models import ResourceRequest, ResourceType
from office.models import LevelChange
from office.reading import sharing, short_list
from preparedness.models import ActionTaken, LevelAction
from preparedness.rules.checklist import Situation, State, state_of
from preparedness.rules.proposals import LOWEST_LEVEL
from preparedness.rules.teams import TEAMS
from reporting.briefings.selectors.large_fires import teams_committed


@dataclass(frozen=True)
class Item:
    action: LevelAction
    state: State
    taken: ActionTaken | None

    @property
    def next_step(self) -> str:
        return {State.TO_DO: "Mark done", State.DONE: "Undo"}.get(self.state, "Stand down")


@dataclass(frozen=True)
class Checklist:
    situation: Situation
    items: list[Item]

    @property
    def to_do(self) -> list[Item]:
        return [item for item in self.items if item.state is State.TO_DO]

    @property
    def called_for(self) -> list[Item]:
        """The highest level's first, since they are the newest."""
        items = [item for item in self.items if item.state in (State.TO_DO, State.DONE)]
        return sorted(items, key=lambda item: -item.action.level)

    @property
    def not_called_for(self) -> list[Item]:
        return [item for item in self.items if item.state is State.NOT_CALLED_FOR]

    @property
    def to_stand_down(self) -> list[Item]:
        """The highest level's first, as they unwind."""
        return [item for item in reversed(self.items) if item.state is State.TO_STAND_DOWN]


def checklist_at(at: datetime, in_force: LevelChange | None) -> Checklist:
    level, actions = (
        in_force.level if in_force else LOWEST_LEVEL,
        [each for each in short_list(LevelAction) if each.is_active],
    )
    taken = {
        each.action_id: each for each in sharing(ActionTaken.objects.filter(stood_down_at=None), "done_by")
    }
    orders = ResourceRequest.objects.filter(
        state__in=(ResourceRequest.State.OPEN, ResourceRequest.State.FILLED),
        type__in=[each for each in short_list(ResourceType) if each.organization in TEAMS],
        incident__in_area=True,
        incident__voided_at=None,
        entered_at__lte=at,
    )
    hangs_on_cimts = any(each.from_cimts and each.level <= level for each in actions)
    situation = Situation(
        level, teams_committed(at) if hangs_on_cimts else 0, orders.aggregate(at=Max("entered_at"))["at"]
    )

    def item(action: LevelAction) -> Item:
        its = taken.get(action.pk)
        state = state_of(
            situation,
            level=action.level,
            from_cimts=action.from_cimts,
            on_team_order=action.on_team_order,
            done_at=its.done_at if its else None,
        )
        return Item(action, state, its)

    return Checklist(situation, [item(action) for action in actions])
