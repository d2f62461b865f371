"""Values at the edges of Python and of both databases, and slips of the hand."""

import re
from functools import reduce
from operator import getitem

from hypothesis import strategies as st

NUMBERS = [
    "0", "-0", "-1", "0.5", "0.0000001", "101", "32768", "999999999", "2147483648", "9223372036854775808",
    "9" * 30, "9" * 5000, "1e30", "1e999", "1e-999", "NaN", "sNaN", "Infinity", "-inf", "²", "①", "٣", "１２", "1_0",
]  # fmt: skip
TIMES = [
    "0001-01-01", "9999-12-31", "1900-01-01", "2199-12-31", "2024-02-29", "0001-01-01T00:00:00+14:00",
    "9999-12-31T23:59:59-12:00", "1900-01-01T00:00:00+14:00", "2199-12-31T23:59:59-12:00", "1/1/1900 0000",
    "12/31/2199 2359", "3/8/2026 0230", "11/1/2026 0130", "2400", "23:59:59.999999", "tomorrow", "yesterday",
]  # fmt: skip
TEXTS = [
    "", " ", "\x00", "a\x00b", "\ud800", "a\r\nb", "\u2028", "\u200b", "\x1f", "\ufffe", "ß" * 40, "İ", "ﬃ", "🔥",
    "%", "%s", "{0}", "\\", "'", '"', "(", "[", "<b>", "=1+1", "-", ",", ".", "/", "../x", "null", "true",
    *("x" * length for length in (30, 40, 60, 80, 100, 120, 200, 255, 500, 1000, 2000, 4000)), "x " * 3000,
]  # fmt: skip
TYPED = NUMBERS + TIMES + TEXTS
# One for each way in which Python or a database is known to object.
SHARPEST = ["\x00", "\ud800", "²", "9" * 30, "NaN", "x" * 3000, "0001-01-01", "9999-12-31", "-1", ""]
JSON = [
    None, True, False, 0, -1, 0.5, 1e-300, 1e300, 32768, 10**9, 2**31, 2**63, -(2**63) - 1, 10**400,
    [], {}, [None], [[]], [{}], [""], [2**63], ["\x00"], {"": None}, {"\x00": 1}, {"\ud800": {}},
]  # fmt: skip
JSON_TEXTS = [  # for the admin's boxes
    "7", "true", '"a"', "[]", "{}", '[0, "a"]', "[null]", "[[]]", "[{}]", "[NaN]", '["\\u0000"]', '["none such"]',
    '{"a": []}', '{"1": "a"}', f"[{2**63}]", "[[1e999, 1], [1, 2], [3, 4]]",
]  # fmt: skip

_PIECES = re.compile(r"\d+|[^\W\d]+|.", re.S)
_MARKS = [*"0159 .,;:/-+\t\n°'\"NSEWTZ", "00", "60", "90", "180", "999"]


def mistyped(*samples):
    """One of the samples, with a few of its numbers, words and marks dropped, added or replaced."""
    own = sorted({piece for sample in samples for piece in _PIECES.findall(sample)})
    pieces = st.sampled_from(own) | st.sampled_from(_MARKS) | st.sampled_from(TYPED) | st.text(max_size=2)
    slips = st.tuples(st.sampled_from(range(200)), st.integers(0, 2), st.just("") | pieces)

    def spoil(sample, slips):
        parts = _PIECES.findall(sample)
        for where, dropped, added in slips:
            place = where % (len(parts) + 1)
            parts[place : place + dropped] = [added]
        return "".join(parts)

    return st.builds(spoil, st.sampled_from(samples), st.lists(slips, min_size=1, max_size=4))


def places_in(value, path=()):
    """The path to each value inside some JSON, outermost first."""
    inside = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, each in inside:
        yield (*path, key)
        yield from places_in(each, (*path, key))


def value_at(whole, path):
    return reduce(getitem, path, whole)


def with_value(whole, path, value):
    """A copy with another value at that path."""
    if not path:
        return value
    copy = whole.copy()
    copy[path[0]] = with_value(whole[path[0]] if path[1:] else None, path[1:], value)
    return copy


def suited_to(name, likely):
    """The odd values that a field like this one is likeliest to take in."""
    if re.search(r"(^|_)(at|date|day|on|eta|etd|from|to|since|until|time|off)(_\d)?$", str(name)):
        return TIMES
    if isinstance(likely, str) and likely.startswith(("[", "{")):
        return JSON_TEXTS
    if isinstance(likely, int | float) or re.fullmatch(r"[-\d.,]+", str(likely)):
        return NUMBERS
    return TEXTS
