"""Everything that is due. A new deadline is one function that yields obligations, listed here."""

from collections.abc import Callable, Iterable
from datetime import datetime
from typing import Any

from dispatch.obligations.days import day_obligations
from dispatch.obligations.orders import order_obligations
from dispatch.obligations.plans import loan_obligations, surge_obligations
from dispatch.obligations.resources import resource_obligations
from dispatch.obligations.work_rest import work_rest_obligations
from incidents.obligations import accident_obligations, border_obligations
from office.rules.obligations import Obligation
from preparedness.obligations import preparedness_obligations
from reporting.ics209.obligations import ics209_obligations
from reporting.priorities.obligations import ranking_obligations
from reporting.sit.obligations import sit_obligations

PROVIDERS: list[Callable[[datetime], Iterable[Obligation]]] = [
    accident_obligations,
    border_obligations,
    order_obligations,
    resource_obligations,
    day_obligations,
    work_rest_obligations,
    loan_obligations,
    surge_obligations,
    ics209_obligations,
    sit_obligations,
    ranking_obligations,
    preparedness_obligations,
]
# What a crowded board calls a group of lines, where the kind itself would not do.
KIND_NAMES = {
    "accident": "Accident reports",
    "arrival": "Arrivals",
    "border": "Border fire agreements",
    "commander": "Commanders",
    "extension": "Extensions",
    "fire_code": "FireCodes",
    "fuel": "Fuels to set",
    "home_days_off": "Days off at home",
    "ics209": "209s",
    "ics209_hand_over": "209s to hand over",
    "last_day": "Last days",
    "level": "The level",
    "level_action": "The level's actions",
    "loan": "Loans to validate",
    "missing_complex": "Missing complexes",
    "mutual_aid": "Formal orders",
    "nicc": "Requests with NICC",
    "notice": "Notices",
    "outlook": "Outlooks",
    "ranking": "Priorities",
    "release": "Releases",
    "request": "Requests to answer",
    "sit": "SITs",
    "sit_hand_over": "SITs to hand over",
    "status_check": "Morning status",
    "surge": "Surge packages",
    "transfer": "Transfers of command",
    "withdrawal": "Withdrawals",
    "work_rest": "Shifts to justify",
    "worksheet": "The worksheet",
}


def obligations_at(at: datetime) -> list[Obligation]:
    """What today's records leave open at that time."""
    return in_order(obligation for provider in PROVIDERS for obligation in provider(at))


def in_order(obligations: Iterable[Obligation]) -> list[Obligation]:
    """Calls to make at once, then the late ones, then by deadline."""
    return sorted(
        obligations,
        key=lambda o: (
            not o.is_at_once,
            -o.deadline.missed_days,
            o.due_at,
            o.kind != "ics209",
            o.title.casefold(),
        ),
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
