"""A center's spreadsheet of resources, or our own export of the status board."""

import time
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Resource, StatusChange
from dispatch.rules.statuses import ASSIGNED, FREE, Status
from dispatch.selectors.hands import keepers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.resources import whereabouts
from dispatch.services.journal import Journal, journal
from dispatch.services.resources import change_resource, check_resource
from dispatch.services.statuses import change_availability
from dispatch.spreadsheets.directory import Listed, with_relations
from dispatch.spreadsheets.entries import Entry, label, read_entries
from dispatch.spreadsheets.layout import read_sheet
from office.data.bulk import PAUSE_SECONDS, insert_all, record_history, update_all
from office.data.writing import require
from office.models import Center, User
from office.rules.roles import Action
from office.rules.text import Unreadable, listed, quoted
from office.selectors.area import gacc_center, our_centers
from office.selectors.writes import change_count
from office.tables.report import ImportReport

# Fewer than other imports take, since each change of status is written on its own.
BATCH_ROWS = 100
_OF_STATUS = ("status", "status_note", "status_since")
_FIXED_WHILE_ASSIGNED = ("type", "center", "is_active")
_TOLD_TO_OTHERS = {"center", "is_active", "in_ready_reserve"}


@dataclass
class ResourceReport(ImportReport):
    changes: list[dict[str, Any]] = field(default_factory=list)

    def as_json(self) -> dict[str, Any]:
        return super().as_json() | {"changes": self.changes}


@dataclass
class _Plan:
    """What one row does. A new resource has no id yet."""

    resource: Resource
    changes: dict[str, Any] = field(default_factory=dict)
    status: tuple[Status, str] | None = None  # with its note


def import_resources(
    *, by: User | None, path: Path, name: str = "", center: Center | None = None, dry_run: bool = False
) -> ResourceReport:
    """Add the sheet's resources and update ours from it. Blank cells and missing resources change nothing.

    `center` is for rows that say nothing of theirs. It goes without saying for a person who has only one.
    """
    require(by, Action.ORDER_RESOURCES, center)
    own = [each for each in our_centers() if may_order(by, each)]
    table = read_sheet(path)
    report = ResourceReport(rows=len(table.rows))
    for warning in table.warnings:
        report.warn(warning)
    entries = read_entries(table, report, default_center=center or (own[0] if len(own) == 1 else None))
    planner = _Planner(report, set(own), is_gacc=may_order(by, gacc_center()))
    if dry_run:
        planner.plans(entries)
        return report
    for start in range(0, len(entries), BATCH_ROWS):
        time.sleep(PAUSE_SECONDS if start else 0)
        with journal(by) as done:  # compared inside the write, as a resource may have just been sent out
            plans = planner.plans(entries[start : start + BATCH_ROWS])
            _store(done, plans, reason=f"Imported from {name or path.name}"[:100])
    return report


@dataclass
class _Planner:
    report: ResourceReport
    own_centers: set[Center]
    is_gacc: bool
    _listed: Listed | None = None
    _at_change: int = 0

    def _the_list(self) -> Listed:
        """Read again only if someone else has written since the last batch, which held other names."""
        count = change_count()
        if not self._listed or count != self._at_change + 1:
            self._listed = Listed()
        self._at_change = count
        return self._listed

    def plans(self, entries: Sequence[Entry]) -> list[_Plan]:
        on_the_list, ids = self._the_list(), {}
        for entry in entries:
            with entry.reading("name"):
                ids[entry.row] = on_the_list.find(entry.name, entry.home, entry.outside_home)
        ours = with_relations(Resource.objects.all()).in_bulk(filter(None, ids.values()))
        plans = []
        for entry in entries:
            try:
                if entry.faults:
                    raise Unreadable(" ".join(entry.faults))
                plan = self._change(entry, ours[pk]) if (pk := ids[entry.row]) else self._add(entry)
            except Unreadable as error:
                self.report.reject(entry.row, entry.name[:80], str(error))
            else:
                self._count(entry, plan)
                plans.append(plan)
        return plans

    def _add(self, entry: Entry) -> _Plan:
        self._refuse_unless_own(entry.home)
        facts = {"center": entry.home, **entry.from_heading, **entry.facts}
        if "type" not in facts:
            raise Unreadable(f"It is new to {entry.home}, so it needs a type. Give one, or mend its name.")
        for name in sorted(entry.from_heading.keys() - entry.facts.keys()):
            entry.notes.append(f"Its {name}, {quoted(facts[name])}, is from the heading above it.")
        if facts.get("in_ready_reserve"):
            self._leave_reserve_to_the_gacc(entry, facts)
        now = timezone.now()
        facts["status_since"] = min(facts.get("status_since", now), now)
        if (status := facts.pop("status", Status.AVAILABLE)) in ASSIGNED:
            entry.notes.append(
                f"The sheet says {status.label.lower()}, but only filling a request assigns a resource. "
                "It is listed as unavailable."
            )
            facts.setdefault("status_note", f"{status.label} when imported")
            status = Status.UNAVAILABLE
        facts.setdefault("head_count", facts["type"].head_count)
        resource = Resource(name=entry.name, status=status.value, **facts)
        _check(resource, is_newly_typed=True)
        return _Plan(resource)

    def _change(self, entry: Entry, resource: Resource) -> _Plan:
        self._refuse_unless_own(*keepers_of(resource))
        changes = {
            name: value
            for name, value in entry.facts.items()
            if name not in (*_OF_STATUS, "outside_home") and not _same(value, getattr(resource, name))
        }
        if not changes.keys() & {"home_unit", "provider"} and changes.get("agency") == resource.its_agency:
            del changes["agency"]
        if "in_ready_reserve" in changes:
            self._leave_reserve_to_the_gacc(entry, changes)
        if resource.assignment and (fixed := [name for name in _FIXED_WHILE_ASSIGNED if name in changes]):
            kept = listed(map(label, fixed))
            entry.notes.append(f"It {whereabouts(resource)}. Left as it is until it is home: {kept}.")
            changes = {name: value for name, value in changes.items() if name not in fixed}
        plan = _Plan(resource, changes)
        if resource.is_active or changes.get("is_active"):
            plan.status = _new_status(entry, resource)
        elif "is_active" not in entry.facts:
            entry.notes.append(
                "It is inactive, and stays so. To bring it back, write Yes in an Active column."
            )
        if changes or plan.status:
            changed = _with(copy(resource), changes)
            changed.status_note = plan.status[1] if plan.status else resource.status_note
            _check(changed, is_newly_typed="type" in changes)
        return plan

    def _refuse_unless_own(self, *centers: Center) -> None:
        if self.own_centers.isdisjoint(centers):
            raise Unreadable(
                f"{centers[0]} is not one of your centers. That center or the GACC can import this row."
            )

    def _leave_reserve_to_the_gacc(self, entry: Entry, facts: dict[str, Any]) -> None:
        if not self.is_gacc:
            del facts["in_ready_reserve"]
            entry.notes.append("Ready reserve is the GACC's to set, so that cell was left out.")

    def _count(self, entry: Entry, plan: _Plan) -> None:
        report, resource = self.report, plan.resource
        for note in entry.notes:
            report.note(entry.row, resource.name, note)
        if not resource.pk:
            report.created += 1
            said = f"New at {resource.home_center}: {resource.type}, {resource.get_status_display().lower()}."
        elif plan.changes or plan.status:
            report.updated += 1
            said = _said(plan)
        else:
            report.unchanged += 1
            return
        report.changes.append({"row": entry.row, "record": resource.name, "message": said})


