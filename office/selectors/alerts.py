from datetime import datetime
from functools import lru_cache
from typing import Any

from django.db import connection
from django.db.models import Q, QuerySet

from office.data.reading import sharing
from office.models import Alert, Center, User
from office.selectors.area import every_center, watched_centers

ORDER_NEWS, AREA_NEWS = "order", "area"  # kinds of alert


def _audience(user: User) -> tuple[tuple[int, ...], bool]:
    """The centers whose alerts are all this person's, and whether they watch the whole area besides."""
    own = watched_centers(user)
    return tuple(each.pk for each in own or every_center() if own or each.kind == Center.Kind.GACC), not own


def _alerts(centers: tuple[int, ...], whole_area: bool, read_at: datetime | None = None) -> QuerySet[Alert]:
    # Someone who watches the whole area would drown in what centers tell each other of their orders,
    # and needs news of the area only once.
    besides = ~Q(kind__in=(ORDER_NEWS, AREA_NEWS)) if whole_area else Q()
    return Alert.objects.filter(besides | Q(center__in=centers), Q(raised_at__gt=read_at) if read_at else Q())


def alerts_for(user: User) -> QuerySet[Alert]:
    return sharing(_alerts(*_audience(user)), "center")


def unread_alerts(user: User) -> QuerySet[Alert]:
    return sharing(_alerts(*_audience(user), user.alerts_read_at), "center")


def count_unread_alerts(user: User, *, most: int) -> int:
    with connection.cursor() as cursor:
        keys, values = _unread_query(*_audience(user), user.alerts_read_at, most)
        cursor.execute(f"SELECT COUNT(*) FROM ({keys}) unread", values)
        return int(cursor.fetchone()[0])


@lru_cache(maxsize=1024)
def _unread_query(centers: tuple[int, ...], whole_area: bool, read_at: datetime | None, most: int) -> Any:
    """Every page asks it, and writing it takes five times as long as running it."""
    return _alerts(centers, whole_area, read_at).order_by().values("pk")[:most].query.sql_with_params()
