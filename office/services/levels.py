from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from office.data.writing import require, write
from office.models import LevelChange, User
from office.rules.roles import Action
from office.rules.times import CLOCK_SLACK


def set_level(
    *,
    by: User | None,
    level: int,
    scope: str = LevelChange.Scope.AREA,
    reason: str = "",
    effective_at: datetime | None = None,
) -> LevelChange:
    """The bare change. People go through `preparedness`, which adds its rules and tells everyone."""
    require(by, Action.SET_LEVEL if scope == LevelChange.Scope.AREA else Action.KEEP_WORKSHEET)
    now = timezone.now()
    if effective_at and effective_at > now + CLOCK_SLACK:
        raise ValidationError({"effective_at": "That is in the future. Set the level when it takes effect."})
    change = LevelChange(
        scope=scope, level=level, reason=reason, effective_at=min(effective_at or now, now), entered_by=by
    )
    change.clean_fields(exclude=["entered_by"])
    with write():
        change.save()
    return change
