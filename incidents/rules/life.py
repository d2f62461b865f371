"""An incident's stages, size class and staleness."""

from collections.abc import Collection, Mapping
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import combinations

STAGES = {
    "discovered_at": "discovered",
    "contained_at": "contained",
    "controlled_at": "controlled",
    "out_at": "out",
}
MAX_ACRES = Decimal(99_999_999)
MAX_COST = Decimal(9_999_999_999)
CENT = Decimal("0.01")
ACRE_STEP = Decimal("0.0001")

_CLASSES_UNDER = {"B": 10, "C": 100, "D": 300, "E": 1000, "F": 5000}


def size_class(acres: Decimal) -> str:
    if acres <= Decimal("0.25"):
        return "A"
    return next((letter for letter, limit in _CLASSES_UNDER.items() if acres < limit), "G")


def order_faults(times: Mapping[str, datetime | None], changed: Collection[str] = STAGES) -> dict[str, str]:
    """Stages out of order, each under a changed stage. Any stage may be skipped."""
    reached = [(stage, at) for stage in STAGES if (at := times.get(stage))]
    found: dict[str, str] = {}
    for (earlier, earlier_at), (later, later_at) in combinations(reached, 2):
        if later_at < earlier_at and (earlier in changed or later in changed):
            blamed = later if later in changed else earlier
            found.setdefault(blamed, f"An incident cannot be {STAGES[later]} before it is {STAGES[earlier]}.")
    return found


def active_until(last_change_at: datetime, acres: Decimal | None) -> datetime:
    """When an imported fire goes stale, by the fall-off rules of WFIGS."""
    size = acres or 0
    return last_change_at + timedelta(days=3 if size < 10 else 8 if size <= 100 else 14)


def time_to_view(newest_change_at: datetime | None, *, now: datetime) -> datetime | None:
    """The time that an old import is a picture of: the minute after its last change. None if it is recent."""
    if newest_change_at and now - newest_change_at > timedelta(hours=12):
        return newest_change_at.replace(second=0) + timedelta(minutes=1)
    return None
