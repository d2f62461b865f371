"""Which wildfires lie so close in place and time that they may be one."""

import math
from collections import defaultdict, deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import product

from incidents.rules.locations import Point, miles_between

MILES_IN_A_DEGREE = 69.0  # a little short, so that a cell or box is never too small
# A file that gives thousands of fires one default point must not make millions of pairs.
COMPARED_IN_A_CELL = 20
PAIRS_FOR_A_FIRE = 5


@dataclass(frozen=True, slots=True)
class Closeness:
    miles: float
    within: timedelta

    def degrees_at(self, latitude: float) -> tuple[float, float]:
        """How far the distance reaches, in latitude and in longitude."""
        north = self.miles / MILES_IN_A_DEGREE
        return north, north / math.cos(math.radians(min(abs(latitude) + north, 89)))


@dataclass(frozen=True, slots=True)
class Start:
    id: int
    center: int
    discovered_at: datetime
    point: Point


def are_close(one: Start, other: Start, limit: Closeness) -> bool:
    return (
        abs(one.discovered_at - other.discovered_at) <= limit.within
        and miles_between(one.point, other.point) <= limit.miles
    )


def close_pairs(starts: Sequence[Start], limit: Closeness) -> Iterator[tuple[Start, Start]]:
    """Pairs from different centers. Each start, in order of time, meets only the last ones in the cells around it."""
    height, width = limit.degrees_at(max((abs(start.point.latitude) for start in starts), default=0))
    cells: dict[tuple[int, int], dict[int, deque[Start]]] = defaultdict(dict)
    for start in sorted(starts, key=lambda start: (start.discovered_at, start.id)):
        row, column = int(start.point.latitude // height), int(start.point.longitude // width)
        found = [
            earlier
            for cell in product((row - 1, row, row + 1), (column - 1, column, column + 1))
            if cell in cells
            for center, recent in cells[cell].items()
            if center != start.center
            for earlier in recent
            if are_close(earlier, start, limit)
        ]
        found.sort(key=lambda earlier: miles_between(earlier.point, start.point))
        yield from ((earlier, start) for earlier in found[:PAIRS_FOR_A_FIRE])
        cells[row, column].setdefault(start.center, deque(maxlen=COMPARED_IN_A_CELL)).append(start)
