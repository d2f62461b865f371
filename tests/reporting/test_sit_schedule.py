from datetime import date, time, timedelta
from zoneinfo import ZoneInfo

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied
from hypothesis import given
from hypothesis import strategies as st

from gacc.setup import load_area
from gacc.tasks import every_minute
from office.models import Alert
from office.services.levels import set_level
from reporting.sit.rules.schedule import Schedule
from reporting.sit.services.frequency import switch_frequency
from reporting.sit.services.submitting import hand_over_sit
from tests.helpers import due, fire, person, t, words
from tests.reporting.helpers import office_starts, sit

PACIFIC = ZoneInfo("America/Los_Angeles")


def line(at, code="UT-NUC", kind="sit"):
    return next((duty for duty in due(at, kind) if duty.center == code), None)


def deadline(at, code="UT-NUC"):
    duty = line(at, code)
    return duty and (duty.due_at, duty.deadline.missed_days)


def test_every_local_center_owes_one_from_the_day_that_the_office_starts(db, evening):
    evening.move_to(t("2026-07-22 16:59-06"))
    load_area("great-basin")
    assert due("2026-07-21 16:00-06", "sit") == []
    lines = {duty.center: duty.due_at for duty in due("2026-07-22 12:00-06", "sit")}
    assert len(lines) == 16
    assert (lines["UT-NUC"], lines["NV-EIC"]) == (t("2026-07-22 17:00-06"), t("2026-07-22 17:00-07"))


def test_an_office_set_up_after_the_deadline_owes_from_the_next_day_and_may_file_sooner(db, evening, pages):
    load_area("great-basin")  # at 1710 in Utah
    every_minute()
    assert (due("2026-07-22 23:00-06", "sit"), Alert.objects.filter(kind="sit").count()) == ([], 0)
    assert deadline("2026-07-23 09:00-06") == (t("2026-07-23 17:00-06"), 0)
    assert "The first is owed for Jul 23" in words(pages(person("dispatcher", "UT-NUC")).get("/sit/"))
    report = sit()
    assert (report.day, report.was_late) == (date(2026, 7, 22), False)


def test_missed_days_are_one_line_that_a_report_clears(office, evening):
    office_starts("2026-07-19")
    assert deadline("2026-07-22 09:00-06") == (t("2026-07-22 17:00-06"), 3)
    report = sit()
    assert (report.due_at, report.missed_days, report.was_late) == (t("2026-07-22 17:00-06"), 3, True)
    assert (deadline("2026-07-22 23:59-06"), deadline("2026-07-23 00:00-06")) == (
        None,
        (t("2026-07-23 17:00-06"), 0),
    )
    assert line("2026-07-22 17:30-06", kind="sit_hand_over").title == "Hand over to SIT-209: SIT, UT-NUC"
    hand_over_sit(by=None, report_id=report.pk)
    assert line("2026-07-22 17:30-06", kind="sit_hand_over") is None


@pytest.mark.parametrize(
    ("day", "expected"),
    [
        ("2026-03-07", "2026-03-07 17:00-08"), ("2026-03-08", "2026-03-08 17:00-07"),
        ("2026-10-31", "2026-10-31 17:00-07"), ("2026-11-01", "2026-11-01 17:00-08"),
        ("2026-12-31", "2026-12-31 17:00-08"),
    ],
)  # fmt: skip
def test_the_great_basin_deadline_is_1700_on_the_wall_whatever_the_clocks_do(office, evening, day, expected):
    office_starts(day)
    assert deadline((t(expected) + timedelta(hours=6, minutes=59)).isoformat(), "NV-EIC") == (t(expected), 0)
    evening.move_to(t(expected) + timedelta(hours=6, minutes=59))
    assert sit("NV-EIC").day == date.fromisoformat(day)


