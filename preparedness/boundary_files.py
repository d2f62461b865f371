"""The features of a TopoJSON or GeoJSON file, told by content and not by name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate, groupby
from pathlib import Path
from typing import Any

from incidents.perimeter_files import geojson_polygons
from incidents.rules.perimeters import Polygon
from office.rules.json_text import OverLimit, parse_json
from office.rules.text import Unreadable, printable
from office.tables.decoding import decode
from office.tables.layout import FileRefused

MAX_MEGABYTES = 50
MAX_BYTES = MAX_MEGABYTES * 1_000_000
MAX_FEATURES = 5000
MAX_CORNERS = 1_000_000  # of the area's own PSAs. TopoJSON can name one long arc any number of times
DECIMALS = 3  # about 100 m, which is finer than the map shows

_WANTED = "Save the boundaries as GeoJSON or TopoJSON."
# Each without case or punctuation, the likeliest first.
_CODE_NAMES = ("psanationalcode", "psanatcode", "psanationa", "psacode", "psaid", "psa", "code", "id")
_NAME_NAMES = ("psaname", "name")
_GACC_NAMES = ("gaccunitid", "gaccunit")


@dataclass(frozen=True)
class Feature:
    number: int
    code: str
    name: str
    gacc: str
    geometry: Any


class BoundaryFile:
    def __init__(self, content: bytes) -> None:
        document = _parsed(content)
        self.topology = document if isinstance(document, dict) and "arcs" in document else None
        self.corners = 0
        listed = _topology_members(self.topology) if self.topology else _collection_members(document)
        if len(listed) > MAX_FEATURES:
            raise FileRefused(f"This file has over {MAX_FEATURES:,} features. Save only the PSAs.")
        self.features = [self._feature(number, each) for number, each in enumerate(listed, 1)]
        if not any(each.code or each.name for each in self.features):
            raise FileRefused(
                "No feature in this file has a PSA's code or name, like PSANationalCode or PSANAME."
            )

    def _feature(self, number: int, member: Any) -> Feature:
        member = member if isinstance(member, dict) else {}
        given = member["properties"] if isinstance(member.get("properties"), dict) else {}
        values = {"id": member.get("id")} | {
            re.sub(r"[\W_]", "", name).lower(): v for name, v in given.items()
        }

        def first_of(names: tuple[str, ...]) -> str:
            texts = (printable(text).strip() for name in names if isinstance(text := values.get(name), str))
            return next(filter(None, texts), "")

        geometry = member if self.topology else member.get("geometry")
        return Feature(number, first_of(_CODE_NAMES), first_of(_NAME_NAMES), first_of(_GACC_NAMES), geometry)

    def polygons_of(self, feature: Feature) -> list[Polygon]:
        geometry = feature.geometry
        kind = str(geometry.get("type")).lower() if isinstance(geometry, dict) else ""
        if kind not in ("polygon", "multipolygon"):
            raise Unreadable("Its shape is not a polygon.")
        if self.topology:
            try:
                arcs = [geometry["arcs"]] if kind == "polygon" else geometry["arcs"]
                rings = [[self._ring(self.topology, ring) for ring in polygon] for polygon in arcs]
            except FileRefused:
                raise
            except (LookupError, OverflowError, TypeError, ValueError) as error:
                raise Unreadable("Its arcs are damaged.") from error
            geometry = {
                "type": "MultiPolygon",
                "coordinates": [kept for each in rings if (kept := _solid(each))],
            }
        polygons = [
            kept for each in geojson_polygons(geometry) if (kept := _solid(list(map(_rounded, each))))
        ]
        if not polygons:
            raise Unreadable("Its shape is too small to draw.")
        return polygons

    def _ring(self, topology: dict[str, Any], arc_numbers: list[int]) -> list[list[float]]:
        ring: list[list[float]] = []
        for number in map(int, arc_numbers):
            arc = topology["arcs"][number if number >= 0 else ~number]
            self.corners += len(arc)
            if self.corners > MAX_CORNERS:
                raise FileRefused(f"These boundaries have over {MAX_CORNERS:,} corners. Simplify them first.")
            corners = list(_corners(arc, topology.get("transform")))
            ring += corners if number >= 0 else reversed(corners)
        return ring


def read_boundary_file(path: Path) -> bytes:
    with path.open("rb") as file:
        return file.read(MAX_BYTES + 1)


def _parsed(content: bytes) -> Any:
    if len(content) > MAX_BYTES:
        raise FileRefused(
            f"This file is larger than {MAX_MEGABYTES} MB. Simplify it, or save only this area's PSAs."
        )
    try:
        text = decode(content)[0].strip()
    except Unreadable as error:
        raise FileRefused(f"This is not a map file that can be read. {_WANTED}") from error
    if not text.startswith(("{", "[")):
        raise FileRefused(
            f"This {'is not a map file that can be read' if text else 'file is empty'}. {_WANTED}"
        )
    try:
        return parse_json(text)
    except OverLimit as error:
        raise FileRefused(str(error)) from error
    except ValueError as error:
        raise FileRefused(f"This file is damaged or cut short. {_WANTED}") from error


def _topology_members(topology: dict[str, Any]) -> list[Any]:
    layers = topology.get("objects")
    if not isinstance(layers, dict):
        raise FileRefused(f"This TopoJSON has no objects. {_WANTED}")
    return [
        member
        for layer in layers.values()
        if isinstance(layer, dict)
        for member in (layer["geometries"] if isinstance(layer.get("geometries"), list) else [layer])
    ]


def _collection_members(document: Any) -> list[Any]:
    if isinstance(document, dict) and "geometry" in document:
        return [document]
    members = document.get("features") if isinstance(document, dict) else document
    if not isinstance(members, list) or not members:
        raise FileRefused(f"This file has no features. {_WANTED}")
    if isinstance(members[0], dict) and "attributes" in members[0]:
        raise FileRefused(f"This is Esri's own JSON. {_WANTED}")
    return members


def _corners(arc: list[list[float]], transform: Any) -> Iterator[list[float]]:
    """With a transform, each position is a step from the one before, in whole units."""
    xs, ys = ([float(position[axis]) for position in arc] for axis in (0, 1))
    if not transform:
        return ([x, y] for x, y in zip(xs, ys, strict=True))
    (scale_x, scale_y), (from_x, from_y) = map(float, transform["scale"]), map(float, transform["translate"])
    return (
        [x * scale_x + from_x, y * scale_y + from_y]
        for x, y in zip(accumulate(xs), accumulate(ys), strict=True)
    )


def _rounded(ring: list[list[float]]) -> list[list[float]]:
    return [corner for corner, _ in groupby([round(x, DECIMALS), round(y, DECIMALS)] for x, y in ring)]


def _solid(polygon: list[list[list[float]]]) -> list[list[list[float]]]:
    """Simplifying a map leaves slivers that enclose nothing."""
    rings = [ring for ring in polygon if len(set(map(tuple, ring))) >= 3]
    return rings if rings and rings[0] is polygon[0] else []
