"""A point as UTM and in the US National Grid."""

import mgrs
import utm

from incidents.rules.locations import Point

_UTM_LATITUDES = (-80, 84)


def _is_on_the_grid(point: Point) -> bool:
    return _UTM_LATITUDES[0] < point.latitude < _UTM_LATITUDES[1]


def as_utm(point: Point) -> str:
    if not _is_on_the_grid(point):
        return ""
    east, north, zone, band = utm.from_latlon(point.latitude, point.longitude)
    return f"{zone}{band} {east:.0f} E {north:.0f} N"


def as_national_grid(point: Point) -> str:
    """The military grid, written with spaces."""
    if not _is_on_the_grid(point):
        return ""
    packed = mgrs.MGRS().toMGRS(point.latitude, point.longitude)
    return f"{packed[:3]} {packed[3:5]} {packed[5:10]} {packed[10:]}"
