"""A list's pages. Counting ten seasons takes longer than showing a page, so a long list's count is shared."""

from functools import cached_property
from typing import Any

from django.core.exceptions import EmptyResultSet
from django.core.paginator import Paginator
from django.db import connection
from django.db.models import QuerySet

from office.shared import shared_as

ROWS_ON_A_PAGE = 50
LONG_FROM = 1000


def count_of(rows: Any) -> int:
    if not isinstance(rows, QuerySet):
        return len(rows)
    try:
        keys, values = rows.order_by().values("pk").query.sql_with_params()
    except EmptyResultSet:
        return 0

    def count(_: object) -> int:
        with connection.cursor() as cursor:
            cursor.execute(f"SELECT COUNT(*) FROM ({keys}) counted", values)
            return int(cursor.fetchone()[0])

    return shared_as((keys, repr(values)), count, keep_if=lambda found: found > LONG_FROM)


class Pages(Paginator[Any]):
    @cached_property
    def count(self) -> int:
        return count_of(self.object_list)
