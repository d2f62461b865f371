"""What every service uses: the transaction, the permission check and the history."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from datetime import datetime, tzinfo

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import connection, models, transaction
from django.utils import timezone

from office.data.reading import stop_reading
from office.models import Center, ChangeCounter, User
from office.rules.roles import Action, Role
from office.rules.times import CLOCK_SLACK, show_time

_sqlite_queue = threading.RLock()


class StaleVersion(Exception):
    """The record changed after the writer read it."""


@contextmanager
def write(*, is_routine: bool = False) -> Iterator[None]:
    """One transaction that holds the office's write lock. Keep it short, with no network call inside.

    Raising the change counter locks its row, so writers take turns on PostgreSQL as they do on SQLite:
    what a service reads inside stays true until it commits. Readers never wait.
    A routine write is the scheduler's own, and gives it no cause to recalculate.
    """
    stop_reading()
    # SQLite's own waiting is a sleep and retry, which starves some threads; a lock hands over at once.
    # Inside a transaction we already hold the database, and waiting for the lock could deadlock.
    queued = connection.vendor == "sqlite" and not connection.in_atomic_block
    with _sqlite_queue if queued else nullcontext(), transaction.atomic():
        raised = {"value": models.F("value") + 1, "routine": models.F("routine") + int(is_routine)}
        while not ChangeCounter.objects.filter(pk=1).update(**raised):
            ChangeCounter.objects.bulk_create([ChangeCounter(pk=1)], ignore_conflicts=True)
        yield


def require(
    by: User | None, action: Action, center: Center | None = None, *, own_incident: bool = False
) -> None:
    """Refuse unless `by` may. None is the command line or the scheduler, which may do anything."""
    if by is None or by.may(action, center, own_incident=own_incident):
        return
    if center and by.may(action):
        raise PermissionDenied(f"You may not {action.value} for {center}: it is not one of your centers.")
    if by.may(action, own_incident=True):
        raise PermissionDenied(f"You may not {action.value} there: it is not one of your team's incidents.")
    raise PermissionDenied(f"Your role ({Role(by.role).label}) may not {action.value}.")


def save(record: models.Model, *, by: User | None, reason: str = "") -> None:
    """Save, with who and why in the history."""
    vars(record).update(_history_user=by, _change_reason=reason)
    record.save()


def time_gone_by(typed: datetime | None, zone: tzinfo, *, field: str) -> datetime:
    """When something was done: as typed, or else now."""
    now = timezone.now()
    if typed and typed > now + CLOCK_SLACK:
        raise ValidationError({field: f"{show_time(typed, zone)} is in the future."})
    return min(typed or now, now)
