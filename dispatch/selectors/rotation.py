"""The rotations of the area's CIMTs and Type 3 teams."""

from dataclasses import dataclass

from django.db.models import QuerySet

from dispatch.models import Resource, ResourceRequest, ResourceType, RotationOrder, Tour
from dispatch.rules.rotation import in_rotation
from dispatch.selectors.resources import all_resources
from office.data.reading import sharing
from office.models import Center

ROTATING = ("cimt", "type3_team")


@dataclass(frozen=True)
class Rotation:
    type: ResourceType
    teams: list[Resource]
    last_set: RotationOrder | None

    @property
    def next_up(self) -> Resource | None:
        return _first_free(self.teams)


def _first_free(teams: list[Resource]) -> Resource | None:
    return next((team for team in teams if team.is_free), None)


def rotating_types() -> QuerySet[ResourceType]:
    return ResourceType.objects.filter(organization__in=ROTATING, is_active=True)


def rotation_of(kind: ResourceType) -> Rotation:
    own = all_resources().filter(type=kind, is_active=True, outside_home="").order_by("name", "pk")
    teams = {team.pk: team for team in own}
    last_set = sharing(RotationOrder.objects.filter(type=kind), "entered_by").last()
    # One that was turned back has no first day, and keeps its place.
    sent = Tour.objects.filter(resource__in=list(teams), first_day__isnull=False).order_by("began_at", "pk")
    if last_set:
        sent = sent.filter(began_at__gte=last_set.happened_at)
    order = in_rotation(
        list(teams),
        set_order=last_set.teams if last_set else (),
        sent_since=list(sent.values_list("resource", flat=True)),
    )
    return Rotation(kind, [teams[pk] for pk in order], last_set)


def rotation_for(request: ResourceRequest) -> list[Resource]:
    """The rotation is the GACC's. A center that sends its own team to its own fire is not held to it."""
    is_the_gaccs = request.came_through_gacc or request.holder.kind == Center.Kind.GACC
    return rotation_of(request.type).teams if is_the_gaccs and request.type.organization in ROTATING else []


def out_of_turn(team: Resource, rotation: list[Resource]) -> str:
    first = _first_free(rotation)
    return (
        f"Rotation: {first} is next, and not {team}." if first and team in rotation and team != first else ""
    )
