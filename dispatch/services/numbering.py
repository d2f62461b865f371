from copy import copy
from datetime import datetime

from django.utils import timezone

from dispatch.models import RequestCounter, ResourceRequest
from dispatch.rules.numbers import series_of
from dispatch.services.journal import Journal
from incidents.models import Incident


def next_number(incident: Incident, catalog: str, parent: ResourceRequest | None = None) -> str:
    """Call inside the write."""
    series = series_of(catalog, parent.number if parent else "")
    counter, _ = RequestCounter.objects.get_or_create(incident=incident, series=series)
    counter.last_issued += 1
    while incident.requests.filter(iroc_number=str(counter)).exists():  # or two would show one number
        counter.last_issued += 1
    counter.save()
    return str(counter)


def under_a_new_number(
    done: Journal, old: ResourceRequest, incident: Incident, *, parent: ResourceRequest | None, at: datetime
) -> ResourceRequest:
    """An unsaved copy, linked to the old one. IROC gives it a new number too."""
    new = copy(old)
    new.pk, new._state.adding = None, True
    new._state.fields_cache.pop("assignment", None)
    new.incident, new.parent, new.replaces = incident, parent, old
    new.number = next_number(incident, old.type.catalog, parent)
    new.iroc_number, new.handed_over_at, new.former_numbers, new.moved_from = "", None, {}, None
    new.was_returned_by_nicc = False
    new.happened_at, new.entered_at, new.entered_by = at, timezone.now(), done.by
    return new
