"""Who changed what, newest first."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from datetime import tzinfo
from typing import Any

from office.data.history import Change, FieldChange, changes
from preparedness.models import Activation, PsaGrid, Seat, Worksheet
from preparedness.rules.grids import as_typed, columns_of
from preparedness.rules.inputs import INPUTS

SCHEDULER = "The scheduler"


def _versions(history: Any) -> list[Any]:
    return list(history.select_related("history_user").order_by("history_id"))


def plain_history(record: Any, zone: tzinfo) -> list[Change]:
    return list(changes(_versions(record.history), zone=zone, hidden=["id"]))[::-1]


def _of_entries(versions: list[Any], entries: Callable[[Any], Mapping[str, str]]) -> Iterator[Change]:
    """For records whose values lie inside one field."""
    before: Mapping[str, str] = {}
    for version in versions:
        after = entries(version)
        changed = [
            FieldChange(label, label, before.get(label, ""), after.get(label, ""))
            for label in {**before, **after}
            if before.get(label, "") != after.get(label, "")
        ]
        by, reason = str(version.history_user or SCHEDULER), version.history_change_reason or ""
        yield Change(version.history_date, by, reason, version.history_type == "+", changed)
        before = after


def worksheet_history(worksheet: Worksheet) -> list[Change]:
    def entries(version: Any) -> dict[str, str]:
        typed = {
            INPUTS[key].label: f"{each['count']}: {each['reason']}".removesuffix(": ")
            for key, each in version.typed.items()
        }
        level = f"{version.level}{' or higher' if version.is_lower_bound else ''}"
        return {**typed, "Points": str(version.points), "Indicated level": level, "Notes": version.notes}

    return list(_of_entries(_versions(worksheet.history), entries))[::-1]


def grid_history(grid: PsaGrid) -> list[Change]:
    columns = columns_of(grid.kind, grid.day)

    def entries(version: Any) -> dict[str, str]:
        return {
            psa: " ".join(as_typed(row.get(each.key)) or "–" for each in columns)
            for psa, row in sorted(version.cells.items())
        }

    return list(_of_entries(_versions(grid.history), entries))[::-1]


def activation_history(activation: Activation, zone: tzinfo) -> list[Change]:
    """With its roster's."""
    found = list(changes(_versions(activation.history), zone=zone, hidden=["id", "kind", "center"]))
    seats: dict[int, list[Any]] = {}
    for version in _versions(Seat.history.filter(activation_id=activation.pk)):
        seats.setdefault(version.id, []).append(version)
    for versions in seats.values():
        its = changes(versions, zone=zone, hidden=["id", "activation"])
        found += [replace(change, reason=f"Roster, {versions[-1].name}") for change in its]
    return sorted(found, key=lambda change: change.at)[::-1]
