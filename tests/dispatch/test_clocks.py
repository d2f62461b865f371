from collections import Counter
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from dispatch.models import Resource
from dispatch.rules.clocks import status_deadline, status_hour
from dispatch.services.amending import hand_over
from dispatch.services.codes import give_code
from dispatch.services.command import announce_commander
from dispatch.services.formal_orders import ask_formal_order
from dispatch.services.reassigning import reassign
from dispatch.services.releasing import release_resources
from dispatch.services.statuses import confirm_status, set_availability
from dispatch.services.travel import add_leg, record_step, update_leg
from gacc.obligations import obligations_at
from gacc.tasks import every_minute
from office.models import Alert
from tests.dispatch.helpers import center, coded_fire, now, order, resource, send
from tests.dispatch.steps import place, unable
from tests.helpers import change, due, fire, merged, person, t, words

pytestmark = pytest.mark.usefixtures("evening")
MOUNTAIN = ZoneInfo("America/Denver")


def owed(at, kind):
    return [(each.center, each.due_at) for each in due(at, kind)]


def test_status_is_due_at_1000_or_30_minutes_after_a_later_start():
    starts = [None, time(6), time(9, 30), time(9, 31), time(13), time(23, 45)]
    assert [status_hour(start, usual=time(10), grace=timedelta(minutes=30)) for start in starts] == [
        time(10), time(10), time(10), time(10, 1), time(13, 30), time(23, 59),
    ]  # fmt: skip


@given(
    st.sampled_from([date(2026, 3, 5), date(2026, 10, 29), date(2026, 12, 29)]),
    st.integers(0, 6),
    st.times(),
    st.times(),
)
@pytest.mark.failure("clock-change")
def test_missed_days_are_one_line_due_at_1000_local_across_both_clock_changes(day, days, done, asked):
    today = day + timedelta(days=days)
    confirmed_at, at = (
        datetime.combine(*wall, MOUNTAIN).astimezone(ZoneInfo("UTC"))
        for wall in ((day, done), (today, asked))
    )
    deadline = status_deadline(time(10), MOUNTAIN, confirmed_at=confirmed_at, listed_at=confirmed_at, now=at)
    expected = (datetime.combine(today, time(10), MOUNTAIN), days - 1) if days else None
    assert (deadline and (deadline.due_at, deadline.missed_days)) == expected


def test_each_center_confirms_its_initial_attack_resources_daily_on_its_own_clock(desk, evening):
    first, _ = (resource(name, is_initial_attack=True) for name in ("E-1", "E-2"))
    resource("E-3", at="NV-EIC", is_initial_attack=True)
    resource("E-4", at="ID-BDC", is_initial_attack=True, start_time=time(11))
    resource("E-5", at="UT-MFC")
    send(coded_fire(), resource("E-6", at="UT-RFC", is_initial_attack=True))
    assert owed("2026-07-22 23:59-06", "status_check") == []
    assert owed("2026-07-23 06:00-06", "status_check") == [
        ("UT-NUC", t("2026-07-23 10:00-06")),
        ("NV-EIC", t("2026-07-23 10:00-07")),
        ("ID-BDC", t("2026-07-23 11:30-06")),
    ]

    evening.move_to(t("2026-07-23 10:00-06"))
    desk.post(reverse("status-check", args=["UT-NUC"]), {"shown_available": [first.pk]})
    check = center("UT-NUC").status_checks.get()
    assert (check.available, check.unavailable, check.was_late) == (1, 1, False)
    assert now(first).status == "unavailable"
    evening.move_to(t("2026-07-23 10:01-07"))
    assert confirm_status(by=None, center=center("NV-EIC")).was_late
    assert [code for code, _ in owed("2026-07-23 23:00-06", "status_check")] == ["ID-BDC"]

    lines = due("2026-07-27 08:00-06", "status_check")
    assert [(each.center, each.deadline.missed_days) for each in lines] == [
        ("ID-BDC", 4),
        ("UT-NUC", 3),
        ("NV-EIC", 3),
    ]


@pytest.mark.failure("paper-log")
def test_yesterdays_check_entered_from_paper_does_not_answer_todays(office, evening):
    resource(is_initial_attack=True)
    evening.move_to(t("2026-07-24 08:00-06"))
    check = confirm_status(by=None, center=center("UT-NUC"), happened_at=t("2026-07-23 09:00-06"))
    [line] = due("2026-07-24 08:00-06", "status_check")
    assert (check.was_late, line.deadline.missed_days, line.due_at) == (False, 0, t("2026-07-24 10:00-06"))


