from datetime import UTC, date, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from office.rules.text import Unreadable
from office.rules.times import ClockChange, day_ended_by, parse_time, show_time
from tests.helpers import t

DENVER, PACIFIC = ZoneInfo("America/Denver"), ZoneInfo("America/Los_Angeles")
NOW = t("2026-07-22 15:00-06")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("1430", "2026-07-22 14:30-06"),
        ("14:30", "2026-07-22 14:30-06"),
        ("2:30 pm", "2026-07-22 14:30-06"),
        ("2:30P.M.", "2026-07-22 14:30-06"),
        ("2 pm", "2026-07-22 14:00-06"),
        ("12:05 am", "2026-07-22 00:05-06"),
        ("930", "2026-07-22 09:30-06"),
        ("7/21 1430", "2026-07-21 14:30-06"),
        ("7/21/25 0005", "2025-07-21 00:05-06"),
        ("12/31 2359", "2025-12-31 23:59-07"),
        ("7/21 2400", "2026-07-22 00:00-06"),
        ("Jul 21, 2026 1430 PDT", "2026-07-21 14:30-07"),
        ("yesterday 1430", "2026-07-21 14:30-06"),
        ("2026-07-21T14:30", "2026-07-21 14:30-06"),
        ("2026-07-21 14:30:15", "2026-07-21 14:30:15-06"),
        ("2026-07-22T23:55Z", "2026-07-22 17:55-06"),
        ("2026-07-22T18:00:00-07:00", "2026-07-22 19:00-06"),
        (" NOW ", "2026-07-22 15:00-06"),
    ],
)
def test_a_typed_time_is_read_in_the_centers_zone(typed, meant):
    assert parse_time(typed, zone=DENVER, now=NOW) == t(meant)


def test_a_late_hour_typed_after_midnight_is_last_night():
    assert parse_time("2350", zone=DENVER, now=t("2026-07-22 00:10-06")) == t("2026-07-21 23:50-06")


@pytest.mark.parametrize(
    "typed",
    ["", "soon", "2460", "2500", "13 pm", "2/30 1200", "7/22", "14", "0001-01-01T00:00Z", "2026-07-22"],
)
def test_what_is_no_time_is_refused_with_examples(typed):
    with pytest.raises(Unreadable, match="Type it like 1430"):
        parse_time(typed, zone=DENVER, now=NOW)


@pytest.mark.parametrize(
    ("typed", "question"),
    [
        ("11/1/2026 0130", "happens twice.*0130 MDT or 0130 MST"),
        ("3/8/2026 0230", "skipped.*0230 MST or 0230 MDT"),
    ],
)
def test_a_time_at_a_clock_change_gets_a_question(typed, question):
    with pytest.raises(ClockChange, match=question):
        parse_time(typed, zone=DENVER, now=NOW)


def test_naming_the_zone_answers_the_question():
    assert parse_time("11/1/2026 0130 MDT", zone=DENVER, now=NOW) == t("2026-11-01 07:30Z")
    assert parse_time("11/1/2026 0130 MST", zone=DENVER, now=NOW) == t("2026-11-01 08:30Z")


def test_midnight_ends_the_day_before():
    assert day_ended_by(t("2027-01-01 00:00-08"), PACIFIC) == date(2026, 12, 31)
    assert day_ended_by(t("2027-01-01 00:01-08"), PACIFIC) == date(2027, 1, 1)


@given(st.integers(0, 3 * 366 * 24 * 60), st.sampled_from([DENVER, PACIFIC]))
def test_every_shown_time_reads_back_as_itself(minutes, zone):
    instant = datetime(2026, 1, 1, tzinfo=UTC) + timedelta(minutes=minutes)
    assert parse_time(show_time(instant, zone), zone=DENVER, now=NOW) == instant


@given(st.text("0123456789/:-+ TZAPM.", max_size=28))
def test_any_typing_gives_a_time_or_a_message(typed):
    try:
        assert parse_time(typed, zone=DENVER, now=NOW).utcoffset() == timedelta(0)
    except Unreadable as error:
        assert "Type it like" in str(error) or "clocks change" in str(error)  # noqa: PT017
