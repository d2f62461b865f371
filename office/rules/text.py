"""Text and numbers as the desk reads and writes them."""

import re
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Decimal
from difflib import get_close_matches

_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\u200b\ufeff\ufffe\uffff\ud800-\udfff]")


class Unreadable(ValueError):
    """Typed or imported text that cannot be understood. The message says how to mend it."""


def printable(text: str) -> str:
    """Drop the characters that PostgreSQL or a spreadsheet cannot hold."""
    return _UNPRINTABLE.sub("", text)


def quoted(text: object) -> str:
    """A user's text inside a message, cut short."""
    shown = printable(str(text))
    return f"“{shown[:60]}…”" if len(shown) > 60 else f"“{shown}”"


def suggestion(typed: str, known: Iterable[str]) -> str:
    """A sentence to follow a refusal, if something known is spelt nearly so."""
    by_lower_case = {word.lower(): word for word in known}
    near = get_close_matches(typed.lower()[:60], by_lower_case, n=1)
    return f" Did you mean {by_lower_case[near[0]]}?" if near else ""


def figure(value: Decimal | float) -> str:
    """2,035 or 152.8: exact, with no trailing zeros."""
    return f"{value:,.4f}".rstrip("0").rstrip(".")


def whole(value: Decimal | float) -> str:
    """With .5 rounded up, as the national reports show acres. A correction rounds like what it corrects."""
    return f"{int(Decimal(value).quantize(Decimal(1), ROUND_HALF_UP)):,}"


def counted(value: Decimal | float, noun: str) -> str:
    return f"{figure(value)} {noun}{'' if value == 1 else 's'}"


def listed(items: Iterable[object]) -> str:
    """A, B and C."""
    *others, last = [*map(str, items)] or [""]
    return f"{', '.join(others)} and {last}" if others else last


def as_sentence(text: str) -> str:
    """A person's words, ended so that others can follow them."""
    text = text.strip()
    return text if text.endswith((".", "!", "?")) else f"{text}."
