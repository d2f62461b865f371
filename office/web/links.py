"""Addresses by their routes' names. Django's `reverse` takes as long as drawing the rest of a row."""

from collections.abc import Sequence
from functools import lru_cache

from django import urls

_ANY_ID = 987_654_321_012_345_678


def reverse(name: str, *, args: Sequence[object] = ()) -> str:
    """A route is looked up once, and each record's id is put into it."""
    if args and type(args[0]) is int and args[0] >= 0:
        return _looked_up(name, _ANY_ID, *args[1:]).replace(str(_ANY_ID), str(args[0]), 1)
    return _looked_up(name, *args)


@lru_cache(maxsize=4096, typed=True)
def _looked_up(name: str, *args: object) -> str:
    return urls.reverse(name, args=args)
