from datetime import datetime
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import DuplicatePair, Incident
from incidents.selectors.incidents import is_on_team
from incidents.selectors.sources import as_it_was
from incidents.services import records
from office.data.writing import require, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.times import day_ended_by, show_time
from reporting.ics209.models import Ics209Filing, Ics209Report
from reporting.ics209.rules.facts import Report
from reporting.ics209.rules.owed import report_owed
from reporting.ics209.selectors.owed import current_standard, filing_faults, likely_report, situations

LAST_REPORT = ("ics209_status", "ics209_period_from", "ics209_period_to", "ics209_filed_at", "ics209_acres")


def reportable(incident_id: int, by: User | None, action: Action, *, merged_too: bool = False) -> Incident:
    incident = records.fresh(incident_id, merged_too=merged_too)
    require(by, action, incident.center, own_incident=is_on_team(by, incident))
    if not incident.in_area:
        raise ValidationError(f"{incident} is another area's incident, which reports on it.")
    return incident


def record_filing(
    *,
    by: User | None,
    incident_id: int,
    report: str | None = None,
    period_to: datetime | None = None,
    filed_at: datetime | None = None,
) -> Ics209Filing:
    """Record a report made in SIT-209. By default it is the one owed, filed now, for a period that ends then."""
    with write():
        incident = reportable(incident_id, by, Action.FILE_ICS209, merged_too=True)
        filed_at = records.time_in_life(incident, filed_at, field="filed_at")
        return add_filing(
            incident,
            report=report,
            period_to=period_to or filed_at,
            filed_at=filed_at,
            by=by,
            how="filed in SIT-209",
        )


def add_filing(
    incident: Incident,
    *,
    report: str | None,
    period_from: datetime | None = None,
    period_to: datetime,
    filed_at: datetime,
    by: User | None,
    how: str,
) -> Ics209Filing:
    """Keep the deadline that a report answered, and make it the incident's last unless a later one is."""
    case = situations([incident], current_standard(), filed_at)[0]
    owed = report_owed(case)
    report = Report(report or likely_report(incident, owed))
    if faults := filing_faults(incident, report, period_to=period_to, filed_at=filed_at):
        raise ValidationError(faults)
    is_latest = is_latest_report(incident, period_to=period_to, filed_at=filed_at)
    if is_latest and not period_from:
        period_from = incident.ics209_period_to or incident.discovered_at
    filing = Ics209Filing(
        incident=incident,
        report=report.value,
        period_from=min(period_from, period_to) if period_from else None,
        period_to=period_to,
        happened_at=filed_at,
        entered_by=by,
        due_at=owed.deadline.due_at if owed else None,
        missed_days=owed.deadline.missed_days if owed else 0,
        replaced_version=incident.version,
    )
    save(filing, by=by)
    if is_latest:
        make_last_report(incident, filing, acres=case.acres if case.sizes else None, by=by)
    records.store(incident, by=by, reason=f"{filing} {how}")
    text = f"{filing} {how}, for the period to {show_time(period_to, incident.center.zone)}."
    records.log(incident, text, by=by, happened_at=filed_at)
    return filing


def make_last_report(
    incident: Incident, filing: Ics209Filing, *, acres: Decimal | None, by: User | None
) -> None:
    latest = (filing.report, filing.period_from, filing.period_to, filing.happened_at, acres)
    vars(incident).update(zip(LAST_REPORT, latest, strict=True))
    records.mark_local(incident, ["ics209_status"], by=by)


def is_latest_report(incident: Incident, *, period_to: datetime, filed_at: datetime) -> bool:
    """By the day that it counts for, and within a day by when it was filed."""
    if incident.ics209_period_to is None:
        return True
    zone = incident.center.zone
    known = (day_ended_by(incident.ics209_period_to, zone), incident.ics209_filed_at or filed_at)
    return (day_ended_by(period_to, zone), filed_at) >= known


def withdraw_filing(*, by: User | None, filing_id: int) -> Ics209Filing:
    """Take back a filing recorded in error. Whatever it had cleared is owed again."""
    with write():
        filing = Ics209Filing.objects.get(pk=filing_id)
        incident = reportable(filing.incident_id, by, Action.FILE_ICS209, merged_too=True)
        if filing.withdrawn_at:
            raise ValidationError("This filing is taken back already.")
        if incident.filings.filter(withdrawn_at=None, pk__gt=filing.pk).exists():
            raise ValidationError("Take back the filings recorded after this one first.")
        filing.withdrawn_at = timezone.now()
        save(filing, by=by, reason="Taken back")
        standing = (Ics209Report.Status.APPROVED, Ics209Report.Status.DRAFT)  # a draft here is its correction
        for report in filing.reports.filter(status__in=standing):
            report.status = Ics209Report.Status.WITHDRAWN
            save(report, by=by, reason="Taken back")
        is_latest = (incident.ics209_period_to, incident.ics209_filed_at) == (
            filing.period_to,
            filing.happened_at,
        )
        if is_latest and (before := _before(filing, incident)):
            copy_last_report(before, incident)
            _stand_on_own_filings(incident, by=by)
        records.store(incident, by=by, reason="Filing taken back")
        records.log(incident, f"{filing} taken back: it was recorded in error.", by=by)
    return filing


def _stand_on_own_filings(incident: Incident, *, by: User | None) -> None:
    """The report that came back may have been corrected since, or have left with a duplicate."""
    if "ics209_status" not in incident.local_fields:
        return
    if last := incident.filings.filter(withdrawn_at=None).order_by("period_to", "pk").last():
        acres = incident.ics209_acres if last.happened_at == incident.ics209_filed_at else None
        make_last_report(incident, last, acres=acres, by=by)
    else:
        copy_last_report(Incident(), incident)


def _before(filing: Ics209Filing, incident: Incident) -> Incident | None:
    """The record with the report that this filing replaced. One that came with a duplicate replaced two."""
    if not filing.moved_from:
        return as_it_was(incident, filing.replaced_version)
    taken_over = DuplicatePair.objects.filter(kept=incident).values_list("kept_version", flat=True)
    found = [
        as_it_was(filing.moved_from, filing.replaced_version),
        *(as_it_was(incident, v or 0) for v in taken_over),
    ]
    earlier = [each for each in found if each and each.ics209_filed_at != filing.happened_at]
    return max(
        earlier,
        key=lambda each: each.ics209_period_to.timestamp() if each.ics209_period_to else 0,
        default=None,
    )


def copy_last_report(source: Incident, target: Incident) -> None:
    vars(target).update({name: getattr(source, name) for name in LAST_REPORT})
    target.local_fields.pop("ics209_status", None)
    if set_by := source.local_fields.get("ics209_status"):
        target.local_fields["ics209_status"] = set_by
