"""Withdrawals, border agreements, and a center's own drawdown."""

from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import BorderAgreement, DispatchSettings, LocalDrawdown, ResourceType, Withdrawal
from dispatch.selectors.neighborhood import standing_withdrawals
from dispatch.services.guards import check_fields, require_any
from dispatch.services.journal import Journal, journal
from dispatch.signals import mac_ground_claimed
from office.data.writing import require, save
from office.models import Center, LevelChange, User
from office.rules.roles import Action
from office.rules.times import show_time
from office.selectors.area import area_centers, current_area, gacc_center
from office.selectors.levels import level_in_force
from office.web.links import reverse

TERMS = Action.SET_ORDERING_TERMS


def withdraw(
    *,
    by: User | None,
    center: Center | None = None,
    starts_at: datetime | None = None,
    ends_at: datetime | None = None,
    ground: str = "",
    reason: str = "",
    group_approval: str = "",
) -> Withdrawal:
    """A center's waits for the GACC, unless the GACC records it. With no center it is the GACC's own."""
    gacc, now = gacc_center(), timezone.now()
    require(by, TERMS, center or gacc)
    withdrawal = Withdrawal(center=center, starts_at=starts_at or now, ends_at=ends_at, asked_by=by)
    withdrawal.ground, withdrawal.reason, withdrawal.group_approval = ground, reason, group_approval.strip()
    with journal(by) as done:
        _check(withdrawal, now)
        if by is None or by.may(TERMS, gacc):
            _decide(done, withdrawal, is_approved=True)
        else:
            save(withdrawal, by=by)
            done.tell(
                gacc, f"{center} asks to withdraw from the neighborhood agreement", reverse("neighborhood")
            )
    return withdrawal


def _check(withdrawal: Withdrawal, now: datetime) -> None:
    check_fields(withdrawal)
    center, ends_at = withdrawal.center, withdrawal.ends_at
    if center and center.kind in (Center.Kind.GACC, Center.Kind.OUTSIDE):
        raise ValidationError({"center": f"{center} is not in the neighborhood agreement."})
    if center and not ends_at:
        raise ValidationError({"ends_at": "A center withdraws for a time. Say until when."})
    if ends_at and ends_at <= max(withdrawal.starts_at, now):
        raise ValidationError({"ends_at": "The end must come after the start, and after now."})
    others = (
        standing_withdrawals(max(withdrawal.starts_at, now)).filter(center=center).exclude(pk=withdrawal.pk)
    )
    if any(
        other.standing_at(now) != "ended" and (not ends_at or other.starts_at < ends_at) for other in others
    ):
        raise ValidationError(f"{withdrawal} is on record for that time already. Change or end that one.")
    if not center:
        _check_the_gaccs_ground(withdrawal, now)


def _check_the_gaccs_ground(withdrawal: Withdrawal, now: datetime) -> None:
    if not withdrawal.ground:
        raise ValidationError({"ground": "Choose the ground for withdrawing."})
    if not withdrawal.group_approval:
        raise ValidationError(
            {"group_approval": "The coordinating group must approve. Say who gave its word."}
        )
    level, least = (
        level_in_force(LevelChange.Scope.AREA, now),
        DispatchSettings.current().withdrawal_from_level,
    )
    if (
        withdrawal.ground == Withdrawal.Ground.LEVEL
        and not withdrawal.pk
        and not (level and level.level >= least)
    ):
        raise ValidationError({"ground": f"The level is a ground from level {least}, which is not in force."})
    if withdrawal.ground == Withdrawal.Ground.MAC and not withdrawal.pk:
        mac_ground_claimed.send(Withdrawal, at=max(withdrawal.starts_at, now))


def decide_withdrawal(*, by: User | None, withdrawal_id: int, is_approved: bool) -> Withdrawal:
    require(by, TERMS, gacc_center())
    with journal(by) as done:
        withdrawal = Withdrawal.objects.get(pk=withdrawal_id)
        if (standing := withdrawal.standing_at(timezone.now())) != "waiting":
            raise ValidationError(f"{withdrawal} is {standing} already.")
        _decide(done, withdrawal, is_approved=is_approved)
    return withdrawal


def _decide(done: Journal, withdrawal: Withdrawal, *, is_approved: bool) -> None:
    withdrawal.is_approved, withdrawal.decided_at, withdrawal.decided_by = (
        is_approved,
        timezone.now(),
        done.by,
    )
    save(withdrawal, by=done.by)
    if is_approved:
        _tell_those_affected(done, withdrawal)
    elif withdrawal.center:
        done.tell(withdrawal.center, f"{withdrawal}: the GACC declines it", reverse("neighborhood"))


