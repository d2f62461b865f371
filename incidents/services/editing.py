from collections.abc import Mapping
from datetime import datetime
from decimal import Decimal
from typing import Any, Unpack

from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import AcresReading, Incident
from incidents.rules.life import STAGES
from incidents.selectors.incidents import current_shares
from incidents.selectors.sources import as_it_was, reviewed_as
from incidents.services import records
from incidents.services.derived import put_out_with_parents
from incidents.services.duplicate_search import queue_duplicates_of
from incidents.services.facts import Facts, Saved, check, find_unit, mended, unprotected_line
from incidents.services.guards import refuse_forbidden
from incidents.signals import incident_changed
from office.data.writing import StaleVersion, require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import counted
from office.rules.times import show_time

FORMER_NAME = "Formerly named"


class EditConflict(StaleVersion):
    """Someone else changed these same fields, to other values."""

    def __init__(self, incident: Incident, fields: list[str]) -> None:
        super().__init__(fields)
        self.incident, self.fields = incident, fields


def update_incident(
    *,
    by: User | None,
    incident_id: int,
    version: int,
    merge: bool = False,
    happened_at: datetime | None = None,
    add_unit: bool = False,
    **facts: Unpack[Facts],
) -> Saved:
    """Change facts of the `version` that the writer read. With `merge`, others' changes to other fields stay.

    `happened_at` dates a change of size, containment, organization or commander.
    """
    with write():
        incident = records.fresh(incident_id, as_it_stands=True)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        records.refuse_if_closed(incident)
        if version != incident.version and not merge:
            raise StaleVersion
        values = mended(facts)
        if "protecting_unit" in values:
            typed = values["protecting_unit"]
            values["protecting_unit"] = find_unit(
                typed, by=by, add_if_missing=add_unit, center=incident.center
            )
        # A size read again at an earlier time is news, even if it equals today's.
        news = {"acres"} if happened_at and values.get("acres") is not None else set()
        changes = {
            name: value for name, value in values.items() if value != getattr(incident, name) or name in news
        }
        if version != incident.version:
            _merge(incident, version, changes)
        if not changes:
            return Saved(incident, [])
        return apply_changes(incident, changes, by=by, happened_at=happened_at)


def apply_changes(
    incident: Incident,
    changes: dict[str, Any],
    *,
    by: User | None,
    happened_at: datetime | None,
    reason: str = "",
) -> Saved:
    """Check and store facts that differ from the record. The caller has checked permission."""
    before = records.fresh(incident.pk)
    refuse_forbidden(incident, changes)
    if _reopens(incident, changes):
        changes.setdefault("percent_contained", None)
    for name, value in changes.items():
        setattr(incident, name, value)
    if "other_gacc" in changes:
        incident.in_area = not incident.other_gacc
    warnings = check(incident, changes)
    at = records.time_in_life(incident, happened_at)
    follow_changes(incident, before, changes, at=at, by=by)
    if "commander" in changes and incident.commander and before.commander:
        warnings.append(
            f"Announce the new commander, {incident.commander}, to assigned and incoming resources."
        )
    pair = {"latitude", "longitude"}
    records.mark_local(incident, {*changes, *(pair if pair & set(changes) else ())}, by=by, as_of=happened_at)
    incident.differences.filter(field__in={reviewed_as(name) for name in changes}).delete()
    records.store(incident, by=by, reason=reason)
    if "out_at" in changes:
        put_out_with_parents(by=by)
    if changes.keys() & {*pair, "discovered_at", "category", "center"}:
        warnings += queue_duplicates_of(incident, by=by)
    warnings += _family_advice(incident, changes)
    for _, advice in incident_changed.send(Incident, incident=incident, changes=changes, by=by):
        warnings += advice or []
    return Saved(incident, warnings)


def _family_advice(incident: Incident, changes: Mapping[str, Any]) -> list[str]:
    advice = []
    if "acres" in changes and (incident.acres or 0) < (
        held := sum(c.acres or 0 for c in incident.children.all())
    ):
        advice.append(f"Its size should hold the {counted(held, 'acre')} of the fires merged into it.")
    if "acres" in changes and incident.acres != changes["acres"] and incident.children.exists():
        advice.append("That size is dated before a merge, so the size now is unchanged. Enter today's too.")
    if "out_at" in changes and not incident.out_at and incident.complex and incident.complex.out_at:
        advice.append(
            f"{incident.complex.name} reports for it, and is out. Reopen that too, or withdraw this fire."
        )
    return advice


