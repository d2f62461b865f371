from datetime import datetime

from django.db.models import Q, QuerySet

from office.models import LevelChange
from office.reading import sharing
from office.selectors.levels import level_in_force
from preparedness.models import Activation

MAC_FROM_LEVEL = 3


def all_activations() -> QuerySet[Activation]:
    return sharing(Activation.objects, "center").prefetch_related("roster")


def active_at(at: datetime) -> QuerySet[Activation]:
    going = Q(ends_at=None) | Q(ends_at__gt=at)
    return sharing(Activation.objects.filter(going, starts_at__lte=at), "center").order_by("-kind", "center")


def cautions_of(activation: Activation) -> list[str]:
    in_force = level_in_force(LevelChange.Scope.AREA, activation.starts_at)
    if activation.kind == Activation.Kind.MAC and (not in_force or in_force.level < MAC_FROM_LEVEL):
        return [f"MAC support is usually activated from level {MAC_FROM_LEVEL}, and the area is below that."]
    return []
