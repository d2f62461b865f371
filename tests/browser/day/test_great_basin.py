"""A whole day in the Great Basin by keyboard alone, after which every page must tell the same story.

The sums, from what the acts type:

    UT-UWF, USFS  Juniper 1,650 + Sage 20 + Aspen 400 (Birch is in it) + 0.1 + 0.4    6 fires  2,070.5 acres
    UT-WDD, BLM   1 + 2 + 0.5 + 3 + 0.25 + 0.25                                       6              7
    NV-EKD, BLM   8 of 1.5                                                            8             12
    The day                                                                          20        2,089.5
    The year      with Willow, 80 acres of USFS land since July 8                    21        2,169.5

Whole acres round .5 up. Oquirrh Complex is Juniper and Sage: 1,670 acres, a team of 50 and an engine of 3.
"""

import pytest

from tests.browser.day import acts, chores
from tests.browser.day.reading import blocks, figures, some, table, worksheet_lines

pytestmark = pytest.mark.browser

WORKSHEET = {  # count and points
    "erc_above_90": (16, 9),
    "erc_80_to_90": (12, 3),
    "critically_dry": (22, 10),
    "fine_fuel": (11, 10),
    "drought": (9, 8),
    "trigger_days": (4, 8),
    "trigger_psas": (15, 6),
    "broadcast_rx": (0, 0),
    "planned_events": (0, 0),
    "type3_incidents": (1, 2),  # Aspen
    "teams": (1, 10),  # Aspen's
    "complex_teams": (1, 20),
    "fires": (21, 6),
}  # 92 points. Before the lightning only the first seven score: 54.


@pytest.fixture
def area_name():
    return "great-basin"


@pytest.fixture
def scripts_left_out():
    """Drawing a hundred maps is slow. The Northwest's day has them, and tabs through them."""
    return ("/leaflet.js", "/topojson-client.min.js", "/map.js")


def test_a_day_of_lightning_leaves_board_209_sit_worksheet_and_brief_in_agreement(desk, mailoutbox):
    acts.the_admin_sets_up_the_office(desk)
    acts.two_crews_have_been_on_willow_for_days(desk)

    desk.at("2026-07-22 09:00-06")
    acts.dispatchers_confirm_their_resources(desk)
    acts.the_meteorologist_pastes_fuels_and_the_forecast(desk)
    desk.press("b")
    assert figures(desk.page)["Worksheet points"] == "54 indicates 2"

    desk.at("2026-07-22 10:30-06")
    acts.lightning_starts_twenty_fires(desk)
    acts.a_second_report_of_sage_is_caught(desk)
    acts.a_neighbor_sends_an_engine(desk)
    desk.at("2026-07-22 12:00-06")
    acts.juniper_grows_and_the_gacc_sends_a_cimt(desk)
    desk.at("2026-07-22 14:00-06")
    acts.the_team_arrives_and_juniper_is_complexed_with_sage(desk)
    acts.aspen_takes_in_birch_and_gets_a_type_3_team(desk)
    desk.at("2026-07-22 15:00-06")
    acts.aspen_runs_and_its_209_is_made_in_the_national_program(desk)
    desk.at("2026-07-22 16:00-06")
    acts.the_team_files_the_complexs_209(desk)
    desk.at("2026-07-22 16:45-06")
    acts.the_centers_file_their_sits(desk)
    acts.the_manager_signs_the_worksheet_and_declares_level_4(desk)
    desk.at("2026-07-22 19:00-06")
    acts.intel_ranks_aspen_first_and_sends_the_summary(desk)
    the_briefing_is_right(desk, "today")
    desk.at("2026-07-22 19:01-06")
    readers = [sent.to for sent in mailoutbox if "evening summary" in sent.subject]
    assert sorted(readers) == [["ana@example.org"], ["ed@example.org"]]
    acts.lone_peak_is_extended_and_ruby_crew_is_released(desk)
    the_shift_is_handed_over(desk)

    desk.at("2026-07-23 07:00-06")
    acts.ruby_crew_gets_home(desk)
    # Home on the 23rd, and a federal crew has three days off after 14.
    desk.sees("Available Jul 27", desk.page.get_by_role("row", name="Ruby Crew"))
    desk.seat(acts.INTEL)
    the_board_is_right(desk)
    the_209_is_right(desk)
    the_sits_are_right(desk)
    the_worksheets_are_right(desk)
    the_morning_brief_is_right(desk)


