from datetime import datetime, timedelta

from django.db import connection
from django.db.models import F

from office.data.reading import short_list
from office.models import ChangeCounter, Heartbeat

SCHEDULER_PATIENCE = timedelta(minutes=3)


def change_count() -> int:
    """Every poll asks this, and the ORM would take five times as long over it."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT COALESCE(MAX(value), 0) FROM {ChangeCounter._meta.db_table}")
        return int(cursor.fetchone()[0])


def record_change_count() -> int:
    """Without the scheduler's routine writes."""
    return ChangeCounter.objects.filter(pk=1).values_list(F("value") - F("routine"), flat=True).first() or 0


def last_heartbeat() -> datetime | None:
    return max((each.beat_at for each in short_list(Heartbeat)), default=None)
