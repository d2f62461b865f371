from django.core.exceptions import ValidationError
from django.utils import timezone

from office.models import LevelChange, User
from office.rules.roles import Action
from office.rules.text import printable
from office.selectors.levels import level_in_force
from office.writing import require, write
from preparedness.models import ActionTaken
from preparedness.rules.checklist import State
from preparedness.selectors.checklist import checklist_at


def take_action(*, by: User | None, action_id: int, note: str = "") -> ActionTaken:
    """Ticking one that is done already changes nothing, unless there is a new note."""
    require(by, Action.KEEP_WORKSHEET)
    with write():
        now, note = timezone.now(), printable(note).strip()
        items = checklist_at(now, level_in_force(LevelChange.Scope.AREA, now)).items
        item = next((each for each in items if each.action.pk == action_id), None)
        if not item or item.state not in (State.TO_DO, State.DONE):
            raise ValidationError("That action is not called for now.")
        if item.taken and item.state is State.DONE and note in ("", item.taken.note):
            return item.taken
        stand_down(by=by, action_id=action_id)
        return ActionTaken.objects.create(action=item.action, note=note, done_at=now, done_by=by)


def stand_down(*, by: User | None, action_id: int) -> None:
    """Also takes back a tick. The action is to do again if it is still called for."""
    require(by, Action.KEEP_WORKSHEET)
    with write():
        in_place = ActionTaken.objects.filter(action=action_id, stood_down_at=None)
        in_place.update(stood_down_at=timezone.now(), stood_down_by=by)
