from datetime import time

import pytest

from dispatch.rules.names import name_key
from dispatch.spreadsheets import cells
from dispatch.spreadsheets.layout import read_sheet
from office.rules.text import Unreadable


def refused(read, *texts):
    for text in texts:
        with pytest.raises(Unreadable) as refusal:
            read(text)
        assert f"“{text}”" in str(refusal.value)


def test_an_hour_is_read_as_typed_and_as_a_spreadsheet_keeps_it():
    half_past_nine = [
        "0930", "930", "930.0", "9:30", "09:30:00", "9:30 AM", "9:30a", "0930 hrs", "0930-1800", "0.3958333",
        "0,3958333", "46225.395833", "1899-12-31 09:30:00", "7/22/2026 9:30", "09:29:59.999",
    ]  # fmt: skip
    assert {text: cells.hour(text) for text in half_past_nine} == dict.fromkeys(half_past_nine, time(9, 30))
    assert [cells.hour(text) for text in ("9", "2 pm", "12 am", "2400")] == [
        time(9),
        time(14),
        time(0),
        time(0),
    ]
    refused(cells.hour, "2500", "0975", "9.30", "13 pm", "9-5", "2026-07-22", "46225", "0900 PDT", "early")


def test_a_status_is_read_in_a_dispatchers_words_and_keeps_its_reason():
    for text in ("Avail", "AV", "Y", "available.", "In Service"):
        assert cells.status_and_note(text) == ("available", "")
    for text in ("UNAV", "N", "Not available"):
        assert cells.status_and_note(text) == ("unavailable", "")
    for text in ("Out of service", "day off", "UNAV - pump", "R&R"):
        assert cells.status_and_note(text) == ("unavailable", text)
    assert cells.status_and_note("Available (local only)") == ("available", "local only")
    assert cells.status_and_note("Assigned: Juniper")[0] == "committed"
    assert cells.available_or_not("x")[0] == "available"


def test_a_status_that_could_mean_either_is_refused():
    refused(cells.status_and_note, "A", "X", "N/A", "OS", "Available tomorrow", "Avail 1400", "Off unit")


def test_a_table_above_a_wider_one_is_not_lost_in_silence(tmp_path):
    path = tmp_path / "two.csv"
    path.write_text("Name,Type\nE-1,E3\n\nName,Type,Status\nC-1,CR2,Y\n")
    assert "Reading began at row 5" in read_sheet(path).warnings[0]
    path.write_text("Name,Type\nE-1,E3\n\nName,Type\nC-1,CR2\n")
    assert read_sheet(path).warnings == []


def test_a_count_is_one_whole_number():
    assert [cells.whole_number(text) for text in ("5", "5.0", "20 people", "1,200 lb")] == [5, 5, 20, 1200]
    refused(cells.whole_number, "18/20", "3-5", "3 4", "2.5", "-1", "1.000", "7 day")


def test_names_match_whatever_their_case_and_spacing():
    assert len({name_key(name) for name in ("E-341", "e 341", "E341", "E – 341", "Ｅ-３４１")}) == 1
    assert name_key("Crew 1-1") != name_key("Crew 11")


def test_a_position_in_two_cells_is_west_and_keeps_its_digits():
    for latitude, longitude in (
        ("40.5", "111.25"),
        ("4.05E+01", "-1.1125E+02"),
        ("40,5", "−111,25"),
        ("40° 30' N", "111° 15' W"),
    ):
        point = cells.point(latitude, longitude)
        assert (point.latitude, point.longitude) == (40.5, -111.25)
    assert cells.point("40.12345678", "-111.5").latitude == 40.12345678
    refused(lambda text: cells.point(text, ""), "40.5")
