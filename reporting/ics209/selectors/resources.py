"""Blocks 48 to 52, from the resources that are assigned."""

from collections import Counter
from collections.abc import Collection

from dispatch.models import Assignment
from reporting.ics209.rules.filling import listed_personnel
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.lists import RESOURCE_TYPES

OVERHEAD = "OVH"


def assigned_resources(fires: Collection[int], *, last: Values, personnel: int | None) -> Values:
    """Orders decide each agency and type that has ever been ordered. The last report's other rows stay.

    `personnel` is the incident's own total, which also holds the people who came on no order.
    """
    counts: Counter[tuple[str, str]] = Counter()
    people: Counter[tuple[str, str]] = Counter()
    ever = Assignment.objects.filter(request__incident__in=fires).exclude(request__state="cancelled")
    for assignment in ever.select_related("resource__type", "resource__home_unit"):
        resource = assignment.resource
        code = resource.type.ics209_type if resource.type.ics209_type in RESOURCE_TYPES else OVERHEAD
        heads = 0 if assignment.released_at else resource.head_count
        people[resource.its_agency, code] += heads
        # Overhead is counted by the head.
        counts[resource.its_agency, code] += heads if code == OVERHEAD else not assignment.released_at
    last_rows = last.get("resources") or []
    if not counts:
        return {}
    order = list(RESOURCE_TYPES)
    rows = [
        row
        for row in last_rows
        if (row["agency"].upper(), row["type"]) not in {(a.upper(), t) for a, t in counts}
    ]
    rows += [
        {"agency": agency, "type": code, "count": count, "personnel": people[agency, code]}
        for (agency, code), count in sorted(
            counts.items(), key=lambda pair: (pair[0][0], order.index(pair[0][1]))
        )
        if count
    ]
    listed, was_listed = (listed_personnel({"resources": each}) for each in (rows, last_rows))
    # A total that someone has set since the last report is news of its own, and is not moved.
    moved = listed - was_listed if was_listed and personnel == last.get("personnel") else 0
    return {"resources": rows, "personnel": max((personnel or 0) + moved, listed)}
