"""Submitting a center's SIT, revising its last one, and recording the hand-over."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import asdict
from datetime import date, datetime
from typing import TypedDict, Unpack

from django.core.exceptions import ValidationError

from office.data.writing import StaleVersion, require, save, time_gone_by, write
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import printable, quoted
from office.rules.times import local_day, show_day
from reporting.hand_over.services import mark_handed_over
from reporting.priorities.selectors import worksheet
from reporting.sit.models import SitLine, SitReport
from reporting.sit.rules.burned import Cause
from reporting.sit.rules.ledger import REMARKS, Line, book_of, less, summed
from reporting.sit.selectors.burns import standing_lines
from reporting.sit.selectors.choices import Choices, Overrule, lines_to_submit
from reporting.sit.selectors.planned import plans_of
from reporting.sit.selectors.sheets import Sheet, sheet_of
from reporting.sit.selectors.tables import Names, as_line

EARLIEST_DAY = date(1990, 1, 1)


class Said(TypedDict, total=False):
    """What a filer may say. The rest carries over from the day before, or from the revision before."""

    fire_danger: str
    level: int | None
    uncontrolled: int | None  # None counts them from the records
    remarks: str
    overrules: Sequence[Overrule]
    overrule_reason: str
    declined: Collection[str]
    adjustment_remarks: Mapping[str, str]
    year_to_date_only: bool


class NotQuiet(Exception):
    """The day has figures or adjustments to look at."""


def refuse_day(center: Center, day: date | None, now: datetime) -> None:
    if center.kind not in (Center.Kind.LOCAL, Center.Kind.GACC):
        raise ValidationError(
            {"center": f"{center} files no SIT. The GACC files for fires that no local center has."}
        )
    if day and not EARLIEST_DAY <= day <= local_day(now, center.zone):
        raise ValidationError(
            {"day": f"{show_day(day)} is {'too long ago' if day < EARLIEST_DAY else 'still to come'}."}
        )
    if day and (later := center.sit_reports.filter(day__gt=day).first()):
        raise ValidationError(
            {
                "day": f"{center} has filed for {show_day(later.day)} since. Earlier days are mended by adjustments."
            }
        )


def submit_sit(
    *,
    by: User | None,
    center: Center,
    day: date | None = None,
    revises: bool = False,
    fingerprint: str | None = None,
    only_if_quiet: bool = False,
    submitted_at: datetime | None = None,
    **said: Unpack[Said],
) -> SitReport:
    """Submit the day as it fills itself. With a `fingerprint`, it is refused if it changed after it was read.

    `submitted_at` is for a report that went in on paper, and is entered afterwards.
    """
    require(by, Action.FILE_SIT, center)
    with write():
        now = time_gone_by(submitted_at, center.zone, field="submitted_at")
        refuse_day(center, day or local_day(now, center.zone), now)
        sheet = sheet_of(center, day, now)
        if fingerprint not in (None, sheet.fingerprint):
            raise StaleVersion
        if sheet.submitted and not revises:
            raise ValidationError(
                f"{sheet.submitted} is submitted already (id {sheet.submitted.pk}). Revise that one."
            )
        if only_if_quiet and not sheet.is_quiet:
            raise NotQuiet
        was_filed = _as_filed(sheet.submitted) if sheet.submitted else None
        report = _next_revision(sheet, by=by, now=now)
        _take(report, sheet, said)
        lines = lines_to_submit(sheet, Choices(report.overrules, report.declined, report.year_to_date_only))
        remarks = _remarks(report, sheet, lines)
        stored = [_stored(line, remark, report, sheet) for line, remark in zip(lines, remarks, strict=True)]
        off = less(summed([*sheet.reported.items(), *book_of(lines).items()]), sheet.on_record)
        report.differences = [row.as_json() for row in Names((), off).rows(off)]
        report.planned_burns = [asdict(plan) for plan in plans_of(center, sheet.day, now)]
        report.priorities = worksheet(center, sheet.day, now).as_kept()
        if _as_filed(report, stored) != was_filed:
            report.handed_over_at = report.handed_over_by = None
        save(report, by=by, reason="Revised" if sheet.submitted else "Submitted")
        SitLine.objects.bulk_create(stored)
    return report


def _as_filed(report: SitReport, lines: Iterable[SitLine] | None = None) -> tuple[object, ...]:
    """What SIT-209 is given. A revision that leaves it as it was needs no second hand-over."""
    lines = standing_lines().filter(report=report) if lines is None else lines
    return (
        Counter((as_line(line), line.remark) for line in lines),
        (report.fire_danger, report.level, report.uncontrolled, report.remarks, report.overrule_reason),
        [
            (plan["name"], plan["unit"], str(plan["planned_date"]), str(plan["acres"]))
            for plan in report.planned_burns
        ],
        [fire["name"] for fire in report.priorities],
    )


def _next_revision(sheet: Sheet, *, by: User | None, now: datetime) -> SitReport:
    if report := sheet.submitted:
        report.revision, report.revised_at = report.revision + 1, now
    else:
        schedule, last = sheet.schedule, sheet.previous
        answered = schedule.answered_by(sheet.day, last.day if last else None)
        report = SitReport(
            center=sheet.center,
            day=sheet.day,
            fire_danger=last.fire_danger if last else "",
            level=last.level if last else None,
            due_at=schedule.due_at(answered, sheet.center.zone),
            missed_days=len(schedule.missed_before(sheet.day, last.day if last else None)),
            submitted_at=now,
        )
    report.period_from, report.period_to, report.submitted_by = sheet.period.start, sheet.period.end, by
    return report


def _take(report: SitReport, sheet: Sheet, said: Said) -> None:
    offered = [offer.key for offer in sheet.offers]
    remarks = said.get("adjustment_remarks", {})
    for name, keys in (("declined", said.get("declined", ())), ("adjustment_remarks", remarks)):
        if unknown := sorted(set(keys) - set(offered)):
            raise ValidationError({name: f"No adjustment {quoted(unknown[0])} is offered."})
    report.declined = [key for key in offered if key in said.get("declined", sheet.left_by_default)]
    report.adjustment_remarks |= {key: printable(text).strip()[:500] for key, text in remarks.items()}
    report.fire_danger, report.level = (
        said.get("fire_danger", report.fire_danger),
        said.get("level", report.level),
    )
    report.remarks = printable(said.get("remarks", report.remarks)).replace("\r\n", "\n").strip()
    report.overrules = list(said.get("overrules", report.overrules))
    report.overrule_reason = printable(said.get("overrule_reason", report.overrule_reason)).strip()
    report.year_to_date_only = said.get("year_to_date_only", report.year_to_date_only)
    typed = said.get("uncontrolled", report.uncontrolled if report.is_uncontrolled_typed else None)
    report.uncontrolled = sheet.uncontrolled if typed is None else typed
    report.is_uncontrolled_typed = report.uncontrolled != sheet.uncontrolled
    if report.year_to_date_only and not sheet.schedule.is_weekly(sheet.day):
        raise ValidationError(
            {"year_to_date_only": "The year to date alone is updated only while reports are weekly."}
        )
    if report.year_to_date_only and report.overrules:
        raise ValidationError(
            {"year_to_date_only": "With the year to date alone there is no daily figure to overrule."}
        )


def _remarks(report: SitReport, sheet: Sheet, lines: Sequence[Line]) -> list[str]:
    own = {line: report.adjustment_remarks.get(offer.key) for offer in sheet.offers for line in offer.lines}
    if any(line.incident is None and not line.reason for line in lines) and not report.overrule_reason:
        raise ValidationError({"overrule_reason": "Say why the figures differ from the incident records."})
    return [
        (own.get(line) or REMARKS[line.reason])
        if line.reason
        else ""
        if line.incident
        else report.overrule_reason
        for line in lines
    ]


def _stored(line: Line, remark: str, report: SitReport, sheet: Sheet) -> SitLine:
    year, (unit, ownership), cause = line.heading
    return SitLine(
        report=report,
        revision=report.revision,
        incident_id=line.incident,
        year=year,
        protecting_unit_id=unit,
        ownership=ownership,
        cause=cause.value,
        is_undetermined=line.incident in sheet.undetermined and cause is Cause.HUMAN,
        fires=line.tally.fires,
        acres=line.tally.acres,
        reason=line.reason.value if line.reason else "",
        remark=remark,
    )


def hand_over_sit(
    *, by: User | None, report_id: int, filed_at: datetime | None = None, revision: int | None = None
) -> SitReport:
    with write():
        report = SitReport.objects.select_related("center").get(pk=report_id)
        require(by, Action.FILE_SIT, report.center)
        if revision not in (None, report.revision):
            raise ValidationError(
                "The report was revised while this page was open. Reload it, and copy what changed."
            )
        mark_handed_over(
            report, by=by, filed_at=filed_at, zone=report.center.zone, begins_at=report.period_from
        )
    return report
