"""Steps that this app's services share, and that higher apps call once they have checked permission."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db.models import BigIntegerField, QuerySet
from django.db.models.functions import Coalesce, NullIf
from django.utils import timezone

from incidents.models import Incident, LogEntry
from incidents.models.series import Entry
from incidents.selectors.families import last_parent, record_kept
from incidents.services.derived import total_complexes
from office.data.reading import sharing
from office.data.writing import save
from office.models import User
from office.rules.times import CLOCK_SLACK, show_time

MINUTE = timedelta(minutes=1)  # typed times have no seconds

Moved = TypeVar("Moved", bound=Entry)


def fresh(incident_id: int, *, merged_too: bool = False, as_it_stands: bool = False) -> Incident:
    """The incident as it is now, refused if it is void, a duplicate or frozen. Call inside the write."""
    incident = sharing(Incident.objects.all(), "center", "protecting_unit", "category").get(pk=incident_id)
    if not as_it_stands:
        refuse_if_closed(incident, merged_too=merged_too)
    return incident


def refuse_if_closed(incident: Incident, *, merged_too: bool = False) -> None:
    if incident.duplicate_of_id:
        raise ValidationError(f"{incident} is a duplicate. Work on {record_kept(incident)} instead.")
    if incident.voided_at:
        raise ValidationError(f"{incident} is void. Restore it before changing it.")
    if incident.merged_into_id and not merged_too:
        raise ValidationError(
            f"{incident} is merged and frozen, except for its Final 209. Enter this on {last_parent(incident)}, "
            "or have a manager undo the merge if it was made in error."
        )


def refuse_while_merged(incident: Incident, instead: str, *, field: str = NON_FIELD_ERRORS) -> None:
    """For what would leave a child's acres with no parent to count them, or count them twice."""
    if incident.merged_into:
        raise ValidationError({field: f"{incident} is merged into {incident.merged_into}. {instead}"})
    if child := incident.children.first():
        raise ValidationError({field: f"{child} is merged into {incident}. {instead}"})


def store(
    incident: Incident, *, by: User | None, reason: str = "", with_totals: bool = True, revives: bool = True
) -> None:
    """Save a change made here, as a new version that keeps an imported fire active. Its complex follows.

    Tidying old records is no sign that they burn, so it passes `revives=False`.
    """
    incident.version += 1 if incident.pk else 0
    if revives or not incident.is_stale_at(timezone.now()):
        incident.edited_at = timezone.now()
    incident.renew_active_until()
    save(incident, by=by, reason=reason)
    if incident.complex_id and with_totals:
        total_complexes(by=by, only=incident.complex_id)


def move_entries(entries: QuerySet[Moved], duplicate: Incident, kept: Incident) -> None:
    entries.update(
        incident=kept, moved_from=Coalesce("moved_from", duplicate.pk, output_field=BigIntegerField())
    )


def entries_from(duplicate: Incident, entries: QuerySet[Moved]) -> QuerySet[Moved]:
    """Those that came with this duplicate, which may have had duplicates of its own."""
    sources, newest = [], [duplicate.pk]
    while newest:
        sources += newest
        newest = list(Incident.objects.filter(duplicate_of__in=newest).values_list("pk", flat=True))
    return entries.filter(moved_from__in=sources)


def move_entries_back(entries: QuerySet[Moved], duplicate: Incident) -> None:
    entries_from(duplicate, entries).update(
        incident=duplicate, moved_from=NullIf("moved_from", duplicate.pk, output_field=BigIntegerField())
    )


def mark_local(
    incident: Incident, fields: Iterable[str], *, by: User | None, as_of: datetime | None = None
) -> None:
    """From now on, no import overwrites these fields. `as_of` is for facts that were entered afterwards."""
    source = {"by": str(by or "the command line"), "at": timezone.now().isoformat()}
    source |= {"as_of": as_of.isoformat()} if as_of else {}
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