@pytest.mark.parametrize(
    ("day", "expected", "hours"),
    [
        ("2026-03-07", "2026-03-08 01:00-08", 24), ("2026-03-08", "2026-03-09 01:00-07", 23),
        ("2026-10-31", "2026-11-01 01:00-07", 24), ("2026-11-01", "2026-11-02 01:00-08", 25),
        ("2026-12-31", "2027-01-01 01:00-08", 24),
    ],
)  # fmt: skip
def test_the_northwest_day_is_due_at_0100_pacific_the_day_after(northwest, evening, day, expected, hours):
    office_starts(day, daily_months=list(range(1, 13)))
    evening.move_to(t(expected) - timedelta(minutes=1))
    for code in ("OR-COC", "OR-VAC"):  # Vale keeps Mountain time
        assert deadline(expected, code) == (t(expected), 0)
    assert deadline((t(expected) + timedelta(minutes=1)).isoformat(), "OR-COC")[1] == 1
    report = sit("OR-COC")
    assert (str(report.day), report.was_late) == (day, False)
    assert report.period_to - report.period_from == timedelta(hours=hours)


def test_the_northwest_is_daily_from_may_to_october_and_weekly_otherwise(northwest):
    for day, expected in (("04-24", "05-01"), ("05-02", "05-03"), ("10-31", "11-01"), ("11-02", "11-06")):
        office_starts(f"2026-{day}")
        assert (
            f"{line(f'2026-{day} 12:00-07', 'OR-COC').due_at.astimezone(PACIFIC):%m-%d %H%M}"
            == f"{expected} 0100"
        )


def test_a_higher_level_brings_the_hour_forward_but_makes_nobody_late_afterwards(office, evening):
    office_starts("2026-07-22", earlier_times={"4": "16:00"})
    set_level(by=None, level=3, effective_at=t("2026-07-20 08:00-06"))
    set_level(by=None, level=5, effective_at=t("2026-07-22 16:30-06"))
    assert deadline("2026-07-22 16:45-06") == (t("2026-07-22 17:00-06"), 0)
    assert deadline("2026-07-23 09:00-06")[0] == t("2026-07-23 16:00-06")


def test_the_gacc_switches_to_weekly_and_the_centers_are_told(office, evening, pages):
    office_starts("2026-07-24")
    reader = person("dispatcher", "UT-NUC", email="nuc@example.org")
    with pytest.raises(PermissionDenied):
        switch_frequency(by=reader, frequency="weekly")
    pages(person("intel_coordinator")).post(
        "/sit/frequency/", {"frequency": "weekly", "from_date": "7/24", "reason": "Rain"}
    )
    every_minute()
    assert deadline("2026-07-25 09:00-06") == (t("2026-07-30 17:00-06"), 0)
    assert [email.subject for email in mail.outbox] == [
        "Notice: The SIT is weekly, on Thursdays, from Jul 24, 2026 (UT-NUC)"
    ]
    assert "The SIT is weekly" in words(pages(reader).get("/alerts/"))


@pytest.mark.failure("clock-change")
def test_one_reminder_goes_out_across_the_repeated_hour_and_none_once_it_is_filed(northwest, evening):
    office_starts("2026-10-31")
    for minutes in range(0, 200, 20):
        evening.move_to(t("2026-10-31 23:50-07") + timedelta(minutes=minutes))
        if minutes == 40:
            hand_over_sit(by=None, report_id=sit("OR-VAC").pk)
        every_minute()

    def stages(code):
        return list(Alert.objects.filter(center__code=code).order_by("pk").values_list("stage", flat=True))

    assert (stages("OR-COC"), stages("OR-VAC")) == (["due_soon", "overdue", "escalated"], ["due_soon"])


def test_a_quiet_day_is_one_click_from_the_board_and_a_stale_click_submits_nothing(desk, evening):
    office_starts("2026-07-22")
    sit(fire_danger="high")
    assert [line(f"2026-07-23 {at}-06").button for at in ("08:59", "09:00")] == [
        "Review",
        "Submit a quiet day",
    ]
    evening.shift(timedelta(hours=23))
    link = line("2026-07-23 16:10-06").link
    assert f'action="{link}"' in desk.get("/").text
    fire()
    assert line("2026-07-23 16:10-06").button == "Review"
    assert "not quiet after all" in words(desk.post(link, follow=True))
    sit()
    evening.shift(timedelta(days=1))
    link = line("2026-07-24 16:10-06").link
    assert "Fire danger High" in words(desk.post(link, follow=True)).replace("dangerHigh", "danger High")
    assert desk.post(link).status_code == 302
    assert line("2026-07-24 16:10-06") is None