def _new_status(entry: Entry, resource: Resource) -> tuple[Status, str] | None:
    status, note = Status(entry.facts.get("status", resource.status)), entry.facts.get("status_note")
    if resource.assignment or resource.is_resting:
        if status != resource.status:
            entry.notes.append(f"It {whereabouts(resource)}. An import does not change that.")
        return None
    if status in ASSIGNED:
        entry.notes.append(
            f"The sheet says {status.label.lower()}, but only filling a request assigns a resource. "
            f"It stays {resource.get_status_display().lower()}."
        )
        return None
    if (status in FREE) == (resource.status in FREE) and (note is None or _same(note, resource.status_note)):
        return None
    return Status.AVAILABLE if status in FREE else Status.UNAVAILABLE, note or ""


def _same(one: object, other: object) -> bool:
    """A spreadsheet keeps neither line ends nor outer spaces."""
    return one.split() == other.split() if isinstance(one, str) and isinstance(other, str) else one == other


def _with(resource: Resource, changes: dict[str, Any]) -> Resource:
    for name, value in changes.items():
        setattr(resource, name, value)
    return resource


def _check(resource: Resource, *, is_newly_typed: bool) -> None:
    if is_newly_typed and not resource.type.is_active:
        raise Unreadable(f"Type: {quoted(resource.type)} is no longer in the catalog. Write one that is.")
    try:
        check_resource(resource)
    except ValidationError as error:
        faults = (
            f"{label(name)}: {_shown(getattr(resource, name))} does not fit. {' '.join(texts)}"
            for name, texts in error.message_dict.items()
        )
        raise Unreadable(" ".join(faults)) from error


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return str(value)
    if value in (None, ""):
        return "blank"
    return f"{value:%H%M}" if hasattr(value, "hour") else quoted(value)


def _said(plan: _Plan) -> str:
    was = plan.resource
    said = [
        f"{label(name)}: {_shown(getattr(was, name))} to {_shown(to)}." for name, to in plan.changes.items()
    ]
    if plan.status:
        status, note = plan.status
        said.insert(
            0, f"Status: {was.get_status_display().lower()} to {status}{f' ({note})' if note else ''}."
        )
    return " ".join(said)


def _store(done: Journal, plans: list[_Plan], *, reason: str) -> None:
    added = Resource.objects.bulk_create([plan.resource for plan in plans if not plan.resource.pk])
    record_history(Resource, [each.pk for each in added], "+", by=done.by, reason=reason)
    first_statuses = [
        StatusChange(
            resource=each,
            status=each.status,
            note=each.status_note,
            happened_at=each.status_since,
            entered_by=done.by,
        )
        for each in added
    ]
    insert_all(StatusChange, first_statuses)

    quiet = [plan for plan in plans if plan.changes and not plan.changes.keys() & _TOLD_TO_OTHERS]
    update_all(Resource, [_with(plan.resource, plan.changes) for plan in quiet])
    record_history(Resource, [plan.resource.pk for plan in quiet], "~", by=done.by, reason=reason)

    for plan in plans:
        resource, is_told = plan.resource, plan.changes.keys() & _TOLD_TO_OTHERS
        if is_told and not resource.is_active:  # only an active resource has its status changed
            change_resource(done, resource, plan.changes, reason=reason)
        if plan.status:
            change_availability(done, resource, plan.status[0], note=plan.status[1])
        if is_told:
            change_resource(done, resource, plan.changes, reason=reason)
