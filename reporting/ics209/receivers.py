"""How the 209 record follows duplicates, accidents and requests for a team."""

from typing import Any

from django.db.models import Q, QuerySet
from django.dispatch import receiver
from django.utils import timezone

from dispatch.models import ResourceRequest
from dispatch.signals import team_requested
from incidents import signals
from incidents.models import Accident, DuplicatePair, Incident
from incidents.selectors.sources import as_it_was
from incidents.services import records
from office.data.writing import save
from office.models import User
from reporting.ics209.models import Ics209Mark, Ics209Report
from reporting.ics209.rules.facts import Mark
from reporting.ics209.selectors.filers import marks_in_use
from reporting.ics209.selectors.owed import current_standard
from reporting.ics209.services.filings import copy_last_report, is_latest_report


def _with_room(reports: QuerySet[Ics209Report], incident: Incident) -> QuerySet[Ics209Report]:
    """An incident has one draft at a time, so a second stays where it is."""
    draft = Q(status=Ics209Report.Status.DRAFT)
    return reports.exclude(draft) if incident.ics209_reports.filter(draft).exists() else reports


@receiver(signals.duplicate_resolved)
def move_reports(*, duplicate: Incident, kept: Incident, by: User | None, **_: Any) -> None:
    records.move_entries(duplicate.filings.all(), duplicate, kept)
    records.move_entries(duplicate.marks.all(), duplicate, kept)
    records.move_entries(_with_room(duplicate.ics209_reports.all(), kept), duplicate, kept)
    period_to = duplicate.ics209_period_to or duplicate.entered_at
    filed_at = duplicate.ics209_filed_at or period_to
    if duplicate.ics209_status and is_latest_report(kept, period_to=period_to, filed_at=filed_at):
        copy_last_report(duplicate, kept)
        records.store(kept, by=by, reason="Its duplicate's 209 is the last", revives=False)


@receiver(signals.duplicate_undone)
def move_reports_back(
    *, pair: DuplicatePair, duplicate: Incident, kept: Incident, by: User | None, **_: Any
) -> None:
    records.move_entries_back(kept.filings.all(), duplicate)
    records.move_entries_back(kept.marks.all(), duplicate)
    records.move_entries_back(_with_room(kept.ics209_reports.all(), duplicate), duplicate)
    is_the_duplicates = duplicate.ics209_status and kept.ics209_filed_at == duplicate.ics209_filed_at
    if is_the_duplicates and (before := as_it_was(kept, pair.kept_version or 0)):
        copy_last_report(before, kept)
        records.store(kept, by=by, reason="Its own 209 is the last again", revives=False)


@receiver(signals.accident_recorded)
def mark_accident(*, accident: Accident, by: User | None, **_: Any) -> None:
    """It is a significant event."""
    mark = accident.marks.first() or Ics209Mark(
        incident=accident.incident, accident=accident, kind=accident.kind, entered_by=by
    )
    if not mark.pk or mark.happened_at != accident.happened_at:
        mark.happened_at = accident.happened_at
        save(mark, by=by)


@receiver(signals.accident_withdrawn)
def unmark_accident(*, accident: Accident, by: User | None, **_: Any) -> None:
    for mark in accident.marks.all():
        mark.withdrawn_at = timezone.now()
        save(mark, by=by, reason="Taken back")


@receiver(team_requested)
def mark_team_requested(*, request: ResourceRequest, by: User | None, **_: Any) -> None:
    """In an area where asking for a team is enough to make a 209 owed."""
    standard, incident, kind = current_standard(), request.incident, Mark.TEAM_REQUESTED.value
    counts = (
        incident.in_area and request.type.organization in standard.teams and kind in marks_in_use(standard)
    )
    if counts and not incident.marks.filter(kind=kind, withdrawn_at=None).exists():
        mark = Ics209Mark(
            incident=incident, kind=kind, remark=str(request), happened_at=request.happened_at, entered_by=by
        )
        save(mark, by=by)