def _merge(incident: Incident, version: int, changes: dict[str, Any]) -> None:
    read = as_it_was(incident, version)
    if read and "remarks" in changes and incident.remarks.startswith(read.remarks):
        added = incident.remarks.removeprefix(read.remarks).strip()
        if all(line.startswith(FORMER_NAME) for line in added.splitlines()):  # a renaming is no rival edit
            changes["remarks"], read.remarks = f"{changes['remarks']}\n{added}".strip(), incident.remarks
    if clashing := [
        name for name in changes if read is None or getattr(read, name) != getattr(incident, name)
    ]:
        raise EditConflict(incident, clashing)


def _reopens(incident: Incident, changes: Mapping[str, Any]) -> bool:
    """A fire whose containment is taken back cannot stay 100% contained."""
    ends = [
        changes.get(stage, getattr(incident, stage)) for stage in ("contained_at", "controlled_at", "out_at")
    ]
    return "contained_at" in changes and not any(ends) and incident.percent_contained == 100


def follow_changes(
    incident: Incident, before: Incident, changes: Mapping[str, Any], *, at: datetime, by: User | None
) -> None:
    """What each change brings with it: readings, dates and lines in the log."""
    lines: list[tuple[str, datetime]] = []
    if "name" in changes and incident.name.casefold() != before.name.casefold():
        incident.former_names = f"{incident.former_names}\n{before.name}".strip()
        incident.remarks = f"{incident.remarks}\n{FORMER_NAME} {before.name}.".strip()
        records.mark_local(incident, ["remarks"], by=by)
        lines.append((f"Renamed from {before.name} to {incident.name}.", at))
    if "center" in changes:
        incident.center_is_assumed = False
        lines.append((f"Handed from {before.center} to {incident.center}.", at))
    if "acres" in changes:
        _add_reading(incident, changes["acres"], at=at, by=by)
        lines.append((f"Size: {counted(changes['acres'], 'acre')}.", at))
    if "percent_contained" in changes:
        incident.percent_contained_since = at
        lines += (
            [(f"{incident.percent_contained}% contained.", at)]
            if incident.percent_contained is not None
            else []
        )
    if "organization" in changes:
        incident.organization_since = at
        lines.append((f"Organization: {incident.get_organization_display() or 'none'}.", at))
    if "unprotected_reason" in changes:
        lines.append((unprotected_line(incident), at))
    if "charge_method" in changes:
        lines.append((f"Charge method: {incident.get_charge_method_display().lower()}.", at))
    if "commander" in changes:
        relieved = f", relieving {before.commander}" if before.commander else ""
        lines.append((f"Commander: {incident.commander or 'none'}{relieved}.", at))
    if "discovered_at" in changes and before.discovered_at:
        # The size given with a new start is dated by its discovery, and moves with it.
        first = incident.readings.filter(happened_at=before.discovered_at, is_imported=False)
        first.update(happened_at=incident.discovered_at)
    lines += [_stage_line(incident, before, stage) for stage in STAGES if stage in changes]
    for text, happened_at in lines:
        records.log(incident, text, by=by, happened_at=happened_at)


def _stage_line(incident: Incident, before: Incident, stage: str) -> tuple[str, datetime]:
    old, new, word = getattr(before, stage), getattr(incident, stage), STAGES[stage]
    if new is None:
        return f"Reopened: no longer {word}.", timezone.now()
    if old is None:
        return f"{word.capitalize()}.", new
    zone = incident.center.zone
    return f"Time {word} corrected from {show_time(old, zone)} to {show_time(new, zone)}.", timezone.now()


def _add_reading(incident: Incident, acres: Decimal, *, at: datetime, by: User | None) -> None:
    AcresReading.objects.create(incident=incident, acres=acres, happened_at=at, entered_by=by)
    incident.acres = incident.readings.latest("happened_at", "id").acres
    shared = sum(share.acres for share in current_shares(incident))
    if incident.acres < shared:
        raise ValidationError(
            {"acres": f"{counted(shared, 'acre')} are recorded on other land. Lower those first."}
        )
