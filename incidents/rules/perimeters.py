"""A fire's perimeter: polygons of rings of [longitude, latitude] corners, as in GeoJSON."""

import math
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from incidents.rules.locations import Point, miles_between

Ring = list[list[float]]
Polygon = list[Ring]  # its outline, then its unburned islands

FAR_FROM_ORIGIN_MILES = 5
_EARTH_MILES = 3958.8
_ACRES_IN_A_SQUARE_MILE = 640


def _ring_acres(ring: Ring) -> float:
    swept = sum(
        math.radians(lon2 - lon1) * (math.sin(math.radians(lat1)) + math.sin(math.radians(lat2)))
        for (lon1, lat1), (lon2, lat2) in pairwise(ring)
    )
    return abs(swept) / 2 * _EARTH_MILES**2 * _ACRES_IN_A_SQUARE_MILE


def mapped_acres(polygons: Sequence[Polygon]) -> Decimal:
    """On a sphere, which is within one percent. It is shown beside the reported size, and never replaces it."""
    acres = sum(max(_ring_acres(outline) - sum(map(_ring_acres, holes)), 0) for outline, *holes in polygons)
    return Decimal(f"{acres:.1f}")


def miles_outside(point: Point, polygons: Sequence[Polygon]) -> float:
    """How far the point lies from the box around the nearest polygon."""

    def from_box(outline: Ring) -> float:
        longitudes, latitudes = zip(*outline, strict=True)
        latitude = min(max(point.latitude, min(latitudes)), max(latitudes))
        longitude = min(max(point.longitude, min(longitudes)), max(longitudes))
        return miles_between(point, Point(latitude, longitude))

    return min(from_box(polygon[0]) for polygon in polygons)