def test_initial_attack_across_a_boundary_needs_a_formal_order_in_24_hours_or_when_its_sender_asks(
    dispatcher, evening
):
    juniper, elko = coded_fire(), person("dispatcher", "NV-EIC")
    entered, asked_for = (
        send(juniper, resource(f"E-{n}", at="NV-EIC"), is_initial_attack=True) for n in (1, 2)
    )
    own = send(juniper, resource("E-3"), is_initial_attack=True)
    send(juniper, resource("E-4", at="NV-EIC"), is_initial_attack=False)
    assert owed("2026-07-22 18:00-06", "mutual_aid") == [("UT-NUC", t("2026-07-23 17:10-06"))] * 2

    evening.move_to(t("2026-07-22 21:00-06"))
    hand_over(by=dispatcher, request_id=entered.request_id)
    with pytest.raises(PermissionDenied):
        ask_formal_order(by=person("dispatcher", "ID-BDC"), assignment_id=asked_for.pk)
    with pytest.raises(ValidationError):
        ask_formal_order(by=dispatcher, assignment_id=own.pk)
    for _ in range(2):
        ask_formal_order(by=elko, assignment_id=asked_for.pk)
        evening.shift(60)
    assert owed("2026-07-22 21:05-06", "mutual_aid") == [("UT-NUC", t("2026-07-22 21:00-06"))]

    release_resources(by=dispatcher, assignment_ids=[asked_for.pk])
    assert owed("2026-07-24 12:00-06", "mutual_aid") == []


def test_the_24_hours_run_from_crossing_the_boundary_and_a_merge_does_not_restart_them(office, evening):
    out = send(coded_fire("Home", center="NV-EIC"), resource(at="NV-EIC"), is_initial_attack=True)
    evening.move_to(t("2026-07-23 15:00-06"))
    juniper, sage = coded_fire(acres=5), coded_fire("Sage", acres=50)
    request = order(juniper, is_initial_attack=True, place_with="NV-EIC")
    reassign(by=None, assignment_id=out.pk, request_id=request.pk, permissions={"home_center": "Elko"})
    crossed = owed("2026-07-23 15:00-06", "mutual_aid")

    evening.move_to(t("2026-07-23 16:00-06"))
    merged(sage, juniper)

    assert owed("2026-07-23 16:00-06", "mutual_aid") == crossed
    assert crossed == [("UT-NUC", t("2026-07-24 15:00-06"))]


def test_whoever_waits_for_a_resource_is_told_when_it_is_overdue_out_or_home(office, evening):
    out = send(coded_fire(), resource(at="NV-EIC"), status="en_route")
    add_leg(by=None, assignment_id=out.pk, etd=t("2026-07-22 17:10-06"), eta=t("2026-07-22 18:00-06"))
    last, _ = add_leg(
        by=None, assignment_id=out.pk, etd=t("2026-07-22 18:30-06"), eta=t("2026-07-22 20:00-06")
    )
    assert owed("2026-07-22 19:59-06", "arrival") == []
    assert owed("2026-07-22 20:00-06", "arrival") == [("UT-NUC", t("2026-07-22 20:30-06"))]

    update_leg(by=None, leg_id=last.pk, eta=t("2026-07-22 21:00-06"))
    assert owed("2026-07-22 20:45-06", "arrival") == []
    evening.move_to(t("2026-07-22 21:40-06"))
    record_step(by=None, assignment_id=out.pk, status="on_scene")
    assert owed("2026-07-22 21:40-06", "arrival") == []

    release_resources(by=None, assignment_ids=[out.pk], eta=t("2026-07-23 09:00-07"))
    assert owed("2026-07-23 08:59-07", "arrival") == []
    assert owed("2026-07-23 09:31-07", "arrival") == [("NV-EIC", t("2026-07-23 09:30-07"))]
    record_step(by=None, assignment_id=out.pk, status="in_quarters")
    assert owed("2026-07-23 09:31-07", "arrival") == []


def test_initial_attack_may_roll_without_a_firecode_and_one_line_asks_until_it_is_given(desk, dispatcher):
    federal, state = fire(), fire("Bear", protecting_unit="UT-BRS")
    with pytest.raises(ValidationError, match="FireCode"):
        order(federal, is_initial_attack=False)
    out = send(federal, resource(), is_initial_attack=True)
    order(federal, is_initial_attack=True)
    order(state, is_initial_attack=True)
    order(fire("Unit 4 RX", category="RX"), is_initial_attack=False)
    release_resources(by=None, assignment_ids=[out.pk])
    assert [each.incident_id for each in due("2026-07-22 17:10-06", "fire_code")] == [state.pk, federal.pk]

    with pytest.raises(ValidationError, match="FireCode"):
        give_code(by=dispatcher, incident_id=federal.pk, charge_code="UT-1234")
    give_code(by=dispatcher, incident_id=state.pk, charge_code="UT-1234")
    [line] = due("2026-07-25 12:00-06", "fire_code")
    desk.post(line.link, {"fire_code": "q7x2"})

    assert due("2026-07-25 12:00-06", "fire_code") == []
    assert (now(out.request).charged_to, state.requests.get().charged_to) == ("Q7X2", "UT-1234")


