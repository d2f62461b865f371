"""Obligations as one person's lines: which are late, which they may answer, and which are folded into one."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from functools import cache

from incidents.selectors.incidents import (
    incident_ids_under,
    own_incident_ids,
)
from office.models import Center, User
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import listed
from office.rules.times import show_clock
from office.web.links import reverse

MOST_UNFOLDED = 3
# By kind: the title of many centers' lines, and the page that lists them.
_FOLDED = {
    "sit": ("SIT", "sit-overview"),
    "sit_hand_over": ("Hand over to SIT-209", "sit-overview"),
    "status_check": ("Morning status", "status-checks"),
}


@dataclass(frozen=True)
class DueLine:
    obligation: Obligation
    is_late: bool
    is_soon: bool
    may_answer: bool


def due_lines(
    obligations: Sequence[Obligation],
    *,
    user: User,
    centers: Collection[Center],
    at: datetime,
    soon: timedelta,
) -> list[DueLine]:
    by_code = {center.code: center for center in centers}
    own, under = own_incident_ids(user), incident_ids_under(user)

    @cache
    def may_answer(action: Action, center: str, incident_id: int | None) -> bool:
        is_own = incident_id in (under if action == Action.KEEP_DAYS else own)
        return user.may(action, by_code[center], own_incident=is_own)

    return [
        DueLine(
            obligation,
            is_late=obligation.deadline.is_late(at),
            is_soon=obligation.due_at - at <= soon,
            may_answer=may_answer(obligation.action, obligation.center, obligation.incident_id),
        )
        for obligation in obligations
        if obligation.center in by_code
    ]


def folded(lines: Sequence[DueLine]) -> list[DueLine]:
    """Many centers' daily lines become one, and so do one fire's many last days, so that they bury nothing."""
    alike: dict[object, list[DueLine]] = defaultdict(list)
    for line in lines:
        duty = line.obligation
        if duty.kind == "last_day":
            alike[duty.incident_id, duty.center, line.is_late].append(line)
        else:
            alike[(duty.kind, line.is_late) if duty.kind in _FOLDED else id(line)].append(line)
    return [
        shown
        for group in alike.values()
        for shown in (group if len(group) <= MOST_UNFOLDED else [_one(group)])
    ]


def _one(group: Sequence[DueLine]) -> DueLine:
    first = group[0]
    if first.obligation.kind == "last_day":
        return _timing_out(group)
    title, page = _FOLDED[first.obligation.kind][0], reverse(_FOLDED[first.obligation.kind][1])
    codes = sorted(line.obligation.center for line in group)
    last = max((line.obligation for line in group), key=lambda duty: duty.due_at)
    behind = sum(line.obligation.deadline.missed_days > 0 for line in group)
    reasons = [
        listed(codes if len(codes) <= 8 else [*codes[:6], f"{len(codes) - 6} more"]),
        behind and f"{'All' if behind == len(group) else behind} missed a day or more",
        last.due_at > first.obligation.due_at and f"The last is due at {show_clock(last.due_at, last.zone)}",
    ]
    obligation = replace(
        first.obligation,
        key=f"{first.obligation.kind}:all:{first.is_late}",
        center="",
        title=f"{title}, {len(group)} centers",
        reasons=tuple(reason for reason in reasons if reason),
        deadline=Deadline(first.obligation.due_at),
        page=page,
        link=page,
        button="See who",
        opens=Opens.PAGE,
    )
    return replace(first, obligation=obligation, may_answer=any(line.may_answer for line in group))


def _timing_out(group: Sequence[DueLine]) -> DueLine:
    first, titles = group[0].obligation, [line.obligation.title for line in group]
    page = f"{reverse('assignments')}?incident={first.incident_id}"
    obligation = replace(
        first,
        key=f"last-day:all:{first.incident_id}:{first.center}:{group[0].is_late}",
        title=f"{len(group)} {'are past their last day' if group[0].is_late else 'time out'} on {first.incident_name}",
        reasons=("; ".join(titles if len(titles) <= 5 else [*titles[:4], f"and {len(titles) - 4} more"]),),
        page=page,
        link=page,
        button="Glide path",
        opens=Opens.PAGE,
    )
    return replace(group[0], obligation=obligation)
