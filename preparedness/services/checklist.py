from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.utils import timezone

from office.data.writing import require, write
from office.models import LevelChange, User
from office.rules.roles import Action
from office.rules.text import printable
from office.selectors.levels import level_in_force
from preparedness.models import ActionTaken, LevelAction
from preparedness.rules.checklist import State
from preparedness.selectors.checklist import CALLED_FOR, checklist_at


def take_action(*, by: User | None, action_id: int, note: str = "", is_declined: bool = False) -> ActionTaken:
    """`is_declined` records that it was considered and is not needed. A repeat changes nothing, but for a new note."""
    require(by, Action.KEEP_WORKSHEET)
    with write():
        now, note = timezone.now(), printable(note).strip()
        items = checklist_at(now, level_in_force(LevelChange.Scope.AREA, now)).items
        item = next((each for each in items if each.action.pk == action_id), None)
        if item and item.state is State.ONGOING:
            raise ValidationError("That is ongoing work, and is never marked done.")
        if not item or item.state not in CALLED_FOR:
            raise ValidationError("That action is not called for now.")
        taken = item.taken if item.is_answered else None
        if taken and taken.is_declined == is_declined and note in ("", taken.note):
            return taken
        stand_down(by=by, action_id=action_id)
        return ActionTaken.objects.create(
            action=item.action, is_declined=is_declined, note=note, done_at=now, done_by=by
        )


def stand_down(*, by: User | None, action_id: int) -> None:
    """Also undoes an answer, at whichever level it was given. The action is to do again if it is still called for."""
    require(by, Action.KEEP_WORKSHEET)
    with write():
        its_text = LevelAction.objects.filter(pk=action_id).values("text")
        _close(ActionTaken.objects.filter(action__text__in=its_text), by)


def reconsider(*, by: User | None) -> None:
    """What was not needed at a lower level is asked again. Call inside the write that raises it."""
    _close(ActionTaken.objects.filter(is_declined=True), by)


def _close(answers: QuerySet[ActionTaken], by: User | None) -> None:
    answers.filter(stood_down_at=None).update(stood_down_at=timezone.now(), stood_down_by=by)
