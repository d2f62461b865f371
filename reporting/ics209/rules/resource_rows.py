"""Blocks 48 and 49: a typed table goes on following the resources that come and go."""

from collections import Counter

from dispatch.rules.ics209_types import RESOURCE_TYPES
from reporting.ics209.rules.items import Values

FIGURES = ("count", "personnel")


def key_of(row: Values) -> str:
    return f"{row['agency'].upper()} {row['type']}"


def in_words(key: str) -> str:
    agency, _, code = key.rpartition(" ")
    return f"{agency} {RESOURCE_TYPES[code]}"


def _moves(before: list[Values], after: list[Values]) -> dict[tuple[str, str], int]:
    """By row and figure."""
    moves: Counter[tuple[str, str]] = Counter()
    for sign, rows in ((-1, before), (1, after)):
        for row in rows:
            moves.update({(key_of(row), name): sign * (row[name] or 0) for name in FIGURES})
    return {cell: move for cell, move in moves.items() if move}


def following_orders(typed: list[Values], *, over: list[Values], now: list[Values]) -> list[Values]:
    """`over` is the table as it filled itself when it was typed in, and `now` as it would fill itself now."""
    moves, listed, rows = _moves(over, now), {*map(key_of, typed)}, []
    come = [row | dict.fromkeys(FIGURES) for row in now if key_of(row) not in listed]
    for was in (*typed, *come):
        row = dict(was)
        for name in FIGURES:
            if move := max(moves.get(cell := (key_of(row), name), 0), -(row[name] or 0)):
                row[name] = (row[name] or 0) + move
                moves[cell] -= move
        if row["count"] or (row["count"] == was["count"] and key_of(row) in listed):
            rows.append(row)
    return rows


def moved_both_ways(typed: list[Values], *, over: list[Values], now: list[Values]) -> list[str]:
    """The rows that were changed by hand and by orders, which may be one change counted twice."""
    by_hand, by_orders = ({key for key, _ in _moves(over, rows)} for rows in (typed, now))
    return sorted(by_hand & by_orders)


def left_alone(keys: list[str], *, before: list[Values], after: list[Values]) -> list[str]:
    touched = {key for key, _ in _moves(before, after)}
    return [key for key in keys if key not in touched]
