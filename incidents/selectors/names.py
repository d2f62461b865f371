from datetime import datetime

from django.db.models import Q

from incidents.models import Category, Incident, WatchedWord
from incidents.rules import names
from incidents.selectors.incidents import complex_members, is_active
from office.data.narrowing import begins_with
from office.data.reading import by_keys, short_list
from office.models import Unit
from office.rules.text import quoted
from office.rules.times import local_day
from office.rules.unit_ids import compact
from office.selectors.area import current_area

LARGE_ACRES = 100


def numbered_on(unit: Unit, year: int) -> Q:
    """The unit's incidents of that year, and others that carry its ID."""
    of_the_year = Q(protecting_unit=unit) & begins_with("unique_fire_id", f"{year}-")
    return of_the_year | begins_with("unique_fire_id", f"{year}-{compact(unit.code)}-")


def check_name(
    typed: str,
    *,
    category: Category,
    now: datetime,
    unit: Unit | None = None,
    year: int | None = None,
    incident: Incident | None = None,
) -> names.NameCheck:
    """Everything to say of a name, for the form while typing and for the service on saving."""
    name = names.mend(typed)
    errors = names.faults(name, category=category.code, required_word=category.required_word)
    if incident and incident.pk:
        errors += names.member_faults(name, complex_members(incident).values_list("name", flat=True))
        errors += names.member_faults(incident.its_complex, [name]) if incident.its_complex else []
    watched = [
        (each.word, each.concern)
        for each in short_list(WatchedWord)
        if category.code == names.WILDFIRE or each.concern != names.Concern.REDUNDANT
    ]
    warnings = names.advice(name, watched)
    others = Incident.objects.filter(voided_at=None)
    if incident and incident.pk:
        others = others.exclude(pk=incident.pk)
    suggestion = None
    if unit and name:
        year = year or local_day(now, current_area().zone).year
        on_unit = others.filter(numbered_on(unit, year))
        if suggestion := names.next_free(name, on_unit.values_list("name", flat=True)):
            warnings.append(f"{unit} already has a {quoted(name)} in {year}. Try {quoted(suggestion)}.")
    large = Q(acres__gte=LARGE_ACRES) | Q(ics209_status__in=["initial", "update"])
    twins = others.filter(is_active(now), large, name__iexact=name).values_list("pk", flat=True)
    for twin in () if suggestion else by_keys(Incident, list(twins.order_by("pk")[:1])):
        warnings.append(f"An active large fire has this name: {twin}.")
    return names.NameCheck(name, tuple(errors), tuple(warnings), suggestion)
