"""What the GACC must hear, and how soon."""

from datetime import timedelta
from itertools import product

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from dispatch.models import Notice
from dispatch.rules.clocks import short_notice
from dispatch.rules.statuses import reaches_half
from dispatch.services.filling import fill_request
from dispatch.services.notices import answer_notices
from dispatch.services.releasing import plan_release, release_resources
from dispatch.services.resources import update_resource
from dispatch.services.statuses import set_availability
from dispatch.services.travel import record_step
from gacc.obligations import obligations_at
from office.models import Alert
from office.services.levels import set_level
from tests.dispatch.helpers import center, coded_fire, now, order, resource, send
from tests.forms import resend
from tests.helpers import due, person, t

pytestmark = pytest.mark.usefixtures("evening")


def gacc_heard():
    """What it has been told since this was last asked."""
    alerts = Alert.objects.filter(center__code="UT-GBC")
    heard = " | ".join(f"{each.title} {' '.join(each.reasons)}" for each in alerts)
    alerts.delete()
    return heard


def open_notices():
    return [each for each in obligations_at(timezone.now()) if each.kind == "notice"]


def test_each_change_of_a_national_resource_tells_the_gacc_and_starts_15_minutes(dispatcher, evening):
    crew, juniper = resource("Logan IHC", "CR1"), coded_fire()

    def step(status):
        record_step(by=dispatcher, assignment_id=now(crew).assignment_id, status=status)

    story = [
        ("unavailable", lambda: set_availability(by=dispatcher, resource_id=crew.pk, status="unavailable")),
        ("available again", lambda: set_availability(by=dispatcher, resource_id=crew.pk, status="available")),
        ("committed", lambda: order(juniper, "CR1", by=dispatcher, resource_ids=[crew.pk])),
        ("", lambda: step("en_route")),
        ("", lambda: step("on_scene")),
        ("", lambda: release_resources(by=dispatcher, assignment_ids=[now(crew).assignment_id])),
        ("available again", lambda: step("in_quarters")),
        ("", lambda: set_availability(by=dispatcher, resource_id=crew.pk, status="available")),
        ("", lambda: update_resource(by=dispatcher, resource_id=crew.pk, station="Logan")),
        ("moved", lambda: update_resource(by=dispatcher, resource_id=crew.pk, center=center("NV-EIC"))),
    ]
    for news, change in story:
        evening.shift(600)
        change()
        lines, heard = open_notices(), gacc_heard()
        expected = [("UT-NUC", timezone.now() + timedelta(minutes=15), True)] if news else []
        assert [(each.center, each.due_at, news in each.title) for each in lines] == expected, news
        assert news in heard
        Notice.objects.all().delete()


def test_other_resources_owe_no_notice_and_a_managed_supply_does(dispatcher):
    juniper = coded_fire()
    for listed in (
        resource(),
        resource("Crew 2", "CR2IA"),
        resource("H-2", "HEL2", is_off_national_contract=True),
    ):
        order(juniper, listed.type_id, by=dispatcher, resource_ids=[listed.pk])
    fill_request(by=dispatcher, request_id=order(juniper, "SUPPLY", description="Hose").pk)
    assert open_notices() == []

    fill_request(by=dispatcher, request_id=order(juniper, "NISC", nfes_number="4390").pk)
    assert len(open_notices()) == 1


def test_the_15_minutes_run_from_when_it_happened_until_the_gacc_acknowledges_or_a_call_is_logged(
    desk, dispatcher, pages, evening
):
    crews = [resource(f"Crew {n}", "CR1") for n in range(3)]
    evening.move_to(t("2026-07-22 18:00-06"))
    for crew in crews:
        set_availability(
            by=dispatcher, resource_id=crew.pk, status="unavailable", happened_at=t("2026-07-22 17:30-06")
        )
    first, second, third = Notice.objects.all()
    deadline = open_notices()[0].deadline
    assert [deadline.is_late(t(f"2026-07-22 {at}-06")) for at in ("17:45", "17:46")] == [False, True]

    for by, said, refusal in (
        (dispatcher, " ", ValidationError),
        (person("dispatcher", "NV-EIC"), "Floor coordinator", PermissionDenied),
        (person("viewer"), "", PermissionDenied),
    ):
        with pytest.raises(refusal):
            answer_notices(by=by, notice_ids=[first.pk], spoke_to=said)
    for notice, at in ((first, "1745"), (second, "1746")):
        desk.post(reverse("notice-answer", args=[notice.pk]), {"spoke_to": "Crew desk", "happened_at": at})
    assert len(open_notices()) == 1
    coordinator = person("gacc_coordinator")
    for notice in (first, third):
        pages(coordinator).post(reverse("notice-answer", args=[notice.pk]))

    assert open_notices() == []
    assert [(each.answered_by, each.was_late) for each in Notice.objects.all()] == [
        (dispatcher, False),
        (dispatcher, True),
        (coordinator, True),
    ]


