"""Blocks 48 to 52, from the resources that are assigned."""

from collections import Counter
from collections.abc import Collection

from dispatch.selectors.requests import assigned_to
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.filling import listed_personnel
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.lists import RESOURCE_TYPES

OVERHEAD = "OVH"


def assigned_rows(fires: Collection[int]) -> list[Values]:
    """By agency and type. Overhead is counted by the head."""
    counts: Counter[tuple[str, str]] = Counter()
    people: Counter[tuple[str, str]] = Counter()
    standing = assigned_to(fires).select_related(None).select_related("resource__type", "resource__home_unit")
    for resource in (assignment.resource for assignment in standing):
        code = resource.type.ics209_type if resource.type.ics209_type in RESOURCE_TYPES else OVERHEAD
        people[resource.its_agency, code] += resource.head_count
        counts[resource.its_agency, code] += resource.head_count if code == OVERHEAD else 1
    order = list(RESOURCE_TYPES)
    return [
        {"agency": agency, "type": code, "count": counts[agency, code], "personnel": people[agency, code]}
        for agency, code in sorted(+counts, key=lambda key: (key[0], order.index(key[1])))
    ]


def key_of(row: Values) -> str:
    return f"{row['agency'].upper()} {row['type']}"


def resource_blocks(assigned: list[Values], *, last: Ics209Report | None, personnel: int | None) -> Values:
    """Orders decide their own agencies and types. Rows that were typed on the last report stay beside them.

    `personnel` is the incident's own total, which also holds the people who came on no order.
    """
    from_orders = {*map(key_of, assigned), *(last.ordered_rows if last else ())}
    if not from_orders:
        return {}
    before = last.values if last else {"resources": [], "personnel": None}
    rows = [*(row for row in before["resources"] if key_of(row) not in from_orders), *assigned]
    listed, was_listed = listed_personnel({"resources": rows}), listed_personnel(before)
    # A total that someone has set since the last report is news of its own, and is not moved.
    moved = listed - was_listed if was_listed and personnel == before["personnel"] else 0
    return {"resources": rows, "personnel": max((personnel or 0) + moved, listed)}
