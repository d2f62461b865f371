from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied

from dispatch.models import Withdrawal
from dispatch.selectors.neighborhood import neighborhood
from dispatch.services.neighborhood import (
    decide_withdrawal,
    end_withdrawal,
    keep_the_agreement,
    update_withdrawal,
    withdraw,
)
from office.rules.roles import Role
from office.services.levels import set_level
from tests.dispatch.helpers import center, coded_fire, now, order, resource
from tests.dispatch.steps import GACC, denied, fill, inbox, owed, place, refused, told
from tests.helpers import person, t

pytestmark = pytest.mark.usefixtures("office", "evening")

NOW, TOMORROW = t("2026-07-22 17:10-06"), t("2026-07-23 17:10-06")
MINUTE = timedelta(minutes=1)
TACTICAL = {"ground": "large_fires", "group_approval": "The chair"}


def test_a_center_s_manager_asks_and_only_the_gacc_decides(manager):
    nuc, deciders = center("UT-NUC"), {"gacc_coordinator", "gacc_manager", "admin"}
    others = [person(role, "UT-NUC") for role in Role if role not in {*deciders, "center_manager"}]
    denied(
        [*others, person("center_manager", "NV-EIC")],
        lambda by: withdraw(by=by, center=nuc, ends_at=TOMORROW),
    )
    asked = withdraw(by=manager, center=nuc, ends_at=TOMORROW, reason="Lightning")
    assert "UT-NUC asks to withdraw" in told(GACC)
    assert [line.center for line in owed("withdrawal")] == [GACC]
    denied([*others, manager], lambda by: decide_withdrawal(by=by, withdrawal_id=asked.pk, is_approved=True))
    denied([*others, manager], lambda by: withdraw(by=by, **TACTICAL))
    coordinator = person("gacc_coordinator")
    decide_withdrawal(by=coordinator, withdrawal_id=asked.pk, is_approved=True)
    assert (now(asked).asked_by, now(asked).decided_by, owed("withdrawal")) == (manager, coordinator, [])
    assert "Withdrawal of UT-NUC" in told("NV-EIC")
    assert told("NV-SFC") == ""
    with refused("already"):
        decide_withdrawal(by=coordinator, withdrawal_id=asked.pk, is_approved=False)
    with refused(kind=PermissionDenied):
        update_withdrawal(by=manager, withdrawal_id=asked.pk, ends_at=TOMORROW + MINUTE)
    end_withdrawal(by=manager, withdrawal_id=asked.pk)
    assert neighborhood(NOW).withdrawn == set()


def test_a_declined_withdrawal_changes_nothing_and_one_set_ahead_waits_for_its_start(manager):
    asked = withdraw(by=manager, center=center("UT-NUC"), ends_at=TOMORROW)
    decide_withdrawal(by=None, withdrawal_id=asked.pk, is_approved=False)
    assert neighborhood(NOW).withdrawn == set()
    assert "declines" in told("UT-NUC")
    ahead = withdraw(by=None, center=center("UT-NUC"), starts_at=NOW + MINUTE, ends_at=TOMORROW)
    assert [neighborhood(at).withdrawn for at in (NOW, NOW + MINUTE, TOMORROW)] == [set(), {"UT-NUC"}, set()]
    end_withdrawal(by=manager, withdrawal_id=ahead.pk)
    assert neighborhood(NOW + MINUTE).withdrawn == set()


def test_a_withdrawal_needs_its_end_its_ground_and_the_coordinating_group():
    nuc = center("UT-NUC")
    withdraw(by=None, center=center("NV-EIC"), ends_at=TOMORROW)
    set_level(by=None, level=3)
    for facts, why in (
        ({"center": nuc}, "for a time"),
        ({"center": nuc, "ends_at": NOW}, "after the start"),
        ({"center": center(GACC), "ends_at": TOMORROW}, "not in the neighborhood"),
        ({"center": center("NV-EIC"), "ends_at": NOW + MINUTE}, "already"),
        ({"group_approval": "The chair"}, "ground"),
        ({"ground": "mac", "group_approval": " "}, "coordinating group"),
        ({"ground": "level", "group_approval": "The chair"}, "level 4"),
    ):
        with refused(why):
            withdraw(by=None, **facts)


def test_a_withdrawn_center_is_still_reached_through_the_gacc_and_sends_its_own():
    juniper, elko_s = coded_fire(), coded_fire("Ruby", center="NV-EIC", protecting_unit="NV-EKD")
    withdraw(by=None, center=center("NV-EIC"), ends_at=TOMORROW)
    for incident, to in ((juniper, "NV-EIC"), (elko_s, "UT-NUC")):
        request = order(incident)
        with refused("NV-EIC has withdrawn") as refusal:
            place(request, to)
        place(request, refusal.value.offer, to)
        assert inbox(to) == [request]
        fill(request, resource(at=to))
    assert fill(order(elko_s), resource("E-2", at="NV-EIC")).status == "committed"


def test_level_4_prompts_the_gacc_and_never_withdraws_by_itself(evening):
    coordinator = person("gacc_coordinator")
    set_level(by=None, level=3)
    assert owed("withdrawal") == []
    evening.shift(MINUTE)
    set_level(by=None, level=4)
    evening.shift(timedelta(days=3))
    assert [line.center for line in owed("withdrawal")] == [GACC]
    assert not Withdrawal.objects.exists()
    juniper = coded_fire()
    order(juniper, place_with="NV-EIC")
    keep_the_agreement(by=coordinator, reason="Few starts")
    assert owed("withdrawal") == []
    order(juniper, place_with="NV-EIC")
    evening.shift(MINUTE)
    set_level(by=None, level=5)
    assert len(owed("withdrawal")) == 1
    tactical = withdraw(by=coordinator, ground="level", group_approval="The chair")
    assert owed("withdrawal") == []
    assert "tactical" in told("NV-SFC")
    with refused("tactical"):
        order(juniper, place_with="NV-EIC")
    with refused(kind=PermissionDenied):
        end_withdrawal(by=person("center_manager", "UT-NUC"), withdrawal_id=tactical.pk)
    end_withdrawal(by=coordinator, withdrawal_id=tactical.pk)
    assert order(juniper, place_with="NV-EIC").holder.code == "NV-EIC"
