"""The checks of a draft that need the office's records, and not only its blocks."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from incidents.models import Incident
from incidents.rules.life import order_faults
from office.models import Unit
from office.rules.text import counted, quoted
from reporting.ics209.rules.checks import Finding
from reporting.ics209.rules.filling import BY_THE_CLOCK, filled, moved_members, other_measure
from reporting.ics209.rules.items import shown
from reporting.ics209.rules.resource_rows import in_words
from reporting.ics209.selectors.known import to_the_minute
from reporting.ics209.selectors.owed import filing_faults

if TYPE_CHECKING:
    from reporting.ics209.selectors.drafts import Draft


def against_records(draft: "Draft") -> Iterator[Finding]:
    for check in (
        _filing,
        _start,
        _units,
        _moved_since_typed,
        _later_size,
        _members,
        _resources,
        _fatalities,
    ):
        yield from check(draft)


def _filing(draft: "Draft") -> Iterator[Finding]:
    if (end := draft.values["period_to"]) and not draft.around.later_starts_at:
        faults = filing_faults(
            draft.incident,
            draft.values["report"],
            period_to=end,
            filed_at=draft.report.filing.happened_at if draft.report.filing else draft.now,
            is_correction=draft.report.revision > 1,
        )
        yield from (Finding(*fault) for fault in faults.items())


def _start(draft: "Draft") -> Iterator[Finding]:
    if (started_at := draft.typed.get("started_at")) and not draft.incident.is_complex:
        stages = {stage: to_the_minute(at) for stage, at in draft.incident.stage_times.items()}
        for fault in order_faults(stages | {"discovered_at": started_at}, ["discovered_at"]).values():
            yield Finding("started_at", fault)
        if (end := draft.values["period_to"]) and started_at > end:
            yield Finding("started_at", "That is after the end of the report's period.")


def _units(draft: "Draft") -> Iterator[Finding]:
    if codes := {row["protecting_unit"] for row in draft.typed.get("shares", ())}:
        for code in sorted(codes - set(Unit.objects.filter(code__in=codes).values_list("code", flat=True))):
            yield Finding("shares", f"There is no unit {code}. Check the ID, or ask the custodian for it.")


def _moved_since_typed(draft: "Draft") -> Iterator[Finding]:
    for name in draft.typed.keys() - {*BY_THE_CLOCK, "report", "number", "members", "resources"}:
        if draft.start[name] not in (draft.typed_over(name), draft.values[name]):
            untyped = {other: value for other, value in draft.followed.items() if other != name}
            value = filled(draft.start, untyped)[name] if name == "personnel" else draft.start[name]
            now = quoted(shown(draft.items[name], value, draft.around.zone))
            yield Finding(
                name, f"The incident's record changed to {now} after this was typed.", f"{name}_moved"
            )


def _later_size(draft: "Draft") -> Iterator[Finding]:
    acres, held = draft.typed.get("acres"), draft.incident.acres
    if acres is None or held is None or acres == held or other_measure(draft.values):
        return
    if draft.keeps_its_size(draft.incident, acres):
        text = f"The incident has a later size, {counted(held, 'acre')}, which stays unless mended there."
        yield Finding("acres", text, "acres_stay")


def _members(draft: "Draft") -> Iterator[Finding]:
    if not (typed := draft.typed.get("members")):
        return
    columns = {column.name: column for column in draft.items["members"].columns}
    if moved := "; ".join(
        f"{row['name']}, {columns[name].label.lower()}: {shown(columns[name], row[name], draft.around.zone) or 'blank'}"
        for row, name in moved_members(typed, draft.typed_over("members"), draft.start["members"])
    ):
        yield Finding("members", f"The records changed after this was typed. {moved}.", "members_moved")
    for fire in Incident.objects.filter(pk__in=[row["incident"] for row in typed]).exclude(merged_into=None):
        yield Finding("members", f"{fire.name} is merged and frozen. Clear what is typed for it.")


def _resources(draft: "Draft") -> Iterator[Finding]:
    if rows := "; ".join(map(in_words, draft.rows_in_doubt)):
        text = f"Changed both here and by orders: {rows}. Check that nothing counts twice."
        yield Finding("resources", text, "resources_moved")


def _fatalities(draft: "Draft") -> Iterator[Finding]:
    if (draft.values["responders_fatalities"] or 0) > (draft.start["responders_fatalities"] or 0):
        text = "Record a fatality as an accident first: that starts the calls, and fills this in."
        yield Finding("responders_fatalities", text, "fatality_not_recorded")
