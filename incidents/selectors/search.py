"""Finding incidents by what someone types."""

from datetime import datetime
from uuid import UUID

from django.db.models import Q

from incidents.models import Incident
from incidents.models.incident import NEWEST_FIRST
from incidents.rules.identifiers import search_form
from incidents.rules.names import mend
from incidents.selectors.incidents import is_active, void_incidents
from incidents.text_index import may_hold
from office.data.narrowing import among
from office.data.reading import by_keys, share


def matches(text: str) -> Q:
    """Names and identifiers, present and former, in any spelling; a FireCode; an IrwinID; a missing complex."""
    name, identifier = mend(text), search_form(text)
    found = Q(name__icontains=name) | Q(former_names__icontains=name) | Q(fire_code=identifier)
    found |= Q(unique_fire_id__contains=identifier) | Q(former_fire_ids__contains=identifier)
    found |= Q(unique_fire_id__icontains=name) | Q(
        complex=None, is_complex_member=True, complex_name__icontains=name
    )
    found &= may_hold([name, identifier]) or Q()
    try:
        return found | Q(irwin_id=UUID(name)) | Q(uuid=UUID(name))
    except ValueError:
        return found


def best_matches(text: str, at: datetime, *, most: int) -> list[Incident]:
    """Active ones first and void ones last, and within each the newest first."""
    matching = Incident.objects.filter(matches(text)).order_by(*NEWEST_FIRST).values_list("pk", flat=True)
    keys: dict[int, None] = {}
    for rank in (is_active(at) & Q(voided_at=None), Q(voided_at=None), among(void_incidents())):
        if len(keys) < most:
            keys |= dict.fromkeys(matching.filter(rank)[:most])
    return share(by_keys(Incident, list(keys)[:most]), "center", "complex")
