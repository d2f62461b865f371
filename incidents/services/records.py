"""Steps that this app's services share, and that higher apps call once they have checked permission."""

from collections.abc import Iterable
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Incident, LogEntry
from office.models import User
from office.rules.times import CLOCK_SLACK, show_time
from office.writing import save


def fresh(incident_id: int, *, void_too: bool = False) -> Incident:
    """The incident as it is now. Call inside the write."""
    incident = Incident.objects.select_related("center", "protecting_unit", "category").get(pk=incident_id)
    if incident.voided_at and not void_too:
        raise ValidationError(f"{incident} is void. Restore it before changing it.")
    return incident


def store(incident: Incident, *, by: User | None, reason: str = "") -> None:
    """Save a change made here, as a new version that keeps an imported fire active."""
    incident.version += 1 if incident.pk else 0
    incident.edited_at = timezone.now()
    incident.renew_active_until()
    save(incident, by=by, reason=reason)


def mark_local(incident: Incident, fields: Iterable[str], *, by: User | None) -> None:
    """From now on, no import overwrites these fields."""
    source = {"by": str(by or "the command line"), "at": timezone.now().isoformat()}
    incident.local_fields = incident.local_fields | dict.fromkeys(fields, source)


def log(incident: Incident, text: str, *, by: User | None, happened_at: datetime | None = None) -> LogEntry:
    return LogEntry.objects.create(
        incident=incident,
        text=text,
        happened_at=happened_at or timezone.now(),
        entered_by=by,
        is_automatic=True,
    )


def time_in_life(incident: Incident, typed: datetime | None, *, field: str = "happened_at") -> datetime:
    """When something happened on an incident: as typed, or else now. Not before its discovery, nor ahead."""
    now = timezone.now()
    if typed is None:
        return max(now, incident.discovered_at or now)
    zone = incident.center.zone
    if typed > now + CLOCK_SLACK:
        raise ValidationError(
            {
                field: f"{show_time(typed, zone)} is in the future. Check the day: last night is like “yesterday 2130”."
            }
        )
    # Typed times have no seconds, so the minute of discovery counts as after it.
    if incident.discovered_at and typed < incident.discovered_at.replace(second=0, microsecond=0):
        raise ValidationError(
            {field: f"That is before the discovery, {show_time(incident.discovered_at, zone)}."}
        )
    return max(min(typed, now), incident.discovered_at or typed)
