"""A shorter day in the Northwest, whose hours are its own and whose level is declared with no worksheet.

Lava, on the Deschutes, grows from 40 acres to 250, which its 209 puts at 320. Basalt, on BLM land, is 2.5 acres
and starts at 2330: July 23 in UTC and in Mountain time, but still the 22nd's in the SIT. Ember starts at 0010.
"""

import pytest

from tests.browser.day import chores
from tests.browser.day.reading import blocks, figures, some, table

pytestmark = pytest.mark.browser

DISPATCHER, MANAGER = "Gus Hale", "Ida Kerr"


@pytest.fixture
def area_name():
    return "northwest"


def test_the_209_is_due_at_2100_and_the_sit_at_0100_for_the_calendar_day(desk):
    chores.add_people(desk, (f"{DISPATCHER}, dispatcher, OR-COC", f"{MANAGER}, GACC manager"))

    desk.at("2026-07-22 13:00-07")
    desk.seat(DISPATCHER)
    chores.take_starts(desk, "OR-DEF", "USFS", [("Lava", "43.9 -121.4", 40, "Timber")])
    desk.at("2026-07-22 19:00-07")  # past the Great Basin's hour
    desk.find("Lava")
    chores.resize(desk, 250)
    desk.sees("2 h", desk.due_line("209 initial, Lava"))
    desk.sees("2100 PDT", desk.due_line("209 initial, Lava"))
    desk.use("File: 209 initial, Lava")
    desk.fill_in({"Incident commanders": "J. Moss, USFS", "Acres": 320, "Percent contained or": 15})
    chores.write_209(desk, {"Cost to date": 48000, "Total personnel": 65})
    chores.approve_209(desk)

    desk.seat(MANAGER)
    desk.press("w")
    desk.use("Declare a level")
    chores.declare(desk, 3, {})

    desk.at("2026-07-22 23:30-07")
    desk.seat(DISPATCHER)
    chores.take_starts(desk, "OR-PRD", "BLM", [("Basalt", "44.3 -120.8", 2.5, "Grass")])
    desk.at("2026-07-23 00:10-07")
    chores.take_starts(desk, "OR-PRD", "BLM", [("Ember", "44.5 -120.8", 1, "Grass")])
    desk.press("b")
    desk.sees("0100 PDT", desk.due_line("SIT, OR-COC"))
    chores.file_sit(desk, "OR-COC")

    desk.at("2026-07-23 07:00-07")
    desk.seat(MANAGER)
    assert figures(desk.page) == {
        "New in 24 h": "3",
        "Active fires": "3",
        "Large, uncontained": "1",
        "CIMTs": "0",
        "Active acres": "324",
    }
    assert table(desk.page.locator("#active"), "Acres", "%", "People")["Lava"] == ("320", "15", "65")

    chores.read_209(desk, "Lava")
    report = {"7": "Acres 320", "8a": "15", "45": "48,000", "51": "65"}
    assert some(blocks(desk.page), report) == report

    desk.open_reports("SIT")
    desk.use("OR-COC", desk.page.locator("main"))
    desk.sees("Due Jul 23 0100 PDT, and submitted Jul 23 0010 PDT")
    assert table(desk.page.get_by_role("region", name="Daily fire"), "Fires", "Acres") == {
        "OR-DEF": ("1", "320"),
        "OR-PRD": ("1", "3"),
        "Wildfires": ("2", "323"),
    }

    chores.read_briefing(desk, "Morning brief, Jul 23")
    head = {
        "Preparedness level": "3",
        "New fires": "2",
        "Uncontained large fires": "1",
        "CIMTs committed": "0",
    }
    assert some(figures(desk.page), head) == head
    assert table(desk.page, "Total acres", "%", "Total PPL", "$$ CTD") == {
        "* Lava": ("320", "15", "65", "48K")
    }
    assert table(desk.page, "BLM", "USFS", "Total") == {
        "Fires, yesterday": ("1", "1", "2"),
        "Acres, yesterday": ("3", "320", "323"),
        "Fires, year to date": ("1", "1", "2"),
        "Acres, year to date": ("3", "320", "323"),
    }