def the_shift_is_handed_over(desk):
    desk.press("h")
    ours = {
        "New in 24 h": "12",
        "Active fires": "12",
        "Active acres": "2,158",
        "Points, as signed": "92 indicates 4",
    }
    assert some(figures(desk.page), ours) == ours
    for news in (
        "1,650 acres",
        "Reported again as Sagebrush",
        "Ruby Crew is released",
        "through Jul 31",
        "SIT, UT-NUC",
        "The level went to 4",
    ):
        desk.sees(news, desk.page.locator("main"))
    # Ana never told the engine who took command, and the night shift must.
    desk.sees("Not yet told: E-1945", desk.page.locator("#shift-due"))


def the_board_is_right(desk):
    assert figures(desk.page) == {
        "New in 24 h": "20",
        "Active fires": "20",  # with Willow, and without Birch
        "Large, uncontained": "2",
        "CIMTs": "1",
        "Active acres": "2,170",
        "Worksheet points": "90 indicates 3",
    }
    rows = {
        "Oquirrh Complex": ("(1,670)", "10", "CIMT", "53"),
        "Juniper": ("1,650", "", "CIMT", "(53)"),
        "Aspen": ("400", "", "Type 3 Team", ""),
        "Willow": ("80", "", "", "20"),
        "Birch": None,
        "Sagebrush": None,
    }
    assert some(table(desk.page.locator("#active"), "Acres", "%", "Organization", "People"), rows) == rows
    desk.sees("PL 4", desk.page.get_by_role("banner"))
    desk.sees("1800 MDT", desk.due_line("209 update, Oquirrh Complex"))


def the_209_is_right(desk):
    chores.read_209(desk, "Oquirrh Complex")
    report = {
        "4": acts.TEAM,
        "5": "CIMT",
        "7": "Acres 1,670 (derived from its fires)",
        "8a": "10",
        "45": "255,000 (derived from its fires)",
        "51": "53",
        "52": "1 × Engine, Type 4; 50 × Overhead",
    }
    assert some(blocks(desk.page), report) == report


def the_sits_are_right(desk):
    def sit_of(center):
        desk.open_reports("SIT")
        desk.use("← Jul 22")
        desk.use(center, desk.page.locator("main"))
        daily, year = (desk.page.get_by_role("region", name=part) for part in ("Daily fire", "Year to date"))
        return table(daily, "Ownership", "Cause", "Fires", "Acres"), year

    daily, year = sit_of("UT-NUC")
    assert daily == {
        "UT-UWF": ("USFS", "Lightning", "6", "2,071"),
        "UT-WDD": ("BLM", "Lightning", "6", "7"),
        "Wildfires": ("Wildfires", "Wildfires", "12", "2,078"),
    }
    assert year.locator("tfoot td.number").all_inner_texts() == ["13", "2,158"]
    # Under 100 acres: Sage, Cedar, Dogwood, Willow and the desert's six.
    assert figures(desk.page)["Uncontrolled A to C fires"] == "10"
    desk.sees("Oquirrh Complex UT-UWF-000014, 1,670 acres")
    assert sit_of("NV-EIC")[0] == {"NV-EKD": ("BLM", "Lightning", "8", "12")}


def the_worksheets_are_right(desk):
    desk.press("w")
    # The first day of lightning is past.
    assert worksheet_lines(desk.page) == WORKSHEET | {"trigger_days": (3, 6)}
    desk.use("‹ Jul 22")
    assert worksheet_lines(desk.page) == WORKSHEET
    desk.sees("92", desk.page.locator("#total"))


def the_briefing_is_right(desk, day):
    head = {
        "Preparedness level": "4",
        "New fires": "20",
        "New large incidents": "2",
        "Uncontained large fires": "2",
        "CIMTs committed": "1",
    }
    assert some(figures(desk.page), head) == head
    assert list(table(desk.page, "Total acres", "%", "Total PPL", "Eng", "$$ CTD").items()) == [
        ("* Aspen", ("400", "UNK", "UNK", "UNK", "UNK")),
        ("* Oquirrh Complex", ("1,670", "10", "53", "1", "255K")),
    ]
    assert table(desk.page, "BLM", "USFS", "Total") == {
        f"Fires, {day}": ("14", "6", "20"),
        f"Acres, {day}": ("19", "2,071", "2,090"),
        "Fires, year to date": ("14", "7", "21"),
        "Acres, year to date": ("19", "2,151", "2,170"),
    }


def the_morning_brief_is_right(desk):
    chores.read_briefing(desk, "Morning brief, Jul 23")
    the_briefing_is_right(desk, "yesterday")
    desk.sees("has 90 points, level 3")
    assert [count for (count,) in table(desk.page, "PSAs").values()] == ["16", "12", "22", "11", "9"]
    chores.read_briefing(desk, "Situation report, Jul 23")
    assert figures(desk.page) == {
        "New fires": "20",
        "New acres": "2,090",
        "Fires this year": "21",
        "Acres this year": "2,170",
    }
