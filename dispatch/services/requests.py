"""Making a request."""

from copy import copy
from datetime import datetime, timedelta
from typing import Any, Required, TypedDict, Unpack

from django.core.exceptions import PermissionDenied, ValidationError

from dispatch.models import (
    Catalog,
    DispatchSettings,
    Resource,
    ResourceRequest,
    ResourceType,
    SpecialRoute,
    Tour,
)
from dispatch.rules.numbers import MOST_AT_ONCE, MOST_LEVELS, levels
from dispatch.selectors.codes import code_to_carry, doubts_about_the_code
from dispatch.selectors.neighborhood import border_of, ordering_center_for, routes_for
from dispatch.services.guards import check_fields
from dispatch.services.journal import Journal, Kind
from dispatch.services.numbering import next_number
from dispatch.signals import team_requested
from incidents.models import Incident
from incidents.services import records
from office.data.writing import require
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import listed
from office.rules.times import CLOCK_SLACK, show_time
from office.selectors.area import gacc_center

INITIAL_ATTACK_FOR = timedelta(hours=24)
FOR_AIRCRAFT = ("frequencies", "contacts", "hazards", "flight_restriction")


class Need(TypedDict, total=False):
    type: Required[ResourceType]
    description: str
    nfes_number: str
    quantity: int
    needed_at: datetime | None
    deliver_to: str
    special_needs: str
    charge_code: str
    is_initial_attack: bool | None
    named: str
    route: SpecialRoute | None
    asks_neighbors: bool
    critical_need: str
    frequencies: str
    contacts: str
    hazards: str
    flight_restriction: str
    relieves: Tour


def require_ordering_center(by: User | None, incident: Incident) -> Center:
    if center := ordering_center_for(by, incident):
        return center
    require(by, Action.ORDER_RESOURCES, incident.center if incident.in_area else None)
    raise PermissionDenied(
        f"Border agreement: your center has none on record that reaches {incident}, so the GACC takes its orders."
    )


def usual_need(incident: Incident, at: datetime) -> dict[str, Any]:
    """What a new request starts from: the incident, and what its last requests said."""
    earlier = incident.requests.order_by("-pk")
    last, last_flight = earlier.first(), earlier.filter(type__catalog=Catalog.AIRCRAFT).first()
    standing = incident.charge_codes.filter(withdrawn_at=None).last()
    is_new = incident.discovered_at is not None and at - incident.discovered_at < INITIAL_ATTACK_FOR
    return {
        "is_initial_attack": is_new and incident.category_id == "WF",
        "deliver_to": (last and last.deliver_to) or incident.place,
        "charge_code": standing.code if standing else code_to_carry(last) if last else "",
        **{name: getattr(last_flight, name, "") for name in FOR_AIRCRAFT},
    }


def draft_request(incident: Incident, center: Center, at: datetime, **need: Unpack[Need]) -> ResourceRequest:
    """Unsaved and unchecked."""
    facts = usual_need(incident, at) | {name: value for name, value in need.items() if value is not None}
    if need["type"].catalog != Catalog.AIRCRAFT:
        facts |= {name: need.get(name, "") for name in FOR_AIRCRAFT}
    if need["type"].organization:  # a team is never initial attack, however new the fire
        facts["is_initial_attack"] = False
    standing = {"ordering_center": center, "holder": center, "happened_at": at, "stands_since": at}
    return ResourceRequest(incident=incident, **standing, **{"needed_at": at, **facts})


