"""Millions of rows, without a model instance for each."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from typing import Any

from django.core.management.color import no_style
from django.core.serializers.json import DjangoJSONEncoder
from django.db import connection, models, transaction

from office.data.bulk import record_history

Row = dict[str, Any]
HISTORY_BATCH = 500


class Tables:
    def __init__(self) -> None:
        self.rows: dict[type[models.Model], list[Row]] = {}
        self.last_ids: dict[type[models.Model], int] = {}

    def add(self, model: type[models.Model], /, **values: Any) -> Row:
        """The row has its id at once, and may be changed until the tables are written."""
        if model not in self.rows:
            self.rows[model] = []
            self.last_ids[model] = model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0
        self.last_ids[model] = values["id"] = self.last_ids[model] + 1
        self.rows[model].append(values)
        return values


@contextmanager
def new_rows() -> Iterator[Tables]:
    """Written in one transaction at the end, each with its first line of history."""
    tables = Tables()
    yield tables
    with transaction.atomic(), connection.cursor() as cursor:
        for model, rows in tables.rows.items():
            _insert(cursor, model, rows)
            for start in range(0, len(rows) if "history" in vars(model) else 0, HISTORY_BATCH):
                ids = [row["id"] for row in rows[start : start + HISTORY_BATCH]]
                record_history(model, ids, "+", by=None, reason="")
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.rows)):
            cursor.execute(statement)


def _insert(cursor: Any, model: type[models.Model], rows: list[Row]) -> None:
    fields = model._meta.concrete_fields
    is_sqlite = connection.vendor == "sqlite"
    blank = {field.attname: field.get_default() for field in fields}

    def stored(value: Any) -> Any:
        if isinstance(value, dict | list):
            return json.dumps(value, cls=DjangoJSONEncoder)
        return str(value.astimezone(UTC))[:-6] if is_sqlite and isinstance(value, datetime) else value

    blank = {name: stored(value) for name, value in blank.items()}
    values = (list((blank | {name: stored(value) for name, value in row.items()}).values()) for row in rows)
    into = f"{model._meta.db_table} ({', '.join(connection.ops.quote_name(str(f.column)) for f in fields)})"
    if is_sqlite:
        cursor.executemany(f"INSERT INTO {into} VALUES ({', '.join(['%s'] * len(fields))})", values)
    else:
        with cursor.copy(f"COPY {into} FROM STDIN") as copy:
            for row in values:
                copy.write_row(row)
