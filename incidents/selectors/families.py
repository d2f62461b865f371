"""Complexes and merged fires as they stand."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Exists, Max, OuterRef, QuerySet

from incidents.models import Incident, Membership, Merge, Perimeter
from incidents.models.choices import TEAMS
from incidents.rules.families import MergeTree, centroid
from incidents.rules.locations import Point
from incidents.selectors.incidents import all_incidents
from office.data.reading import sharing


@dataclass(frozen=True)
class Member:
    fire: Incident
    adds_its_acres: bool


def merge_tree() -> MergeTree:
    merged = Incident.objects.filter(merged_into__isnull=False)
    links = list(merged.values_list("pk", "merged_into_id", "merged_into__complex_id"))
    return MergeTree(
        parents={child: parent for child, parent, _ in links},
        in_complexes={parent for _, parent, its_complex in links if its_complex},
    )


def last_parent(fire: Incident) -> Incident:
    """The fire that reports for this one: itself, unless it is merged."""
    return all_incidents().get(pk=merge_tree().last_parent(fire.pk)) if fire.merged_into_id else fire


def record_kept(incident: Incident) -> Incident:
    """Where a duplicate's number leads."""
    while incident.duplicate_of:
        incident = incident.duplicate_of
    return incident


def standing_merges() -> QuerySet[Merge]:
    return sharing(Merge.objects.filter(undone_at=None), "child__center", "parent", "entered_by")


def members_by_complex(complexes: Collection[int]) -> dict[int, list[Member]]:
    """The largest first."""
    found: dict[int, list[Member]] = defaultdict(list)
    fires = list(sharing(all_incidents(), "merged_into").filter(complex__in=complexes))
    tree = merge_tree() if any(fire.merged_into_id for fire in fires) else MergeTree({})
    for fire in sorted(fires, key=lambda fire: (-(fire.acres or 0), fire.pk)):
        found[fire.complex_id or 0].append(Member(fire, tree.adds_its_acres(fire.pk)))
    return found


def with_had_members(incidents: QuerySet[Incident]) -> QuerySet[Incident]:
    """Adds `has_had_members`. From a complex's first member on, its totals are ours and not its source's."""
    return incidents.annotate(has_had_members=Exists(Membership.objects.filter(complex=OuterRef("pk"))))


def centroid_of(members: Collection[Member]) -> Point | None:
    return centroid([point for member in members if (point := member.fire.point)])


def in_command(incident: Incident, members: Sequence[Member]) -> Incident:
    """Whose commander and organization stand for it. A complex that names neither is under its fires' team."""
    if incident.commander or incident.organization:
        return incident
    return next((each.fire for each in members if each.fire.organization in TEAMS), incident)


def latest_perimeters(incidents: Collection[int]) -> QuerySet[Perimeter]:
    latest = (
        Perimeter.objects.filter(incident__in=incidents)
        .order_by()
        .values("incident")
        .annotate(last=Max("pk"))
    )
    return sharing(Perimeter.objects.filter(pk__in=latest.values("last")), "incident")


def fires_reported_by(incident: Incident) -> list[int]:
    """Itself, a complex's members, and every fire merged into those."""
    tree = merge_tree()
    own = [incident.pk, *(incident.members.values_list("pk", flat=True) if incident.is_complex else ())]
    return list(dict.fromkeys([*own, *(child for fire in own for child in tree.merged_into(fire))]))


def perimeters_as_geojson(incident: Incident) -> dict[str, Any]:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "MultiPolygon", "coordinates": perimeter.polygons},
            "properties": {
                "incident": perimeter.incident_id,
                "name": perimeter.incident.public_name,
                "unique_fire_id": perimeter.incident.unique_fire_id,
                "is_merged": perimeter.incident.merged_into_id is not None,
                "mapped_acres": float(perimeter.mapped_acres),
                "entered_at": perimeter.entered_at.isoformat(),
            },
        }
        for perimeter in latest_perimeters(fires_reported_by(incident))
    ]
    return {"type": "FeatureCollection", "features": features}
