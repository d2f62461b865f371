"""Request numbers: E-1, and its subordinates E-1.1 and E-1.1.1."""

import re

from office.rules.text import Unreadable, quoted

MOST_AT_ONCE = 50
MOST_LEVELS = 4

_NUMBER = re.compile(r"([ACEOS])[ \-–]?0*(\d{1,6}(?:\.\d{1,4}){0,5})")


def series_of(catalog: str, parent_number: str = "") -> str:
    """What comes before the count. A subordinate keeps its parent's letter, whatever its own catalog."""
    return f"{parent_number}." if parent_number else f"{catalog}-"


def levels(number: str) -> int:
    return number.count(".") + 1


def in_order(number: str) -> tuple[str, tuple[int, ...]]:
    """E-2, E-2.1, E-10."""
    return number[0], tuple(map(int, number[2:].split(".")))


def parse_number(text: str) -> str:
    if not (match := _NUMBER.fullmatch(text.strip().upper())):
        raise Unreadable(f"{quoted(text)} is not a request number. Type it like E-12 or C-3.1.")
    return f"{match[1]}-{'.'.join(str(int(count)) for count in match[2].split('.'))}"
