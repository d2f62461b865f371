"""Whatever is typed gives a sound value or the parser's own refusal, and what is shown reads back."""

import re
from contextlib import suppress
from datetime import UTC, date, datetime
from zoneinfo import ZoneInfo

import pytest
import utm
from hypothesis import given
from hypothesis import strategies as st

from dispatch.rules.numbers import in_order, parse_number
from dispatch.spreadsheets import cells
from incidents.rules.identifiers import FireId, parse_fire_id
from incidents.rules.locations import parse_point
from office.rules.text import Unreadable
from office.rules.times import parse_day, parse_time, typed_time
from office.rules.unit_ids import parse_unit_id
from office.tables.values import Spelling
from preparedness.rules.grids import columns_of
from preparedness.rules.pasting import read_pasted
from tests.fuzz.effort import fuzzed
from tests.fuzz.odd import mistyped
from tests.helpers import t

NOW = t("2026-07-22 15:00-06")
ZONES = st.sampled_from(
    [
        "America/Denver",
        "America/Los_Angeles",
        "America/Puerto_Rico",
        "Pacific/Guam",
        "Australia/Sydney",
        "UTC",
    ]
).map(ZoneInfo)
SPELLINGS = st.builds(Spelling, st.booleans(), st.booleans())
STATES = st.sampled_from(["UT", "NV", "CA", "OR", "ID", "AK"])
CODES = st.text("ACMNSU019", min_size=3, max_size=4)
thoroughly = fuzzed(60, 3_000)


def read(parser, *typed, **options):
    """The value, or None after a refusal that can be shown and stored."""
    try:
        return parser(*typed, **options)
    except Unreadable as error:
        message = str(error)
    assert 0 < len(message.encode()) < 1000
    assert "\x00" not in message
    return None


@thoroughly
@given(
    mistyped(
        "40.760833, -111.891", "N 40° 45.650' W 111° 53.460'", "40-45-39 111-53-27.6", "40d45m39s 111d53m27.6s",
        "404539N 1115327.6W", "12T 424800 4512600", "lat 40,76 long −111,89", "W111.891 N40.760833",
    )
)  # fmt: skip
def test_a_mistyped_position_is_on_the_earth_and_reads_back(typed):
    if point := read(parse_point, typed):
        assert 0 < abs(point.latitude) <= 90
        assert 0 < abs(point.longitude) <= 180
        assert parse_point(str(point)) == point


