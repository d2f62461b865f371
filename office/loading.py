"""Whole rows, by SQL that is compiled once. The ORM takes longer to write a wide table's query than to run it."""

from collections.abc import Collection
from functools import cache
from typing import Any, Generic, Self, TypeVar

from django.db import connection
from django.db.models import Model, QuerySet
from django.db.models.base import ModelState

Record = TypeVar("Record", bound=Model)


class QuickToLoad:
    """For a model that is read by the hundred. `Model.__init__` sets each field by itself, and sends two signals."""

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any]) -> Self:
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
    return _compiled(model, is_ordered=True).run()


def rows_with(model: type[Record], column: str, values: Collection[object]) -> list[Record]:
    """In no order. The values must be as the database holds them, as keys are."""
    marks = ", ".join(["%s"] * len(values))
    return _compiled(model, is_ordered=False).run(f' WHERE "{column}" IN ({marks})', *values)


class _Select(Generic[Record]):
    def __init__(self, rows: QuerySet[Record]) -> None:
        compiler = rows.query.get_compiler(rows.db)
        self.model, self.sql = rows.model, compiler.as_sql()[0]
        columns = [column for column, *_ in compiler.select]
        self.names = [column.target.attname for column in columns]
        self.conversions = [
            (place, convert, column)
            for place, (converters, column) in compiler.get_converters(columns).items()
            for convert in converters
        ]

    def run(self, where: str = "", *values: Any) -> list[Record]:
        with connection.cursor() as cursor:
            cursor.execute(self.sql + where, values)
            rows, database = [list(row) for row in cursor.fetchall()], cursor.db
        for row in rows:
            for place, convert, column in self.conversions:
                if row[place] is not None:
                    row[place] = convert(row[place], column, database)
        return [self.model.from_db(database.alias, self.names, row) for row in rows]


@cache
def _compiled(model: type[Record], *, is_ordered: bool) -> _Select[Record]:
    rows = model._base_manager.all()
    return _Select(rows if is_ordered else rows.order_by())
