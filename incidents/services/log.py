from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import LogEntry
from incidents.services import records
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import printable

MAX_ENTRY_LENGTH = 10_000


def add_log_entry(
    *, by: User | None, incident_id: int, text: str, happened_at: datetime | None = None
) -> LogEntry:
    text = printable(text).strip()
    with write():
        incident = records.fresh(incident_id)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if not 0 < len(text) <= MAX_ENTRY_LENGTH:
            raise ValidationError({"text": f"An entry has 1 to {MAX_ENTRY_LENGTH:,} characters."})
        # A first smoke report can come before the time that is later settled on as the discovery.
        is_early = happened_at and incident.discovered_at and happened_at < incident.discovered_at
        at = happened_at if happened_at and is_early else records.time_in_life(incident, happened_at)
        records.store(incident, by=by)
        return LogEntry.objects.create(incident=incident, text=text, happened_at=at, entered_by=by)


def strike_log_entry(*, by: User | None, entry_id: int, reason: str = "") -> LogEntry:
    """The entry stays, struck through."""
    with write():
        entry = LogEntry.objects.get(pk=entry_id)
        require(by, Action.EDIT_INCIDENTS, records.fresh(entry.incident_id).center)
        if entry.is_automatic:
            raise ValidationError("This line records a change to the incident. Correct the incident instead.")
        if entry.struck_at:
            raise ValidationError("This entry is struck out already.")
        entry.struck_at, entry.struck_by, entry.struck_reason = timezone.now(), by, reason
        entry.save()
    return entry
