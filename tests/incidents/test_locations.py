import pytest
from hypothesis import given
from hypothesis import strategies as st

from incidents.rules.locations import Point, checked_point, miles_between, parse_point
from office.rules.text import Unreadable


@pytest.mark.parametrize(
    "typed",
    [
        "40.760833, -111.891",
        "40.760833 111.891",
        "40.760833,-111.891",
        "40,760833 -111,891",
        "40.760833N 111.891W",
        "N40.760833 W111.891",
        "lat 40.760833 long −111.891",
        "-111.891, 40.760833",
        "W111.891 N40.760833",
        "40 45.65 111 53.46",
        "40 45.65 x 111 53.46",
        "40 45.65, -111 53.46",
        "40 45.65 W111 53.46",
        "N 40° 45.650' W 111° 53.460'",
        "40°45′39″N 111°53′27.6″W",
        "40°45'39\" north, 111°53'27.6\" west",
        "40:45:39 111:53:27.6",
        "40-45-39 111-53-27.6",
        "40d45m39s 111d53m27.6s",
        "40 45 39 -111 53 27.6",
        "40 45.65 -111.891",
        "404539N 1115327.6W",
        "4045.65 11153.46",
    ],
)
def test_every_usual_form_is_the_same_point(typed):
    point = parse_point(typed)
    assert (point.latitude, point.longitude) == pytest.approx((40.760833, -111.891), abs=2e-6)


@pytest.mark.parametrize(
    "typed",
    ["12T 500000 4427757", "12 N 500000E 4427757N", "zone 12, 500000mE, 4427757mN", "12S 500000 4427757"],
)
def test_utm_on_a_zones_central_meridian(typed):
    # Zone 12's meridian is 111 W, and 40 N lies 4,427,757 m up it.
    point = parse_point(typed)
    assert (point.latitude, point.longitude) == pytest.approx((40, -111), abs=1e-5)


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("40.76", "not a position"),
        ("by the lake", "not a position"),
        ("40 45 111", "not a position"),
        ("40 65.0 111 53.4", "under 60"),
        ("40.5 45 111 53", "not degrees, minutes"),
        ("95, -111", "latitude lies between"),
        ("40, -190", "longitude lies between"),
        ("0, 0", "not a real point"),
        ("99T 500000 4427757", "not a UTM position"),
    ],
)
def test_what_is_no_position_says_why(typed, message):
    with pytest.raises(Unreadable, match=message):
        parse_point(typed)


def test_guam_is_east():
    assert checked_point(13.44, 144.79).longitude == 144.79


def test_a_degree_of_latitude_is_69_miles():
    assert miles_between(Point(40, -111), Point(41, -111)) == pytest.approx(69.1, abs=0.05)


@given(st.floats(18, 71), st.floats(-170, -65))
def test_a_point_reads_back_from_both_ways_of_showing_it(latitude, longitude):
    for shown in (str(Point(latitude, longitude)), Point(latitude, longitude).in_minutes):
        point = parse_point(shown)
        assert (point.latitude, point.longitude) == pytest.approx((latitude, longitude), abs=2e-5)


@given(st.text("0123456789 .,-NSEW°'/", max_size=24))
def test_any_typing_gives_a_real_point_or_a_message(typed):
    try:
        point = parse_point(typed)
    except Unreadable:
        return
    assert abs(point.latitude) <= 90
    assert abs(point.longitude) <= 180
