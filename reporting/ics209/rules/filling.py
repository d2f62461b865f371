"""How a report fills itself: the last report, then what the incident's record says, then what is typed."""

from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from dispatch.rules.ics209_types import RESOURCE_TYPES
from incidents.rules.locations import Point
from reporting.ics209.rules import lists
from reporting.ics209.rules.blocks import ITEMS, Shape, items_for
from reporting.ics209.rules.grids import as_national_grid, as_utm
from reporting.ics209.rules.items import Values, is_blank

STATUS_COUNTS = [f"{group}_{status}" for group in lists.GROUPS for status in lists.STATUSES]
BY_THE_CLOCK = ("period_from", "period_to", "prepared_by")  # these move with no change to the incident
MEMBER_FIGURES = ("acres", "percent_contained", "cost", "structures_destroyed")


def starting_values(shape: Shape, *, likely: Values, last: Values, known: Values) -> Values:
    """`likely` are guesses, which give way to whatever the last report said."""
    values = {name: item.blank for name, item in ITEMS.items()} | likely
    values |= {name: value for name, value in last.items() if ITEMS[name].carries and not is_blank(value)}
    values |= {f"{name}_before": last.get(f"{name}_total") for name in STATUS_COUNTS}
    if other_measure(values):  # the record holds acres alone
        known = {name: value for name, value in known.items() if name != "acres"}
    values |= {
        name: value for name, value in known.items() if not is_blank(value) or name in ("shares", "resources")
    }
    return {name: values[name] for name in items_for(shape)}


def filled(start: Values, typed: Values) -> Values:
    values = start | {name: value for name, value in typed.items() if name in start}
    if "members" in start:
        _sum_members(values, start, typed.get("members", []))
    if "origin_acres" in values:
        shared = sum(row["acres"] for row in values["shares"])
        values["origin_acres"] = values["acres"] - shared if shared and values["acres"] is not None else None
    for harm in lists.HARMS:
        if f"single_residences_{harm}" in values:
            values[f"structures_{harm}"] = total(values[f"{kind}_{harm}"] for kind in lists.STRUCTURES)
    for name in STATUS_COUNTS:
        values[f"{name}_total"] = total((values[name], values[f"{name}_before"]))
    _count_resources(values, start, typed)
    point = point_of(values)
    values["utm"], values["national_grid"] = (as_utm(point), as_national_grid(point)) if point else ("", "")
    goes_by_percent = start["report"] == "update" or (
        start["report"] == "final" and start["percent_contained"] == 100
    )
    if goes_by_percent and "report" not in typed and typed.get("percent_contained") is not None:
        values["report"] = "final" if typed["percent_contained"] == 100 else "update"
    return values


def total(figures: Iterable[Any]) -> Any:
    """Blank if they all are: nobody has said that it is 0."""
    given = [figure for figure in figures if figure is not None]
    return sum(given) if given else None


def other_measure(values: Values) -> str:
    """What an all-hazard incident's size is measured in, unless that is acres."""
    unit = values.get("size_unit") or "acres"
    return "" if unit == "acres" else lists.SIZE_UNITS[unit].lower()


def point_of(values: Values) -> Point | None:
    return Point(*map(float, values["position"].split(","))) if values["position"] else None


def listed_personnel(values: Values) -> int:
    return sum(row["personnel"] or 0 for row in values["resources"])


def resources_of(values: Values, types: Iterable[str]) -> int:
    return sum(row["count"] or 0 for row in values["resources"] if row["type"] in types)


def nearest_filled(values: Values, block: str) -> str:
    """The name of the first of a block's time frames that says anything."""
    names = (f"{block}_{horizon}" for horizon in lists.HORIZONS)
    return next((n for n in names if values.get(n, "").casefold().rstrip(".") not in ("", "none", "n/a")), "")


def first_of(values: Values, block: str) -> str:
    return str(values.get(nearest_filled(values, block), ""))


def casualties(values: Values, status: str) -> int | None:
    count: int | None = total(values.get(f"{group}_{status}_total") for group in lists.GROUPS)
    return count


def _sum_members(values: Values, start: Values, typed: list[Values]) -> None:
    """Only the cells that were typed are kept, so that the rest of the table follows the fires."""
    cells = _by_fire(typed)
    rows = values["members"] = [row | cells.get(row["incident"], {}) for row in start["members"]]
    values["structures_destroyed"] = total(row["structures_destroyed"] for row in rows)
    if typed:
        acres = total(row["acres"] for row in rows if row["adds_its_acres"])
        values["acres"] = start["acres"] if acres is None else acres
        values["cost"] = total(row["cost"] for row in rows)


def _count_resources(values: Values, start: Values, typed: Values) -> None:
    """Whichever of the additional and the total personnel is typed gives the other."""
    listed, was_listed = listed_personnel(values), listed_personnel(start)
    if "personnel" not in typed:
        if "additional_personnel" in typed:
            values["personnel"] = listed + (typed["additional_personnel"] or 0)
        elif "resources" in typed:  # the first table breaks down a total that was known; later ones change it
            moved = listed - was_listed if was_listed else 0
            values["personnel"] = max((start["personnel"] or 0) + moved, listed) or start["personnel"]
    if "additional_personnel" not in typed:
        values["additional_personnel"] = max((values["personnel"] or 0) - listed, 0) or None
    counts: Counter[str] = Counter()
    for row in values["resources"]:
        counts[row["type"]] += row["count"] or 0
    values["total_resources"] = "; ".join(
        f"{counts[code]} × {words}" for code, words in RESOURCE_TYPES.items() if counts[code]
    )


def typed_member_cells(rows: list[Values], start: list[Values]) -> list[Values]:
    known = _by_fire(start)
    differing = (
        {name: row[name] for name in MEMBER_FIGURES if row[name] not in (None, known[row["incident"]][name])}
        | {"incident": row["incident"]}
        for row in rows
        if row["incident"] in known
    )
    return [cells for cells in differing if len(cells) > 1]


def members_typed_over(
    typed: list[Values], over: list[Values], *, typed_before: list[Values], over_before: list[Values]
) -> list[Values]:
    """A page sends the whole table, but a cell left alone was typed over what the record said back then."""
    cells, old_cells, old = (_by_fire(rows) for rows in (typed, typed_before, over_before))

    def left_alone(fire: int) -> Values:
        same = cells.get(fire, {}).items() & old_cells.get(fire, {}).items()
        return {name: old[fire][name] for name, _ in same if fire in old}

    return [row | left_alone(row["incident"]) for row in over]


def moved_members(typed: list[Values], over: list[Values], now: list[Values]) -> list[tuple[Values, str]]:
    """Each fire and figure whose record has changed under a typed cell."""
    cells, was = _by_fire(typed), _by_fire(over)
    return [
        (row, name)
        for row in now
        for name, value in cells.get(row["incident"], {}).items()
        if row[name] not in (value, was.get(row["incident"], row)[name])
    ]


def _by_fire(rows: list[Values]) -> dict[int, Values]:
    return {row["incident"]: row for row in rows}


def changed_since(last: Values, values: Values) -> list[str]:
    """The entries that are news to someone who read the last report."""
    return [
        name
        for name, value in values.items()
        if (
            bool(value)
            if name in STATUS_COUNTS
            else (ITEMS[name].carries or name == "members") and value != last.get(name, ITEMS[name].blank)
        )
    ]


def has_fallen(name: str, last: Values, values: Values) -> bool:
    before: Decimal | None = last.get(name)
    return before is not None and values[name] is not None and values[name] < before
