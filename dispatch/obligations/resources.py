"""Notices to give, the morning status check, and withdrawals to decide."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta
from functools import partial

from dispatch.models import DispatchSettings
from dispatch.selectors.neighborhood import level_that_prompts_withdrawal, standing_withdrawals
from dispatch.selectors.requests import unanswered_notices
from dispatch.selectors.resources import status_deadlines
from office.models import Center
from office.rules.obligations import Deadline, Obligation
from office.rules.roles import Action
from office.rules.text import counted
from office.selectors.area import gacc_center
from office.web.links import reverse

# The standard gives no time for these.
DECIDE_WITHIN = timedelta(hours=1)
CONSIDER_WITHIN = timedelta(hours=24)

NOTICES_NAMED = 2


def _owed_by(center: Center) -> partial[Obligation]:
    return partial(Obligation, center=center.code, zone=center.zone, action=Action.ORDER_RESOURCES)


def resource_obligations(at: datetime) -> Iterator[Obligation]:
    settings = DispatchSettings.current()
    yield from _notices(at)
    for center, deadlines in status_deadlines(settings, at).items():
        yield _owed_by(center)(
            key=f"status:{center.pk}",
            kind="status_check",
            title=f"Morning status, {center}",
            reasons=(f"{counted(len(deadlines), 'initial attack resource')} to confirm for today",),
            deadline=deadlines[0],
            page=f"{reverse('resources')}?center={center.code}",
            link=reverse("status-check", args=[center.code]),
            button="Confirm",
        )
    yield from _withdrawals(settings, at)


def _notices(at: datetime) -> Iterator[Obligation]:
    """One call covers all that a center has to tell the GACC, so those make one line, due with the first."""
    calls = defaultdict(list)
    for notice in unanswered_notices().filter(happened_at__lte=at).order_by("due_at", "pk"):
        calls[notice.center if notice.is_to_the_gacc else notice].append(notice)
    for first, *others in calls.values():
        about = None if others else first.request or first.resource
        more = [f"Also: {each}" for each in others[:NOTICES_NAMED]]
        more += [f"And {len(rest)} more"] if (rest := others[NOTICES_NAMED:]) else []
        how = "The GACC has the alert. This stays until it acknowledges, or you log a call"
        yield _owed_by(first.center)(
            key=f"notice:{first.pk}",
            kind="notice",
            title=f"Tell the GACC: {first}" if first.is_to_the_gacc else first.text,
            reasons=(
                *(more or [first.get_kind_display()]),
                how if first.is_to_the_gacc else "Log it when it is done",
            ),
            deadline=Deadline(first.due_at),
            page=about.get_absolute_url() if about else reverse("notices"),
            link=reverse("notice-answer", args=[first.pk]),
            button="Record",
        )


def _withdrawals(settings: DispatchSettings, at: datetime) -> Iterator[Obligation]:
    waiting = list(standing_withdrawals(at).filter(is_approved=None))
    level = level_that_prompts_withdrawal(settings, at)
    if not (waiting or level):
        return
    the_gaccs = partial(
        _owed_by(gacc_center()),
        kind="withdrawal",
        page=reverse("neighborhood"),
        action=Action.SET_ORDERING_TERMS,
    )
    for each in waiting:
        yield the_gaccs(
            key=f"withdrawal:{each.pk}",
            title=f"{each.center} asks to withdraw from the neighborhood",
            reasons=(each.reason.rstrip(".") or "It needs the GACC's approval",),
            deadline=Deadline(max(each.starts_at, each.asked_at + DECIDE_WITHIN)),
            link=reverse("withdrawal-decide", args=[each.pk]),
            button="Decide",
        )
    if level:
        yield the_gaccs(
            key=f"withdrawal:level:{level.pk}",
            title="Withdraw the neighborhood agreement, or keep it",
            reasons=(f"At level {level.level} the GACC may withdraw it for tactical resources",),
            deadline=Deadline(level.entered_at + CONSIDER_WITHIN),
            link=reverse("withdrawal-consider"),
            button="Decide",
        )
