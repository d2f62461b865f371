"""Writing many rows at once, for imports. Like bulk_create, none of this calls save() or sends signals."""

import time
from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any, Literal, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.utils import timezone
from simple_history.models import HistoricalRecords

from office.models import User

BATCH_ROWS = 500
# SQLite keeps no queue between processes: a waiting writer gets in only if it finds the lock free.
PAUSE_SECONDS = 0.02

Item = TypeVar("Item")
Record = TypeVar("Record", bound=models.Model)


def batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """An import writes one batch to a transaction, so that dispatchers can write in between."""
    for start in range(0, len(items), BATCH_ROWS):
        if start:
            time.sleep(PAUSE_SECONDS)
        yield items[start : start + BATCH_ROWS]


def insert_all(model: type[Record], records: Sequence[Record]) -> None:
    """Insert the records, without reading their ids back."""
    columns, rows = _columns_and_rows(model, records)
    marks = ", ".join(["%s"] * len(columns))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {model._meta.db_table} ({', '.join(columns)}) VALUES ({marks})", rows
        )


def update_all(model: type[Record], records: Sequence[Record]) -> None:
    columns, rows = _columns_and_rows(model, records)
    settings = ", ".join(f"{column} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s",
            [[*row, record.pk] for row, record in zip(rows, records, strict=True)],
        )


def _columns_and_rows(model: type[Record], records: Sequence[Record]) -> tuple[list[str], list[list[Any]]]:
    """bulk_create compiles every value on its own, which on a wide table is most of an import's time."""
    database = connections[DEFAULT_DB_ALIAS]
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    plain = {type(None), bool, float, int, str}
    values_of = attrgetter(*(field.attname for field in fields))
    rows = [
        [
            value if type(value) in plain else field.get_db_prep_save(value, database)
            for field, value in zip(fields, values_of(record), strict=True)
        ]
        for record in records
    ]
    return [database.ops.quote_name(str(field.column)) for field in fields], rows


def record_history(
    model: type[models.Model],
    ids: Sequence[int | str],
    change: Literal["+", "~"],
    *,
    by: User | None,
    reason: str,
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
            f"SELECT {columns}, %s, %s, %s, %s FROM {model._meta.db_table} "
            f"WHERE {quote(str(model._meta.pk.column))} {among_ids}",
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
