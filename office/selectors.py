from datetime import datetime, timedelta
from functools import lru_cache
from typing import Any, TypeVar

from django.db import connection
from django.db.models import F, Q, QuerySet

from office.loading import rows_where, rows_with
from office.models import Alert, Area, Center, ChangeCounter, Heartbeat, LevelChange, Unit, User
from office.reading import only_row, read_once, sharing, short_list
from office.rules.roles import Role
from office.rules.text import Unreadable
from office.rules.unit_ids import is_bare, parse_unit_id

SCHEDULER_PATIENCE = timedelta(minutes=3)
ORDER_NEWS, AREA_NEWS = "order", "area"  # kinds of alert

Coded = TypeVar("Coded", Unit, Center)


class NotListed(Unreadable):
    """A well-formed ID that this office does not have."""


def current_area() -> Area:
    return only_row(Area)


def area_centers() -> QuerySet[Center]:
    return Center.objects.exclude(kind=Center.Kind.OUTSIDE)


def every_center() -> list[Center]:
    """By code. Those outside the area too."""
    return short_list(Center)


def our_centers() -> list[Center]:
    """`area_centers`, from what a page has read already."""
    return [center for center in every_center() if center.kind != Center.Kind.OUTSIDE]


def gacc_center() -> Center:
    if gacc := next((center for center in every_center() if center.kind == Center.Kind.GACC), None):
        return gacc
    raise Center.DoesNotExist("This office has no GACC.")


def find_by_code(model: type[Coded], text: str) -> Coded:
    """The unit or center meant by an ID in any spelling. A bare code must fit only one."""
    noun = model._meta.verbose_name
    if not is_bare(text):
        code = parse_unit_id(text)
        if found := rows_with(model, "code", [code]):
            return found[0]
        raise NotListed(f"There is no {noun} {code}.")
    bare = text.strip().upper()
    candidates = list(model.objects.filter(code__endswith=f"-{bare}"))
    if len(candidates) == 1:
        return candidates[0]
    if not candidates:
        raise Unreadable(f"There is no {noun} {bare}. Give its state too, like UT-NUC.")
    listed = " or ".join(f"{candidate.code} ({candidate.name})" for candidate in candidates)
    raise Unreadable(f"{bare} could be {listed}. Give the state too.")


def ids_by_any_code(model: type[Coded]) -> dict[str, int]:
    """Every code that a unit or center has or once had, since files go on using the old one."""
    current = dict(model.objects.values_list("code", "id"))
    kept = set(current.values())
    former = model.history.order_by("history_id").values_list("code", "id")
    return {code: pk for code, pk in former if pk in kept} | current


def units_in_use() -> QuerySet[Unit]:
    """The active units that the area's centers serve, and those that the NWCG list puts in the GACC's area."""
    served = Unit.centers.through.objects.filter(center__in=area_centers()).values("unit_id")
    gacc = Unit.objects.filter(code__in=Center.objects.filter(kind=Center.Kind.GACC).values("code"))
    listed = Q(geographic_area__in=gacc.exclude(geographic_area="").values("geographic_area"))
    return Unit.objects.filter(Q(pk__in=served) | listed, is_active=True).prefetch_related("centers")


def level_in_force(scope: str, at: datetime) -> LevelChange | None:
    if (latest := _latest_levels().get(scope)) is None or latest.effective_at <= at:
        return latest
    return LevelChange.objects.filter(scope=scope, effective_at__lte=at).first()


@read_once
def _latest_levels() -> dict[str, LevelChange]:
    """By scope. Every page shows both."""
    table = LevelChange._meta.db_table
    latest = f"(SELECT id FROM {table} WHERE scope = %s ORDER BY effective_at DESC, id DESC LIMIT 1)"
    changes = rows_where(LevelChange, f"id IN ({latest}, {latest})", LevelChange.Scope.values)
    return {change.scope: change for change in changes}


def watched_centers(user: User) -> list[Center]:
    """The centers whose work is this person's own. Empty means the whole area."""
    return [] if user.works_at_gacc or user.role == Role.ADMIN else user.home_centers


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


def change_count() -> int:
    """Every poll asks this, and the ORM would take five times as long over it."""
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT COALESCE(MAX(value), 0) FROM {ChangeCounter._meta.db_table}")
        return int(cursor.fetchone()[0])


def record_change_count() -> int:
    """Without the scheduler's routine writes."""
    return ChangeCounter.objects.filter(pk=1).values_list(F("value") - F("routine"), flat=True).first() or 0


def last_heartbeat() -> datetime | None:
    return max((each.beat_at for each in short_list(Heartbeat)), default=None)
