from django.core.exceptions import ValidationError
from django.db.models import Q

from incidents.models import Incident, NumberCounter
from incidents.rules.identifiers import FireId, next_number, typed_number
from office.models import Center, Unit
from office.rules.text import Unreadable
from office.rules.unit_ids import compact


def issue_identifier(*, center: Center, unit: Unit, year: int, typed: str = "") -> FireId:
    """Call inside the write. Void incidents and former identifiers keep their numbers."""
    if typed:
        return _as_typed(unit, year, typed)
    counter, _ = NumberCounter.objects.get_or_create(center=center, year=year)
    taken = _taken_numbers(center, unit, year)
    counter.last_issued = next_number(first=center.first_number, last_issued=counter.last_issued, taken=taken)
    counter.save()
    return FireId(year, unit.code, f"{counter.last_issued:06}")


def _taken_numbers(center: Center, unit: Unit, year: int) -> set[str]:
    """The center's own, and the unit's from any center, since several may serve one unit."""
    of_unit = f"{year}-{compact(unit.code)}-"
    ours = Q(center=center) | Q(protecting_unit=unit) | Q(unique_fire_id__startswith=of_unit)
    holders = Incident.objects.filter(
        (ours & Q(unique_fire_id__startswith=f"{year}-")) | Q(former_fire_ids__contains=of_unit)
    )
    issued = " ".join(" ".join(pair) for pair in holders.values_list("unique_fire_id", "former_fire_ids"))
    return {identifier.split("-", 2)[-1] for identifier in issued.split()}


def _as_typed(unit: Unit, year: int, typed: str) -> FireId:
    try:
        identifier = FireId(year, unit.code, typed_number(typed))
    except Unreadable as error:
        raise ValidationError({"local_number": str(error)}) from error
    text = str(identifier)
    for holder in Incident.objects.filter(Q(unique_fire_id=text) | Q(former_fire_ids__contains=text)):
        if text in (holder.unique_fire_id, *holder.former_fire_ids.split()):
            raise ValidationError(
                {"local_number": f"{text} is taken by {holder.name}. Leave it blank to get the next number."}
            )
    return identifier
