"""The count follows from travel and status."""

from datetime import date, timedelta

import pytest

from dispatch.models import DispatchSettings, Tour
from dispatch.selectors.tours import people_of
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.releasing import plan_release, release_resources
from dispatch.services.resources import add_member, remove_member, update_resource
from dispatch.services.slips import undo_step
from dispatch.services.tours import set_own_first_day
from dispatch.services.travel import add_leg, record_step, remove_leg
from gacc.tasks import every_minute
from office.models import Alert, Unit
from tests.dispatch.days import at, corrected, count_of, extended, home, july, sent
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.dispatch.steps import cancel, denied, fill, owed, place, refused, release, send_on, step
from tests.helpers import change, due, merged, person, t, words

pytestmark = pytest.mark.usefixtures("clock")


def test_a_crew_that_arrives_on_july_1_works_from_the_2nd_to_the_15th(clock, desk):
    out = sent()
    clock.move_to(at(13))
    count = count_of(out)
    assert (count.first_day, count.last_day, count.days_off, count.available_on) == (
        july(2),
        july(15),
        3,
        july(20),
    )
    for address in ("/resources/", out.resource.get_absolute_url(), out.get_absolute_url(), "/assignments/"):
        assert "Day 12 of 14 · last day Jul 15 · 3 days off · available Jul 20" in words(desk.get(address)), (
            address
        )


def test_travel_never_counts_and_until_it_arrives_the_count_goes_by_its_eta(clock):
    out = sent(status="en_route")
    leg, _ = add_leg(by=None, assignment_id=out.pk, etd=at(1, "15:00"), eta=at(3, "16:00"))
    assert (count_of(out).first_day, now(out).tour.is_expected) == (july(4), True)
    remove_leg(by=None, leg_id=leg.pk)
    assert count_of(out).first_day == july(2)
    clock.move_to(at(5))
    step(out, "on_scene", happened_at=at(4, "18:00"))
    assert (count_of(out).first_day, now(out).tour.is_expected) == (july(5), False)
    undo_step(by=None, assignment_id=out.pk, status="on_scene")
    assert now(out).tour.is_expected


def test_a_forgotten_arrival_stops_neither_the_clock_nor_the_days_off(clock):
    out = sent(status="en_route")
    [line] = due("2026-07-11 08:00-06", "last_day")
    assert "Its arrival is not on record" in line.reasons
    home(out, clock, 16)
    assert now(out.resource).available_on == july(20)


def test_one_that_is_turned_back_has_no_days(clock):
    out = sent("Team 1", "CIMT", status="en_route")
    clock.move_to(at(3, "15:00"))
    cancel(out.request)
    step(out, "in_quarters")
    assert (count_of(out), status_of(out.resource)) == (None, "in_quarters")


def test_each_end_of_the_trip_is_on_its_own_clock(clock):
    clock.move_to(t("2026-07-02 06:30-06"))  # 0530 in Nevada
    out = sent(to=coded_fire(center="NV-EIC"))
    clock.move_to(t("2026-07-16 12:30-06"))  # 1130
    release(out)
    clock.move_to(t("2026-07-16 23:30-07"))  # past midnight in Utah
    step(out, "in_quarters")
    count = count_of(out)
    assert (count.first_day, count.last_day, count.return_day) == (july(2), july(15), july(17))
    assert now(out.resource).rests_until == at(21, "00:00")


def test_staging_counts_and_neither_a_reassignment_nor_a_merge_restarts_the_count(clock):
    staged = sent(to=coded_fire("Utah Preposition", category="PP"))
    clock.move_to(at(6))
    child, parent = coded_fire("Child", acres=5), coded_fire("Parent", acres=50)
    moved = send_on(staged, child)
    clock.move_to(at(7))
    step(moved, "on_scene")
    clock.move_to(at(9))
    merged(parent, child)
    last = now(staged.resource).assignment
    assert (last.request.incident, Tour.objects.count()) == (parent, 1)
    assert (count_of(last).in_words, count_of(last).last_day) == ("day 8 of 14", july(15))
    [line] = due("2026-07-11 08:00-06", "last_day")
    assert line.incident_id == parent.pk


