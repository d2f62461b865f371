"""Sections 3 to 5 come from the records."""

from datetime import timedelta
from decimal import Decimal

import pytest

from dispatch.models import Resource
from incidents.services.voiding import void_incident
from preparedness.services.declaring import record_national_level
from preparedness.services.events import save_event
from reporting.ics209.services.filings import record_filing
from reporting.sit.services.planning import plan_burn
from tests.dispatch.helpers import center, coded_fire, resource, send
from tests.dispatch.steps import release
from tests.helpers import change, duplicated, fire, grouped, load, merged, row, t, words
from tests.preparedness.helpers import JULY_22, PAGE, behind, sheet

pytestmark = pytest.mark.usefixtures("office", "evening")

LAST_WEEK = t("2026-07-15 14:00-06")


def team_counts():
    counts = sheet().counts
    return counts["teams"], counts["complex_teams"]


def test_fires_are_those_of_the_last_24_hours_each_once(evening, tmp_path, by_page):
    fire("Going", discovered_at=LAST_WEEK)
    fire("New And Out", discovered_at=t("2026-07-22 09:00-06"), out_at=t("2026-07-22 10:00-06"))
    fire("Caught Last Night", discovered_at=LAST_WEEK, contained_at=t("2026-07-21 20:00-06"))
    fire("Long Contained", discovered_at=LAST_WEEK, contained_at=t("2026-07-21 17:00-06"))
    fire("Ash Creek RX", category="RX")
    void_incident(by=None, incident_id=fire("Slip").pk, reason="Entered by mistake")
    duplicated(fire("Again", discovered_at=LAST_WEEK), of=(member := fire("Member", discovered_at=LAST_WEEK)))
    grouped(member, parent := fire("Parent", discovered_at=LAST_WEEK, acres=50))
    merged(parent, fire("Child", discovered_at=LAST_WEEK, acres=5))
    load(tmp_path, [row(900, GACC="SWCC", DispatchCenterID="AZTDC")], all_areas=True)

    assert behind("fires") == ["Caught Last Night", "Going", "Member", "New And Out", "Parent"]
    assert sheet().counts["fires"] == 5
    assert f'<a href="{member.get_absolute_url()}">Member</a>' in by_page.get(f"{PAGE}counts/fires/").text
    evening.shift(timedelta(hours=17))
    assert behind("fires") == ["Going", "Member", "Parent"]


def test_a_type_3_incident_counts_while_its_209_is_open():
    reporting = fire("Reporting", organization="type3_ic", acres=400, discovered_at=LAST_WEEK)
    fire("Silent", organization="type3_ic")
    for each in (reporting, fire("Type 4", organization="type4_ic", acres=400, discovered_at=LAST_WEEK)):
        record_filing(by=None, incident_id=each.pk)
    assert behind("type3_incidents") == ["Reporting"]
    change(reporting, contained_at=t("2026-07-22 17:00-06"))
    record_filing(by=None, incident_id=reporting.pk, report="final")
    assert behind("type3_incidents") == []


def test_a_team_adds_10_from_its_commitment_to_its_release_and_20_on_a_complex():
    juniper, before = coded_fire(), sheet().points
    send(juniper, resource("Team 1", "CIMT", "UT-GBC"), status="committed")
    assert (team_counts(), sheet().points - before) == ((1, 0), 10)
    grouped(juniper, coded_fire("Sage"))
    assert (team_counts(), sheet().points - before) == ((0, 1), 20)
    second = send(coded_fire("Elk"), resource("Team 2", "IMT3"))
    assert team_counts() == (1, 1)
    release(second)
    assert (team_counts(), behind("complex_teams")) == ((0, 1), ["Juniper"])


def test_a_team_that_only_the_incidents_name_counts_once():
    fire("Alone", organization="cimt", commander="Team 4")
    fire("Caught", organization="cimt", discovered_at=LAST_WEEK, contained_at=t("2026-07-20 10:00-06"))
    assert team_counts() == (1, 0)
    for name in ("North", "South"):
        fire(name, organization="type3_team", commander="Team 9")
    assert (team_counts(), behind("complex_teams")) == ((1, 1), ["North and South"])
    members = [fire(name, organization="cimt") for name in ("East", "West")]
    change(grouped(*members), organization="cimt")
    send(coded_fire("Ordered", organization="cimt"), resource("Team 1", "CIMT", "UT-GBC"))
    assert team_counts() == (2, 2)


def test_burns_and_events_count_within_the_week(by_page):
    def plan(name, ahead, **details):
        day = JULY_22 + timedelta(days=ahead)
        plan_burn(
            by=None,
            center=center("UT-NUC"),
            name=name,
            unit="UT-UWF",
            planned_date=day,
            acres=Decimal(50),
            **details,
        )

    plan("Ash Creek", 0)
    plan("Sixth Day", 6)
    plan("Next Week", 7)
    plan("Slash", 1, is_broadcast=False)
    for name in ("Ash Creek RX", "Unplanned RX"):
        fire(name, category="RX")
    assert behind("broadcast_rx") == ["Ash Creek", "Sixth Day", "Unplanned RX"]

    assert (
        by_page.post("/preparedness/events/new/", {"name": "Rodeo", "first_date": "7/24"}).status_code == 302
    )
    again = by_page.post(
        "/preparedness/events/new/", {"name": "rodeo", "first_date": "7/23", "last_date": "7/25"}
    )
    assert "planned for those days already" in words(again)
    save_event(by=None, name="Later", first_date=JULY_22 + timedelta(days=7))
    save_event(by=None, name="Over", first_date=JULY_22 - timedelta(days=1))
    save_event(by=None, name="Off", first_date=JULY_22, is_cancelled=True)
    assert behind("planned_events") == ["Rodeo"]
    assert "OffCancelled" in words(by_page.get("/preparedness/events/")).replace(" ", "")


def test_section_5_advises_and_adds_no_points(by_page):
    def answers():
        return [(line.count, line.answer, bool(line.advice)) for line in sheet().availability]

    before = sheet().points
    assert answers() == [(None, None, False)] * 4
    resource("Logan", "CR1"), resource("N123", "HEL2"), resource("Team 1", "CIMT", "UT-GBC")
    record_national_level(by=None, level=3)
    assert answers() == [(1, True, False)] * 3 + [(3, False, False)]
    Resource.objects.update(status="unavailable")
    record_national_level(by=None, level=4)
    assert answers() == [(0, False, True)] * 3 + [(4, True, True)]
    assert sheet().points == before
    assert "Consider staging a CIMT" in words(by_page.get(PAGE))


@pytest.mark.parametrize("ordered_for", ["fire", "complex"])
def test_a_released_team_leaves_the_whole_complex_that_named_it(office, ordered_for):
    fires = [coded_fire(name) for name in ("Faithful", "Mammoth")]
    whole = grouped(*fires)
    team = resource("Team 1", "CIMT", "UT-GBC")
    out = send(fires[0] if ordered_for == "fire" else whole, team, charge_code=fires[0].fire_code)
    for each in (whole, *fires):
        change(each, organization="cimt")
    assert (sheet().counts["teams"], sheet().counts["complex_teams"]) == (0, 1)
    release(out)
    assert (sheet().counts["teams"], sheet().counts["complex_teams"]) == (0, 0)


def test_type_3_teams_are_shown_beside_the_cimts_and_not_counted(office):
    resource("Team 1", "CIMT", "UT-GBC")
    resource("Team 2", "IMT3")
    assert (sheet().counts["cimts_available"], behind("cimts_available")) == (1, ["Team 1", "Team 2"])
