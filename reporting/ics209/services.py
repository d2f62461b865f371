from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import DuplicatePair, Incident
from incidents.selectors.families import last_parent
from incidents.selectors.incidents import is_on_team
from incidents.selectors.sources import as_it_was
from incidents.services import records
from incidents.services.accidents import record_accident, withdraw_accident
from office.models import User
from office.rules.roles import Action
from office.rules.times import day_ended_by, show_time
from office.services.areas import REASON, from_table
from office.writing import require, save, write
from reporting.ics209.models import Ics209Filing, Ics209Mark, Ics209Settings
from reporting.ics209.rules.facts import ACCIDENT_MARKS, GACC_MARKS, Mark, Report
from reporting.ics209.rules.owed import report_owed
from reporting.ics209.selectors import current_standard, marks_in_use, situations

# A report filed in the afternoon often runs to the end of the shift.
PERIOD_MAY_RUN_AHEAD = timedelta(hours=24)

LAST_REPORT = ("ics209_status", "ics209_period_from", "ics209_period_to", "ics209_filed_at", "ics209_acres")


def load_ics209_settings(table: Mapping[str, Any]) -> None:
    settings = from_table(Ics209Settings, {**table, "id": 1}, "[ics209]")
    with write():
        if not Ics209Settings.objects.exists():
            save(settings, by=None, reason=REASON)


def _reportable(incident_id: int, by: User | None, action: Action, *, merged_too: bool = False) -> Incident:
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
        incident = _reportable(incident_id, by, Action.FILE_ICS209, merged_too=True)
        filed_at = records.time_in_life(incident, filed_at, field="filed_at")
        period_to = period_to or filed_at
        case = situations([incident], current_standard(), filed_at)[0]
        owed = report_owed(case)
        report = (
            report
            or (incident.merged_at and Report.FINAL)
            or (owed.report if owed else Report.UPDATE if incident.ics209_status else Report.INITIAL)
        )
        _check_filing(incident, Report(report), period_to=period_to, filed_at=filed_at)
        earlier_to = incident.ics209_period_to
        is_latest = is_latest_report(incident, period_to=period_to, filed_at=filed_at)
        period_from = (earlier_to or incident.discovered_at) if is_latest else None
        filing = Ics209Filing(
            incident=incident,
            report=Report(report).value,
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
            latest = (
                filing.report,
                filing.period_from,
                period_to,
                filed_at,
                case.acres if case.sizes else None,
            )
            vars(incident).update(zip(LAST_REPORT, latest, strict=True))
            records.mark_local(incident, ["ics209_status"], by=by)
        records.store(incident, by=by, reason="Filed in SIT-209")
        text = f"{filing} filed in SIT-209, for the period to {show_time(period_to, incident.center.zone)}."
        records.log(incident, text, by=by, happened_at=filed_at)
    return filing


def is_latest_report(incident: Incident, *, period_to: datetime, filed_at: datetime) -> bool:
    """By the day that it counts for, and within a day by when it was filed."""
    if incident.ics209_period_to is None:
        return True
    zone = incident.center.zone
    known = (day_ended_by(incident.ics209_period_to, zone), incident.ics209_filed_at or filed_at)
    return (day_ended_by(period_to, zone), filed_at) >= known


def _check_filing(incident: Incident, report: Report, *, period_to: datetime, filed_at: datetime) -> None:
    if incident.merged_at and report is not Report.FINAL and period_to > incident.merged_at:
        parent = last_parent(incident)
        raise ValidationError({"report": f"A merged fire files only its Final. {parent} reports for it now."})
    if period_to > filed_at + PERIOD_MAY_RUN_AHEAD:
        raise ValidationError({"period_to": "A report's period ends at most 24 hours after it is filed."})
    if incident.discovered_at and period_to < incident.discovered_at.replace(second=0, microsecond=0):
        discovery = show_time(incident.discovered_at, incident.center.zone)
        raise ValidationError({"period_to": f"That is before the discovery, {discovery}."})
    has_ended = any(at and at <= period_to for at in (incident.controlled_at, incident.out_at))
    follows_final = incident.ics209_status == Report.FINAL and period_to >= (
        incident.ics209_period_to or period_to
    )
    if follows_final and has_ended and report is not Report.FINAL:
        raise ValidationError(
            {"report": "Once a fire with a Final is controlled or out, only a Final can follow."}
        )


def withdraw_filing(*, by: User | None, filing_id: int) -> Ics209Filing:
    """Take back a filing recorded in error. Whatever it had cleared is owed again."""
    with write():
        filing = Ics209Filing.objects.get(pk=filing_id)
        incident = _reportable(filing.incident_id, by, Action.FILE_ICS209, merged_too=True)
        if filing.withdrawn_at:
            raise ValidationError("This filing is taken back already.")
        if incident.filings.filter(withdrawn_at=None, pk__gt=filing.pk).exists():
            raise ValidationError("Take back the filings recorded after this one first.")
        filing.withdrawn_at = timezone.now()
        save(filing, by=by, reason="Taken back")
        is_latest = (incident.ics209_period_to, incident.ics209_filed_at) == (
            filing.period_to,
            filing.happened_at,
        )
        if is_latest and (before := _before(filing, incident)):
            copy_last_report(before, incident)
        records.store(incident, by=by, reason="Filing taken back")
        records.log(incident, f"{filing} taken back: it was recorded in error.", by=by)
    return filing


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


def _action_for(kind: str) -> Action:
    return Action.DIRECT_ICS209 if kind in GACC_MARKS else Action.FILE_ICS209


def add_mark(
    *, by: User | None, incident_id: int, kind: str, remark: str = "", happened_at: datetime | None = None
) -> Ics209Mark:
    with write():
        incident = _reportable(incident_id, by, _action_for(kind))
        if kind not in (*marks_in_use(current_standard()), *ACCIDENT_MARKS):
            raise ValidationError(
                {"kind": "This area's ICS-209 rules do not use that. An admin can change them."}
            )
        if kind in ACCIDENT_MARKS:  # it has clocks of its own, and leaves its mark by a signal
            accident = record_accident(by=by, incident_id=incident_id, kind=kind, happened_at=happened_at)
            return accident.marks.get()  # without the remark, which could name the victim
        at = records.time_in_life(incident, happened_at)
        mark = Ics209Mark(
            incident=incident, kind=Mark(kind).value, remark=remark, happened_at=at, entered_by=by
        )
        save(mark, by=by)
        records.store(incident, by=by)
        records.log(incident, f"{mark}{': ' if remark else '.'}{remark}", by=by, happened_at=at)
    return mark


def withdraw_mark(*, by: User | None, mark_id: int) -> Ics209Mark:
    with write():
        mark = Ics209Mark.objects.get(pk=mark_id)
        incident = _reportable(mark.incident_id, by, _action_for(mark.kind))
        if mark.withdrawn_at:
            raise ValidationError("This is taken back already.")
        if mark.accident_id:
            withdraw_accident(by=by, accident_id=mark.accident_id)
            return Ics209Mark.objects.get(pk=mark_id)
        mark.withdrawn_at = timezone.now()
        save(mark, by=by, reason="Taken back")
        records.store(incident, by=by)
        records.log(incident, f"Taken back: {mark}.", by=by)
    return mark
