"""Unique Fire Identifiers (2026-UTMLF-005112) and FireCodes."""

import re
from collections.abc import Container
from dataclasses import dataclass
from functools import lru_cache

from office.rules.text import Unreadable, quoted
from office.rules.unit_ids import compact, parse_unit_id

_IDENTIFIER = re.compile(r"(\d{4})-([A-Z]{2}-?[A-Z0-9]{3,4}|US[A-Z0-9]{5,6})-(\S.{0,39})")


@dataclass(frozen=True, slots=True)
class FireId:
    year: int
    unit: str  # UT-MLF
    number: str

    def __str__(self) -> str:
        return f"{self.year}-{compact(self.unit)}-{self.number}"

    @property
    def short(self) -> str:
        return f"{self.unit}-{self.number}"


def parse_fire_id(text: str) -> FireId | None:
    """The local number is whatever follows the unit: real ones hold letters, dots and hyphens."""
    match = _IDENTIFIER.fullmatch(text.strip().upper().replace("–", "-"))
    try:
        return FireId(int(match[1]), parse_unit_id(match[2]), match[3]) if match else None
    except Unreadable:
        return None


@lru_cache(maxsize=4096)
def short_form(text: str) -> str:
    return parsed.short if (parsed := parse_fire_id(text)) else text


def search_form(text: str) -> str:
    """UT-MLF-005112 and mlf 5112 as they stand inside the long identifier."""
    typed = re.sub(r"[\s–]+", "-", text.strip().upper())
    typed = re.sub(
        r"(?<=[A-Z]{3}-)\d{1,5}$", lambda short: short[0] if short[0][0] == "0" else short[0].zfill(6), typed
    )
    return re.sub(r"^(\d{4}-)?([A-Z]{2})-(?=[A-Z0-9]{3,4}(-|$))", r"\1\2", typed)


def next_number(*, first: int, last_issued: int, taken: Container[str]) -> int:
    number = max(first, last_issued + 1)
    while f"{number:06}" in taken:
        number += 1
    return number


def typed_number(text: str) -> str:
    number = text.strip().upper()
    if not re.fullmatch(r"[A-Z0-9][A-Z0-9-]{4,8}[A-Z0-9]", number):
        raise Unreadable(
            f"{quoted(text)} is not an incident number. It has 6 to 10 letters or digits, "
            "with its leading zeros, like 005112."
        )
    return number


def typed_fire_code(text: str) -> str:
    code = text.strip().upper()
    if code and not re.fullmatch(r"[A-Z0-9]{4}", code):
        raise Unreadable(f"{quoted(text)} is not a FireCode. It has 4 letters or digits, like S4RT.")
    return code


def fire_code_advice(code: str) -> list[str]:
    if set(code) & {"I", "O"}:
        return [f"FireCodes seldom have an I or an O. Check whether {code} has a 1 or a 0 there."]
    return []
