from functools import cache
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError
from django.core.validators import BaseValidator, MaxValueValidator, MinValueValidator, RegexValidator

from office.rules.unit_ids import UNIT_ID_PATTERN

validate_unit_id = RegexValidator(
    UNIT_ID_PATTERN, "Give the state and 3 or 4 letters or digits, like UT-NUC."
)
_zone_names = cache(available_timezones)


def degrees(most: int) -> list[BaseValidator]:
    return [MinValueValidator(-most), MaxValueValidator(most)]


def validate_time_zone(name: str) -> None:
    if name in ("MST", "EST"):  # zones indeed, but an hour out all through the fire season
        raise ValidationError(
            f"{name} has no daylight time. Use a name like America/Denver or America/Phoenix."
        )
    if name not in _zone_names():
        raise ValidationError(f"“{name}” is not a time zone. Use a name like America/Denver.")


def validate_words(words: object) -> None:
    if not isinstance(words, list) or not all(isinstance(word, str) and word for word in words):
        raise ValidationError("Give a list in brackets, each word in quotes.")


def validate_gacc_codes(codes: object) -> None:
    if (
        not isinstance(codes, list)
        or not codes
        or not all(isinstance(c, str) and c.isalpha() and c.isupper() for c in codes)
    ):
        raise ValidationError('Give one or more codes in capitals, like ["GBCC", "EBCC"].')


def validate_outline(corners: object) -> None:
    def is_corner(corner: object) -> bool:
        return isinstance(corner, list) and len(corner) == 2 and all(type(n) in (int, float) for n in corner)

    if not isinstance(corners, list) or len(corners) < 3 or not all(map(is_corner, corners)):
        raise ValidationError("Give three or more corners, each as [latitude, longitude].")
    for latitude, longitude in corners:
        if not (abs(latitude) <= 90 and abs(longitude) <= 180):
            raise ValidationError(f"[{latitude}, {longitude}] is not on the map. Latitude comes first.")
