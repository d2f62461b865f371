"""The minute task, and what it puts on the board."""

from datetime import date, timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from gacc.tasks import every_minute
from preparedness.models import Worksheet
from preparedness.rules.season import Season
from preparedness.services.activations import activate, add_seat
from preparedness.services.events import save_event
from preparedness.services.outlooks import save_outlook
from preparedness.services.recalculating import keep_todays_sheet
from preparedness.services.worksheets import open_worksheet, sign_worksheet
from reporting.ics209.services.filings import record_filing
from tests.dispatch.helpers import center, coded_fire, resource, send
from tests.dispatch.steps import owed, told
from tests.helpers import fire, grouped, load, row, t, words
from tests.preparedness.helpers import (
    JULY_22,
    PAGE,
    declare,
    enter_conditions,
    enter_forecast,
    office_starts,
    stored,
)

pytestmark = pytest.mark.usefixtures("evening")

RECALCULATION_QUERIES = 33


def test_a_burst_of_changes_makes_one_recalculation_and_a_quiet_hour_another(office, evening, tmp_path):
    office_starts(JULY_22)
    every_minute()
    assert (stored().points, keep_todays_sheet()) == (6, False)
    load(tmp_path, [row(number) for number in range(1, 26)])
    fire("Fading", discovered_at=t("2026-07-21 17:40-06"), out_at=t("2026-07-21 17:45-06"))
    assert stored().points == 6
    assert [keep_todays_sheet() for _ in range(3)] == [True, False, False]
    assert (stored().sheet.counts["fires"], stored().points) == (26, 12)
    assert [each.history_change_reason for each in stored().history.all()] == ["Recalculated", "Opened"]

    evening.shift(timedelta(minutes=59))
    assert not keep_todays_sheet()
    evening.shift(60)
    assert keep_todays_sheet()
    assert stored().sheet.counts["fires"] == 25


def test_the_sheet_opens_from_june_1_to_the_set_end_by_the_areas_clock(office, evening):
    office_starts(date(2026, 1, 1))
    for at in ("05-31 23:59", "06-01 00:00", "06-02 00:00", "10-31 23:59", "11-01 00:00"):
        evening.move_to(t(f"2026-{at}-06"))
        keep_todays_sheet()
    assert [f"{each.day:%m-%d}" for each in Worksheet.objects.reverse()] == ["06-01", "06-02", "10-31"]
    assert owed("worksheet") == []


def test_the_first_cimt_begins_the_season_early(office, evening):
    office_starts(date(2026, 1, 1))
    evening.move_to(t("2026-05-10 19:00-06"))
    juniper = coded_fire()
    send(juniper, resource("Type 3 Team", "IMT3"))
    keep_todays_sheet()
    assert not Worksheet.objects.exists()
    send(coded_fire("Sage"), resource("Team 1", "CIMT", "UT-GBC"))
    keep_todays_sheet()
    assert [line.due_at for line in owed("worksheet")] == [t("2026-05-10 21:00-06")]
    evening.move_to(t("2026-05-20 00:01-06"))
    keep_todays_sheet()
    assert Worksheet.objects.count() == 2


@pytest.mark.failure("wrong-day")
def test_a_season_may_run_over_new_year():
    winter = Season("11-01", "02-28")
    assert [winter.holds(date(2026, month, 15)) for month in (1, 3, 10, 11)] == [True, False, False, True]
    assert winter.begins(date(2027, 1, 15)) == date(2026, 11, 1)


def test_an_unsigned_sheet_is_one_line_on_the_managers_board_until_it_is_signed(evening, by_page):
    office_starts(date(2026, 7, 20))
    evening.move_to(t("2026-07-22 09:00-06"))
    every_minute()
    (line,) = owed("worksheet")
    assert (line.center, line.due_at, line.deadline.missed_days) == ("UT-GBC", t("2026-07-22 12:00-06"), 2)
    board = words(by_page.get("/"))
    assert "Sign the preparedness worksheet" in board
    assert "Worksheet points6+ indicates 1+" in board
    assert [line.title for line in owed("outlook")] == ["Today's 7-day forecast", "Today's PSA grid"]
    enter_conditions(), enter_forecast()
    assert owed("outlook") == []
    sign_worksheet(by=None)
    assert owed("worksheet") == []


def test_a_rise_is_proposed_and_alerted_at_once_even_after_signing(evening, by_page):
    office_starts(JULY_22)
    declare(1)
    sign_worksheet(by=None)
    for number in range(3):
        send(coded_fire(f"Fire {number}"), resource(f"Team {number}", "CIMT", "UT-GBC"), status="committed")
    every_minute()
    assert (stored().points, [line.title for line in owed("level")]) == (6, ["Raise the level to 2"])
    assert "Since the worksheet was signed, the records have come to 36 points" in told("UT-GBC")
    assert "Proposed: raise the level to 2" in words(by_page.get(PAGE))


def test_the_number_of_queries_does_not_grow_with_the_records(evening, by_page):
    office_starts(JULY_22)
    enter_conditions(), enter_forecast(), declare(1)
    addresses = [
        PAGE, "/preparedness/what-if/", "/preparedness/season/", "/level/", "/outlooks/", "/outlooks/forecast/",
        "/activations/", "/activations/{}/", "/preparedness/events/", f"{PAGE}history/", "/api/v1/worksheets/",
        "/api/v1/levels/", "/api/v1/activations/", "/api/v1/forecasts/", "/api/v1/level-actions/",
    ]  # fmt: skip
    centers, counted = iter(["ID-BDC", "UT-RFC", "NV-EIC", "UT-MFC"]), []
    mac = activate(by=None, kind="mac")
    for more in ([1], [2, 3, 4]):
        for made in more:
            burning = coded_fire(f"Fire {made}", organization="type3_ic", acres=500)
            record_filing(by=None, incident_id=burning.pk)
            send(burning, resource(f"Team {made}", "CIMT", "UT-GBC"), status="committed")
            grouped(fire(), fire(), name=f"Number {made} Complex")
            save_event(by=None, name=f"Event {made}", first_date=JULY_22)
            save_outlook(by=None, kind="monthly", headline="Dry", text="Dry.")
            enter_forecast(JULY_22 - timedelta(days=made))
            open_worksheet(by=None, day=JULY_22 - timedelta(days=made))
            activate(by=None, kind="expanded", center=center(next(centers)))
            add_seat(by=None, activation=mac, name="Desk", position="MACC")
            declare(4 + made % 2)
        keep_todays_sheet()
        send(coded_fire(), resource(f"Last {made}", "IMT3"), status="committed")
        counted.append([])
        for work in (
            keep_todays_sheet,
            *(lambda a=each: by_page.get(a.format(mac.pk)) for each in addresses),
        ):
            with CaptureQueriesContext(connection) as queries:
                assert getattr(work(), "status_code", 200) == 200
            counted[-1].append(len(queries))
    assert counted[0] == counted[1]
    assert counted[0][0] == RECALCULATION_QUERIES
