from collections.abc import Collection
from typing import Any, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import AcresReading, Category, Incident
from incidents.rules.names import COMPLEX, WILDFIRE
from incidents.services import records
from incidents.services.duplicate_search import queue_duplicates_of
from incidents.services.facts import Facts, Saved, check, find_unit, mended, unprotected_line
from incidents.services.guards import ONLY_FOR_A_COMPLEX
from incidents.services.numbering import issue_identifier
from office.data.writing import require, write
from office.models import Center, Unit, User
from office.rules.roles import Action
from office.rules.text import Unreadable
from office.rules.times import local_day
from office.selectors.units import find_by_code


def create_incident(
    *,
    by: User | None,
    local_number: str = "",
    add_unit: bool = False,
    different_from: Collection[int] = (),
    unsure_of: Collection[int] = (),
    **facts: Unpack[Facts],
) -> Saved:
    """A new start. It needs a name and a protecting unit; `local_number` is one that a CAD issued.

    `different_from` are close fires that the person knows to be others, so that they need no review.
    `unsure_of` are those that they saw and did not rule out, which go to review.
    """
    require(by, Action.EDIT_INCIDENTS, facts.get("center"))
    with write():
        values = mended({"name": "", **facts})
        center = values.pop("center", None)
        unit = find_unit(values.pop("protecting_unit", ""), by=by, add_if_missing=add_unit, center=center)
        center = center or serving_center(unit, by)
        require(by, Action.EDIT_INCIDENTS, center)
        discovered_at = values["discovered_at"] = values.get("discovered_at") or timezone.now()
        values["category"] = values.get("category") or Category.objects.get(pk=WILDFIRE)
        if values["category"].code == COMPLEX:
            raise ValidationError(
                {
                    "category": "A complex is not a new start. Make it from two or more fires (complexes/ in the API)."
                }
            )
        if values.get("charge_method") or values.get("charge_reason"):
            raise ValidationError({"charge_method": ONLY_FOR_A_COMPLEX})

        incident = Incident(
            center=center, protecting_unit=unit, in_area=not values.get("other_gacc"), **values
        )
        given = [name for name, value in values.items() if value not in (None, "") and value is not False]
        warnings = check(incident, {"name", "center", "protecting_unit", *given})
        year = local_day(discovered_at, center.zone).year
        incident.unique_fire_id = str(
            issue_identifier(center=center, unit=unit, year=year, typed=local_number)
        )
        incident.organization_since = discovered_at if incident.organization else None
        if incident.percent_contained is not None:
            ended_at = incident.contained_at or incident.controlled_at or incident.out_at
            incident.percent_contained_since = ended_at or discovered_at
        records.mark_local(incident, ["center", "protecting_unit", *given], by=by, as_of=discovered_at)
        records.store(incident, by=by, reason="New start")

        if incident.acres is not None:
            AcresReading.objects.create(
                incident=incident, acres=incident.acres, happened_at=discovered_at, entered_by=by
            )
        records.log(incident, f"Discovered. Numbered {incident.short_id}.", by=by, happened_at=discovered_at)
        if incident.unprotected_reason:
            records.log(incident, unprotected_line(incident), by=by, happened_at=discovered_at)
        warnings += queue_duplicates_of(incident, by=by, different_from=different_from, unsure_of=unsure_of)
    return Saved(incident, warnings)


def serving_center(unit: Unit, by: User | None) -> Center:
    """The one center that a new incident on this unit can mean."""
    serving = list(unit.centers.all())
    own = by.home_centers if by else []
    for candidates in ([center for center in serving if center in own], own, serving):
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            break
    listed = f": {unit} is served by {', '.join(map(str, serving))}" if serving else ""
    raise ValidationError({"center": f"Say which center has the incident{listed}."})


def carried_over(last: Incident, *, by: User) -> dict[str, Any]:
    """What a start tells of the next in the same storm. Fuel and ownership change from ridge to ridge."""
    unit = last.protecting_unit.code if last.protecting_unit else ""
    carried = {"protecting_unit": unit, "cause": last.cause}
    # A center that follows from the unit must go on following it.
    if likely_center(by=by, center="", protecting_unit=unit) != last.center:
        carried["center"] = last.center.code
    return carried


def likely_center(*, by: User, center: str, protecting_unit: str) -> Center | None:
    """The center that half-typed input points to, so that its times can be read in the right zone."""
    try:
        if center:
            return find_by_code(Center, center)
        return serving_center(find_by_code(Unit, protecting_unit), by)
    except (Unreadable, ValidationError):
        return by.home_centers[0] if by.home_centers else None
