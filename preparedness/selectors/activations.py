from datetime import datetime

from django.db.models import Q, QuerySet

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents, is_active
from office.data.reading import sharing
from office.models import LevelChange
from office.selectors.levels import level_in_force
from preparedness.models import Activation
from preparedness.rules.teams import CIMT

MAC_FROM_LEVEL = 3


def all_activations() -> QuerySet[Activation]:
    return sharing(Activation.objects, "center").prefetch_related("roster")


def active_at(at: datetime) -> QuerySet[Activation]:
    going = Q(ends_at=None) | Q(ends_at__gt=at)
    return sharing(Activation.objects.filter(going, starts_at__lte=at), "center").order_by("-kind", "center")


def has_mac_support(at: datetime) -> bool:
    return active_at(at).filter(kind=Activation.Kind.MAC).exists()


def reasons_to_expand(at: datetime) -> list[Incident]:
    """The uncontained incidents under a CIMT whose center has no expanded dispatch."""
    expanded = active_at(at).filter(kind=Activation.Kind.EXPANDED).order_by().values("center")
    found = area_incidents().filter(is_active(at), organization=CIMT).exclude(center__in=expanded)
    return [each for each in sharing(found.order_by("name"), "center") if each.status_at(at) == "uncontained"]


def cautions_of(activation: Activation) -> list[str]:
    in_force = level_in_force(LevelChange.Scope.AREA, activation.starts_at)
    if activation.kind == Activation.Kind.MAC and (not in_force or in_force.level < MAC_FROM_LEVEL):
        return [f"MAC support is usually activated from level {MAC_FROM_LEVEL}, and the area is below that."]
    return []


def cautions_at_level(level: int, at: datetime) -> list[str]:
    if level < MAC_FROM_LEVEL and has_mac_support(at):
        return ["MAC support is still active. End it, if it is no longer needed."]
    return []
