"""This app's parts of the home board: open orders, those to answer first, and drawdown."""

from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import connection
from django.db.models import Case, Count, Q, When, Window

from dispatch.models import ResourceRequest
from dispatch.selectors.drawdown import drawdown
from dispatch.selectors.requests import in_inbox, in_outbox, open_requests
from office.data.reading import by_keys, share
from office.data.shared import shared
from office.models import Center
from office.selectors.area import every_center

ORDERS_ON_THE_BOARD = 8


def board_panels(narrowed: list[Center]) -> dict[str, Any]:
    levels = shared(drawdown)
    codes = [center.code for center in narrowed]
    own = [line for line in levels.local_lines if line.center in codes]
    near = [
        line for line in levels.numbered if not codes or any(code.startswith(line.state) for code in codes)
    ]
    return {
        **shared(_open_orders, *narrowed),
        "drawdown": levels,
        "drawdown_lines": [*own, *near],
    }


def _open_orders(_: datetime, *narrowed: Center) -> dict[str, Any]:
    answering = narrowed or [center for center in every_center() if center.kind == Center.Kind.GACC]
    sql, values = _open_query(bool(narrowed), *((center.pk, center.kind) for center in answering))
    with connection.cursor() as cursor:
        cursor.execute(sql, values)
        rows = cursor.fetchall()
    first = share(by_keys(ResourceRequest, [row[0] for row in rows]), "incident__center", "holder", "type")
    return {
        "open_orders": [(each, each.holder in answering and not each.outside_party) for each in first],
        "open_count": rows[0][1] if rows else 0,
    }


@lru_cache(maxsize=256)
def _open_query(is_narrowed: bool, *answering: tuple[int, str]) -> Any:
    """The first ones' keys, each with how many there are. Writing it takes longer than running it."""
    centers = [Center(pk=pk, kind=kind) for pk, kind in answering]
    waiting = open_requests().filter(in_inbox(centers) | in_outbox(centers) if is_narrowed else Q())
    in_order = waiting.order_by(Case(When(in_inbox(centers), then=0), default=1), "needed_at", "pk")
    return in_order.values_list("pk", Window(Count("pk")))[:ORDERS_ON_THE_BOARD].query.sql_with_params()
