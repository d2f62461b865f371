from datetime import date
from decimal import Decimal
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError

from incidents.rules.life import ACRE_STEP, MAX_ACRES
from office.data.writing import require, save, write
from office.models import Center, Unit, User
from office.rules.roles import Action
from office.rules.text import Unreadable, printable
from office.selectors.units import find_by_code
from reporting.sit.models import PlannedBurn


class Details(TypedDict, total=False):
    name: str
    unit: str  # a unit ID in any spelling
    planned_date: date
    acres: Decimal
    is_broadcast: bool
    is_cancelled: bool


def plan_burn(*, by: User | None, center: Center, **details: Unpack[Details]) -> PlannedBurn:
    """It stands in each SIT until its day has passed."""
    with write():
        return _store(PlannedBurn(center=center), details, by=by)


def change_plan(*, by: User | None, burn_id: int, **details: Unpack[Details]) -> PlannedBurn:
    with write():
        return _store(PlannedBurn.objects.get(pk=burn_id), details, by=by)


def _store(burn: PlannedBurn, details: Details, *, by: User | None) -> PlannedBurn:
    require(by, Action.FILE_SIT, burn.center)
    vars(burn).update({name: value for name, value in details.items() if name != "unit"})
    try:
        burn.unit = find_by_code(Unit, details["unit"]) if "unit" in details else burn.unit
    except Unreadable as error:
        raise ValidationError({"unit": str(error)}) from error
    if not 0 <= burn.acres <= MAX_ACRES:
        raise ValidationError({"acres": f"Give a number from 0 to {MAX_ACRES:,}."})
    burn.name, burn.acres = printable(burn.name), burn.acres.quantize(ACRE_STEP)
    save(burn, by=by)
    return burn