def test_one_that_is_diverted_on_its_way_starts_where_it_arrives_and_one_on_its_way_home_goes_on(clock):
    diverted = send_on(sent(status="en_route"), coded_fire("Sage"))
    clock.move_to(at(3, "15:00"))
    step(diverted, "on_scene")
    clock.move_to(at(10))
    corrected(release(diverted), worked_through=july(9))
    again = send_on(diverted, coded_fire("Third"))
    assert (count_of(again).in_words, count_of(again).last_day) == ("day 7 of 14", july(17))


def test_initial_attack_on_the_home_unit_starts_no_count(clock):
    forest = Unit.objects.get(code="UT-UWF")
    own_fire, other = coded_fire(), coded_fire("Sage", protecting_unit="UT-WDD")
    at_home, away = (
        send(fire, resource(name, home_unit=forest), is_initial_attack=True)
        for fire, name in ((own_fire, "E-1"), (other, "E-2"))
    )
    assert (count_of(at_home), count_of(away).first_day) == (None, july(2))
    change(other, protecting_unit="UT-UWF")
    assert count_of(away) is None
    clock.move_to(at(4))
    following = step(send_on(at_home, coded_fire("Third", protecting_unit="UT-WDD")), "on_scene")
    assert count_of(following).first_day == july(5)
    corrected(away, first_day=july(3))
    assert count_of(away).last_day == july(16)


def test_a_contracted_aircraft_has_no_limit_but_its_crew_has(clock):
    out = sent("H-1", "HEL2", provider="contract")
    for name, position in (("At the controls", "Pilot"), ("Manager", "HMGB")):
        add_member(by=None, resource_id=out.resource_id, name=name, position=position)
    clock.move_to(at(20))
    assert (count_of(out).in_words, count_of(out).last_day) == ("day 19, no limit", None)
    assert [line.title for line in owed("last_day")] == ["Manager of H-1, day 19"]
    update_resource(by=None, resource_id=out.resource_id, provider="agency")
    assert [line.title for line in owed("last_day")] == ["H-1, day 19"]


def test_a_person_who_joins_late_has_their_own_count(clock, dispatcher):
    out = sent()
    add_member(by=None, resource_id=out.resource_id, name="Boss")
    clock.move_to(at(6, "15:00"))
    late, tired = (add_member(by=None, resource_id=out.resource_id, name=name) for name in ("Late", "Tired"))
    denied(
        [person("dispatcher", "UT-MFC")],
        lambda by: set_own_first_day(by=by, member_id=tired.pk, first_day=july(1)),
    )
    with refused("nearest allowed date is Jul 7"):
        set_own_first_day(by=dispatcher, member_id=late.pk, first_day=july(9))
    set_own_first_day(by=dispatcher, member_id=tired.pk, first_day=date(2026, 6, 27))
    people = people_of(now(out).tour, at(6))
    assert [(each.count.last_day, each.is_own) for each in people] == [
        (july(15), False),
        (july(20), True),
        (july(10), True),
    ]
    assert [(line.title, line.due_at) for line in owed("last_day")] == [
        ("Tired of Crew 7, day 10", at(11, "00:00"))
    ]
    remove_member(by=None, member_id=tired.pk)
    assert owed("last_day") == []
    home(out, clock, 16)
    assert [(each.count.days_worked, each.count.days_off) for each in people_of(now(out).tour, at(16))] == [
        (14, 3),
        (9, 0),
    ]


def test_the_line_comes_four_days_before_the_last_and_is_late_past_it():
    sent()
    assert due("2026-07-10 23:59-06", "last_day") == []
    [line] = due("2026-07-11 00:00-06", "last_day")
    assert (line.title, line.center, line.button, line.due_at) == (
        "Crew 7, day 10",
        "UT-NUC",
        "Extend",
        at(16, "00:00"),
    )
    [line] = due("2026-07-16 00:01-06", "last_day")
    assert (line.title, line.deadline.is_late(at(16, "00:01"))) == ("Crew 7, day 15", True)


