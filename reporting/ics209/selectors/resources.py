"""Blocks 48 to 52, from the resources that are assigned."""

from collections import Counter
from collections.abc import Collection

from dispatch.models import Resource, ResourceType
from dispatch.rules.ics209_types import RESOURCE_TYPES
from dispatch.rules.type_names import Need, TypeNames, read_needs
from dispatch.selectors.requests import assigned_to
from office.data.reading import by_keys, share, short_list
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.filling import listed_personnel
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.resource_rows import FIGURES, key_of

OVERHEAD = "OVH"


def assigned_rows(fires: Collection[int]) -> list[Values]:
    """By agency and type. Overhead is counted by the head."""
    counts: Counter[tuple[str, str]] = Counter()
    people: Counter[tuple[str, str]] = Counter()
    for resource in share(
        by_keys(Resource, list(assigned_to(fires).values_list("resource", flat=True))), "type", "home_unit"
    ):
        code = resource.type.ics209_type if resource.type.ics209_type in RESOURCE_TYPES else OVERHEAD
        people[resource.its_agency, code] += resource.head_count
        counts[resource.its_agency, code] += resource.head_count if code == OVERHEAD else 1
    order = list(RESOURCE_TYPES)
    return [
        {"agency": agency, "type": code, "count": counts[agency, code], "personnel": people[agency, code]}
        for agency, code in sorted(+counts, key=lambda key: (key[0], order.index(key[1])))
    ]


def resource_blocks(assigned: list[Values], *, last: Ics209Report | None, personnel: int | None) -> Values:
    """What is assigned now, and whatever the last report listed beyond what was assigned then.

    `personnel` is the incident's own total, which also holds the people who came on no order.
    """
    if not (assigned or (last and last.ordered_rows)):
        return {}
    before = last.values if last else {"resources": [], "personnel": None}
    rows = {key_of(row): dict(row) for row in assigned}
    # A row's first orders are taken to be among those that were typed, so that none counts twice.
    accounted_for = {key_of(row): dict(row) for row in (*assigned, *(last.ordered_rows if last else ()))}
    for typed in before["resources"]:
        row = rows.setdefault(key_of(typed), typed | dict.fromkeys(FIGURES))
        for name in FIGURES:
            ordered = accounted_for.get(key_of(typed), {})
            among = min(ordered.get(name, 0), typed[name] or 0)
            ordered[name] = ordered.get(name, 0) - among
            if beyond := (typed[name] or 0) - among:
                row[name] = (row[name] or 0) + beyond
    kept = [row for key, row in rows.items() if row["count"] or key not in accounted_for]
    listed, was_listed = listed_personnel({"resources": kept}), listed_personnel(before)
    # A total that someone has set since the last report is news of its own, and is not moved.
    moved = listed - was_listed if was_listed and personnel == before["personnel"] else 0
    return {"resources": kept, "personnel": max((personnel or 0) + moved, listed)}


def orderable_types() -> dict[str, ResourceType]:
    return {each.pk: each for each in short_list(ResourceType) if each.is_active and not each.is_supply}


def needs_in(text: str) -> list[Need]:
    return read_needs(text, TypeNames({code: each.names for code, each in orderable_types().items()}))
