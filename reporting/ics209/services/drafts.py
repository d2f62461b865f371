"""Typing into a report, beginning a correction, and throwing a draft away."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Incident
from office.data.writing import StaleVersion, save, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import Unreadable, printable
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.filling import filled, members_typed_over, typed_member_cells
from reporting.ics209.rules.items import Item, Kind, Values, read, shown
from reporting.ics209.rules.resource_rows import left_alone
from reporting.ics209.selectors.drafts import Draft, draft_of
from reporting.ics209.services.filings import reportable

ONE_DRAFT = "{incident} has a draft already. Finish or discard that first."


@dataclass(frozen=True)
class Sitting:
    """One person's open page: the draft that it shows, and the version at which it last showed each entry."""

    page: str
    follows: str
    seen: Mapping[str, int]
    over: Mapping[str, Any] = field(default_factory=dict)  # what the record said then, as it is typed


@dataclass(frozen=True)
class Typed:
    draft: Draft
    clashes: dict[str, dict[str, str]] = field(default_factory=dict)  # by entry: who typed what meanwhile


def open_to_filing(incident_id: int, by: User | None) -> Incident:
    return reportable(incident_id, by, Action.FILE_ICS209, merged_too=True)


def open_draft(incident_id: int, by: User | None) -> Draft:
    """Call inside the write."""
    return draft_of(open_to_filing(incident_id, by), by=by, now=timezone.now())


def start_draft(*, by: User | None, incident_id: int, entries: Mapping[str, Any]) -> Draft:
    with write():
        draft = open_draft(incident_id, by)
        if draft.report.pk:
            raise ValidationError(ONE_DRAFT.format(incident=draft.incident))
        return _type_into(draft, entries, by=by, sitting=None).draft


def save_draft(
    *, by: User | None, incident_id: int, entries: Mapping[str, Any], sitting: Sitting | None = None
) -> Typed:
    """Put entries into the incident's draft, and begin one if there is none.

    From a page's `sitting`, what cannot be read is kept with its error. From anywhere else it is refused.
    """
    with write():
        draft = open_draft(incident_id, by)
        if sitting and sitting.follows != draft.follows:
            raise StaleVersion
        return _type_into(draft, entries, by=by, sitting=sitting)


def _type_into(
    draft: Draft, entries: Mapping[str, Any], *, by: User | None, sitting: Sitting | None
) -> Typed:
    report, values, errors, clashes = draft.report, {}, {}, {}
    for name, text in entries.items():
        try:
            values[name] = _read(draft, name, text, _typed_over(draft, name, sitting))
        except Unreadable as error:
            errors[name] = str(error)
        if sitting and draft.takes(name) and (clash := _clash(draft, name, values, sitting)):
            clashes[name] = clash
    if errors and not sitting:
        raise ValidationError(errors)
    taken = [name for name in entries if draft.takes(name) and name not in clashes]
    table: list[Values] = draft.values["resources"]
    in_doubt = left_alone(draft.rows_in_doubt, before=table, after=values.get("resources", table))
    report.version += 1
    for name in taken:
        report.unread.pop(name, None)
        if name in errors:
            report.unread[name] = {
                "text": _as_kept(draft.items[name], entries[name]),
                "error": errors[name],
            }
        who = {"by": str(by or ""), "page": sitting.page if sitting else ""}
        over = _typed_over(draft, name, sitting)
        if name == "members" and (before := draft.typed.get(name)):
            over = members_typed_over(
                (draft.typed | values)[name], over, typed_before=before, over_before=draft.typed_over(name)
            )
        report.typing[name] = who | {"version": report.version, "over": over}
        if name == "resources":
            report.typing[name]["in_doubt"] = in_doubt
    report.typed = _only_news(draft, {name: values[name] for name in taken if name in values})
    if report.pk:
        report.save_without_historical_record()  # type: ignore[attr-defined]
    else:
        save(report, by=by, reason="Begun")
    return Typed(replace(draft), clashes)


def _typed_over(draft: Draft, name: str, sitting: Sitting | None) -> Any:
    """A page may lag behind the record, so it says what it was showing."""
    if sitting and name in sitting.over and draft.takes(name):
        with suppress(Unreadable):
            item, zone = draft.items[name], draft.around.zone
            return read(item, sitting.over[name], zone=zone, now=draft.now)
    return draft.start.get(name)


def _read(draft: Draft, name: str, text: Any, over: Any) -> Any:
    if name not in draft.items:
        raise Unreadable("This incident's form has no such entry.")
    if (item := draft.items[name]).is_derived:
        raise Unreadable(
            f"This is not typed here. {item.hint or 'It follows from the incident and the other blocks'}."
        )
    value = read(item, text, zone=draft.around.zone, now=draft.now)
    if name != "members":
        return value
    if strangers := {row["incident"] for row in value} - {
        row["incident"] for row in (*over, *draft.start[name])
    }:
        raise Unreadable(f"Incident {min(strangers)} is not in this complex.")
    return typed_member_cells(value, over)


def _clash(draft: Draft, name: str, values: Values, sitting: Sitting) -> dict[str, str] | None:
    last = draft.report.typing.get(name)
    if not last or last["page"] == sitting.page or last["version"] <= sitting.seen.get(name, 0):
        return None
    if unread := draft.report.unread.get(name):
        return {"by": last["by"], "value": str(unread["text"])}
    if name in values and values[name] == draft.values[name]:
        return None
    return {"by": last["by"], "value": shown(draft.items[name], draft.values[name], draft.around.zone)}


def _only_news(draft: Draft, values: Values) -> Values:
    """An entry that says what the form would say anyway is not kept, so that it goes on following the incident."""
    typed = draft.typed | values
    for name in values.keys() - {"period_to"}:  # that one would move with the clock
        others = {other: value for other, value in typed.items() if other != name}
        if filled(draft.start, others) == filled(draft.start, typed):
            typed = others
    return typed


def _as_kept(item: Item, text: Any) -> Any:
    """Unreadable typing, in a shape that its box can show again."""
    parts = text if isinstance(text, list) else []
    if item.kind is Kind.ROWS:
        rows = (row for row in parts if isinstance(row, dict))
        return [{c.name: printable(str(row.get(c.name, ""))) for c in item.columns} for row in rows]
    return [printable(str(part)) for part in parts] if item.kind is Kind.CHOICES else printable(str(text))


def start_correction(*, by: User | None, report_id: int) -> Ics209Report:
    """A new revision, which stands in the old one's place once it is approved."""
    with write():
        report = Ics209Report.objects.get(pk=report_id)
        draft = open_draft(report.incident_id, by)
        if report.status != Ics209Report.Status.APPROVED:
            raise ValidationError("Only a report's standing, approved revision can be corrected.")
        if draft.report.pk:
            raise ValidationError(ONE_DRAFT.format(incident=draft.incident))
        correction = draft.report
        correction.corrects, correction.filing, correction.revision = (
            report,
            report.filing,
            report.revision + 1,
        )
        correction.moved_from = report.moved_from
        save(correction, by=by, reason="Correction begun")
    return correction


def discard_draft(*, by: User | None, report_id: int) -> Ics209Report:
    with write():
        report = Ics209Report.objects.get(pk=report_id)
        open_to_filing(report.incident_id, by)
        if report.status != Ics209Report.Status.DRAFT:
            raise ValidationError(
                f"This report is {report.get_status_display().lower()}, and no longer a draft."
            )
        report.status = Ics209Report.Status.DISCARDED
        save(report, by=by, reason="Discarded")
    return report
