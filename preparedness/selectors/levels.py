from datetime import date, timedelta, tzinfo

from django.db.models import QuerySet

from office.data.reading import sharing
from office.models import LevelChange
from office.rules.times import start_of
from preparedness.models import Declaration


def level_changes() -> QuerySet[LevelChange]:
    return sharing(LevelChange.objects, "entered_by", "declaration")


def level_as_day_ended(day: date, zone: tzinfo) -> LevelChange | None:
    ended_at = start_of(day + timedelta(days=1), zone)
    return LevelChange.objects.filter(scope=LevelChange.Scope.AREA, effective_at__lt=ended_at).first()


def recent_chairs() -> list[str]:
    """Who concurred lately, the last first."""
    names = Declaration.objects.exclude(concurred_by="").values_list("concurred_by", flat=True)
    return list(dict.fromkeys(names[:10]))
