from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Incident, Perimeter
from incidents.rules.perimeters import FAR_FROM_ORIGIN_MILES, Polygon, mapped_acres, miles_outside
from incidents.services import records
from incidents.services.facts import Saved
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import counted


def add_perimeter(*, by: User | None, incident_id: int, perimeter: list[Polygon]) -> Saved:
    """It replaces the one shown. A merged fire's is its final perimeter, which may be mapped after the merge."""
    with write():
        incident = records.fresh(incident_id, merged_too=True)
        if not (by and by.may(Action.MERGE_FIRES, incident.center)):
            require(by, Action.MERGE_FIRES if incident.merged_at else Action.EDIT_INCIDENTS, incident.center)
        if incident.is_complex:
            raise ValidationError("A complex has no perimeter of its own. Add it to one of its fires.")
        warnings = store_perimeter(incident, perimeter, by=by, at=timezone.now())
        records.store(incident, by=by, reason="Perimeter added")
    return Saved(incident, warnings)


def store_perimeter(fire: Incident, polygons: list[Polygon], *, by: User | None, at: datetime) -> list[str]:
    acres = mapped_acres(polygons)
    Perimeter.objects.create(
        incident=fire, polygons=polygons, mapped_acres=acres, happened_at=at, entered_by=by
    )
    records.log(fire, f"Perimeter added, enclosing about {counted(acres, 'acre')}.", by=by, happened_at=at)
    if fire.point and (miles := miles_outside(fire.point, polygons)) > FAR_FROM_ORIGIN_MILES:
        return [
            f"The perimeter lies {miles:,.0f} miles from where {fire.name} began. Check that it is this fire's."
        ]
    return []