def make_requests(
    done: Journal,
    incident: Incident,
    center: Center,
    *,
    count: int = 1,
    parent_id: int | None = None,
    happened_at: datetime | None = None,
    **need: Unpack[Need],
) -> list[ResourceRequest]:
    """The caller has checked permission."""
    if not 1 <= count <= MOST_AT_ONCE:
        raise ValidationError({"count": f"Order 1 to {MOST_AT_ONCE} at once."})
    if not need["type"].is_active:
        raise ValidationError({"type": f"{need['type']} is no longer in the catalog."})
    at, parent = records.time_in_life(incident, happened_at), _parent(incident, parent_id)
    model = draft_request(incident, center, at, **need)
    model.number, model.parent, model.entered_by = "unnumbered", parent, done.by
    settle_request(model)
    if model.named and count > 1:
        raise ValidationError({"count": "A name request is for one resource."})
    done.warn(*_advice(model))
    made = []
    for _ in range(count):
        request = copy(model)
        request.number = next_number(incident, request.type.catalog, parent)
        request.save()
        done.record(request, Kind.ORDERED, f"Ordered {request.need}.", at, tell=_told_of_the_order(request))
        made.append(request)
    if model.type.organization:
        team_requested.send(ResourceRequest, request=made[0], by=done.by)
    done.requests += made
    return made


def _parent(incident: Incident, parent_id: int | None) -> ResourceRequest | None:
    if parent_id is None:
        return None
    parent = incident.requests.filter(pk=parent_id, state__in=["open", "filled"]).first()
    if not parent:
        raise ValidationError({"parent": f"Choose an open or filled request of {incident.name}."})
    most = MOST_LEVELS if DispatchSettings.current().subordinates_nest else 2
    if levels(parent.number) >= most:
        raise ValidationError({"parent": f"Subordinates go no deeper than {parent.number}."})
    return parent


def settle_request(request: ResourceRequest) -> None:
    """Check it, and fill in what follows from it."""
    route, incident = request.route, request.incident
    if route and route not in routes_for(incident):
        raise ValidationError(
            {"route": f"Special route: {route} serves only {listed(route.states) or 'nobody now'}."}
        )
    if route and route.special_needs not in request.special_needs:
        request.special_needs = f"{route.special_needs} {request.special_needs}".strip()
    check_fields(request)
    if request.type.is_supply and not (request.nfes_number or request.description):
        raise ValidationError({"nfes_number": "Give the NFES number, or describe the item."})
    if not request.type.is_supply and (request.quantity != 1 or request.nfes_number):
        raise ValidationError(
            {"quantity": "Only supplies have an NFES number and a quantity. Order several instead."}
        )
    request.nfes_number = request.nfes_number and request.nfes_number.zfill(6)
    request.awaits_code = request.funding.lacks_fire_code
    if request.awaits_code and not request.is_initial_attack:
        other = ", or another code to charge it to" if request.funding.takes_another_code else ""
        raise ValidationError(
            {
                "fire_code": f"Cost coding: a suppression order needs a FireCode{other}, unless it is initial attack."
            }
        )
    if request.named and request.is_open:
        named = list(Resource.objects.filter(name__iexact=request.named, is_active=True)[:2])
        request.wanted = named[0] if len(named) == 1 else None


def _advice(request: ResourceRequest) -> list[str]:
    incident, advice = request.incident, doubts_about_the_code(request)
    if request.needed_at < request.happened_at - CLOCK_SLACK:
        advice.append(f"The time needed, {show_time(request.needed_at, incident.center.zone)}, has passed.")
    if request.awaits_code and incident.in_area:
        advice.append(f"{incident.name} has no FireCode yet. The board will ask for it.")
    if incident.out_at:
        advice.append(f"{incident.name} is out.")
    border = border_of(incident)
    if border and border.ordering_point not in ("", request.ordering_center.code):
        advice.append(
            f"Border fire: its one ordering point is {border.ordering_point}. Agree this with them."
        )
    lacking = [name for name in FOR_AIRCRAFT[:3] if not getattr(request, name)]
    if lacking and request.type.catalog == Catalog.AIRCRAFT:
        advice.append(f"The aircraft request still lacks its {listed(lacking)}. Add them before it flies.")
    return advice


def _told_of_the_order(request: ResourceRequest) -> list[Center]:
    is_told = (request.route and request.route.tells_gacc) or (
        request.type_id in DispatchSettings.current().types_told_to_gacc
    )
    return [gacc_center()] if is_told else []
