"""The rules alone. Expected dates are the standard's examples, or are walked out on a calendar."""

from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from dispatch.rules import lengths, work_rest
from dispatch.rules.calculator import calculate
from dispatch.rules.extensions import REASONS, steps_of
from dispatch.rules.lengths import DAY, Count, Employer, Impossible
from dispatch.rules.rotation import in_rotation
from tests.dispatch.days import at, july

UTAH, SIX, NOON = ZoneInfo("America/Denver"), time(6), time(12)
HOUR, MINUTE = timedelta(hours=1), timedelta(minutes=1)

# Around leap days, year ends and both clock changes.
awkward_days = st.builds(
    lambda day, before: day - before * DAY,
    st.sampled_from(
        [date(2028, 2, 29), date(2100, 3, 1), date(2027, 1, 1), date(2027, 3, 14), date(2026, 11, 1)]
    ),
    st.integers(-1, 40),
)
zones = st.sampled_from(
    ["America/Denver", "America/Los_Angeles", "America/Phoenix", "America/New_York", "Pacific/Honolulu"]
).map(ZoneInfo)


def reckoned(**facts):
    usual = {"first_day": july(2), "is_cimt": False, "employer": Employer.FEDERAL, "usual_days_off": 3}
    return calculate(**usual | facts)[0]


@pytest.mark.parametrize(
    ("length", "last_day", "worked"), [(1, 2, 1), (14, 15, 14), (21, 22, 21), (22, 23, 20), (30, 31, 28)]
)
def test_from_july_2(length, last_day, worked):
    count = reckoned(length=length)
    assert (count.last_day, count.days_worked) == (july(last_day), worked)


@pytest.mark.parametrize(
    ("length", "employer", "usual", "days_off"),
    [
        (13, "federal", 3, 0), (14, "federal", 3, 3), (14, "cooperator", 2, 2), (21, "federal", 2, 2),
        (22, "federal", 2, 3), (22, "cooperator", 2, 3), (14, "contract", 2, 0), (30, "contract", 2, 0),
    ],
)  # fmt: skip
@pytest.mark.failure("table-edge")
def test_days_off_go_by_the_length_and_the_employer(length, employer, usual, days_off):
    assert reckoned(length=length, employer=Employer(employer), usual_days_off=usual).days_off == days_off


def test_home_on_july_16_with_three_days_off_a_crew_is_available_on_july_20():
    count = reckoned(length=14, return_travel=july(16))
    assert (count.dates_off, count.available_on) == ([july(17), july(18), july(19)], july(20))


def test_a_cimt_whose_commander_travels_on_july_1_is_available_on_july_24():
    first_day = lengths.first_full_day(at(1, "05:00"), UTAH, shift_start=SIX, is_cimt=True)
    count = reckoned(first_day=first_day, length=14, is_cimt=True)
    assert (count.last_day, count.return_day, count.available_on) == (july(15), july(16), july(24))
    assert lengths.must_leave_by(count, UTAH, worked_from=NOON) == at(16, "12:00")
    assert lengths.must_leave_by(reckoned(length=21, is_cimt=True), UTAH, worked_from=NOON) == at(23, "00:00")


def test_the_hours_that_decide_the_first_and_the_last_day():
    first = [lengths.first_full_day(at(2, hour), UTAH, shift_start=SIX) for hour in ("06:00", "06:01")]
    last = [lengths.last_full_day(at(15, hour), UTAH, worked_from=NOON) for hour in ("11:59", "12:00")]
    assert (first, last) == ([july(2), july(3)], [july(14), july(15)])


