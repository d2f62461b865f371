"""Conditions that keep a query on an index, where a database would read every season. SQLite has no statistics."""

from collections.abc import Iterable
from typing import Any

from django.db import connection
from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.db.models.expressions import RawSQL
from django.db.models.lookups import IsNull

from office.models import Center


def among(*rows: QuerySet[Any]) -> Q:
    """The rows of these queries, each of which fits one index. Both databases then begin from them."""
    first, *others = (each.order_by().values("pk") for each in rows)
    return Q(pk__in=first.union(*others, all=True) if others else first)


def has_any(rows: QuerySet[Any]) -> Q:
    """`Exists`, asked row by row. Inside an OR, PostgreSQL would answer that by reading the whole table."""
    return Q(IsNull(Subquery(rows.order_by().values("pk")[:1]), False))


def last_of_each_center(rows: QuerySet[Any], *order: str) -> Q:
    """By an index on the center and that order. Asked for a range of centers, PostgreSQL can take no other."""
    its = rows.filter(center__gte=OuterRef("pk"), center__lte=OuterRef("pk"))
    last = its.order_by("center_id", *order).reverse().values("pk")[:1]
    return Q(pk__in=Center.objects.order_by().values(last=Subquery(last)))


def ids(keys: Iterable[int]) -> RawSQL | list[int]:
    """For an `__in` with hundreds, which the ORM would check one by one."""
    written = ", ".join(f"{key:d}" for key in keys)
    return RawSQL(written, ()) if written else []


def begins_with(field: str, start: str) -> Q:
    """SQLite's LIKE takes no index, and PostgreSQL's ranges follow its language's alphabet."""
    if connection.vendor == "sqlite":
        return Q((f"{field}__range", (start, f"{start}\U0010ffff")))
    return Q((f"{field}__startswith", start))
