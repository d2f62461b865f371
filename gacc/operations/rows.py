"""A table as lines of JSON, the same whichever database it comes from or goes to."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connection, connections, models
from django.db.models.functions import Cast

BATCH_ROWS = 500


def columns_of(model: type[models.Model]) -> list[str]:
    return [str(field.column) for field in model._meta.concrete_fields]


def read_rows(model: type[models.Model]) -> Iterator[bytes]:
    # As text, a column's own null stays apart from JSON's.
    wanted = [
        Cast(field.attname, models.TextField()) if isinstance(field, models.JSONField) else field.attname
        for field in model._meta.concrete_fields
    ]
    # An attachment is a whole PDF, so such rows are fetched a few at a time.
    is_bulky = any(isinstance(field, models.BinaryField) for field in model._meta.concrete_fields)
    for row in (
        model._base_manager.order_by("pk").values_list(*wanted).iterator(10 if is_bulky else BATCH_ROWS)
    ):
        yield json.dumps(row, default=_as_text, separators=(",", ":")).encode() + b"\n"


def _as_text(value: object) -> str:
    return b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def insert_rows(model: type[models.Model], columns: Sequence[str], lines: Iterable[bytes]) -> None:
    """Plain inserts: saving would stamp new times on the rows and write new history."""
    by_column = {field.column: field for field in model._meta.concrete_fields}
    readers = [_reader(by_column[column]) for column in columns]
    quote = connection.ops.quote_name
    statement = (
        f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(map(quote, columns))}) "
        f"VALUES ({', '.join(['%s'] * len(columns))})"
    )
    rows = (
        [
            None if value is None else read(value)
            for read, value in zip(readers, json.loads(line), strict=True)
        ]
        for line in lines
    )
    with connection.cursor() as cursor:
        while batch := list(islice(rows, BATCH_ROWS)):
            cursor.executemany(statement, batch)


def _reader(field: "models.Field[Any, Any]") -> Callable[[Any], Any]:
    if isinstance(field, models.BinaryField):
        return b64decode
    if isinstance(field, models.DateField | models.TimeField | models.DecimalField | models.UUIDField):
        database = connections[DEFAULT_DB_ALIAS]
        return lambda text: field.get_db_prep_save(field.to_python(text), database)
    if isinstance(field, models.ForeignKey):
        return _reader(field.target_field)
    return lambda value: value
