"""Points of origin in the forms that come over the radio."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import utm

from office.rules.text import Unreadable, quoted

_EARTH_MILES = 3958.8
_MERCATOR_METERS = 6_378_137
_HOW = "Type it like 40.7608, -111.8910 or 40 45.65 111 53.46, or as UTM like 12T 424800 4512600."

_UTM = re.compile(
    r"(?:UTM ?)?(?:Z(?:ONE)? ?)?(\d{1,2}) ?[C-X]?[ ,]+(?:E ?)?(0?\d{6}(?:\.\d+)?) ?M? ?E?[ ,]+"
    r"(?:N ?)?(\d{7}(?:\.\d+)?) ?M? ?N?"
)
_PACKED = re.compile(
    r"N?(\d\d)(\d\d(?=\d\d))?(\d\d(?:\.\d+)?) ?N?(?:[ ,/]+|(?<=N))"
    r"W?-?([01]\d\d|[6-9]\d)(\d\d(?=\d\d))?(\d\d(?:\.\d+)?) ?W?"
)
_TOKEN = re.compile(r"-?(?:\d+\.?\d*|\.\d+)|[NSEW]|[,;/]")
_WORDS = re.compile(
    r"LAT(ITUDE)?|LONG?(ITUDE)?|DEG(REES)?|MIN(UTES)?|SEC(ONDS)?|(?<=[NS])O[RU]TH|(?<=[EW])[AE]ST"
)


@dataclass(frozen=True, slots=True)
class Point:
    latitude: float
    longitude: float

    def __str__(self) -> str:
        return f"{self.latitude:.6f}, {self.longitude:.6f}"

    @property
    def in_minutes(self) -> str:
        """40° 45.650′ N 111° 53.460′ W, as aircraft use it."""

        def axis(degrees: float, letters: str) -> str:
            whole, thousandths = divmod(round(abs(degrees) * 60_000), 60_000)
            return f"{whole}° {thousandths / 1000:06.3f}′ {letters[degrees < 0]}"

        return f"{axis(self.latitude, 'NS')} {axis(self.longitude, 'EW')}"


def checked_point(latitude: float, longitude: float) -> Point:
    """A US longitude without its sign is west. Guam and the far Aleutians really are east."""
    if not -90 <= latitude <= 90:
        raise Unreadable(f"A latitude lies between -90 and 90, and {latitude:g} does not.")
    if not -180 <= longitude <= 180:
        raise Unreadable(f"A longitude lies between -180 and 180, and {longitude:g} does not.")
    if latitude == 0 or longitude == 0:
        raise Unreadable(
            "A latitude or longitude of 0 is not a real point of origin. Leave it blank if unknown."
        )
    if 17 <= latitude <= 72 and 64 <= longitude < 172:
        longitude = -longitude
    return Point(round(latitude, 8), round(longitude, 8))


def from_web_mercator(x: float, y: float) -> Point:
    latitude = math.degrees(math.atan(math.sinh(y / _MERCATOR_METERS)))
    return checked_point(latitude, math.degrees(x / _MERCATOR_METERS))


def parse_point(text: str) -> Point:
    typed = " ".join(text[:200].upper().replace("−", "-").replace("–", "-").split())
    if match := _UTM.fullmatch(typed):
        try:
            latitude, longitude = utm.to_latlon(
                float(match[2]), float(match[3]), int(match[1]), northern=True
            )
        except utm.OutOfRangeError as error:
            raise Unreadable(f"{quoted(text)} is not a UTM position: {error}.") from error
        return checked_point(round(float(latitude), 6), round(float(longitude), 6))
    axes = _two_axes(_tokens(typed))
    if axes is None:
        raise Unreadable(f"{quoted(text)} is not a position. {_HOW}")
    first, second = (_degrees(axis) for axis in axes)
    if {"E", "W"} & set(axes[0]) or {"N", "S"} & set(axes[1]) or abs(first) > 90 >= abs(second):
        first, second = second, first
    return checked_point(round(first, 6), round(second, 6))


def _tokens(typed: str) -> list[str]:
    if re.fullmatch(r"-?\d+,\d{2,}[ ;]+-?\d+,\d{2,}", typed):  # decimal commas
        typed = typed.replace(",", ".")
    if packed := _PACKED.fullmatch(typed):  # 404539N 1115328W, or 4045.65 11153.46
        typed = " ".join(part for part in packed.groups() if part)
    typed = re.sub(r"(\d ?M ?[\d.]+ ?)S", r"\1 ", _WORDS.sub(" ", typed))  # that S is seconds, not south
    typed = re.sub(r"(?<![\d.])(\d{1,3})-(?=\d)", r"\1 ", typed)  # 40-45-39
    if re.search(r"[^\d\s.,;/NSEWDMX°º˚'’′\"”″:*+=()-]", typed):
        return []
    return _TOKEN.findall(typed)


def _two_axes(tokens: list[str]) -> tuple[list[str], list[str]] | None:
    """Cut the tokens in two: at the one comma, at a hemisphere, or else in the middle."""
    breaks = [i for i, token in enumerate(tokens) if token in ",;/"]
    parts = [token for token in tokens if token not in ",;/"]
    letters = [i for i, token in enumerate(parts) if token.isalpha()]
    numbers = [i for i, token in enumerate(parts) if not token.isalpha()]
    signed = [i for i in numbers[1:] if parts[i].startswith("-")]
    if len(numbers) < 2:
        return None
    if len(breaks) == 1:
        cut = breaks[0]
    elif len(letters) == 2:
        cut = letters[1] if letters[0] == 0 else letters[0] + 1
    elif signed or len(numbers) % 2 == 0:
        cut = signed[0] if signed else numbers[len(numbers) // 2]
        cut -= parts[cut - 1] in ("E", "W") and letters != [0] and abs(float(parts[numbers[0]])) <= 90
    else:
        return None
    axes = parts[:cut], parts[cut:]
    sizes = [sum(not token.isalpha() for token in axis) for axis in axes]
    return axes if all(1 <= size <= 3 for size in sizes) and len(letters) <= 2 else None


def _degrees(axis: list[str]) -> float:
    numbers = [token for token in axis if not token.isalpha()]
    whole, *smaller = map(float, numbers)
    if any("." in token for token in numbers[:-1]) or any(token.startswith("-") for token in numbers[1:]):
        raise Unreadable(f"{quoted(' '.join(numbers))} is not degrees, minutes and seconds. {_HOW}")
    if any(part >= 60 for part in smaller):
        raise Unreadable(f"Minutes and seconds are under 60, and {max(smaller):g} is not.")
    size: float = abs(whole) + sum(part / 60**place for place, part in enumerate(smaller, start=1))
    return -size if numbers[0].startswith("-") or {"S", "W"} & set(axis) else size


def miles_between(one: Point, other: Point) -> float:
    lat1, lon1, lat2, lon2 = map(math.radians, (one.latitude, one.longitude, other.latitude, other.longitude))
    chord = (
        math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    )
    return 2 * _EARTH_MILES * math.asin(min(1, math.sqrt(chord)))


def is_inside(point: Point, outline: Sequence[Sequence[float]]) -> bool:
    crossings = 0
    for (lat1, lon1), (lat2, lon2) in zip(outline, [*outline[1:], outline[0]], strict=True):
        if (lat1 > point.latitude) != (lat2 > point.latitude):
            crossings += point.longitude < lon1 + (point.latitude - lat1) * (lon2 - lon1) / (lat2 - lat1)
    return crossings % 2 == 1