@pytest.mark.parametrize(
    ("facts", "nearest"),
    [
        ({"length": 31}, "last day is Jul 31, 2026"),
        ({"length": 31, "employer": Employer.CONTRACT}, "last day is Jul 31, 2026"),
        ({"length": date(2026, 8, 1)}, "last day is Jul 31, 2026"),
        ({"length": 0}, "last day is Jul 2, 2026"),
        ({"length": 14, "return_travel": july(1)}, "date is Jul 15, 2026"),
        ({"length": 14, "return_travel": july(14)}, "date is Jul 15, 2026"),
        ({"length": 30, "days_off_inside": (july(16), july(23))}, "date is Jul 22, 2026"),
        ({"length": 30, "days_off_inside": (july(22), july(23))}, "date is Jul 21, 2026"),
        ({"length": 30, "days_off_inside": (july(1), july(16))}, "date is Jul 2, 2026"),
    ],
)
def test_an_impossible_date_is_refused_with_the_nearest_allowed(facts, nearest):
    with pytest.raises(Impossible, match=f"nearest allowed {nearest}"):
        reckoned(**facts)


def test_day_31_only_warns_for_a_state_resource():
    assert lengths.check_length(july(2), 30, Employer.COOPERATOR) == ""
    assert "past day 30, Jul 31" in lengths.check_length(july(2), 31, Employer.COOPERATOR)
    employers = [
        ("agency", "USFS"),
        ("agency", "Other"),
        ("agency", "State"),
        ("compact", "BLM"),
        ("contract", ""),
    ]
    assert [lengths.employer_of(*each) for each in employers] == [
        "federal", "federal", "cooperator", "cooperator", "contract",
    ]  # fmt: skip


def test_a_long_assignment_s_days_off_are_offered_while_they_can_still_be_taken():
    offered = {day: lengths.usual_days_off_inside(july(2), 30, july(day)) for day in (11, 18, 21, 22)}
    assert offered == {11: [july(16), july(17)], 18: [july(19), july(20)], 21: [july(21), july(22)], 22: []}
    assert lengths.days_off_inside(july(2), 22, [july(22), july(21)]) == (20, 21)
    with pytest.raises(Impossible, match="two different days off"):
        lengths.days_off_inside(july(2), 22, [july(16), july(16)])


@given(awkward_days, st.integers(1, 30), st.booleans(), st.integers(1, 3), st.sampled_from([2, 3]))
def test_the_dates_are_those_walked_out_on_a_calendar(first_day, length, is_cimt, travel, usual):
    diary = ["work"] * length + ["travel"] * travel
    if length > 21:
        diary[14:16] = ["off", "off"]
    days_off = 3 if length > 21 else usual if length >= 14 else 0
    diary += ["rest"] * (7 if is_cimt else days_off)
    dates = [date.fromordinal(first_day.toordinal() + place) for place in range(len(diary) + 1)]
    count = reckoned(
        first_day=first_day, length=length, is_cimt=is_cimt, return_travel=travel, usual_days_off=usual
    )
    assert (count.last_day, count.days_off) == (dates[length - 1], days_off)
    assert count.days_worked == diary.count("work") <= 28
    assert count.available_on == dates[-1 if "rest" in diary else -2]
    assert [count.works_on(day) for day in dates[:-1]] == [each == "work" for each in diary]


@given(awkward_days, st.integers(0, 24 * 60 - 1), st.integers(0, 24 * 60), zones, zones)
@example(date(2026, 10, 31), 23 * 60, 7 * 60 + 30, UTAH, UTAH)
def test_day_1_is_the_first_shift_after_arriving_on_the_fire_s_clock(day, leaves, takes, home, fire):
    arrived = datetime.combine(day, time(*divmod(leaves, 60)), home).astimezone(UTC) + takes * MINUTE
    first = lengths.first_full_day(arrived.astimezone(home), fire, shift_start=SIX)
    assert datetime.combine(first - DAY, SIX, fire) < arrived <= datetime.combine(first, SIX, fire)
    of_a_team = lengths.first_full_day(arrived, fire, shift_start=SIX, is_cimt=True)
    assert (
        datetime.combine(of_a_team - DAY, time(), fire) <= arrived < datetime.combine(of_a_team, time(), fire)
    )


