"""A list's pages. Counting ten seasons takes longer than showing a page, so a long list's totals are shared."""

from collections.abc import Callable
from functools import cached_property
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Paginator
from django.db import connection
from django.db.models import Aggregate, Count, QuerySet

from office.data.shared import shared_as

ROWS_ON_A_PAGE = 50
LONG_FROM = 200

Totals = dict[str, Any]


def count_of(rows: Any) -> int:
    if not isinstance(rows, QuerySet):
        return len(rows)

    def count(keys: str, values: Any) -> Totals:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT COUNT(*) FROM ({keys}) counted", values)
            return {"count": cursor.fetchone()[0]}

    return int(_shared_if_long(rows, (), count).get("count", 0))


def totals_of(rows: QuerySet[Any], **totals: Aggregate) -> Totals:
    """With the `count` of the rows. A total's name must stand for one thing wherever it is used."""

    def add_up(*_: Any) -> Totals:
        return rows.aggregate(count=Count("*"), **totals)

    return _shared_if_long(rows, tuple(totals), add_up) or add_up()


def _shared_if_long(rows: QuerySet[Any], names: tuple[str, ...], ask: Callable[[str, Any], Totals]) -> Totals:
    try:
        # Asked for its keys, a list of groups would come apart into its rows.
        is_grouped = rows.query.group_by is not None or rows.query.distinct
        keys, values = (rows if is_grouped else rows.values("pk")).order_by().query.sql_with_params()
    except EmptyResultSet:
        return {}
    key = (keys, repr(values), names)
    return shared_as(key, lambda _: ask(keys, values), keep_if=lambda found: found["count"] > LONG_FROM)


class Pages(Paginator[Any]):
    @cached_property
    def count(self) -> int:
        return count_of(self.object_list)