def test_a_center_s_notices_make_one_line_and_one_call_answers_those_ticked(desk, pages, evening):
    for n, at in enumerate(["UT-NUC"] * 5 + ["NV-EIC"]):
        set_availability(by=None, resource_id=resource(f"Crew {n}", "CR1", at).pk, status="unavailable")
        evening.shift(60)
    ours, theirs = sorted(open_notices(), key=lambda each: each.due_at)
    first, *others, last, elkos = Notice.objects.order_by("pk")
    assert (ours.due_at, ours.reasons[:3]) == (
        first.due_at,
        ("Also: Crew 1 is unavailable", "Also: Crew 2 is unavailable", "And 2 more"),
    )

    desk.post(f"{ours.link}?all", {"spoke_to": "Crew desk", "others": [each.pk for each in (*others, elkos)]})
    assert {each.title for each in open_notices()} == {f"Tell the GACC: {last}", theirs.title}

    gacc, address = pages(person("gacc_coordinator")), f"{reverse('notice-answer', args=[last.pk])}?all"
    assert address in gacc.get(reverse("orders")).text
    resend(gacc, address, {})
    assert open_notices() == []


def test_the_gacc_hears_once_when_half_of_a_bases_smokejumpers_are_out(office):
    loads = [
        resource(f"Load {n}", "SMKJ", "ID-JFC", head_count=heads) for n, heads in enumerate([9, 1, 2, 8])
    ]
    resource("McCall load", "SMKJ", "ID-PAC", head_count=40)
    juniper, told = coded_fire(), []
    for load in loads[:3]:
        send(juniper, load)
        told.append(Notice.objects.filter(kind="smokejumpers", center__code="ID-JFC").count())

    assert told == [0, 1, 1]
    assert "10 of 20" in gacc_heard()


@given(st.lists(st.integers(1, 12), min_size=1, max_size=10))
def test_half_a_base_is_crossed_exactly_once_as_its_loads_go_out(loads):
    steps = [(sum(loads[:n]), sum(loads[: n + 1])) for n in range(len(loads))]
    news = [out for was, out in steps if reaches_half(out_before=was, out_now=out, at_base=sum(loads))]
    assert news == [next(out for _, out in steps if out / sum(loads) >= 0.5)]


@given(st.integers(-60, 3000))
def test_notice_is_short_under_24_hours(minutes):
    told_at = t("2026-07-22 17:10-06")
    said = short_notice(
        told_at=told_at, leaves_at=told_at + timedelta(minutes=minutes), needed=timedelta(hours=24)
    )
    assert bool(said) == (minutes < 1440)


def test_from_level_3_a_resource_of_another_area_needs_24_hours_notice_of_its_release(dispatcher, evening):
    juniper = coded_fire()
    at_2, sudden, early, timely = (
        send(juniper, resource(f"E-{n}", outside_home="OR-COC", other_gacc="NWCC")) for n in range(4)
    )
    ours = send(juniper, resource("E-9", at="ID-BDC"))

    def warns(service, out, **facts):
        done = service(by=dispatcher, assignment_ids=[out.pk], **facts)
        return any("24 hours" in warning for warning in done.warnings)

    set_level(by=None, level=2)
    assert not warns(release_resources, at_2)
    evening.shift(60)
    set_level(by=None, level=3)
    assert (warns(release_resources, sudden), warns(release_resources, ours)) == (True, False)
    assert now(sudden).released_at
    gacc_heard()

    assert warns(plan_release, early, planned_at=t("2026-07-23 17:10-06"))
    assert not warns(plan_release, timely, planned_at=t("2026-07-23 17:11-06"))
    assert "E-3 is to be released Jul 23, 2026 1711 MDT" in gacc_heard()
    assert [each.due_at for each in due("2026-07-23 17:00-06", "release")] == [
        t("2026-07-23 17:10-06"),
        t("2026-07-23 17:11-06"),
    ]
    evening.move_to(t("2026-07-23 17:10-06"))
    assert warns(release_resources, early)
    evening.shift(60)
    assert not warns(release_resources, timely)
    assert due("2026-07-23 18:00-06", "release") == []


@pytest.mark.failure("old-task")
def test_a_release_that_is_called_off_leaves_no_clock_and_its_notice_no_longer_counts(dispatcher, evening):
    set_level(by=None, level=3)
    out = send(coded_fire(), resource(outside_home="OR-COC", other_gacc="NWCC"))
    plan_release(by=dispatcher, assignment_ids=[out.pk], planned_at=t("2026-07-25 08:00-06"))
    assert [each.due_at for each in open_notices()] == [t("2026-07-24 08:00-06")]

    plan_release(by=dispatcher, assignment_ids=[out.pk], planned_at=None)

    evening.move_to(t("2026-07-25 08:00-06"))
    assert open_notices() == due("2026-07-25 08:00-06", "release") == []
    assert "called off" in gacc_heard()
    assert "24 hours" in release_resources(by=dispatcher, assignment_ids=[out.pk]).warnings[0]


def test_a_planned_release_is_offered_for_the_morning_after_the_last_day(desk):
    out = send(coded_fire(), resource(at="NV-EIC"))  # on the evening of July 22, so day 14 is August 5
    resend(desk, reverse("assignment-plan-release", args=[out.pk]))
    assert now(out).release_planned_at == t("2026-08-06 06:00-06")


def test_the_gacc_hears_of_a_demobilization_at_any_level(dispatcher):
    juniper = coded_fire()
    for n, (at, is_attack) in enumerate(product(("UT-NUC", "NV-EIC", "ID-BDC"), (True, False))):
        out = send(juniper, resource(name := f"E-{n}", at=at), is_initial_attack=is_attack)
        gacc_heard()
        release_resources(by=dispatcher, assignment_ids=[out.pk])
        assert f"{name} is released" in gacc_heard()
