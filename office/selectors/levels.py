from datetime import datetime

from office.data.loading import rows_where
from office.data.reading import read_once
from office.models import LevelChange


def level_in_force(scope: str, at: datetime) -> LevelChange | None:
    if (latest := _latest_levels().get(scope)) is None or latest.effective_at <= at:
        return latest
    return LevelChange.objects.filter(scope=scope, effective_at__lte=at).first()


@read_once
def _latest_levels() -> dict[str, LevelChange]:
    """By scope. Every page shows both."""
    table = LevelChange._meta.db_table
    latest = f"(SELECT id FROM {table} WHERE scope = %s ORDER BY effective_at DESC, id DESC LIMIT 1)"
    changes = rows_where(LevelChange, f"id IN ({latest}, {latest})", LevelChange.Scope.values)
    return {change.scope: change for change in changes}
