from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents
from office.data.narrowing import among
from office.data.reading import sharing
from office.models import Center
from office.rules.times import local_day
from reporting.sit.models import PlannedBurn
from reporting.sit.selectors.burns import PRESCRIBED


@dataclass(frozen=True)
class Plan:
    name: str
    unit: str
    planned_date: date
    acres: Decimal | None
    is_broadcast: bool | None = None  # an incident's record does not say
    planned_burn: int | None = None
    incident: int | None = None


def plans_of(center: Center, day: date, now: datetime) -> list[Plan]:
    """Burns planned from that day on, and prescribed fires whose records are dated ahead."""
    planned = PlannedBurn.objects.filter(center=center, planned_date__gte=day, is_cancelled=False)
    plans = [
        Plan(
            burn.name, burn.unit.code, burn.planned_date, burn.acres, burn.is_broadcast, planned_burn=burn.pk
        )
        for burn in sharing(planned, "unit")
    ]
    ahead = among(Incident.objects.filter(discovered_at__gt=now))
    for fire in area_incidents().filter(ahead, center=center, category=PRESCRIBED):
        assert fire.discovered_at
        unit, starts = str(fire.protecting_unit or ""), local_day(fire.discovered_at, center.zone)
        plans.append(Plan(fire.public_name, unit, starts, fire.acres, incident=fire.pk))
    return sorted(plans, key=lambda plan: (plan.planned_date, plan.name))
