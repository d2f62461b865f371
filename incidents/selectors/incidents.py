import contextlib
from datetime import datetime
from decimal import Decimal
from typing import TypedDict
from uuid import UUID

from django.db.models import Count, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from incidents.models import AcresReading, AcresShare, Incident
from incidents.rules.identifiers import search_form
from incidents.rules.names import WILDFIRE, mend
from office.models import User
from office.reading import read_once, remember, share, sharing
from office.rules.roles import Action, Role


class Totals(TypedDict):
    fires: int
    acres: Decimal


def all_incidents() -> QuerySet[Incident]:
    """Void ones too, newest first. A complex has no discovery, and stands where it was entered."""
    newest_first = Incident.objects.order_by(Coalesce("discovered_at", "entered_at").desc(), "-pk")
    return sharing(newest_first, "center", "protecting_unit")


def area_incidents() -> QuerySet[Incident]:
    """What enters our boards, reports and clocks."""
    return all_incidents().filter(in_area=True, voided_at=None)


def is_active(at: datetime) -> Q:
    """Begun, not out and not stale at that time. A discovery typed ahead of the clock does not hide a fire."""
    begun = Q(discovered_at=None) | Q(discovered_at__lte=at) | Q(entered_at__lte=at)
    return begun & (Q(out_at=None) | Q(out_at__gt=at)) & (Q(active_until=None) | Q(active_until__gte=at))


@read_once
def active_incidents(at: datetime) -> list[Incident]:
    """Ours, newest first, each with its center and complex. The rest of a page shares them."""
    active = Incident.objects.filter(is_active(at), in_area=True, voided_at=None)
    found = list(sharing(active, "center"))
    remember(found)
    found.sort(key=lambda each: (each.discovered_at or each.entered_at, each.pk), reverse=True)
    return share(found, "complex")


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
    totals = fires.aggregate(
        fires=Count("pk"), acres=Sum("acres", filter=Q(merged_into=None), default=Decimal(0))
    )
    return Totals(fires=totals["fires"], acres=round(totals["acres"], 4))


def matches(text: str) -> Q:
    """Names and identifiers, present and former, in any spelling; a FireCode; an IrwinID; a missing complex."""
    name, identifier = mend(text), search_form(text)
    found = Q(name__icontains=name) | Q(former_names__icontains=name) | Q(fire_code=identifier)
    found |= Q(unique_fire_id__contains=identifier) | Q(former_fire_ids__contains=identifier)
    found |= Q(unique_fire_id__icontains=name) | Q(
        complex=None, is_complex_member=True, complex_name__icontains=name
    )
    with contextlib.suppress(ValueError):
        found |= Q(irwin_id=UUID(name)) | Q(uuid=UUID(name))
    return found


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
