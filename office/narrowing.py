"""Conditions that keep a query on an index. SQLite plans without statistics, and would often read every season."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet
from django.db.models.expressions import RawSQL


def among(*rows: QuerySet[Any]) -> Q:
    """The rows of these queries, each of which fits one index. Both databases then begin from them."""
    first, *others = (each.order_by().values("pk") for each in rows)
    return Q(pk__in=first.union(*others, all=True) if others else first)


def ids(keys: Iterable[int]) -> RawSQL | list[int]:
    """For an `__in` with hundreds, which the ORM would check one by one."""
    written = ", ".join(f"{key:d}" for key in keys)
    return RawSQL(written, ()) if written else []


def begins_with(field: str, start: str) -> Q:
    """SQLite's LIKE takes no index, and PostgreSQL's ranges follow its language's alphabet."""
    if connection.vendor == "sqlite":
        return Q((f"{field}__range", (start, f"{start}\U0010ffff")))
    return Q((f"{field}__startswith", start))