@pytest.mark.failure("wrong-day")
def test_a_report_in_the_small_hours_is_yesterdays_and_late(office, evening):
    office_starts("2026-07-22")
    evening.move_to(t("2026-07-23 01:59-06"))
    report = sit()
    assert (report.day, report.was_late, deadline("2026-07-23 09:00-06")) == (
        date(2026, 7, 22),
        True,
        (t("2026-07-23 17:00-06"), 0),
    )
    evening.move_to(t("2026-07-23 02:00-06"))
    assert sit("UT-RFC").day == date(2026, 7, 23)


def test_a_weekly_report_filed_after_its_day_is_late(northwest, evening):
    office_starts("2026-11-02")
    evening.move_to(t("2026-11-07 10:00-08"))
    report = sit("OR-COC")
    assert (report.due_at, report.was_late) == (t("2026-11-06 01:00-08"), True)


def test_a_calendar_day_is_not_quiet_before_evening_and_is_due_again_after_news(northwest, evening):
    office_starts("2026-07-21")
    evening.move_to(t("2026-07-22 00:30-07"))
    sit("OR-COC")
    assert [line(f"2026-07-22 {at}-07", "OR-COC").button for at in ("16:59", "17:00")] == [
        "Review",
        "Submit a quiet day",
    ]
    evening.move_to(t("2026-07-22 19:00-07"))
    sit("OR-COC", only_if_quiet=True)
    evening.move_to(t("2026-07-22 22:00-07"))
    assert line("2026-07-22 22:00-07", "OR-COC") is None
    fire(center="OR-COC", protecting_unit="OR-DEF")
    assert line("2026-07-22 22:00-07", "OR-COC").title == "SIT revision, OR-COC"
    sit("OR-COC", revises=True)
    assert line("2026-07-22 22:30-07", "OR-COC") is None


def test_a_hand_over_stays_due_when_the_next_day_is_submitted(office, evening):
    first = sit()
    evening.shift(timedelta(days=1))
    hand_over_sit(by=None, report_id=sit().pk)
    assert line("2026-07-23 18:00-06", kind="sit_hand_over").page == first.get_absolute_url()


def test_the_gacc_sees_who_has_filed_who_was_late_and_who_still_is(office, evening, pages):
    office_starts("2026-07-22")
    fire(acres=3)
    sit()
    sit("NV-EIC")
    evening.move_to(t("2026-07-22 17:05-07"))
    page = pages(person("intel_coordinator")).get("/sit/")
    rows = {row.center.code: row for row, *_ in page.context["rows"]}
    assert (rows["UT-NUC"].report.was_late, rows["NV-EIC"].report.was_late) == (True, False)
    assert (rows["ID-BDC"].is_missing, page.context["late"], page.context["daily"].acres) == (True, 14, 3)
    assert "2 of 16" in words(page)


def test_the_gaccs_board_folds_many_centers_into_one_line(office, evening, pages):
    office_starts("2026-07-22")
    client = pages(person("intel_coordinator"))
    titles = [each.obligation.title for each in client.get("/").context["due"]]
    assert titles == ["SIT, 11 centers", "SIT, 5 centers"]  # Nevada has 50 minutes left
    sit()
    page = client.get("/sit/")
    assert (page.context["filed"], page.context["owing"], page.context["late"]) == (1, 16, 10)


@given(st.integers(0, 400 * 24), st.integers(0, 20), st.booleans())
def test_the_line_is_never_for_a_day_already_filed_and_counts_only_deadlines_gone_by(hours, ago, is_calendar):
    schedule = Schedule(
        time(1 if is_calendar else 17), None, date(2026, 1, 1), is_calendar, frozenset(range(5, 11))
    )
    now = t("2026-01-01 08:00Z") + timedelta(hours=hours)
    last = now.astimezone(PACIFIC).date() - timedelta(days=ago)
    running = schedule.running(last, PACIFIC, now)
    assert (running is None) == (ago == 0)
    if running:
        day, its = running
        assert (day > last, schedule.is_owed(day), its.missed_days < ago) == (True, True, True)
        assert its.last_missed_at is None or its.last_missed_at < now
