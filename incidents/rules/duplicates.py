"""Which wildfires lie so close in place and time that they may be one."""

import math
from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby, product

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


_Cells = dict[tuple[int, int], dict[int, deque[Start]]]  # by row and column, then by center


def are_close(one: Start, other: Start, limit: Closeness) -> bool:
    return (
        abs(one.discovered_at - other.discovered_at) <= limit.within
        and miles_between(one.point, other.point) <= limit.miles
    )


def close_pairs(starts: Sequence[Start], limit: Closeness) -> Iterator[tuple[Start, Start]]:
    """Pairs from different centers. Each start, in order of time, meets only the last ones in the cells around it."""
    height, width = limit.degrees_at(max((abs(start.point.latitude) for start in starts), default=0))
    span = max(limit.within, timedelta(minutes=1)).total_seconds()
    in_order = sorted(starts, key=lambda start: (start.discovered_at, start.id))
    # Only this span's starts and the last one's are kept, so the work for one does not grow with the season.
    cells: _Cells = {}
    for _, of_one_span in groupby(in_order, key=lambda start: start.discovered_at.timestamp() // span):
        earlier_cells, cells = cells, {}
        for start in of_one_span:
            row, column = int(start.point.latitude // height), int(start.point.longitude // width)
            found = [
                earlier
                for cell in product((row - 1, row, row + 1), (column - 1, column, column + 1))
                for grid in (earlier_cells, cells)
                if cell in grid
                for center, recent in grid[cell].items()
                if center != start.center
                for earlier in recent
                if are_close(earlier, start, limit)
            ]
            found.sort(key=lambda earlier: miles_between(earlier.point, start.point))
            yield from ((earlier, start) for earlier in found[:PAIRS_FOR_A_FIRE])
            by_center = cells.setdefault((row, column), {})
            by_center.setdefault(start.center, deque(maxlen=COMPARED_IN_A_CELL)).append(start)
