from datetime import datetime
from decimal import Decimal

from django.core.exceptions import ValidationError

from incidents.models import AcresShare, Incident
from incidents.rules.life import ACRE_STEP, MAX_ACRES
from incidents.selectors.incidents import current_shares
from incidents.services import records
from incidents.services.facts import find_unit
from office.data.writing import require, write
from office.models import Unit, User
from office.rules.roles import Action
from office.rules.text import counted


def record_share(
    *,
    by: User | None,
    incident_id: int,
    protecting_unit: str,
    ownership: str,
    acres: Decimal,
    happened_at: datetime | None = None,
    add_unit: bool = False,
) -> AcresShare:
    """Say how much of the fire lies on other land so far. Crossing a boundary never makes a second record."""
    with write():
        incident = records.fresh(incident_id)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if incident.is_complex:
            raise ValidationError("A complex takes its acres from its fires. Enter this on the fire.")
        unit = find_unit(protecting_unit, by=by, add_if_missing=add_unit, center=incident.center)
        if (unit, ownership) == (incident.protecting_unit, incident.ownership):
            raise ValidationError(
                {"ownership": "That is the land at the origin, which has all acres not listed."}
            )
        if not 0 <= acres <= MAX_ACRES:
            raise ValidationError({"acres": f"Give a number from 0 to {MAX_ACRES:,}."})
        share = add_share(
            incident, unit, ownership, acres, at=records.time_in_life(incident, happened_at), by=by
        )
        size = incident.acres or Decimal(0)
        if (shared := sum(other.acres for other in current_shares(incident))) > size:
            problem = f"That puts {counted(shared, 'acre')} on other land, of {counted(size, 'acre')} in all."
            raise ValidationError({"acres": f"{problem} Update the fire's size first."})
        records.store(incident, by=by)
    return share


def add_share(
    incident: Incident, unit: Unit, ownership: str, acres: Decimal, *, at: datetime, by: User | None
) -> AcresShare:
    """The caller checks permission, and that the shares fit within the size."""
    share = AcresShare.objects.create(
        incident=incident,
        protecting_unit=unit,
        ownership=ownership,
        acres=acres.quantize(ACRE_STEP),
        happened_at=at,
        entered_by=by,
    )
    text = f"{counted(share.acres, 'acre')} on {share.get_ownership_display()} land, protected by {unit}."
    records.log(incident, text, by=by, happened_at=at)
    return share
