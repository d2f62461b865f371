from datetime import date, timedelta, tzinfo

from django.db.models import QuerySet

from office.models import LevelChange
from office.reading import sharing
from office.rules.times import start_of


def level_changes() -> QuerySet[LevelChange]:
    return sharing(LevelChange.objects, "entered_by", "declaration")


def level_as_day_ended(day: date, zone: tzinfo) -> LevelChange | None:
    ended_at = start_of(day + timedelta(days=1), zone)
    return LevelChange.objects.filter(scope=LevelChange.Scope.AREA, effective_at__lt=ended_at).first()