def _tell_those_affected(done: Journal, withdrawal: Withdrawal, news: str = "") -> None:
    center, zone = withdrawal.center, current_area().zone
    until = f" until {show_time(withdrawal.ends_at, zone)}" if withdrawal.ends_at else ""
    news = news or f"from {show_time(withdrawal.starts_at, zone)}{until}. Those orders go through the GACC"
    for each in [center, *center.neighbors.all(), gacc_center()] if center else area_centers():
        done.tell(each, f"Neighborhood agreement. {withdrawal}: {news}", reverse("neighborhood"))


def update_withdrawal(*, by: User | None, withdrawal_id: int, **changes: Any) -> Withdrawal:
    """Once it is approved, only the GACC changes it."""
    with journal(by) as done:
        withdrawal, now = Withdrawal.objects.get(pk=withdrawal_id), timezone.now()
        require(by, TERMS, (withdrawal.is_approved is None and withdrawal.center) or gacc_center())
        if (standing := withdrawal.standing_at(now)) in ("declined", "ended"):
            raise ValidationError(f"{withdrawal} is {standing}. Record a new one.")
        vars(withdrawal).update(changes)
        _check(withdrawal, now)
        save(withdrawal, by=by)
        if withdrawal.is_approved:
            _tell_those_affected(done, withdrawal)
    return withdrawal


def end_withdrawal(*, by: User | None, withdrawal_id: int) -> Withdrawal:
    with journal(by) as done:
        withdrawal, now = Withdrawal.objects.get(pk=withdrawal_id), timezone.now()
        require(by, TERMS, withdrawal.center or gacc_center())
        if withdrawal.standing_at(now) not in ("declined", "ended"):
            withdrawal.starts_at, withdrawal.ends_at = min(withdrawal.starts_at, now), now
            save(withdrawal, by=by, reason="Ended")
            if withdrawal.is_approved:
                _tell_those_affected(done, withdrawal, "ended")
    return withdrawal


def keep_the_agreement(*, by: User | None, reason: str = "") -> Withdrawal:
    """The GACC's other answer at a high level. It is asked again when the level next changes."""
    require(by, TERMS, gacc_center())
    withdrawal = Withdrawal(
        ground=Withdrawal.Ground.LEVEL, reason=reason, starts_at=timezone.now(), asked_by=by
    )
    check_fields(withdrawal)
    with journal(by) as done:
        _decide(done, withdrawal, is_approved=False)
    return withdrawal


def save_agreement(*, by: User | None, agreement_id: int | None = None, **facts: Any) -> BorderAgreement:
    """`facts` are the model's fields. The GACC is told, since it keeps a copy."""
    with journal(by) as done:
        agreement = BorderAgreement.objects.get(pk=agreement_id) if agreement_id else BorderAgreement(**facts)
        require(by, TERMS, agreement.center)
        for name, value in facts.items():
            setattr(agreement, name, value)
        require(by, TERMS, agreement.center)
        check_fields(agreement)
        if agreement.center.kind in (Center.Kind.GACC, Center.Kind.OUTSIDE):
            raise ValidationError({"center": "Choose one of this area's local centers."})
        if area_centers().filter(code=agreement.outside_center).exists():
            raise ValidationError({"outside_center": f"{agreement.outside_center} is in this area."})
        if agreement.other_gacc in ("NICC", *current_area().gacc_codes):
            raise ValidationError({"other_gacc": "Choose the adjoining center's own area."})
        if agreement.last_date and agreement.last_date < agreement.first_date:
            raise ValidationError({"last_date": "The last day is before the first."})
        save(agreement, by=by)
        done.tell(
            gacc_center(), f"Border agreement of {agreement}: {agreement.document}", reverse("neighborhood")
        )
    return agreement


def set_local_drawdown(
    *, by: User | None, center: Center, type: ResourceType, keep: int, reason: str = ""
) -> LocalDrawdown:
    require_any(by, center)
    with journal(by) as done:
        level = LocalDrawdown.objects.filter(center=center, type=type).first()
        level = level or LocalDrawdown(center=center, type=type)
        was = f", in place of {level.keep}" if level.pk and level.keep != keep else ""
        level.keep, level.reason = keep, reason
        check_fields(level)
        if type.is_supply:
            raise ValidationError({"type": "Supplies have no status, and so no drawdown."})
        save(level, by=by)
        done.tell(
            gacc_center(), f"Drawdown: {level}{was}{': ' if reason else ''}{reason}", reverse("drawdown")
        )
    return level
