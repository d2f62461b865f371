"""A record's history in words: who changed what, from what, to what."""

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, tzinfo
from decimal import Decimal
from itertools import pairwise
from typing import Any

from django.db import models
from django.utils.text import capfirst

from office.rules.text import figure
from office.rules.times import show_time

IMPORTED = "Imported from"  # as a reason, it tells of no change by itself
LATEST = 20  # versions: more than a record gains while a form is open


@dataclass(frozen=True)
class FieldChange:
    field: str
    label: str
    old: str
    new: str


@dataclass(frozen=True)
class Change:
    at: datetime
    by: str
    reason: str
    is_creation: bool
    changed: list[FieldChange]


def in_words(record: models.Model, name: str, zone: tzinfo) -> str:
    value = getattr(record, name)
    display: Callable[[], str] | None = getattr(record, f"get_{name}_display", None)
    if value is None or value == "":
        return ""
    if display:
        return display()
    if isinstance(value, datetime):
        return show_time(value, zone)
    if isinstance(value, bool):
        return "yes" if value else "no"
    return figure(value) if isinstance(value, Decimal) else str(value)


def changes(versions: Iterable[Any], *, zone: tzinfo, hidden: Collection[str] = ()) -> Iterator[Change]:
    """From history rows, oldest first. A version with nothing to show and no reason is passed over."""
    before: dict[str, str] = {}
    for version in versions:
        shown = [field for field in version.tracked_fields if field.name not in hidden]
        after = {field.name: in_words(version, field.name, zone) for field in shown}
        changed = [
            FieldChange(
                field.name, capfirst(field.verbose_name), before.get(field.name, ""), after[field.name]
            )
            for field in shown
            if after[field.name] != before.get(field.name, "no" if after[field.name] == "no" else "")
        ]
        before = after
        by, reason = str(version.history_user or ""), version.history_change_reason or ""
        if changed or (reason and not reason.startswith(IMPORTED)):
            yield Change(version.history_date, by, reason, version.history_type == "+", changed)


def last_changed_by(record: Any, name: str) -> str:
    """Who gave a field its value, of the latest versions. Blank if no person is on record."""
    for newer, older in pairwise(record.history.order_by("-history_id")[:LATEST]):
        if name in newer.diff_against(older).changed_fields:
            return str(newer.history_user or "")
    return ""
