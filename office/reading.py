"""Reading less: what many parts of a page ask for is read once, and rows share what they point at."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from itertools import islice
from typing import Any, ParamSpec, Self, TypeVar, cast

from django.db.models import Model, QuerySet
from django.db.models.base import ModelState
from django.db.models.query import ModelIterable

ROWS_AT_ONCE = 2000

Arguments = ParamSpec("Arguments")
Found = TypeVar("Found")
Record = TypeVar("Record", bound=Model)

_read: ContextVar[dict[Hashable, Any] | None] = ContextVar("read", default=None)


@contextmanager
def reading() -> Iterator[None]:
    """A stretch in which nothing is written, such as a GET."""
    token = _read.set({})
    try:
        yield
    finally:
        _read.reset(token)


class QuickToLoad:
    """For a model that is read by the hundred. `Model.__init__` sets each field by itself, and sends two signals."""

    @classmethod
    def from_db(cls, db: str | None, field_names: Collection[str], values: Collection[Any]) -> Self:
        record, state = cls.__new__(cls), ModelState()
        state.db, state.adding, state.fields_cache = db, False, {}
        vars(record).update(zip(field_names, values, strict=True), _state=state)
        return record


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
def _known(model: type[Record]) -> dict[Any, Record]:
    """By key. A short list is read whole, since its next row is soon wanted too."""
    is_short = getattr(model, "is_a_short_list", False)
    return {record.pk: record for record in model._default_manager.all()} if is_short else {}


def short_list(model: type[Record]) -> list[Record]:
    """All the rows of a model that `is_a_short_list`, in its own order."""
    return list(_known(model).values())


def remember(records: Iterable[Record]) -> None:
    """Rows that point at these will share them."""
    for record in records:
        _known(type(record)).setdefault(record.pk, record)


def sharing(records: QuerySet[Record], *paths: str) -> QuerySet[Record]:
    """For what many rows point at: `select_related` would join, and build a fire and its center for each row.

    It follows paths as `prefetch_related` does, but reads a record once for all paths, and while `reading`, for
    all queries. A step that goes against its foreign key must be in `select_related`.
    """
    records = records.all()
    shared = (*getattr(records._iterable_class, "paths", ()), *paths)  # type: ignore[attr-defined]
    records._iterable_class = _rows_sharing(shared)  # type: ignore[attr-defined]
    return records


@cache
def _rows_sharing(paths: tuple[str, ...]) -> type["_Rows"]:
    return type("Rows", (_Rows,), {"paths": paths})


class _Rows(ModelIterable[Any]):
    paths: tuple[str, ...]

    def __iter__(self) -> Iterator[Any]:
        rows = super().__iter__()
        while chunk := list(islice(rows, ROWS_AT_ONCE)):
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
        keys, records = [getattr(each, field.attname) for each in lacking], known(field.related_model)
        if missing := set(keys) - records.keys() - {None}:
            records |= field.related_model._base_manager.order_by().in_bulk(missing)
        for holder, key in zip(lacking, keys, strict=True):
            holder._state.fields_cache[name] = records.get(key)
    return list({id(found): found for each in holders if (found := each._state.fields_cache[name])}.values())
