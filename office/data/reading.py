"""Reading less: what many parts of a page ask for is read once, and rows share what they point at."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from itertools import islice, product
from typing import Any, ParamSpec, TypeVar, cast

from django.db.models import Manager, QuerySet
from django.db.models.query import ModelIterable

from office.data.loading import Record, every_row, is_plain, plain_rows, rows_with

ROWS_AT_ONCE = 2000

Arguments = ParamSpec("Arguments")
Found = TypeVar("Found")

_read: ContextVar[dict[Hashable, Any] | None] = ContextVar("read", default=None)


@contextmanager
def reading(arrived: float | None = None) -> Iterator[None]:
    """A stretch in which nothing is written, such as a GET, with when that arrived if it is known."""
    token = _read.set({arrival: arrived})
    try:
        yield
    finally:
        _read.reset(token)


def arrival() -> float | None:
    return (_read.get() or {}).get(arrival)


def is_reading() -> bool:
    return _read.get() is not None


def stop_reading() -> None:
    """A write must see the records as they stand, and so must what follows it."""
    _read.set(None)


def read_once(select: Callable[Arguments, Found]) -> Callable[Arguments, Found]:
    """While `reading`, all callers get the first one's answer, so none may change it."""

    @wraps(select)
    def once(*args: Arguments.args, **kwargs: Arguments.kwargs) -> Found:
        if (read := _read.get()) is None:
            return select(*args, **kwargs)
        key = (select, args, *kwargs.items())
        if key not in read:
            read[key] = select(*args, **kwargs)
        return cast(Found, read[key])

    return once


@read_once
def short_list(model: type[Record]) -> list[Record]:
    """All the rows of a small table, in the model's own order."""
    return every_row(model)


def only_row(model: type[Record]) -> Record:
    """Of a table that holds one, such as settings."""
    if rows := short_list(model):
        return rows[0]
    raise model.DoesNotExist(f"This office has no {model._meta.verbose_name}.")  # type: ignore[attr-defined]


def first_row(model: type[Record]) -> Record | None:
    return next(iter(short_list(model)), None)


@read_once
def _known(model: type[Record]) -> dict[Any, Record]:
    """By key. A model that `is_a_short_list` is read whole, since its next row is soon wanted too."""
    return {each.pk: each for each in short_list(model)} if hasattr(model, "is_a_short_list") else {}


def remember(records: Iterable[Record]) -> None:
    """Rows that point at these will share them."""
    for record in records:
        _known(type(record)).setdefault(record.pk, record)


def by_keys(model: type[Record], keys: Sequence[Any]) -> list[Record]:
    """In that order. A query for keys alone is quick to write and to sort."""
    known = _with_keys(_known(model), model, keys)
    return [known[key] for key in keys if key in known]


def _with_keys(known: dict[Any, Record], model: type[Record], keys: Iterable[Any]) -> dict[Any, Record]:
    if missing := {key for key in keys if key not in known and key is not None}:
        known |= {each.pk: each for each in rows_with(model, str(model._meta.pk.column), missing)}
    return known


def sharing(records: QuerySet[Record] | Manager[Record], *paths: str) -> QuerySet[Record]:
    """For what many rows point at: `select_related` would join, and build a fire and its center for each row.

    It follows paths as `prefetch_related` does, but reads a record once for all paths, and while `reading`, for
    all queries. A step may go against a one-to-one field, but not against a foreign key.
    """
    records = records.all()
    shared = (*getattr(records._iterable_class, "paths", ()), *paths)
    records._iterable_class = _rows_sharing(shared)
    return records


@cache
def _rows_sharing(paths: tuple[str, ...]) -> type["_Rows"]:
    return type("Rows", (_Rows,), {"paths": paths})


class _Rows(ModelIterable[Any]):
    paths: tuple[str, ...]

    def __iter__(self) -> Iterator[Any]:
        is_quick = is_plain(self.queryset) and not self.chunked_fetch
        rows = iter(plain_rows(self.queryset)) if is_quick else super().__iter__()
        holders = vars(self.queryset)["_known_related_objects"]  # the incident, for `incident.readings`
        while chunk := list(islice(rows, ROWS_AT_ONCE)):
            for field, row in product(holders, chunk):
                if holder := holders[field].get(getattr(row, field.attname)):
                    row._state.fields_cache[field.name] = holder
            yield from share(chunk, *self.paths)


def share(records: list[Record], *paths: str) -> list[Record]:
    """`sharing`, for records that have been read."""
    reached: dict[str, list[Any]] = {"": records}
    known = cache(_known)
    for path in paths:
        walked = ""
        for step in path.split("__"):
            holders, walked = reached[walked], f"{walked}__{step}"
            if walked not in reached:
                reached[walked] = _follow(holders, step, known) if holders else []
    return records


def _follow(holders: list[Any], name: str, known: Callable[[Any], dict[Any, Any]]) -> list[Any]:
    """Give each holder the record that its field points at, and answer those records."""
    field = holders[0]._meta.get_field(name)
    if lacking := [each for each in holders if name not in each._state.fields_cache]:
        (_follow_key if field.concrete else _follow_back)(lacking, field, known(field.related_model))
    return list({id(found): found for each in holders if (found := each._state.fields_cache[name])}.values())


def _follow_key(holders: list[Any], field: Any, known: dict[Any, Any]) -> None:
    keys = [getattr(each, field.attname) for each in holders]
    known = _with_keys(known, field.related_model, keys)
    for holder, key in zip(holders, keys, strict=True):
        holder._state.fields_cache[field.name] = known.get(key)


def _follow_back(holders: list[Any], relation: Any, known: dict[Any, Any]) -> None:
    field = relation.field
    rows = rows_with(field.model, field.column, {each.pk for each in holders})
    by_holder = {getattr(each, field.attname): known.setdefault(each.pk, each) for each in rows}
    for holder in holders:
        found = holder._state.fields_cache[relation.name] = by_holder.get(holder.pk)
        if found:
            found._state.fields_cache.setdefault(field.name, holder)
