"""What one report takes over from another when fires are complexed or merged."""

from collections.abc import Sequence

from reporting.ics209.rules import lists
from reporting.ics209.rules.blocks import ITEMS
from reporting.ics209.rules.filling import total
from reporting.ics209.rules.items import Values, is_blank

# The complex reports these for all its fires.
_OF_THE_LARGEST = (
    "behavior", "descriptors", "fuel_model", "second_fuel_model", "third_fuel_model", "weather", "objectives",
    "planned_actions", "cooperators", *(f"activity_{horizon}" for horizon in lists.HORIZONS),
)  # fmt: skip
_OF_EACH = tuple(f"{block}_{horizon}" for block in ("threats", "needs") for horizon in lists.HORIZONS)
_REPORTS_FOR_IT = "which reports for it from now on."


def from_members(reports: Sequence[Values]) -> Values:
    """A complex's first report, from its fires' last ones, the largest first. No threat or need is dropped."""
    if not reports:
        return {}
    values = {name: reports[0].get(name) for name in (*_OF_THE_LARGEST, *lists.STRATEGIES)}
    for name in _OF_EACH:
        values[name] = "\n".join(dict.fromkeys(each[name] for each in reports if each.get(name)))
    for name in ("threat_management", "closures"):
        values[name] = [choice for choice in ITEMS[name].choices if any(choice in r[name] for r in reports)]
    for name in (f"{kind}_{harm}" for kind in lists.STRUCTURES for harm in ("threatened", "damaged")):
        values[name] = total(each.get(name) for each in reports)
    for name in (f"public_{status}" for status in lists.STATUSES):  # responders come from the accidents
        values[name] = total(each.get(f"{name}_total") for each in reports)
    return {
        name: value
        for name, value in values.items()
        if not (is_blank(value) or _REPORTS_FOR_IT in str(value))
    }


def closing_words(successor: str, *, is_merged: bool, last: Values) -> Values:
    """For the Final of a fire that another record reports for. It need not project what it will do."""
    words = f"{'Merged into' if is_merged else 'In'} {successor}, {_REPORTS_FOR_IT}"
    remarks = last.get("remarks", "")
    return {
        "activity_12h": last.get("activity_12h") or words,
        "remarks": remarks if words in remarks else f"{remarks}\n{words}".strip(),
    }
