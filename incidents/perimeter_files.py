"""The polygons in a GeoJSON, KML or KMZ file, told by content and not by name."""

import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException, ElementTree

from incidents.rules.locations import checked_point, from_web_mercator
from incidents.rules.perimeters import Polygon, Ring
from office.rules.text import Unreadable
from office.tables.decoding import decode

MAX_MEGABYTES = 20
MAX_CORNERS = 200_000
MAX_BYTES = MAX_MEGABYTES * 1_000_000
_MAX_DEPTH = 8
_MAX_TAGS = 200_000
_WANTED = "Save the perimeter as GeoJSON, KML or KMZ."
_TOO_LARGE = f"A perimeter file holds at most {MAX_MEGABYTES} MB. Save only this fire's perimeter."


def read_perimeter(content: bytes) -> list[Polygon]:
    if len(content) > MAX_BYTES:
        raise Unreadable(_TOO_LARGE)
    try:
        text = decode(_unzipped(content) if content.startswith(b"PK") else content)[0].strip()
    except Unreadable as error:
        raise (
            Unreadable(f"This is not a map file. {_WANTED}") if "table" in str(error) else error
        ) from error
    if text.startswith("<"):
        return _checked(_in_kml(text))
    if not text.startswith(("{", "[")):
        raise Unreadable(f"This {'is not a map file' if text else 'file is empty'}. {_WANTED}")
    try:
        document = json.loads(text, strict=False)
    except (RecursionError, ValueError) as error:
        raise Unreadable(f"This GeoJSON is damaged or cut short. {_WANTED}") from error
    return geojson_polygons(document)


def geojson_polygons(document: object) -> list[Polygon]:
    return _checked(_in_geojson(document))


def _unzipped(content: bytes) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if re.search(r"(^|/)[^./][^/]*\.kml$", name, re.I)]
            if not names:
                raise Unreadable(f"This archive holds no KML. A shapefile cannot be read. {_WANTED}")
            with archive.open(names[0]) as file:
                unpacked = file.read(MAX_BYTES + 1)
    except (EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise Unreadable(f"This archive is damaged or locked. {_WANTED}") from error
    if len(unpacked) > MAX_BYTES:
        raise Unreadable(_TOO_LARGE)
    return unpacked


def _in_geojson(node: object, depth: int = 0) -> Iterator[Any]:
    if depth > _MAX_DEPTH:
        raise Unreadable("This GeoJSON is nested too deeply to be a perimeter.")
    if isinstance(node, list):
        for item in node:
            yield from _in_geojson(item, depth + 1)
    elif isinstance(node, dict):
        kind, coordinates = str(node.get("type")).lower(), node.get("coordinates")
        if kind in ("polygon", "multipolygon") and isinstance(coordinates, list):
            yield from [coordinates] if kind == "polygon" else coordinates
        for name in ("features", "geometry", "geometries"):
            if name in node:
                yield from _in_geojson(node[name], depth + 1)


def _in_kml(text: str) -> Iterator[Any]:
    if text.count("<") > _MAX_TAGS:
        raise Unreadable("This KML holds too much to be one perimeter. Save only this fire's.")
    try:
        # The text is decoded already, whatever its declaration says. Some GIS exports use xsi: without declaring it.
        root = ElementTree.fromstring(re.sub(r'^<\?xml[^>]*>| xsi:schemaLocation="[^"]*"', "", text))
    except DefusedXmlException as error:
        raise Unreadable(
            "This KML declares entities, which no map program needs. Export it again."
        ) from error
    except ParseError as error:
        raise Unreadable(f"This KML is damaged or cut short: {error}.") from error
    for polygon in root.iterfind(".//{*}Polygon"):
        yield [
            _kml_corners(ring)
            for side in ("outerBoundaryIs", "innerBoundaryIs")
            for ring in polygon.iterfind(f"{{*}}{side}/{{*}}LinearRing/{{*}}coordinates")
        ]


def _kml_corners(coordinates: Element) -> list[list[str]]:
    text = " ".join((coordinates.text or "").split()).replace(", ", ",").replace(" ,", ",")
    return [corner.split(",") for corner in text.split()]


def _checked(found: Iterator[Any]) -> list[Polygon]:
    polygons: list[Polygon] = []
    seen, corners = set(), 0
    try:
        for rings in found:
            if (corners := corners + sum(map(len, rings))) > MAX_CORNERS:
                raise Unreadable(f"A perimeter has at most {MAX_CORNERS:,} corners. Simplify it first.")
            polygon = [_ring(ring) for ring in rings]
            if polygon and (key := repr(polygon)) not in seen:  # layers often repeat a shape
                seen.add(key)
                polygons.append(polygon)
    except Unreadable:
        raise
    except (LookupError, OverflowError, TypeError, ValueError) as error:
        raise Unreadable("This file has a corner that is not a longitude and a latitude.") from error
    if not polygons:
        raise Unreadable("This file holds no polygon. A point or a line is not a perimeter.")
    return polygons


def _ring(corners: Any) -> Ring:
    ring = [_corner(float(corner[0]), float(corner[1])) for corner in corners]
    if len({tuple(corner) for corner in ring}) < 3:
        raise Unreadable("This file has a polygon with fewer than three corners.")
    return ring if ring[0] == ring[-1] else [*ring, ring[0]]


def _corner(x: float, y: float) -> list[float]:
    if 7e6 < abs(x) < 2.1e7 and abs(y) < 2.1e7:
        point = from_web_mercator(x, y)
    elif max(abs(x), abs(y)) > 180:
        raise Unreadable("This file is in a projection. Save it in latitude and longitude (WGS 84).")
    else:
        point = checked_point(x, y) if abs(y) > 90 else checked_point(y, x)
    return [round(point.longitude, 6), round(point.latitude, 6)]
