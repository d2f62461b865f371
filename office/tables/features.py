"""GeoJSON and Esri JSON. A point becomes the columns x and y; a polygon, shape_x and shape_y."""

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from office.rules.json_text import OverLimit, check_depth, check_values, parse_json, too_deep
from office.rules.text import quoted
from office.tables.cursor import Cursor
from office.tables.layout import MAX_CELL_CHARACTERS, FileRefused, Layout, Row, Table, cell_text, pick

MAX_FEATURE_MEGABYTES = 50
_FIRST_WINDOW = 8192
_HEAD = 200_000
_LIST_START = re.compile(r'(?:\s*|.{0,100000}?"features"\s*:\s*)\[', re.S)


def looks_like_json(text: str) -> bool:
    """A CSV file's title may start with a bracket too."""
    return re.match(r'\s*(\{\s*["}]|\[\s*[\[\]{"\d])', text[:2000]) is not None


class _Collector:
    """Cuts each feature down to our columns as it is parsed, so that a large file stays small."""

    def __init__(self, layout: Layout) -> None:
        self.layout = layout
        self.places: dict[tuple[str, ...], dict[str, int]] = {}
        self.columns: set[str] = set()
        self.shared: dict[str, str] = {}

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
                if len(self.places) > 100:  # each feature may have headings of its own
                    self.places.clear()
                self.places[headings] = self.layout.place(headings)
                self.columns.update(self.places[headings])
            cells = pick(list(values.values()), self.places[headings], self.shared)
            if max(map(len, cells.values()), default=0) > MAX_CELL_CHARACTERS:
                raise OverLimit(f"A value in this file has over {MAX_CELL_CHARACTERS:,} characters.")
        if isinstance(geometry, dict):
            point = _point(geometry)
            self.columns.update(point)
            cells |= {column: text for column, text in point.items() if text}
        return Row(0, cells)


def read_json(text: str | Iterable[str], layout: Layout) -> Table:
    collector, cursor = _Collector(layout), Cursor([text] if isinstance(text, str) else text)
    head = cursor.peek(_HEAD)
    decoder = json.JSONDecoder(object_hook=collector.shrink, strict=False)
    try:
        rows, rest = _listed_rows(cursor, decoder, collector)
        others = [] if rest == "[]" and rows else _features(_parsed_rest(rest, decoder), layout)
        if len(others) > layout.limits.rows:
            raise layout.limits.too_many_rows()
        if others:  # one feature alone, or a list that was not where it is looked for
            rows = [item if isinstance(item, Row) else collector.row(item) for item in others]
    except FileRefused:
        raise
    except OverLimit as error:
        raise FileRefused(str(error)) from error
    except ValueError as error:
        raise FileRefused(f"This JSON is damaged or cut short: {error}.") from error
    for number, row in enumerate(rows, start=1):
        row.number = number
    if rows and layout.lacks(collector.columns):
        raise layout.refusal(collector.columns)
    cut_short = re.search(r'"exceededTransferLimit"\s*:\s*true', head + rest[-1000:])
    warnings = ["The service had more rows than this file holds. Download the rest too."] if cut_short else []
    return Table(collector.columns, rows, warnings)


def _listed_rows(cursor: Cursor, decoder: json.JSONDecoder, collector: _Collector) -> tuple[list[Row], str]:
    """The features, parsed one at a time so that each can be bounded, and the text without them."""
    rows: list[Row] = []
    limits, too_much = collector.layout.limits, MAX_FEATURE_MEGABYTES * 1_000_000 + 1
    if not (start := _LIST_START.match(cursor.peek(_HEAD))):
        return rows, cursor.peek(too_much)
    cursor.skip(start.end())
    while cursor.past_spaces() != "]":
        if len(rows) == limits.rows:
            raise limits.too_many_rows()
        item = _next_value(cursor, decoder)
        rows.append(item if isinstance(item, Row) else collector.row(item))
        if (mark := cursor.past_spaces()) == ",":
            cursor.skip(1)
        elif mark != "]":
            raise ValueError(f"Expecting ',' delimiter: {cursor.place(0)}")
    rest = start[0] + cursor.peek(too_much)
    return rows, rest.strip() if len(rest) < too_much else rest


def _next_value(cursor: Cursor, decoder: json.JSONDecoder) -> object:
    """The parser sees only a window, which grows until the value fits."""
    size, most = _FIRST_WINDOW, MAX_FEATURE_MEGABYTES * 1_000_000
    while True:
        window = cursor.peek(size)
        check_values(window)
        try:
            value, length = decoder.raw_decode(window)
        except RecursionError as error:
            raise too_deep() from error
        except json.JSONDecodeError as error:
            ran_out = error.pos > size - 20 or error.msg.startswith("Unterminated string")
            if len(window) < size or not ran_out:
                raise ValueError(f"{error.msg}: {cursor.place(error.pos)}") from error
            if size == most:
                raise _too_large() from error
            size = min(size * 2, most)
        else:
            check_depth(window[:length])
            cursor.skip(length)
            return value


def _parsed_rest(text: str, decoder: json.JSONDecoder) -> object:
    if len(text) > MAX_FEATURE_MEGABYTES * 1_000_000:
        raise _too_large()
    return parse_json(text, decoder)


def _too_large() -> OverLimit:
    return OverLimit(
        f"One feature of this file is larger than {MAX_FEATURE_MEGABYTES} MB. Simplify it first."
    )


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
