"""JSON from outside. A few bytes of brackets become a hundred in memory, so they are counted first."""

import json
import math
import re
from array import array
from itertools import accumulate
from typing import Any

from office.rules.text import Unreadable

MAX_DEPTH = 32
MAX_VALUES = 4_000_000

UNSTORABLE = "This holds a NUL character, half of a character, or a number without end."

_UNSTORABLE = re.compile("[\x00\ud800-\udfff]")
_STEPS = bytes.maketrans(b"[{]}", b"\x01\x01\xff\xff")  # up one, or as a signed byte down one
_OTHERS = bytes(set(range(256)) - set(b'[{]}"'))


class OverLimit(Unreadable):
    """The JSON may be sound, but it is more than we read."""


def parse_json(text: str, decoder: json.JSONDecoder | None = None) -> Any:
    """Raises OverLimit, or another ValueError if the text is damaged."""
    check_values(text)
    check_depth(text)
    return (decoder or json.JSONDecoder(strict=False)).decode(text)


def check_values(text: str) -> None:
    if len(text) > MAX_VALUES and sum(map(text.count, ",:[{")) > MAX_VALUES:
        raise OverLimit(
            f"This JSON holds over {MAX_VALUES:,} values. Simplify it, or save only what is needed."
        )


def check_depth(text: str) -> None:
    if text.count("[") + text.count("{") <= MAX_DEPTH:
        return
    unescaped = text.encode(errors="replace").replace(b"\\\\", b"").replace(b'\\"', b"")
    marks = unescaped.translate(_STEPS, _OTHERS).replace(b'""', b"")
    steps = array("b", re.sub(rb'"[^"]*"?', b"", marks))
    if max(accumulate(steps), default=0) > MAX_DEPTH:
        raise too_deep()


def is_unstorable(value: Any) -> bool:
    """Whether it holds a NUL, half a character or a number that is not finite, which a database would refuse."""
    if isinstance(value, dict):
        value = [*value, *value.values()]
    if isinstance(value, list):
        return any(map(is_unstorable, value))
    if isinstance(value, float):
        return not math.isfinite(value)
    return isinstance(value, str) and _UNSTORABLE.search(value) is not None


def too_deep() -> OverLimit:
    return OverLimit(f"This JSON is nested too deeply: the limit is {MAX_DEPTH} levels.")