@given(awkward_days, st.integers(1, 30), zones)
def test_a_replacement_that_is_on_time_leaves_no_gap_and_the_limit_ends_at_midnight(first_day, length, zone):
    count = Count(first_day, length)
    needed_at = lengths.replacement_needed_at(count.last_day, zone, shift_start=SIX, is_team=False)
    assert lengths.first_full_day(needed_at, zone, shift_start=SIX) == count.last_day + DAY
    ends = lengths.must_leave_by(count, zone, worked_from=NOON)
    assert [(ends - gap).astimezone(zone).date() for gap in (MINUTE, 0 * MINUTE)] == [
        count.last_day,
        count.last_day + DAY,
    ]


def test_one_that_overstays_keeps_its_last_day_and_is_free_later():
    count = Count(july(2), today=july(18))
    assert (count.in_words, count.is_past, count.last_day) == ("day 17 of 14", True, july(15))
    assert (count.return_day, count.available_on) == (july(18), july(22))


def test_a_cimt_is_not_past_its_limit_until_day_15_is_over():
    assert [Count(july(2), is_cimt=True, today=july(day)).is_past for day in (16, 17)] == [False, True]


def test_the_five_reasons_and_the_order_of_the_steps():
    def order(**case):
        return " ".join(step.key for step in steps_of(**case))

    assert len(REASONS) == 5
    assert order(is_team=False, is_directed=False) == "resource home_supervisor commander"
    assert order(is_team=False, is_directed=True) == "resource home_supervisor mac commander"
    assert order(is_team=True, is_directed=False) == "administrator commander gacc"
    assert order(is_team=True, is_directed=True) == "administrator commander gacc nicc"


def test_a_team_that_goes_out_drops_to_the_bottom():
    assert in_rotation([1, 2, 3, 4], set_order=[3, 9, 1, 2], sent_since=[3, 2, 3]) == [1, 4, 2, 3]


def faulted(*spans):
    """Work, rest, work and so on, in hours. Gives back the faults of each stretch of work."""
    began, worked = at(2, "05:00"), []
    for place, hours in enumerate(spans):
        if place % 2 == 0:
            worked.append(work_rest.Work(began, began + hours * HOUR))
        began += hours * HOUR
    found = work_rest.faults(worked[::-1])
    return [" ".join(found.get(each, ())) for each in worked]


@pytest.mark.failure("table-edge")
def test_sixteen_hours_and_one_of_rest_for_two_are_the_edges():
    assert faulted(16, 8, 16) == ["", ""]
    assert faulted(16 + 1 / 60) == ["A shift of 16 h 01 min is over 16 hours"]
    assert faulted(14, 7 - 1 / 60, 8) == [
        "",
        "6 h 59 min of rest after 14 h 00 min of work is less than 1 for 2",
    ]


def test_a_meal_break_neither_ends_a_shift_nor_counts_as_rest():
    assert faulted(6, 1, 6) == ["", ""]
    assert faulted(4, 0, 8, 1, 5) == ["", "", "A shift of 17 h 00 min is over 16 hours"]
    assert "less than 1 for 2" in faulted(6, 1.5, 6)[1]


@pytest.mark.parametrize(("agency", "day"), [("BLM", 20), ("USFS", 13)])
def test_working_at_home_from_july_1_the_first_day_off_falls_so_that_two_fit(agency, day):
    worked = {july(n) for n in range(1, 6)}
    assert work_rest.next_day_off(worked, july(5), work_rest.home_period(agency)) == july(day)


@given(awkward_days, st.sampled_from([14, 21]), st.sets(st.integers(0, 70), max_size=4))
def test_whoever_rests_when_told_has_two_days_off_in_every_period_and_is_never_told_early(
    start, period, leave
):
    worked = []
    for n in range(70):
        today, days = start + n * DAY, {start + k * DAY for k, works in enumerate(worked) if works}
        must_rest = work_rest.next_day_off(days, today, period) == today
        assert must_rest == (sum(worked[-(period - 1) :]) + 1 > period - 2)
        worked.append(not must_rest and n not in leave)
    assert max(sum(worked[n : n + period]) for n in range(70)) <= period - 2
