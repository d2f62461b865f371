"""GeoJSON and Esri JSON. A point becomes the columns x and y; a polygon, shape_x and shape_y."""

import json
import re
from collections.abc import Iterator
from typing import Any

from office.rules.text import quoted
from office.tables.layout import MAX_ROWS, FileRefused, Layout, Row, Table, cell_text, pick, too_many_rows


def looks_like_json(text: str) -> bool:
    """A CSV file's title may start with a bracket too."""
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{"\d])', text[:2000]) is not None


class _Collector:
    """Cuts each feature down to our columns as it is parsed, so that a large file stays small."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.places: dict[tuple[str, ...], dict[str, int]] = {}
        self.columns: set[str] = set()

    def shrink(self, found: dict[str, Any]) -> object:
        is_feature = "attributes" in found or found.get("type") == "Feature" or "geometry" in found
        if not is_feature or "features" in found:
            return found
        return self.row(found.get("attributes") or found.get("properties"), found.get("geometry"))

    def row(self, values: object, geometry: object = None) -> Row:
        cells = {}
        if isinstance(values, dict):
            headings = tuple(values)
            if headings not in self.places:
                self.places[headings] = self.layout.place(headings)
                self.columns.update(self.places[headings])
            cells = pick(list(values.values()), self.places[headings])
        if isinstance(geometry, dict):
            point = _point(geometry)
            self.columns.update(point)
            cells |= {column: text for column, text in point.items() if text}
        return Row(0, cells)


def read_json(text: str, layout: Layout) -> Table:
    if max(text.count('"properties"'), text.count('"attributes"')) > MAX_ROWS + 1:  # one may be the CRS
        raise too_many_rows()
    collector = _Collector(layout)
    try:
        document = json.loads(text, object_hook=collector.shrink, strict=False)
    except RecursionError as error:
        raise FileRefused(f"This JSON is nested too deeply to be {layout.what}.") from error
    except ValueError as error:
        raise FileRefused(f"This JSON is damaged or cut short: {error}.") from error
    listed = _features(document, layout)
    if len(listed) > MAX_ROWS:
        raise too_many_rows()
    rows = [item if isinstance(item, Row) else collector.row(item) for item in listed]
    for number, row in enumerate(rows, start=1):
        row.number = number
    if rows and layout.lacks(collector.columns):
        raise layout.refusal(collector.columns)
    cut_short = re.search(r'"exceededTransferLimit"\s*:\s*true', text[:100_000] + text[-1000:])
    warnings = ["The service had more rows than this file holds. Download the rest too."] if cut_short else []
    return Table(collector.columns, rows, warnings)


def _features(document: object, layout: Layout) -> list[Any]:
    if isinstance(document, Row):
        return [document]
    if isinstance(document, list) and document:
        return document
    if isinstance(document, dict):
        if isinstance(document.get("features"), list):
            return list(document["features"])
        if isinstance(error := document.get("error"), dict):
            message = quoted(cell_text(error.get("message")))
            raise FileRefused(f"This file holds the service's error, not data: {message}. Download it again.")
    raise FileRefused(f"This file is not {layout.what}. It lacks a list of features.")


def _point(geometry: dict[str, Any]) -> dict[str, str]:
    if "x" in geometry:
        return {"x": cell_text(geometry["x"]), "y": cell_text(geometry.get("y"))}
    corners = list(_corners(geometry.get("coordinates") or geometry.get("rings") or geometry.get("points")))
    if len(corners) == 1:
        return {"x": cell_text(corners[0][0]), "y": cell_text(corners[0][1])}
    if not corners:
        return {}
    xs, ys = zip(*corners, strict=True)
    return {"shape_x": cell_text((min(xs) + max(xs)) / 2), "shape_y": cell_text((min(ys) + max(ys)) / 2)}


def _corners(nested: object) -> Iterator[tuple[float, float]]:
    if not isinstance(nested, list) or not nested:
        return
    if isinstance(nested[0], list):
        for part in nested:
            yield from _corners(part)
        return
    try:
        yield float(nested[0]), float(nested[1])
    except (IndexError, OverflowError, TypeError, ValueError):
        return