def test_a_release_planned_in_time_answers_the_line_and_one_planned_late_warns(clock):
    out = sent()
    clock.move_to(at(12))
    done = plan_release(by=None, assignment_ids=[out.pk], planned_at=at(16, "12:00"))
    assert "last work day of Crew 7 is Jul 15" in done.warnings[0]
    assert len(owed("last_day")) == 1
    assert plan_release(by=None, assignment_ids=[out.pk], planned_at=at(16, "08:00")).warnings == []
    clock.move_to(at(16, "07:00"))
    assert (owed("last_day"), count_of(out).in_words) == ([], "leaves today")
    clock.move_to(at(17))
    assert [line.title for line in owed("last_day")] == ["Crew 7, day 16"]


@pytest.mark.parametrize(
    ("arrives", "reminded", "ends"),
    [
        ("2026-10-20 15:00-06", "2026-10-30 00:00-06", "2026-11-04 00:00-07"),
        ("2027-03-01 15:00-07", "2027-03-11 00:00-07", "2027-03-16 00:00-06"),
        ("2028-02-17 15:00-07", "2028-02-27 00:00-07", "2028-03-03 00:00-07"),
        ("2026-12-19 15:00-07", "2026-12-29 00:00-07", "2027-01-03 00:00-07"),
    ],
)
@pytest.mark.failure("clock-change")
def test_across_a_clock_change_a_leap_day_or_a_new_year_there_is_one_reminder_on_the_right_day(
    clock, arrives, reminded, ends
):
    clock.move_to(t(arrives))
    sent()
    for moment in (t(reminded) - timedelta(minutes=1), t(reminded), t(reminded) + timedelta(days=3), t(ends)):
        clock.move_to(moment)
        every_minute()
    assert list(Alert.objects.filter(kind="last_day").values_list("stage", "raised_at", "due_at")) == [
        ("due_soon", t(reminded), t(ends))
    ]


@pytest.mark.failure("old-task")
def test_once_extended_its_old_reminder_never_fires(clock):
    out = sent()
    clock.move_to(at(10))
    extended(out)
    for day in (11, 16, 17, 18):
        clock.move_to(at(day, "00:30"))
        every_minute()
    assert list(Alert.objects.filter(kind="last_day").values_list("title", "due_at")) == [
        ("Crew 7, day 17", at(23, "00:00"))
    ]


def test_a_visitor_s_earlier_days_are_put_in_by_correcting_its_day_1(clock, dispatcher):
    request = place(order(coded_fire(), "CR2"), "GACC", "NICC")
    out = step(fill(request, Visitor("Rim Crew", "AZ-TNF", "SWCC")), "on_scene")
    denied([person("viewer"), person("dispatcher", "UT-MFC")], lambda by: corrected(out, by=by, length=7))
    with refused("Say why"):
        corrected(out, first_day=date(2026, 6, 25), reason=" ")
    corrected(out, by=dispatcher, first_day=date(2026, 6, 25))
    assert "Day 1: Jul 2, 2026 → Jun 25, 2026. From the time sheet." in trail(request)[-1]
    add_leg(by=None, assignment_id=out.pk, etd=at(9, "08:00"), eta=at(10, "18:00"))
    assert (count_of(out).last_day, count_of(out).available_on) == (july(8), july(14))
    corrected(out, first_day=None)
    assert count_of(out).first_day == july(2)


def test_corrections_that_cannot_be_give_the_nearest_date(clock):
    out = sent()
    for dates, said in [
        ({"length": 15}, "takes an extension. The nearest allowed last day is Jul 15"),
        ({"length": 0}, "nearest allowed last day is Jul 2"),
        ({"first_day": date(2025, 7, 2)}, "nearest allowed date is May 2, 2026"),
        ({"return_travel": july(16)}, "not home yet"),
        ({"worked_through": july(5)}, "not released yet"),
    ]:
        with refused(said):
            corrected(out, **dates)
    home(out, clock, 16)
    for dates, said in [
        ({"return_travel": july(1)}, "nearest allowed date is Jul 15"),
        ({"return_travel": july(17)}, "future. The nearest allowed date is Jul 16"),
        ({"worked_through": july(1)}, "nearest allowed date is Jul 2"),
        ({"first_day": july(16)}, "nearest allowed date is Jul 15"),
        ({"days_off": 1}, "At least 2 days off .* available is Jul 19"),
    ]:
        with refused(said):
            corrected(out, **dates)


