"""A filled sheet with the filer's choices applied. The page shows these very lines, and the service stores them."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TypedDict

from django.core.exceptions import ValidationError

from incidents.rules.life import ACRE_STEP, MAX_ACRES
from office.models import Unit
from office.rules.text import Unreadable
from office.selectors.units import find_by_code
from reporting.sit.rules.burned import Cause, Land
from reporting.sit.rules.ledger import Heading, Line, Reason, Tally, book_of
from reporting.sit.selectors.sheets import Sheet

MOST_FIRES = 99_999


class Overrule(TypedDict, total=False):
    """A daily figure as the filer wants it. What is left out stays as it was filled in."""

    year: int
    protecting_unit: str | None
    ownership: str
    cause: str
    fires: int | None
    acres: Decimal | None


@dataclass(frozen=True)
class Choices:
    overrules: Sequence[Overrule]
    declined: Collection[str]
    year_to_date_only: bool


def standing_choices(sheet: Sheet) -> Choices:
    """What holds if the filer touches nothing."""
    same = sheet.submitted
    return Choices(
        same.overrules if same else (), sheet.left_by_default, bool(same and same.year_to_date_only)
    )


def lines_to_submit(sheet: Sheet, choices: Choices) -> list[Line]:
    taken = [line for offer in sheet.offers if offer.key not in choices.declined for line in offer.lines]
    if choices.year_to_date_only:
        return [*(replace(line, reason=Reason.WEEKLY) for line in sheet.daily), *taken]
    return [*sheet.daily, *_overruled(sheet, choices.overrules), *taken]


def _overruled(sheet: Sheet, overrules: Sequence[Overrule]) -> Iterator[Line]:
    filled, seen = book_of(sheet.daily), set()
    for overrule in overrules:
        heading = _heading(overrule, sheet.day.year)
        figure, fires, acres = filled.get(heading, Tally()), overrule.get("fires"), overrule.get("acres")
        if heading in seen:
            raise ValidationError({"overrules": "One figure is overruled twice. Give it once."})
        if not (0 <= (fires or 0) <= MOST_FIRES and 0 <= Decimal(acres or 0) <= MAX_ACRES):
            raise ValidationError({"overrules": f"A daily figure lies between 0 and {MAX_ACRES:,} acres."})
        seen.add(heading)
        acres = figure.acres if acres is None else Decimal(acres).quantize(ACRE_STEP)
        if difference := Tally(figure.fires if fires is None else fires, acres) - figure:
            yield Line(None, heading, difference)


def _heading(overrule: Overrule, year: int) -> Heading:
    code, ownership = overrule.get("protecting_unit"), overrule.get("ownership", "")
    try:
        unit = find_by_code(Unit, code).pk if code else None
    except Unreadable as error:
        raise ValidationError({"overrules": str(error)}) from error
    if overrule.get("year", year) not in (year - 1, year):
        raise ValidationError({"overrules": f"This report counts for {year}, or for the end of {year - 1}."})
    return Heading(overrule.get("year", year), Land(unit, ownership), Cause(overrule["cause"]))
