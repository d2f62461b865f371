"""Who has what a request needs, nearest first, and by which channel."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count, Q
from django.utils import timezone

from dispatch.models import Catalog, Resource, ResourceRequest, ResourceType
from dispatch.models.resources import free_at
from dispatch.rules.channels import (
    NICC,
    Channel,
    Way,
    channel,
    held_in_reserve,
    open_channels,
    passed_over_by_gacc,
)
from dispatch.selectors.drawdown import drawdown
from dispatch.selectors.neighborhood import neighborhood, order_of
from dispatch.selectors.rotation import out_of_turn, rotation_for
from incidents.models import Incident
from incidents.rules.locations import Point, miles_between
from incidents.selectors.families import centroid_of, members_by_complex
from office.data.reading import sharing
from office.models import Center

SHOWN = 15


@dataclass(frozen=True)
class Candidate:
    resource: Resource
    miles: float | None
    channel: Channel
    warnings: list[str]


@dataclass(frozen=True)
class Search:
    candidates: list[Candidate]
    count: int
    left_out: int  # at the ordering center and its neighbors, which the GACC does not ask again
    channels: dict[str, Channel]
    resting: list[Resource]  # the soonest free first
    is_by_rotation: bool

    @property
    def has_one_in_reach(self) -> bool:
        """Without going to the GACC."""
        return any(each.channel.way not in (Way.REFUSED, Way.GACC) for each in self.candidates)

    @property
    def onward(self) -> str:
        """The next place up the channels."""
        return next(
            (to for to, found in self.channels.items() if found.way in (Way.ROUTE, Way.GACC, Way.NICC)), ""
        )


def where_needed(incident: Incident) -> Point | None:
    """The fire, the middle of a complex, or else its center's town."""
    point = (
        centroid_of(members_by_complex([incident.pk])[incident.pk]) if incident.is_complex else incident.point
    )
    center = incident.center
    if point or not incident.in_area or center.latitude is None or center.longitude is None:
        return point
    return Point(center.latitude, center.longitude)


def find_available(
    request: ResourceRequest, at: datetime, *, neighbors_too: bool = False, most: int | None = SHOWN
) -> Search:
    """The request need not be saved yet."""
    area, order, levels = neighborhood(at), order_of(request), drawdown(at)
    free = Resource.objects.filter(free_at(at) | Q(rests_until__gt=at), type=request.type_id, is_active=True)
    # A center that was asked answers with its own.
    if order.holder not in (order.ordering, area.gacc):
        free = free.filter(center=request.holder)
    if request.named and request.wanted_id:  # no other fills it
        free = free.filter(pk=request.wanted_id)
    found = list(sharing(free, "type", "home_unit").prefetch_related("center", "home_center"))
    resting = sorted((each for each in found if each.is_resting), key=lambda each: each.rests_until or at)
    shown = found = [each for each in found if not each.is_resting]
    rotation = rotation_for(request)
    turns = {team.pk: place for place, team in enumerate(rotation)}
    if order.holder == area.gacc and not neighbors_too:
        passed_over = passed_over_by_gacc(area, order) | ({order.ordering} - {area.gacc})
        shown = [
            each
            for each in found
            if each.center.code not in passed_over or each.in_ready_reserve or each.pk == request.wanted_id
        ]
    fire = where_needed(request.incident)
    miles = {each.pk: miles_between(fire, each.point) if fire and each.point else None for each in shown}

    asked = ResourceRequest.objects.filter(state="open", type=request.type_id, wanted__isnull=False)
    asked_for = dict(asked.exclude(pk=request.pk or 0).values_list("wanted", "incident__name"))

    def nearness(each: Resource) -> tuple[object, ...]:
        is_own = each.center_id == request.holder_id
        return (
            each.pk != request.wanted_id,
            turns.get(each.pk, len(turns)),
            miles[each.pk] is None,
            miles[each.pk] or 0,
            not is_own,
            each.name,
        )

    def candidate(each: Resource) -> Candidate:
        way = channel(area, order, each.center.code)
        if each.in_ready_reserve and not (order.holder == area.gacc or request.came_through_gacc):
            way = held_in_reserve(area.gacc)
        warnings = [*levels.warnings_for(each, request), way.warning, caution_for(each, request)]
        warnings.append(out_of_turn(each, rotation))
        if each.pk in asked_for:
            warnings.append(f"It is asked for already, for {asked_for[each.pk]}.")
        if request.came_back.startswith(f"{each.center.code} "):
            warnings.append(f"{each.center} has just sent this request back.")
        return Candidate(each, miles[each.pk], way, list(filter(None, warnings)))

    return Search(
        [candidate(each) for each in sorted(shown, key=nearness)[:most]],
        count=len(shown),
        left_out=len(found) - len(shown),
        channels=open_channels(area, order),
        resting=resting[:SHOWN],
        is_by_rotation=bool(turns),
    )


def own_initial_attack(incident: Incident, center: Center, at: datetime) -> list[Candidate]:
    """Of every type, nearest first: what a center sends to a new start. With none marked, any but overhead."""
    own = Resource.objects.filter(center=center, is_active=True)
    marked = own.filter(is_initial_attack=True)
    own = marked if marked.exists() else own.exclude(type__catalog=Catalog.OVERHEAD)
    found = sharing(
        own.filter(free_at(at), in_ready_reserve=False), "type", "center", "home_center", "home_unit"
    )
    fire, levels, candidates = where_needed(incident), drawdown(at), []
    for each in found.order_by("type__position", "name"):
        draft = ResourceRequest(incident=incident, type=each.type, ordering_center=center, holder=center)
        draft.is_initial_attack = True
        warnings = [*levels.warnings_for(each, draft), caution_for(each, draft)]
        miles = miles_between(fire, each.point) if fire and each.point else None
        candidates.append(Candidate(each, miles, Channel(Way.OWN), list(filter(None, warnings))))
    return sorted(candidates, key=lambda each: each.miles or 0)[:SHOWN]


def kindred_available(kind: ResourceType, at: datetime) -> list[tuple[str, int]]:
    """The other engines, crews or helicopters, as each type's name and how many are free."""
    kin = Resource.objects.filter(
        free_at(at), is_active=True, type__name__startswith=f"{kind.name.partition(',')[0]},"
    )
    counted = kin.exclude(type=kind).order_by("type__name").values_list("type__name").annotate(Count("pk"))
    return list(counted)


def barred_from_nicc(order: ResourceRequest) -> str:
    """Why the GACC cannot place it there yet."""
    is_with_the_gacc = order.is_open and order.holder.kind == Center.Kind.GACC and not order.outside_party
    if not is_with_the_gacc or order.route or not order.incident.in_area:
        return ""
    return channel(neighborhood(timezone.now()), order_of(order), NICC).refusal


def caution_for(resource: Resource, request: ResourceRequest) -> str:
    if resource.in_ready_reserve:
        return "It is held in ready reserve, above drawdown."
    if resource.provider == Resource.Provider.COMPACT and not request.incident.in_area:
        return "It stays under compact control, apart from the national mobilization."
    if resource.center_id != resource.home_center_id:
        return f"It is moved from {resource.home}. If that was to preposition it, correct its day 1."
    return ""
