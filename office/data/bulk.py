"""Writing many rows at once, for imports. Like bulk_create, none of this calls save() or sends signals."""

import time
from collections.abc import Callable, Iterator, Sequence
from datetime import datetime
from operator import attrgetter
from typing import Any, Literal, TypeVar

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.base import ModelState
from django.utils import timezone
from simple_history.models import HistoricalRecords

from office.models import User

BATCH_ROWS = 500
# SQLite keeps no queue between processes: a waiting writer gets in only if it finds the lock free.
PAUSE_SECONDS = 0.02

_PLAIN = {type(None), bool, float, int, str}

Item = TypeVar("Item")
Record = TypeVar("Record", bound=models.Model)


def batches(items: Sequence[Item]) -> Iterator[Sequence[Item]]:
    """An import writes one batch to a transaction, so that dispatchers can write in between."""
    for start in range(0, len(items), BATCH_ROWS):
        if start:
            time.sleep(PAUSE_SECONDS)
        yield items[start : start + BATCH_ROWS]


def maker_of(model: type[Record]) -> Callable[..., Record]:
    """Like calling the model, with a foreign key given by its id. On a wide table it takes a tenth of the time."""
    fields = model._meta.concrete_fields
    fixed = {field.attname: field.get_default() for field in fields}
    drawn = {
        field.attname: field.default for field in fields if field.has_default() and callable(field.default)
    }

    def make(**values: object) -> Record:
        record = model.__new__(model)
        record.__dict__ = fixed | {name: draw() for name, draw in drawn.items()} | values
        if len(vars(record)) > len(fixed):
            raise TypeError(f"{model.__name__} has no {', '.join(values.keys() - fixed.keys())}")
        record._state = ModelState()
        return record

    return make


def insert_all(model: type[Record], records: Sequence[Record]) -> None:
    """Insert the records, without reading their ids back."""
    if not records:
        return
    columns, rows = _columns_and_rows(model, records)
    into = f"{model._meta.db_table} ({', '.join(columns)})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with connection.wrap_database_errors, cursor.copy(f"COPY {into} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(columns))})", rows)


def update_all(model: type[Record], records: Sequence[Record]) -> None:
    if not records:
        return
    columns, rows = _columns_and_rows(model, records)
    settings = ", ".join(f"{column} = %s" for column in columns)
    with connection.cursor() as cursor:
        cursor.executemany(
            f"UPDATE {model._meta.db_table} SET {settings} WHERE id = %s",
            [[*row, record.pk] for row, record in zip(rows, records, strict=True)],
        )


def _columns_and_rows(
    model: type[Record], records: Sequence[Record]
) -> tuple[list[str], list[tuple[Any, ...]]]:
    """bulk_create compiles every value on its own, which on a wide table is most of an import's time."""
    fields = [field for field in model._meta.concrete_fields if not field.primary_key]
    columns = [_prepared(field, list(map(attrgetter(field.attname), records))) for field in fields]
    return [connection.ops.quote_name(str(field.column)) for field in fields], list(
        zip(*columns, strict=True)
    )


def _prepared(field: "models.Field[Any, Any]", values: list[Any]) -> list[Any]:
    database = connections[DEFAULT_DB_ALIAS]
    if not (kinds := set(map(type, values)) - _PLAIN):
        return values
    if kinds == {datetime} and isinstance(field, models.DateTimeField):
        return [at if type(at) in _PLAIN else database.ops.adapt_datetimefield_value(at) for at in values]
    return [value if type(value) in _PLAIN else field.get_db_prep_save(value, database) for value in values]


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
