"""Whole rows, by SQL that is compiled once. The ORM takes longer to write a wide table's query than to run it."""

from collections.abc import Collection
from datetime import UTC, datetime
from functools import cache
from typing import Any, Generic, Self, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connection
from django.db.models import AutoField, DateTimeField, Model, QuerySet
from django.db.models.base import ModelState

Record = TypeVar("Record", bound=Model)


class QuickToLoad:
    """For a model that is read by the hundred. `Model.__init__` sets each field by itself, and sends two signals."""

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any], **_: Any) -> Self:
        record, state = cls.__new__(cls), ModelState()
        state.db, state.adding, state.fields_cache = db, False, {}
        vars(record).update(zip(field_names, values, strict=True), _state=state)
        return record

    def _get_FIELD_display(self, field: Any) -> Any:  # Django's makes the table of labels each time
        value = getattr(self, field.attname)
        return _labels(field.model, field.name).get(value, value)


@cache
def _labels(model: type[Model], name: str) -> dict[object, str]:
    return {value: str(label) for value, label in model._meta.get_field(name).flatchoices}  # type: ignore[union-attr]


def every_row(model: type[Record]) -> list[Record]:
    """In the model's own order."""
    table = _table(model)
    return table.read(table.in_order)


def rows_where(model: type[Record], condition: str, values: Collection[Any]) -> list[Record]:
    table = _table(model)
    return table.read(f'FROM "{model._meta.db_table}" WHERE {condition}', values)


def rows_with(model: type[Record], column: str, values: Collection[object]) -> list[Record]:
    """In no order. The values must be as the database holds them, as keys are."""
    if all(type(value) is int for value in values):
        return rows_where(model, f'"{column}" IN ({", ".join(map(str, values))})', ())
    return rows_where(model, f'"{column}" IN ({", ".join(["%s"] * len(values))})', values)


def is_plain(rows: QuerySet[Any]) -> bool:
    """It asks for whole rows of one table, and nothing more."""
    query = rows.query
    return not (
        query.annotations
        or query.select_related
        or query.deferred_loading[0]
        or query.distinct
        or query.combinator
    )


def plain_rows(rows: QuerySet[Record]) -> list[Record]:
    if rows.query.low_mark and isinstance(key := rows.model._meta.pk, AutoField):
        # For a late page, the database would sort all the whole rows before it.
        keys = list(rows.values_list("pk", flat=True))
        found = {row.pk: row for row in rows_with(rows.model, str(key.column), keys)} if keys else {}
        return [found[each] for each in keys if each in found]
    try:
        return _table(rows.model).read(*_from_onward(rows))
    except EmptyResultSet:
        return []


def _from_onward(rows: QuerySet[Any]) -> tuple[str, Collection[Any]]:
    """Of the query for the keys alone. It may sort by column 1, which is the key in a whole row too."""
    sql, values = rows.values("pk").query.sql_with_params()
    return sql[sql.index(" FROM ") :], values


class _Table(Generic[Record]):
    def __init__(self, model: type[Record]) -> None:
        self.model, self.in_order = model, _from_onward(model._base_manager.all())[0]
        fields = model._meta.concrete_fields
        assert fields[0].primary_key, f"The key of {model} must be its first field."
        compiler = model._base_manager.all().query.get_compiler(DEFAULT_DB_ALIAS)
        columns = [field.cached_col for field in fields]
        self.names = [field.attname for field in fields]
        self.select = "SELECT " + ", ".join(compiler.compile(column)[0] for column in columns)
        self.conversions = [
            (place, _in_utc if isinstance(column.target, DateTimeField) else convert, column)
            for place, (converters, column) in compiler.get_converters(columns).items()
            for convert in converters
        ]

    def read(self, from_onward: str, values: Collection[Any] = ()) -> list[Record]:
        with connection.cursor() as cursor:
            cursor.execute(f"{self.select} {from_onward}", list(values))
            rows, database = [list(row) for row in cursor.fetchall()], cursor.db
        for place, convert, column in self.conversions:
            for row in rows:
                if row[place] is not None:
                    row[place] = convert(row[place], column, database)
        return [self.model.from_db(database.alias, self.names, row) for row in rows]


def _in_utc(stored: datetime, *_: object) -> datetime:
    """SQLite keeps no zone."""
    return datetime.combine(stored, stored.time(), UTC)


@cache
def _table(model: type[Record]) -> _Table[Record]:
    return _Table(model)
