"""What is the same for everyone is worked out once, and kept until something is written or the minute turns.

That is when a live page changes. Nothing about the reader may go in: not their permissions, nor their clock's zone.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, TypeVar, cast

from django.utils import timezone

from office.data.reading import arrival, is_reading, read_once, reading
from office.selectors.writes import change_count

MOST_KEPT = 64

Found = TypeVar("Found")


@dataclass
class _Kept:
    turn: threading.RLock = field(default_factory=threading.RLock)
    changes: int = -1
    minute: int = -1
    found: Any = None

    def is_older(self, changes: int, minute: int) -> bool:
        return self.changes < changes or self.minute != minute


_kept: dict[Hashable, _Kept] = {}
_counts_read: deque[tuple[float, int]] = deque(maxlen=500)  # when each reading began, and what it gave


@read_once
def _changes_seen() -> int:
    """At some moment since the request arrived. All that waited in one queue can then share one answer."""
    if since := arrival():
        earlier = [count for at, count in _counts_read.copy() if at >= since]
        if earlier:
            return min(earlier)
    at = time.monotonic()
    _counts_read.append((at, count := change_count()))
    return count


def minute_of(at: datetime) -> int:
    return int(at.timestamp()) // 60


def standing() -> tuple[int, int]:
    """How many writes there have been, and the minute."""
    return _changes_seen(), minute_of(timezone.now())


def shared(select: Callable[..., Found], *arguments: Hashable) -> Found:
    """`select(now, *arguments)`. Other threads get the same answer, so none may change it."""
    return shared_as((select, *arguments), lambda now: select(now, *arguments))


def shared_as(
    key: Hashable, select: Callable[[datetime], Found], *, keep_if: Callable[[Found], bool] = lambda _: True
) -> Found:
    if not is_reading():  # a write may yet be rolled back
        return select(timezone.now())
    if len(_kept) > MOST_KEPT:
        forget_shared()
    kept = _kept.get(key) or _kept.setdefault(key, _Kept())
    changes = _changes_seen()
    with kept.turn:
        if kept.is_older(changes, minute_of(timezone.now())):
            _let_go_of_older(changes)
            # The count comes first, then the clock, then the records, so the answer is never older than it says.
            with reading():
                changes, now = _changes_seen(), timezone.now()
                kept.found, kept.changes, kept.minute = select(now), changes, minute_of(now)
            if not keep_if(kept.found):
                _kept.pop(key, None)
        return cast(Found, kept.found)


def _let_go_of_older(changes: int) -> None:
    minute = minute_of(timezone.now())
    for kept in list(_kept.values()):
        if kept.is_older(changes, minute) and kept.turn.acquire(blocking=False):
            if kept.is_older(changes, minute):
                kept.found, kept.changes = None, -1
            kept.turn.release()


def forget_shared() -> None:
    _kept.clear()
