"""What every service uses: the transaction, the permission check and the history."""

import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from typing import Any, Literal, TypeVar

from django.core.exceptions import PermissionDenied
from django.db import connection, models, transaction
from django.utils import timezone
from simple_history.models import HistoricalRecords

from office.models import Center, ChangeCounter, User
from office.rules.roles import Action, Role

BATCH_ROWS = 500

Item = TypeVar("Item")

_sqlite_queue = threading.RLock()


class StaleVersion(Exception):
    """The record changed after the writer read it."""


@contextmanager
def write() -> Iterator[None]:
    """One transaction that holds the office's write lock. Keep it short, with no network call inside.

    Raising the change counter locks its row, so writers take turns on PostgreSQL as they do on SQLite:
    what a service reads inside stays true until it commits. Readers never wait.
    """
    # SQLite's own waiting is a sleep and retry, which starves some threads; a lock hands over at once.
    # Inside a transaction we already hold the database, and waiting for the lock could deadlock.
    queued = connection.vendor == "sqlite" and not connection.in_atomic_block
    with _sqlite_queue if queued else nullcontext(), transaction.atomic():
        while not ChangeCounter.objects.filter(pk=1).update(value=models.F("value") + 1):
            ChangeCounter.objects.bulk_create([ChangeCounter(pk=1)], ignore_conflicts=True)
        yield


def batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """An import writes one batch to a transaction, so that dispatchers can write in between."""
    return (items[start : start + BATCH_ROWS] for start in range(0, len(items), BATCH_ROWS))


def require(
    by: User | None, action: Action, center: Center | None = None, *, own_incident: bool = False
) -> None:
    """Refuse unless `by` may. None is the command line or the scheduler, which may do anything."""
    if by is None or by.may(action, center, own_incident=own_incident):
        return
    if center and by.may(action):
        raise PermissionDenied(f"You may not {action.value} for {center}: it is not one of your centers.")
    raise PermissionDenied(f"Your role ({Role(by.role).label}) may not {action.value}.")


def save(record: models.Model, *, by: User | None, reason: str = "") -> None:
    """Save, with who and why in the history."""
    vars(record).update(_history_user=by, _change_reason=reason)
    record.save()


def record_history(
    model: type[models.Model], ids: Sequence[int], change: Literal["+", "~"], *, by: User | None, reason: str
) -> None:
    """Copy rows just written in bulk into their history. Done inside the database, it costs almost nothing."""
    if not ids:
        return
    history = vars(model)["history"].model
    quote = connection.ops.quote_name
    columns = ", ".join(quote(field.column) for field in history.tracked_fields)
    among_ids = f"IN ({', '.join(['%s'] * len(ids))})"
    now: Any = connection.ops.adapt_datetimefield_value(timezone.now())
    with connection.cursor() as cursor:
        cursor.execute(
            f"INSERT INTO {history._meta.db_table} "
            f"({columns}, history_date, history_type, history_user_id, history_change_reason) "
            f"SELECT {columns}, %s, %s, %s, %s FROM {model._meta.db_table} WHERE id {among_ids}",
            [now, change, by.pk if by else None, reason, *ids],
        )
        for field in history._history_m2m_fields:
            links = f"{field.m2m_column_name()}, {field.m2m_reverse_name()}"
            cursor.execute(
                f"INSERT INTO {HistoricalRecords.m2m_models[field]._meta.db_table} (id, {links}, history_id) "
                f"SELECT id, {links}, (SELECT MAX(history_id) FROM {history._meta.db_table} AS past "
                f"WHERE past.id = {field.m2m_column_name()}) "
                f"FROM {field.m2m_db_table()} WHERE {field.m2m_column_name()} {among_ids}",
                list(ids),
            )
