"""The ordering table as it stands, and what it needs to know of a request."""

from collections import defaultdict
from datetime import datetime

from django.db.models import Q, QuerySet
from django.utils import timezone

from dispatch.models import BorderAgreement, DispatchSettings, ResourceRequest, SpecialRoute, Withdrawal
from dispatch.rules.channels import Neighborhood, Order
from incidents.models import BorderFire, Incident
from office.data.reading import sharing
from office.models import Center, LevelChange, User
from office.rules.roles import Action
from office.rules.times import local_day
from office.selectors.area import area_centers, current_area, gacc_center
from office.selectors.levels import level_in_force


def standing_withdrawals(at: datetime) -> QuerySet[Withdrawal]:
    """In force, to come, or waiting for the GACC."""
    unended = Withdrawal.objects.filter(Q(ends_at=None) | Q(ends_at__gt=at))
    return sharing(unended.exclude(is_approved=False), "center")


def agreements_in_force(at: datetime) -> list[BorderAgreement]:
    return [
        each
        for each in sharing(BorderAgreement.objects, "center")
        if each.first_date <= (today := local_day(at, each.center.zone))
        and today <= (each.last_date or today)
    ]


def neighborhood(at: datetime) -> Neighborhood:
    links, gacc = defaultdict(set), ""
    for code, kind, neighbor in area_centers().values_list("code", "kind", "neighbors__code"):
        if kind == Center.Kind.GACC:
            gacc = code
        else:
            links[code].add(neighbor)
    withdrawals = list(standing_withdrawals(at).filter(is_approved=True, starts_at__lte=at))
    agreements = defaultdict(set)
    for each in agreements_in_force(at):
        agreements[each.center.code].add(each.outside_center)
    return Neighborhood(
        gacc,
        neighbors={code: frozenset(its & links.keys()) for code, its in links.items()},
        withdrawn=frozenset(each.center.code for each in withdrawals if each.center),
        is_tactical_withdrawn=any(each.center is None for each in withdrawals),
        agreements={code: frozenset(its) for code, its in agreements.items()},
    )


def level_that_prompts_withdrawal(settings: DispatchSettings, at: datetime) -> LevelChange | None:
    """The level in force, if it is high enough and the GACC has neither withdrawn nor decided since."""
    level = level_in_force(LevelChange.Scope.AREA, at)
    if not level or level.level < settings.withdrawal_from_level:
        return None
    standing = Q(is_approved=True) & (Q(ends_at=None) | Q(ends_at__gt=at))
    decided = Withdrawal.objects.filter(standing | Q(decided_at__gte=level.entered_at), center=None)
    has_table = Center.neighbors.through.objects.exists()
    return level if has_table and not decided.exists() else None


def border_of(incident: Incident) -> BorderFire | None:
    return sharing(incident.borders.filter(ended_at=None), "neighbor_center").first()


def order_of(request: ResourceRequest) -> Order:
    route = request.route
    return Order(
        ordering=request.ordering_center.code,
        holder=request.holder.code,
        is_tactical=request.type.is_tactical,
        route=route.name if route else "",
        route_through=route.through if route else "",
        border_partners=_border_partners(request),
        is_another_areas=not request.incident.in_area,
        has_code=request.funding.has_code,
        was_returned_by_nicc=request.was_returned_by_nicc,
        asks_neighbors=request.asks_neighbors,
    )


def _border_partners(request: ResourceRequest) -> frozenset[str]:
    if not (border := border_of(request.incident)):
        return frozenset()
    is_the_point = border.ordering_point in ("", request.holder.code)
    if border.neighbor_center:
        both = {border.neighbor_center.code, request.incident.center.code}
        return frozenset(both if is_the_point else ())
    ours = current_area().gacc_code
    gaccs = border.rule(ours).gaccs_to_order_from(timezone.now())
    may_cross = len(gaccs) > 1 and (is_the_point or request.holder.kind == Center.Kind.GACC)
    return frozenset(set(gaccs) - {ours} if may_cross else ())


def agreement_for(incident: Incident, center: Center) -> BorderAgreement | None:
    """The one under which that center may send its own resources straight to another area's incident."""
    adjoining = incident.center.code if incident.center.kind == Center.Kind.OUTSIDE else ""
    for each in agreements_in_force(timezone.now()):
        reaches = each.outside_center == adjoining if adjoining else each.other_gacc == incident.other_gacc
        if each.center == center and reaches:
            return each
    return None


def may_order(user: User | None, *centers: Center) -> bool:
    """For any one of these."""
    return user is None or any(user.may(Action.ORDER_RESOURCES, center) for center in centers)


def ordering_center_for(user: User | None, incident: Incident) -> Center | None:
    """The center in whose name this person orders for the incident, if they may at all."""
    border = border_of(incident)
    point = area_centers().filter(code=border.ordering_point).first() if border else None
    if point and may_order(user, point):
        return point
    if incident.in_area and incident.center.kind != Center.Kind.OUTSIDE:
        return incident.center if may_order(user, incident.center) else None
    if may_order(user, gacc := gacc_center()):
        return gacc
    own = (center for center in (user.home_centers if user else ()) if may_order(user, center))
    return next((center for center in own if not incident.in_area and agreement_for(incident, center)), None)


def routes_for(incident: Incident) -> list[SpecialRoute]:
    state = (incident.protecting_unit or incident.center).code[:2]
    return [
        route for route in SpecialRoute.objects.filter(is_active=True) if state in (route.states or [state])
    ]
