"""The polygons in a GeoJSON, KML or KMZ file, told by content and not by name."""

import re
from collections.abc import Iterator
from typing import Any
from xml.sax import ContentHandler, SAXParseException

from defusedxml import DefusedXmlException, sax

from incidents.rules.locations import checked_point, from_web_mercator
from incidents.rules.perimeters import Polygon, Ring
from office.rules.json_text import MAX_DEPTH, OverLimit, parse_json, too_deep
from office.rules.text import Unreadable
from office.tables.archives import DAMAGE, Archive
from office.tables.decoding import decode

MAX_MEGABYTES = 20
MAX_CORNERS = 200_000
MAX_BYTES = MAX_MEGABYTES * 1_000_000
MAX_TAGS = 200_000
_WANTED = "Save the perimeter as GeoJSON, KML or KMZ."
_TOO_MANY_CORNERS = f"A perimeter has at most {MAX_CORNERS:,} corners. Simplify it first."
_TOO_LARGE = f"A perimeter file holds at most {MAX_MEGABYTES} MB. Save only this fire's perimeter."


def read_perimeter(content: bytes) -> list[Polygon]:
    if len(content) > MAX_BYTES:
        raise Unreadable(_TOO_LARGE)
    content = _unzipped(content) if content.startswith(b"PK") else content
    try:
        text = decode(content)[0].strip()
    except Unreadable as error:
        raise Unreadable(f"This is not a map file. {_WANTED}") from error
    if text.startswith("<"):
        return _checked(_in_kml(text))
    if not text.startswith(("{", "[")):
        raise Unreadable(f"This {'is not a map file' if text else 'file is empty'}. {_WANTED}")
    try:
        document = parse_json(text)
    except OverLimit:
        raise
    except ValueError as error:
        raise Unreadable(f"This GeoJSON is damaged or cut short. {_WANTED}") from error
    return geojson_polygons(document)


def geojson_polygons(document: object) -> list[Polygon]:
    return _checked(_in_geojson(document))


def _unzipped(content: bytes) -> bytes:
    try:
        archive = Archive(content, most_megabytes=MAX_MEGABYTES, too_large=_TOO_LARGE)
        for part in archive.parts:
            name = part.filename.rpartition("/")[2].lower()
            if name.endswith(".kml") and not name.startswith("."):
                return b"".join(archive.chunks(part))
    except Unreadable:
        raise
    except DAMAGE as error:
        raise Unreadable(f"This archive is damaged or locked. {_WANTED}") from error
    raise Unreadable(f"This archive holds no KML. A shapefile cannot be read. {_WANTED}")


def _in_geojson(node: object, depth: int = 0) -> Iterator[Any]:
    if depth > MAX_DEPTH:
        raise too_deep()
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


class _KmlPolygons(ContentHandler):
    """Namespaces are passed over: some GIS exports leave theirs undeclared, and a long one is copied into each tag."""

    def __init__(self) -> None:
        super().__init__()
        self.path: list[str] = []
        self.text: list[str] = []
        self.polygons: list[list[list[list[str]]]] = []
        self.corners = 0

    def startElement(self, name: str, attrs: object) -> None:
        self.path.append(name.rpartition(":")[2])
        self.text.clear()
        if len(self.path) > MAX_DEPTH:
            raise Unreadable(f"This KML is nested too deeply: the limit is {MAX_DEPTH} levels.")
        if self.path[-1] == "Polygon":
            self.polygons.append([])

    def characters(self, content: str) -> None:
        if self.path[-1] == "coordinates":
            self.text.append(content)

    def endElement(self, name: str) -> None:
        match self.path[-4:]:
            case ["Polygon", "outerBoundaryIs", "LinearRing", "coordinates"]:
                self.polygons[-1].insert(0, self._ring())
            case ["Polygon", "innerBoundaryIs", "LinearRing", "coordinates"]:
                self.polygons[-1].append(self._ring())
        self.path.pop()

    def _ring(self) -> list[list[str]]:
        words = "".join(self.text).split(maxsplit=5 * MAX_CORNERS)  # a corner may be typed as "x , y , z"
        corners = " ".join(words).replace(", ", ",").replace(" ,", ",").split(maxsplit=MAX_CORNERS)
        self.corners += len(corners)
        if self.corners > MAX_CORNERS:
            raise Unreadable(_TOO_MANY_CORNERS)
        return [corner.split(",", 2) for corner in corners]


def _in_kml(text: str) -> Iterator[Any]:
    if max(text.count("<"), text.count("=")) > MAX_TAGS:
        raise Unreadable(
            f"This KML has over {MAX_TAGS:,} tags or attributes. Save only this fire's perimeter."
        )
    declares = Unreadable(
        "This KML declares entities or attributes, which no map program needs. Export it again."
    )
    if "<!ATTLIST" in text:  # a default is copied into each tag
        raise declares
    found = _KmlPolygons()
    try:
        # The text is decoded already, whatever its declaration says.
        sax.parseString(re.sub(r"^<\?xml[^>]*>", "", text).encode(errors="replace"), found)
    except DefusedXmlException as error:
        raise declares from error
    except SAXParseException as error:
        raise Unreadable(
            f"This KML is damaged or cut short: {error.getMessage()}, at line {error.getLineNumber()}."
        ) from error
    return iter(found.polygons)


def _checked(found: Iterator[Any]) -> list[Polygon]:
    polygons: list[Polygon] = []
    seen, corners = set(), 0
    try:
        for rings in found:
            if (corners := corners + sum(map(len, rings))) > MAX_CORNERS:
                raise Unreadable(_TOO_MANY_CORNERS)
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
