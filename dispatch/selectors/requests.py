"""Requests and assignments, each list in a fixed number of queries."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from django.db.models import Case, Count, Q, QuerySet, Sum, When
from django.db.models.functions import Upper
from django.db.models.lookups import In

from dispatch.models import Assignment, Notice, ResourceRequest, TravelLeg
from dispatch.rules.numbers import in_order, parse_number
from incidents.models import Incident
from incidents.selectors.incidents import void_incidents
from office.data.narrowing import among, ids
from office.data.reading import by_keys, share, sharing
from office.models import Center
from office.rules.text import Unreadable, counted, listed

State = ResourceRequest.State

_OF_A_REQUEST = (
    "incident__center",
    "incident__protecting_unit",
    "type",
    "ordering_center",
    "holder",
    "route",
)


def all_requests() -> QuerySet[ResourceRequest]:
    """Newest first."""
    related = (
        *_OF_A_REQUEST,
        "wanted",
        "assignment__resource",
        "assignment__sending_center",
        "assignment__tour",
    )
    return sharing(ResourceRequest.objects, *related).order_by("-pk")


def open_requests() -> QuerySet[ResourceRequest]:
    """The soonest needed first."""
    return all_requests().filter(state=State.OPEN).order_by("needed_at", "pk")


def in_inbox(centers: Collection[Center]) -> Q:
    return Q(state=State.OPEN, holder__in=centers, outside_party="")


def in_outbox(centers: Collection[Center]) -> Q:
    """Placed by these centers, and not yet answered."""
    placed = Q(ordering_center__in=centers) | Q(holder__in=centers)
    if any(center.kind == Center.Kind.GACC for center in centers):
        placed |= Q(came_through_gacc=True)
    return Q(state=State.OPEN) & placed & ~Q(holder__in=centers, outside_party="")


def requests_matching(text: str) -> Q:
    """By our number or IROC's."""
    typed = text.strip().upper()
    try:
        number = parse_number(text)
    except Unreadable:
        return Q(In(Upper("iroc_number"), [typed]))
    return Q(number=number) | Q(In(Upper("iroc_number"), [typed, number]))


def requests_found(text: str, *, most: int) -> list[ResourceRequest]:
    """Every incident has an E-1, so those that are still open or out come first."""
    numbered = ResourceRequest.objects.filter(requests_matching(text)).exclude(incident__in=void_incidents())
    is_closed = Case(When(state__in=[State.OPEN, State.FILLED], then=0), default=1)
    keys = numbered.order_by(is_closed, "-pk").values_list("pk", flat=True)[:most]
    return share(by_keys(ResourceRequest, list(keys)), "incident", "type")


def all_assignments() -> QuerySet[Assignment]:
    of_a_resource = ("resource__type", "resource__center", "resource__home_center", "resource__home_unit")
    return sharing(
        Assignment.objects,
        *(f"request__{name}" for name in _OF_A_REQUEST),
        *of_a_resource,
        "sending_center",
        "tour",
    )


def out_now() -> QuerySet[Assignment]:
    """Not yet home."""
    return all_assignments().filter(ended_at=None)


def assigned_to(incidents: Collection[int]) -> QuerySet[Assignment]:
    """Not yet released."""
    return out_now().filter(request__incident__in=incidents, released_at=None)


def on_the_move(incidents: Collection[int]) -> QuerySet[Assignment]:
    """On the way out or home, or about to leave."""
    is_moving = Q(arrived_at=None) | Q(released_at__isnull=False)
    return out_now().filter(is_moving, request__incident__in=incidents)


def assigned_counts() -> dict[int, dict[str, Any]]:
    """For each incident that has any: its `resources` and their `assigned_people`."""
    at_work = among(Assignment.objects.filter(ended_at=None, released_at=None))
    standing = Assignment.objects.filter(at_work).order_by().values("request__incident")
    rows = standing.annotate(resources=Count("pk"), assigned_people=Sum("resource__head_count"))
    return {
        row["request__incident"]: {name: row[name] for name in ("resources", "assigned_people")}
        for row in rows
    }


def by_number(requests: Iterable[ResourceRequest]) -> list[ResourceRequest]:
    return sorted(requests, key=lambda request: (request.incident_id, in_order(request.number)))


def with_subordinates(request: ResourceRequest) -> list[ResourceRequest]:
    under = all_requests().filter(incident=request.incident_id, number__startswith=f"{request.number}.")
    return [request, *by_number(under)]


def last_legs(assignments: Collection[Assignment]) -> dict[int, TravelLeg]:
    """For those still on their way, the leg that ends the trip."""
    homeward = {
        each.pk: bool(each.released_at) for each in assignments if each.released_at or not each.arrived_at
    }
    legs = TravelLeg.objects.filter(assignment__in=ids(homeward)).order_by("eta") if homeward else []
    return {leg.assignment_id: leg for leg in legs if leg.is_homeward == homeward[leg.assignment_id]}


def is_not_void() -> Q:
    """Of a notice."""
    return ~Q(request__in=ResourceRequest.objects.filter(incident__in=void_incidents()).order_by())


def unanswered_notices() -> QuerySet[Notice]:
    return sharing(
        Notice.objects.filter(answered_at=None, request__incident__voided_at=None),
        "center",
        "resource",
        "request",
    )


def assignment_of(request: ResourceRequest) -> Assignment | None:
    return getattr(request, "assignment", None)


@dataclass(frozen=True)
class LeftOn:
    """What a fire that is out, or void, still has."""

    resources: int
    requests: int

    def __bool__(self) -> bool:
        return bool(self.resources or self.requests)

    def __str__(self) -> str:
        counts = ((self.resources, "resource"), (self.requests, "open request"))
        return listed(counted(count, noun) for count, noun in counts if count)


def left_on(incidents: Collection[Incident]) -> LeftOn:
    ids = [incident.pk for incident in incidents]
    return LeftOn(assigned_to(ids).count(), open_requests().filter(incident__in=ids).count())
