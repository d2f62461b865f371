import pytest

from dispatch.models import Shift
from dispatch.services.filling import fill_request
from dispatch.services.resources import add_member
from dispatch.services.shifts import record_shift, remove_shift, update_shift
from dispatch.services.statuses import set_availability
from tests.dispatch.days import at, july, sent
from tests.dispatch.helpers import coded_fire, now, order, resource, send
from tests.dispatch.steps import denied, owed, refused
from tests.forms import resend
from tests.helpers import due, person, t, words

pytestmark = pytest.mark.usefixtures("office", "evening")

WHY = {"justified_by": "The IC", "justification": "Holding the road", "mitigation": "Slept in until 1000"}


def worked(listed, began, ended, *, by=None, **more):
    return record_shift(by=by, resource_id=listed.pk, began_at=began, ended_at=ended, **more)[0][-1]


def test_a_long_shift_is_kept_and_waits_for_its_justification_and_mitigation(clock, dispatcher, desk):
    crew = sent(home="NV-EIC").resource
    clock.move_to(at(4))
    denied([person("viewer"), person("dispatcher", "UT-MFC")], lambda by: worked(crew, at(2), at(3), by=by))
    assert worked(crew, at(2, "06:00"), at(2, "22:00")).fault == ""
    shift = worked(crew, at(3, "06:00"), at(3, "22:01"), by=dispatcher)
    [line] = owed("work_rest")
    assert (line.center, line.reasons[1], line.due_at) == (
        "UT-NUC",
        "A shift of 16 h 01 min is over 16 hours",
        at(4, "22:01"),
    )
    with refused("what was done against fatigue"):
        update_shift(by=dispatcher, shift_id=shift.pk, **WHY | {"mitigation": " "})
    assert resend(desk, line.link, WHY).status_code == 302
    assert owed("work_rest") == []
    assert "Slept in until 1000" in words(desk.get(f"/resources/{crew.pk}/history/"))
    assert "over 16 hours,The IC,Holding the road" in desk.get("/shifts/export.csv").getvalue().decode()


def test_a_run_of_long_days_is_one_line_and_takes_one_justification(desk):
    engine = resource()
    worked(engine, at(18, "05:00"), at(18, "22:00"), days=3)
    [line] = owed("work_rest")
    assert (line.title, line.due_at) == ("Justify 3 shifts of E-341", at(19, "22:00"))
    resend(desk, line.link, WHY, also=[Shift.objects.all()[1].pk])
    [line] = owed("work_rest")
    assert line.reasons[0] == "It began Jul 20, 2026 0500 MDT"
    worked(engine, at(21, "05:00"), at(21, "22:00"))
    resend(desk, line.link, WHY)
    assert [each.mitigation for each in Shift.objects.all()] == [WHY["mitigation"]] * 4


def test_a_short_rest_falls_to_the_next_shift_in_whichever_order_they_are_entered(desk):
    engine = resource()
    second = worked(engine, at(21, "04:00"), at(21, "12:00"))
    first = worked(engine, at(20, "08:00"), at(20, "22:00"))
    assert (first.fault, "6 h 00 min of rest after 14 h 00 min" in now(second).fault) == ("", True)
    update_shift(by=None, shift_id=second.pk, began_at=at(21, "05:00"))
    assert owed("work_rest") == []
    update_shift(by=None, shift_id=first.pk, ended_at=at(20, "23:00"))
    assert len(owed("work_rest")) == 1
    remove_shift(by=None, shift_id=first.pk)
    assert owed("work_rest") == []
    assert "Shift removed: Jul 20, 2026 0800 MDT" in words(desk.get(f"/resources/{engine.pk}/history/"))


def test_one_person_s_extra_hours_add_to_their_crew_s():
    crew = resource("Crew 7", "CR2")
    boss = add_member(by=None, resource_id=crew.pk, name="Boss")
    whole = worked(crew, at(20, "06:00"), at(20, "20:00"))
    with refused("Record only the hours beyond it"):
        worked(crew, at(20, "06:00"), at(20, "23:00"), member_id=boss.pk)
    own = worked(crew, at(20, "20:00"), at(20, "23:00"), member_id=boss.pk)
    following = worked(crew, at(21, "06:00"), at(21, "20:00"))
    assert (now(whole).fault, own.fault) == ("", "A shift of 17 h 00 min is over 16 hours")
    assert following.fault == "7 h 00 min of rest after 17 h 00 min of work is less than 1 for 2 (Boss)"


def test_pilots_are_exempt_and_the_rest_of_a_helicopter_s_crew_is_not():
    helicopter, long_day = resource("H-1", "HEL2"), (at(20, "04:00"), at(20, "22:00"))
    pilot = add_member(by=None, resource_id=helicopter.pk, name="At the controls", position="Pilot")
    assert worked(helicopter, *long_day, member_id=pilot.pk).fault == ""
    assert worked(resource("T-1", "SEAT"), *long_day, is_for_pilots=True).fault == ""
    assert "over 16" in worked(helicopter, *long_day).fault
    engine = resource()
    with refused("no aircraft"):
        worked(engine, *long_day, is_for_pilots=True)


