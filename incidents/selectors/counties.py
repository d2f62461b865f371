"""The state and county of a point, from the map's own outlines. They are coarse, so near a line it is a guess."""

import json
from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import accumulate
from typing import Any

from django.conf import settings

from incidents.rules.locations import Point, is_inside


@cache
def _atlas() -> Any:
    return json.loads((settings.STATICFILES_DIRS[0] / "vendor/us-atlas/counties-10m.json").read_bytes())


@lru_cache(maxsize=1000)
def state_and_county(point: Point) -> tuple[str, str]:
    layers = _atlas()["objects"]
    for state in layers["states"]["geometries"]:
        if _holds(state, point):
            counties = (c for c in layers["counties"]["geometries"] if c["id"].startswith(state["id"]))
            county = next((c["properties"]["name"] for c in counties if _holds(c, point)), "")
            return state["properties"]["name"], county
    return "", ""


def _holds(shape: dict[str, Any], point: Point) -> bool:
    polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
    # A point in a hole is inside two rings.
    return sum(is_inside(point, list(_corners(ring))) for rings in polygons for ring in rings) % 2 == 1


def _corners(ring: list[int]) -> Iterator[tuple[float, float]]:
    """TopoJSON keeps each arc once, as steps on a grid. A negative number is an arc walked backwards."""
    atlas = _atlas()
    (across, up), (west, south) = atlas["transform"]["scale"], atlas["transform"]["translate"]
    for number in ring:
        columns, rows = (
            accumulate(steps) for steps in zip(*atlas["arcs"][max(number, ~number)], strict=True)
        )
        corners = [
            (south + row * up, west + column * across) for column, row in zip(columns, rows, strict=True)
        ]
        yield from corners if number >= 0 else reversed(corners)
