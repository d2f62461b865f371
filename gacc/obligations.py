"""Everything that is due. A new deadline is one function that yields obligations, listed here."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from office.rules.obligations import Obligation
from reporting.ics209.obligations import ics209_obligations

PROVIDERS: list[Callable[[datetime], Iterable[Obligation]]] = [ics209_obligations]


def obligations_at(at: datetime) -> list[Obligation]:
    """What today's records leave open at that time: the late ones first, then by deadline."""
    found = [obligation for provider in PROVIDERS for obligation in provider(at)]
    return sorted(
        found, key=lambda o: (-o.deadline.missed_days, o.due_at, o.kind != "ics209", o.title.casefold())
    )


def as_json(obligation: Obligation, at: datetime) -> dict[str, Any]:
    return {
        "key": obligation.key,
        "kind": obligation.kind,
        "center": obligation.center,
        "incident": obligation.incident,
        "incident_id": obligation.incident_id,
        "title": obligation.title,
        "reasons": list(obligation.reasons),
        "due_at": obligation.due_at.astimezone(obligation.zone).isoformat(timespec="seconds"),
        "is_late": obligation.deadline.is_late(at),
        "missed_days": obligation.deadline.missed_days,
        "link": obligation.link,
    }