@thoroughly
@given(st.integers(18 * 3600, 71 * 3600), st.integers(65 * 3600, 170 * 3600), st.data())
def test_a_position_is_the_same_in_degrees_minutes_seconds_and_utm(north, west, data):
    meant = north / 3600, -west / 3600
    parts = [
        part for seconds in (north, west) for part in (seconds // 3600, seconds // 60 % 60, seconds % 60)
    ]
    forms = ["{} {} {} {} {} {}", "{}°{}'{}\"N {}°{}'{}\"W", "N{} {} {} W{} {} {}", "{}:{}:{}, -{}:{}:{}"]
    forms += ["{}-{}-{} {}-{}-{}", "{}{:02}{:02}N {:03}{:02}{:02}W", "{}d{}m{}s {}d{}m{}s"]
    for typed in (
        data.draw(st.sampled_from(forms)).format(*parts),
        "{2}{3} {0:.1f} {1:.1f}".format(*utm.from_latlon(*meant)),
    ):
        point = parse_point(typed)
        assert (point.latitude, point.longitude) == pytest.approx(meant, abs=1e-5)


@thoroughly
@given(
    mistyped("1430", "2:30 pm", "7/22 1430", "12/31/2199 2400", "Jan 1, 1900 0000 PST", "2026-07-22T18:00:00.5-07:00"),
    ZONES,
    st.booleans(),
)  # fmt: skip
def test_a_mistyped_time_is_an_instant_that_reads_back(typed, zone, is_ahead):
    if instant := read(parse_time, typed, zone=zone, now=NOW, is_ahead=is_ahead):
        assert instant.tzinfo == UTC or instant == NOW
        assert parse_time(instant.isoformat(), zone=zone, now=NOW) == instant


@thoroughly
@given(st.datetimes(datetime(1902, 1, 1), datetime(2198, 1, 1), timezones=st.just(UTC)), ZONES)  # noqa: DTZ001
def test_a_time_that_is_put_in_a_box_reads_back_as_the_same_minute(instant, zone):
    assert parse_time(typed_time(instant, zone), zone=zone, now=NOW) == instant.replace(
        second=0, microsecond=0
    )


@thoroughly
@given(mistyped("7/22", "2/29", "Jul 22, 2026", "2026-07-22", "22-Jul-26", "tomorrow"), st.booleans())
def test_a_mistyped_day_is_a_day_that_reads_back(typed, is_ahead):
    if day := read(parse_day, typed, today=NOW.date(), is_ahead=is_ahead):
        assert parse_day(day.isoformat(), today=date(2000, 1, 1)) == day


@thoroughly
@given(mistyped("UT-NUC", "USUTNUC", "ut nuc", "CA-CAL1", "CABCWFS", "UM76NVR"))
def test_a_mistyped_unit_id_is_a_state_and_a_code_that_reads_back(typed):
    if code := read(parse_unit_id, typed):
        assert re.fullmatch(r"([A-Z]{2}|[0-9]{2})-[A-Z0-9]{3,4}", code)
        assert parse_unit_id(code) == code


@thoroughly
@given(STATES, CODES, st.sampled_from(["{}-{}", "{}{}", "US{}{}", " {} {} ", "US-{}-{}"]))
def test_a_unit_id_is_the_same_in_every_spelling(state, code, form):
    assert parse_unit_id(form.format(state, code).lower()) == f"{state}-{code}"


@thoroughly
@given(mistyped("2026-UTMLF-005112", "2026-UT-MLF-5112.A-1", "2026-USUTMLF-000001"))
def test_a_mistyped_fire_identifier_reads_back(typed):
    if found := parse_fire_id(typed):
        assert parse_fire_id(str(found)) == found


@thoroughly
@given(st.integers(1900, 2199), STATES, CODES, st.text("0159AZ", min_size=6, max_size=10))
def test_a_fire_identifier_gives_its_year_unit_and_number(year, state, code, number):
    assert parse_fire_id(f"{year}-{state}{code}-{number}") == FireId(year, f"{state}-{code}", number)


@thoroughly
@given(mistyped("E-12", "c 3.1", "O-001.2.3"))
def test_a_mistyped_request_number_is_written_as_we_issue_them(typed):
    if number := read(parse_number, typed):
        letter, counts = in_order(number)
        assert number == f"{letter}-{'.'.join(map(str, counts))}"


@thoroughly
@given(mistyped("1,234.5", "1.234,5", "(12) acres", "$1 200", "1.78E+12", "45%"), SPELLINGS)
def test_a_mistyped_number_is_finite(typed, spelling):
    if (number := read(spelling.number, typed)) is not None:
        assert number.is_finite()


@thoroughly
@given(
    mistyped("7/22/2026 2:30:00 PM", "2026/07/22 14:30:00+00", "1784730600000", "46225.6", "22 Jul 2026 14:30 MDT"),
    SPELLINGS,
)  # fmt: skip
def test_a_spoiled_date_in_a_file_is_an_instant_that_reads_back(typed, spelling):
    if instant := read(spelling.instant, typed):
        assert instant.tzinfo == UTC
        assert spelling.instant(instant.isoformat()) == instant


@thoroughly
@given(
    mistyped("0800", "8:00 AM - 6 PM", "0.375", "20 pers", "1899-12-30 08:00:00", "2026-07-22T08:00-06:00")
)
def test_a_spoiled_cell_of_a_resource_sheet_is_read_or_refused(typed):
    for parser in (
        cells.hour,
        cells.instant_with_zone,
        cells.status_and_note,
        cells.provider,
        cells.yes_or_no,
    ):
        read(parser, typed)
    assert (read(cells.whole_number, typed) or 0) >= 0


@thoroughly
@given(
    mistyped(
        "93.5\tY\tN\tN\r\n71\tN\tN\tY\r\n",
        'PSA,Notes,ERC percentile,Drought\nGB01,"Two\nlines",93.5%,yes\ngb 2,,71st,no',
        "PSA\tWed 7/22\tThu 7/23\nPayette\t3\t2L\nGB02\t1\tW",
    ),
    st.sampled_from(["conditions", "forecast"]),
)  # fmt: skip
def test_a_spoiled_paste_fills_only_cells_of_the_grid(typed, kind):
    psas, columns = {"GB01": "Payette", "GB02": "Central Idaho"}, columns_of(kind, NOW.date())
    by_key = {column.key: column for column in columns}
    if pasted := read(read_pasted, typed, psas, columns):
        assert set(pasted.cells) <= set(psas)
        for row in pasted.cells.values():
            for key, cell in row.items():
                with suppress(Unreadable):
                    by_key[key].read(cell)