def test_a_new_commander_is_announced_to_assigned_and_incoming_resources(desk, dispatcher, evening):
    juniper = coded_fire(commander="Engine 341")
    send(juniper, resource("E-1"))
    send(juniper, resource("E-2", at="NV-EIC"), status="en_route")
    release_resources(by=None, assignment_ids=[send(juniper, resource("E-3")).pk])
    assert due("2026-07-22 17:10-06", "commander") == []

    evening.move_to(t("2026-07-22 19:00-06"))
    change(juniper, by=dispatcher, commander="Battalion 2")
    send(juniper, resource("E-4"))
    [line] = due("2026-07-22 19:00-06", "commander")
    assert "Tell E-1 and E-2 (incoming)" in words(desk.get(line.link))
    assert not line.deadline.is_late(t("2026-07-22 19:00-06"))
    assert Alert.objects.filter(center__code="NV-EIC", title__contains="Battalion 2").count() == 1

    with pytest.raises(ValidationError, match="Battalion 2"):
        announce_commander(by=dispatcher, incident_id=juniper.pk, commander="Engine 341")
    for _ in range(2):
        desk.post(line.link, {"commander": "Battalion 2"})
    assert due("2026-07-22 20:00-06", "commander") == []
    assert juniper.log.filter(text__contains="announced").count() == 1


@pytest.mark.failure("left-on-scene")
def test_a_fire_called_out_with_20_resources_offers_their_release_and_none_is_left_unseen(desk, evening):
    juniper = coded_fire()
    order(juniper, resource_ids=[resource(f"E-{n}").pk for n in range(20)], count=21)
    for listed in Resource.objects.all()[:18]:
        record_step(by=None, assignment_id=listed.assignment_id, status="on_scene")
    evening.shift(3600)

    saved = change(juniper, out_at=t("2026-07-22 18:00-06"))

    [line] = due("2026-07-22 18:10-06", "release")
    assert (line.reasons, saved.warnings) == (
        ("It is out, and still has 20 resources and 1 open request",),
        [],
    )
    assert line.link in desk.get(juniper.get_absolute_url()).text
    form = desk.get(line.link).context["form"]
    ticked = {name: form[name].value() for name in ("assignment_ids", "cancel_request_ids")}
    assert [len(ids) for ids in ticked.values()] == [20, 1]
    patrol, *others = ticked["assignment_ids"]

    desk.post(line.link, ticked | {"assignment_ids": others})
    [line] = due("2026-08-22 12:00-06", "release")
    assert "still has 1 resource" in line.reasons[0]
    assert line.title in words(desk.get("/"))
    desk.post(line.link, {"assignment_ids": [patrol]})
    assert due("2026-08-22 12:00-06", "release") == []
    assert not Resource.objects.filter(status__in=["on_scene", "committed"])


@pytest.mark.failure("stopped-scheduler")
def test_each_clock_alerts_once_however_often_or_late_the_minute_task_runs(dispatcher, evening):
    juniper, ended = fire(commander="Engine 341"), coded_fire("Sage")
    out = send(juniper, resource(at="NV-EIC"), status="en_route", is_initial_attack=True)
    add_leg(by=None, assignment_id=out.pk, etd=t("2026-07-22 17:10-06"), eta=t("2026-07-22 19:00-06"))
    change(juniper, commander="Battalion 2")
    set_availability(by=dispatcher, resource_id=resource("Logan", "CR1").pk, status="unavailable")
    resource("E-2", is_initial_attack=True)
    send(ended, resource("E-3"))
    change(ended, out_at=t("2026-07-22 17:10-06"))

    for at in ("21:00", "21:00", "21:01", "23:30"):
        evening.move_to(t(f"2026-07-23 {at}-06"))
        every_minute()
        change(juniper, place=f"Mile {at}")

    kinds = ["arrival", "commander", "fire_code", "mutual_aid", "notice", "release", "status_check"]
    assert Counter(each.kind for each in Alert.objects.filter(kind__in=kinds)) == dict.fromkeys(kinds, 1)


def test_a_request_is_due_from_whoever_has_it_when_it_is_needed_and_not_within_30_minutes(office, evening):
    def lines():
        return [
            (each.center, each.title, each.button, each.due_at - timezone.now())
            for each in obligations_at(timezone.now())
            if each.kind == "request"
        ]

    juniper, soon = coded_fire(), timedelta(minutes=30)
    asked = order(juniper, resource_ids=[resource(at="NV-EIC").pk])
    assert lines() == [("NV-EIC", "Answer E-1, Juniper", "Fill", soon)]
    assert (
        due("2026-07-22 18:00-06", "request")[0].link
        == f"/requests/{asked.pk}/fill/?resource={asked.wanted_id}"
    )

    unable(asked)
    assert lines() == [("UT-NUC", "Fill or place E-1, Juniper", "Open", soon)]
    place(asked, "GACC", "NICC")
    order(juniper, "CR1", count=2, place_with="GACC", needed_at=timezone.now() + timedelta(days=1))
    assert lines() == [("UT-GBC", "Answer C-1 and C-2, Juniper", "Open", timedelta(days=1))]
