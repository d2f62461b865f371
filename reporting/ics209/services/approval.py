"""Approving a report, and recording that it reached the national program."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import asdict
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.services import records
from office.data.writing import StaleVersion, save, write
from office.models import User
from office.rules.times import show_time
from reporting.hand_over.services import mark_handed_over
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.filling import other_measure
from reporting.ics209.selectors.drafts import Draft, draft_of
from reporting.ics209.services.drafts import open_to_filing
from reporting.ics209.services.filings import add_filing, make_last_report
from reporting.ics209.services.incident_facts import tell_incident


def approve_report(
    *,
    by: User | None,
    incident_id: int,
    acknowledged: Collection[str] = (),
    fingerprint: str | None = None,
    approved_at: datetime | None = None,
) -> Ics209Report:
    """Freeze the incident's draft, or the report that would begin now, and update the incident.

    `acknowledged` names its warnings. With a `fingerprint`, it is refused if it changed after it was read.
    `approved_at` is for a report that was approved on paper, and is entered afterwards.
    """
    with write():
        incident = open_to_filing(incident_id, by)
        at = (
            records.time_in_life(incident, approved_at, field="approved_at")
            if approved_at
            else timezone.now()
        )
        if approved_at and incident.ics209_filed_at and at < incident.ics209_filed_at:
            last = show_time(incident.ics209_filed_at, incident.center.zone)
            raise ValidationError({"approved_at": f"That is before its last report, {last}."})
        draft = draft_of(incident, by=by, now=at)
        if fingerprint not in (None, draft.fingerprint):
            raise StaleVersion
        _refuse_unless_verified(draft, acknowledged)
        report, values = draft.report, draft.values
        if report.corrects:
            _supersede(draft, report.corrects, by=by)
        else:
            tell_incident(draft, by=by)
            report.filing = add_filing(
                records.fresh(incident_id, merged_too=True),
                report=values["report"],
                period_from=values["period_from"],
                period_to=values["period_to"],
                filed_at=draft.now,
                by=by,
                how=f"#{values['number']} approved",
            )
        stamps = {"approved_by": values["approved_by"] or str(by or ""), "submitted_at": draft.now}
        report.blocks, report.form = values | stamps, asdict(draft.shape)
        report.ordered_rows = draft.ordered_rows
        report.acknowledged = [f"{draft.where(warning)}. {warning.text}" for warning in draft.warnings]
        report.status, report.approved_at, report.approver = Ics209Report.Status.APPROVED, draft.now, by
        report.typed, report.unread, report.typing = {}, {}, {}
        save(report, by=by, reason="Approved")
    return report


def _refuse_unless_verified(draft: Draft, acknowledged: Collection[str]) -> None:
    faults = defaultdict(list)
    for error in draft.errors:
        faults[error.item].append(f"{draft.where(error)}. {error.text}")
    if faults:
        raise ValidationError(dict(faults))
    if draft.report.corrects and not draft.changed:
        raise ValidationError("The correction changes nothing. Change a block, or discard it.")
    if unseen := [warning for warning in draft.warnings if warning.warning not in acknowledged]:
        texts = [f"Acknowledge {w.warning}. {draft.where(w)}. {w.text}" for w in unseen]
        raise ValidationError({"acknowledged": texts})


def _supersede(draft: Draft, corrected: Ics209Report, *, by: User | None) -> None:
    """The filing stays, with its time and deadline. Only the last report's correction reaches the incident."""
    filing, incident, values = corrected.filing, draft.incident, draft.values
    assert filing
    ends_at = incident.ics209_period_to
    is_last = not draft.around.later_starts_at and (
        ends_at is None or ends_at <= max(filing.period_to, values["period_to"])
    )
    corrected.status = Ics209Report.Status.CORRECTED
    save(corrected, by=by, reason="Corrected")
    filing.report, filing.period_from, filing.period_to = (
        values[n] for n in ("report", "period_from", "period_to")
    )
    save(filing, by=by, reason="Corrected")
    if is_last:
        tell_incident(draft, by=by)
        incident = records.fresh(incident.pk, merged_too=True)
        make_last_report(incident, filing, acres=None if other_measure(values) else values["acres"], by=by)
    records.store(incident, by=by, reason=f"{corrected} corrected")
    records.log(incident, f"{corrected} corrected: {', '.join(_blocks_changed(draft))}.", by=by)


def _blocks_changed(draft: Draft) -> list[str]:
    return list(dict.fromkeys(draft.items[name].label.lower() for name in draft.changed if draft.takes(name)))


def hand_over_report(*, by: User | None, report_id: int, filed_at: datetime | None = None) -> Ics209Report:
    with write():
        report = Ics209Report.objects.get(pk=report_id)
        incident = open_to_filing(report.incident_id, by)
        if report.status != Ics209Report.Status.APPROVED:
            raise ValidationError("Only a report's standing, approved revision is handed over.")
        mark_handed_over(
            report,
            by=by,
            filed_at=filed_at,
            zone=incident.center.zone,
            begins_at=report.values["period_from"],
        )
        records.log(incident, f"{report} filed in SIT-209.", by=by, happened_at=report.handed_over_at)
    return report