def test_the_office_s_own_figures_are_used():
    DispatchSettings.objects.update(days_off_by_agency={"nps": 2, "State": 1}, last_day_notice_days=6)
    outs = [sent(agency, agency=agency) for agency in ("NPS", "BLM", "State", "County")]
    assert [count_of(each).days_off for each in outs] == [2, 3, 1, 2]
    assert [len(due(f"2026-07-0{day} 12:00-06", "last_day")) for day in (8, 9)] == [0, 4]


@pytest.mark.parametrize("status", ["committed", "en_route"])
def test_no_step_restarts_or_erases_the_count_of_one_whose_arrival_was_forgotten(clock, status):
    fires = [coded_fire(acres=5) for _ in range(5)]
    outs = [sent(f"Crew {n}", to=fire, status=status) for n, fire in enumerate(fires)]
    clock.move_to(at(16, "07:00"))
    merged(coded_fire("Parent", acres=50), fires[0])
    send_on(outs[1], coded_fire("Sage"))
    done = record_step(by=None, assignment_id=outs[2].pk, status=outs[2].next_steps[0])
    release(outs[3])
    step(outs[4], "on_scene", happened_at=at(3, "18:00"))
    assert [count_of(each).first_day for each in outs] == [july(2)] * 4 + [july(4)]
    assert "its day 1 stays Jul 2, 2026" in done.warnings[0]
    assert now(step(outs[3], "in_quarters").resource).available_on == july(20)


@pytest.mark.parametrize(("day", "first_day"), [(4, 5), (5, 2)])
def test_up_to_three_days_late_its_arrival_is_taken_as_recorded(clock, day, first_day):
    out = sent(status="en_route")
    clock.move_to(at(day))
    assert count_of(step(out, "on_scene")).first_day == july(first_day)


def test_days_that_are_counted_stay_counted_when_the_fire_changes_hands(clock):
    fire = coded_fire(center="UT-RFC")
    away, local = (
        send(fire, resource(code, at=code), is_initial_attack=True) for code in ("UT-NUC", "UT-RFC")
    )
    clock.move_to(at(11))
    change(fire, center="UT-NUC")
    assert [count_of(each).in_words for each in (away, local)] == ["day 10 of 14"] * 2


def test_a_person_ahead_of_their_crew_stops_at_21_and_is_on_the_glide_path(clock, desk):
    out = sent()
    ahead = add_member(by=None, resource_id=out.resource_id, name="Ahead")
    set_own_first_day(by=None, member_id=ahead.pk, first_day=date(2026, 6, 22))
    extended(out, length=30)
    clock.move_to(at(10, "07:00"))
    assert [(line.title, line.due_at) for line in owed("last_day")] == [
        ("Ahead of Crew 7, day 19", at(13, "00:00"))
    ]
    assert "Ahead: day 19 of 21, last day Jul 12" in words(desk.get("/assignments/"))
    assert "Last work day: Ahead of Crew 7" in desk.get("/assignments/glide-path.ics").text
    home(out, clock, 10)
    done = fill_request(
        by=None, request_id=order(out.request.incident, "CR2").pk, resource_id=out.resource_id
    )
    assert "Ahead has days off of their own through Jul 13, 2026. Send Crew 7 without them." in done.warnings


def test_a_release_on_the_morning_of_day_14_says_what_it_costs(clock):
    early, on_time = sent(), sent("Crew 8")
    clock.move_to(at(15))
    assert (
        "13 days and no mandatory"
        in release_resources(by=None, assignment_ids=[early.pk], happened_at=at(15, "11:59")).warnings[0]
    )
    assert release_resources(by=None, assignment_ids=[on_time.pk]).warnings == []


def test_one_that_is_never_recorded_as_home_is_asked_after(clock):
    out = sent(home="NV-EIC")
    clock.move_to(at(16, "07:00"))
    release(out)
    assert due("2026-07-18 06:59-06", "arrival") == []
    clock.move_to(at(25))
    assert [(line.title, line.center) for line in owed("arrival")] == [
        ("Crew 7 has not arrived home", "NV-EIC")
    ]
    assert "count from today" in record_step(by=None, assignment_id=out.pk, status="in_quarters").warnings[0]
