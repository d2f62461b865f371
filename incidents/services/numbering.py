from django.core.exceptions import ValidationError
from django.db.models import Q

from incidents.models import Incident, NumberCounter
from incidents.rules.identifiers import FireId, next_number, typed_number
from incidents.selectors.names import numbered_on
from office.data.narrowing import among, begins_with
from office.models import Center, Unit
from office.rules.text import Unreadable
from office.rules.unit_ids import compact

_BOTH = ("unique_fire_id", "former_fire_ids")


def issue_identifier(*, center: Center, unit: Unit, year: int, typed: str = "") -> FireId:
    """Call inside the write. Void incidents and former identifiers keep their numbers."""
    if typed:
        return _as_typed(unit, year, typed)
    counter, _ = NumberCounter.objects.get_or_create(center=center, year=year)
    from_here = {"first": center.first_number, "last_issued": counter.last_issued}
    number = next_number(**from_here, taken=())
    if _holders(center, unit, year, ending=f"-{number:06}"):  # seldom, as after an import
        taken = {each.split("-", 2)[-1] for each in _holders(center, unit, year)}
        number = next_number(**from_here, taken=taken)
    counter.last_issued = number
    counter.save()
    return FireId(year, unit.code, f"{counter.last_issued:06}")


def _holders(center: Center, unit: Unit, year: int, ending: str = "") -> list[str]:
    """Identifiers, present and former: the center's own, and the unit's from any center, since several may serve it."""
    this_year, of_unit = begins_with("unique_fire_id", f"{year}-"), f"{year}-{compact(unit.code)}-"
    ours = (Q(center=center) & this_year) | numbered_on(unit, year)
    present = Incident.objects.filter(ours, unique_fire_id__endswith=ending)
    renumbered = Incident.objects.filter(ours | Q(former_fire_ids__contains=of_unit), former_fire_ids__gt="")
    held = present.values_list(*_BOTH).union(renumbered.values_list(*_BOTH), all=True)
    return [each for each in " ".join(map(" ".join, held)).split() if each.endswith(ending)]


def _as_typed(unit: Unit, year: int, typed: str) -> FireId:
    try:
        identifier = FireId(year, unit.code, typed_number(typed))
    except Unreadable as error:
        raise ValidationError({"local_number": str(error)}) from error
    text = str(identifier)
    had_it = Incident.objects.filter(former_fire_ids__gt="", former_fire_ids__contains=text)
    for holder in Incident.objects.filter(among(Incident.objects.filter(unique_fire_id=text), had_it)):
        if text in (holder.unique_fire_id, *holder.former_fire_ids.split()):
            raise ValidationError(
                {"local_number": f"{text} is taken by {holder.name}. Leave it blank to get the next number."}
            )
    return identifier
