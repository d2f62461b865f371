from datetime import UTC, datetime
from decimal import Decimal
from typing import TypedDict

from django.db.models import OuterRef, Q, QuerySet, Subquery, Sum

from incidents.models import AcresReading, AcresShare, Incident
from incidents.models.incident import NEWEST_FIRST
from incidents.rules.names import WILDFIRE
from office.data.narrowing import among
from office.data.reading import by_keys, read_once, share, sharing
from office.models import User
from office.rules.roles import Action, Role
from office.web.paging import totals_of

_NEVER = datetime(9000, 1, 1, tzinfo=UTC)


class Totals(TypedDict):
    fires: int
    acres: Decimal


def all_incidents() -> QuerySet[Incident]:
    """Void ones too, newest first. A complex has no discovery, and stands where it was entered."""
    return sharing(Incident.objects.order_by(*NEWEST_FIRST), "center", "protecting_unit")


def area_incidents() -> QuerySet[Incident]:
    """What enters our boards, reports and clocks."""
    return all_incidents().filter(in_area=True, voided_at=None)


def void_incidents() -> QuerySet[Incident]:
    """They are few, so a long list leaves them out sooner than it joins each row to its incident."""
    return Incident.objects.filter(voided_at__isnull=False)


def had_not_ended(at: datetime) -> Q:
    """Neither out nor stale at that time."""
    fresh = Q(active_until=None) | Q(active_until__gte=at)
    # As ranges of one index, each with both its ends.
    not_out = Q(out_at=None, active_until=None) | Q(out_at=None, active_until__range=(at, _NEVER))
    return among(Incident.objects.filter(not_out | Q(out_at__gt=at, out_at__lt=_NEVER))) & fresh


def is_active(at: datetime) -> Q:
    """Begun, not out and not stale at that time. A discovery typed ahead of the clock does not hide a fire."""
    return had_not_ended(at) & (Q(discovered_at=None) | Q(discovered_at__lte=at) | Q(entered_at__lte=at))


@read_once
def active_incidents(at: datetime) -> list[Incident]:
    """Ours, newest first, each with its center and complex. The rest of a page shares them."""
    keys = area_incidents().filter(is_active(at)).values_list("pk", flat=True)
    return share(by_keys(Incident, list(keys)), "center", "complex")


def with_earlier_size(incidents: QuerySet[Incident], at: datetime) -> QuerySet[Incident]:
    """Adds `earlier_acres`, the last size read by that time, and `merged_acres`, what merges have added since."""
    readings = AcresReading.objects.filter(incident=OuterRef("pk"))
    earlier = readings.filter(happened_at__lte=at).order_by("-happened_at", "-id").values("acres")[:1]
    merged = (
        readings.filter(happened_at__gt=at).order_by().values("incident").annotate(sum=Sum("merged_acres"))
    )
    return incidents.annotate(earlier_acres=Subquery(earlier), merged_acres=Subquery(merged.values("sum")))


def wildfire_totals(incidents: QuerySet[Incident]) -> Totals:
    """A complex is never a fire. A merged fire is still an ignition, but its acres are in its parent's size."""
    fires = incidents.filter(category=WILDFIRE, voided_at=None)
    totals = totals_of(fires, own_acres=Sum("acres", filter=Q(merged_into=None), default=Decimal(0)))
    return Totals(fires=totals["count"], acres=round(totals["own_acres"], 4))


def complex_members(incident: Incident) -> QuerySet[Incident]:
    return all_incidents().filter(complex=incident) if incident.is_complex else Incident.objects.none()


def current_shares(incident: Incident) -> list[AcresShare]:
    """The latest figure for each other ownership and protection."""
    shares = sharing(incident.shares, "protecting_unit")
    latest = {(share.protecting_unit_id, share.ownership): share for share in shares}
    return [share for share in latest.values() if share.acres]


def is_on_team(user: User | None, incident: Incident) -> bool:
    return bool(
        user and user.role == Role.INCIDENT_TEAM and incident.team_accounts.filter(pk=user.pk).exists()
    )


def own_incident_ids(user: User) -> set[int]:
    """Of an incident team's account."""
    return set(user.team_incidents.values_list("pk", flat=True)) if user.role == Role.INCIDENT_TEAM else set()


def incident_ids_under(user: User) -> set[int]:
    """Of an incident team's account, with the fires of its complexes."""
    if user.role != Role.INCIDENT_TEAM:
        return set()
    theirs = Incident.objects.filter(Q(team_accounts=user) | Q(complex__team_accounts=user))
    return set(theirs.values_list("pk", flat=True))


def may_edit(user: User, incident: Incident) -> bool:
    return incident.is_open_to_change and user.may(Action.EDIT_INCIDENTS, incident.center)