@pytest.mark.failure("clock-change")
def test_hours_are_real_ones_across_a_clock_change(evening, desk, dispatcher):
    evening.move_to(t("2026-11-02 12:00-07"))
    desk.force_login(dispatcher)
    typed = {"began_at": "10/30 1800", "ended_at": "1000", "days": 3}
    assert desk.post(f"/shifts/new/{resource().pk}/", typed).status_code == 302
    assert [each.hours.seconds // 3600 for each in Shift.objects.all()] == [16, 17, 16]
    assert [bool(each.fault) for each in Shift.objects.all()] == [False, True, True]


def test_hours_that_cannot_be_are_refused():
    engine = resource()
    for began, ended, more, said in [
        (at(20), at(20), {}, "must end after it began"),
        (at(10), at(20), {}, "over 72 hours"),
        (at(22), at(23), {}, "in the future"),
        (at(21, "06:00"), at(21, "20:00"), {"days": 2}, "in the future"),
        (at(20), at(21), {"member_id": 999_999}, "on the roster"),
    ]:
        with refused(said):
            worked(engine, began, ended, **more)


@pytest.mark.parametrize(("agency", "most"), [("BLM", 19), ("USFS", 12)])
def test_at_home_two_days_in_21_must_be_off_or_in_14_for_the_forest_service(evening, agency, most):
    engine = resource(agency=agency)
    evening.move_to(at(most - 2, "20:00"))
    worked(engine, at(1, "09:00"), at(1, "18:00"), days=most - 2)
    assert owed("home_days_off") == []
    evening.move_to(at(most + 1, "08:00"))
    worked(engine, at(most - 1, "09:00"), at(most - 1, "18:00"), days=2)
    [line] = owed("home_days_off")
    assert (line.reasons[1], line.deadline.is_late(at(most + 1))) == (
        f"Jul {most + 1} must be one, unless it has one sooner",
        False,
    )
    evening.move_to(at(most + 1, "20:00"))
    _, done = record_shift(
        by=None, resource_id=engine.pk, began_at=at(most + 1, "09:00"), ended_at=at(most + 1, "18:00")
    )
    assert "fewer than 2 days off" in done.warnings[0]
    assert owed("home_days_off")[0].deadline.is_late(at(most + 1))
    set_availability(by=None, resource_id=engine.pk, status="unavailable", available_on=july(most + 4))
    assert owed("home_days_off") == []


def test_days_on_initial_attack_at_home_count_with_no_shift_entered(clock):
    send(coded_fire(), resource(agency="USFS"), is_initial_attack=True)
    clock.move_to(at(11))
    [line] = owed("home_days_off")
    assert line.reasons == (
        "11 of the last 14 days were worked, and 2 must be off",
        "Jul 13 must be one, unless it has one sooner",
    )


def test_sending_one_that_is_owed_a_day_off_at_home_warns():
    engine = resource(agency="USFS")
    worked(engine, at(11, "09:00"), at(11, "16:00"), days=12)
    done = fill_request(by=None, request_id=order(coded_fire()).pk, resource_id=engine.pk)
    assert (
        "Home unit: E-341 has worked 12 of the last 14 days, and is owed a day off by Jul 23, 2026."
        in done.warnings
    )


def test_the_line_stays_until_both_days_are_taken_and_its_button_offers_both(evening, desk):
    engine = resource(agency="USFS")
    evening.move_to(at(12, "19:00"))
    worked(engine, at(1, "08:00"), at(1, "18:00"), days=12)
    assert desk.get(owed("home_days_off")[0].link).context["form"].initial["available_on"] == july(15)
    assert [len(due(f"2026-07-{day} 23:00-06", "home_days_off")) for day in (13, 14, 15)] == [1, 1, 0]


def test_an_end_with_no_day_is_the_first_such_hour_and_longer_hours_question_the_justification(
    desk, api, dispatcher
):
    engine, client = resource(), api(dispatcher)
    desk.post(f"/shifts/new/{engine.pk}/", {"began_at": "7/10 0600", "ended_at": "11pm"})
    made = client.post(
        "/api/v1/shifts/", {"resource": engine.pk, "began_at": "7/12 1800", "ended_at": "0600 MDT"}
    )
    assert [each.ended_at for each in Shift.objects.all()] == [at(10, "23:00"), at(13, "06:00")]
    client.patch(
        f"/api/v1/shifts/{made.json()['id']}/", {"ended_at": "0700"}, headers={"If-Match": made["ETag"]}
    )
    first = Shift.objects.first()
    update_shift(by=None, shift_id=first.pk, **WHY)
    page = desk.get(resend(desk, f"/shifts/{first.pk}/edit/", began_at="7/10 0600", ended_at="0300").url)
    assert [each.ended_at for each in Shift.objects.all()] == [at(11, "03:00"), at(13, "07:00")]
    assert "Its justification was given for other hours" in words(page)
