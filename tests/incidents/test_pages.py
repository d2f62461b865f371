"""The incident page's dialogs, and the list's filters."""

import pytest
from django.test import Client

from incidents.models import Incident
from tests.helpers import fire, load, person, row, t

NOON = t("2026-07-22 12:00-06")


@pytest.fixture
def incident(office):
    return fire(discovered_at=NOON, acres=120, ownership="usfs")


def send(desk, incident, dialog, **typed):
    return desk.post(f"/incidents/{incident.pk}/{dialog}/", typed, follow=True)


def test_a_log_entry_is_added_with_its_time_and_struck_out(desk, incident):
    page = send(desk, incident, "log", **{"log-text": "Wrong fire", "log-happened_at": "7/22/2026 1300"})
    assert "1300 MDT" in page.text
    entry = incident.log.get(is_automatic=False)
    assert "<del>Wrong fire</del>" in desk.post(f"/log/{entry.pk}/strike/", follow=True).text
    assert "Correct the incident instead" in desk.post(f"/log/{incident.log.first().pk}/strike/").text


def test_todays_size_typed_with_an_earlier_time_is_a_reading_for_that_time(desk, incident):
    send(desk, incident, "size", acres="120", happened_at="7/22/2026 1500", version=1)
    assert [reading.happened_at for reading in incident.readings.all()] == [NOON, t("2026-07-22 15:00-06")]


def test_a_stage_out_of_order_is_refused_at_its_field(desk, incident):
    page = send(desk, incident, "stages", contained_at="7/23/2026 1200", out_at="7/23/2026 1100", version=1)
    assert page.context["form"].errors == {"out_at": ["An incident cannot be out before it is contained."]}


def test_correcting_the_discovery_moves_the_first_size_with_it(desk, incident):
    typed = {
        "name": "Juniper",
        "category": "WF",
        "protecting_unit": "UT-UWF",
        "center": "UT-NUC",
        "acres": "120",
    }
    send(desk, incident, "edit", **typed, ownership="usfs", discovered_at="7/22/2026 0900", version=1)
    assert incident.readings.get().happened_at == t("2026-07-22 09:00-06")


def test_acres_on_other_land_and_team_accounts_are_saved(desk, incident):
    page = send(desk, incident, "share", ownership="state", protecting_unit="UT-NWS", acres="20")
    assert page.context["origin_acres"] == 100
    team = person("incident_team")
    send(desk, incident, "team", accounts=team.pk)
    assert list(incident.team_accounts.all()) == [team]


def test_other_land_offers_the_units_of_the_fires_own_center_first(desk, incident):
    page = desk.get(f"/incidents/{incident.pk}/share/").text
    assert page.index('value="UT-WDD"') < page.index('value="AZ-ASD"')


def test_voiding_needs_a_reason_and_can_be_undone(desk, incident):
    assert send(desk, incident, "void").status_code == 422
    assert send(desk, incident, "void", reason="Dust devil").context["status"] == "void"
    assert send(desk, incident, "restore").context["status"] == "uncontained"


def test_a_refusal_in_a_dialog_or_of_an_expired_form_says_why(desk, dispatcher, incident):
    theirs = fire(center="UT-MFC")
    refusal = desk.post(f"/incidents/{theirs.pk}/void/", {"reason": "No"}, headers={"HX-Request": "true"})
    assert (refusal.status_code, "not one of your centers" in refusal.text) == (403, True)
    strict = Client(enforce_csrf_checks=True)
    strict.force_login(dispatcher)
    assert "nothing was saved" in strict.post(f"/incidents/{incident.pk}/void/", {"reason": "No"}).text
    assert not Incident.objects.exclude(voided_at=None).exists()


@pytest.mark.parametrize(
    ("query", "names"),
    [
        ("status=active", {"Away", "Burning"}),
        ("status=out", {"Done"}),
        ("status=stale", {"Sage 1"}),
        ("status=void", {"Phantom"}),
        ("year=2025", {"Done"}),
        ("area=other", {"Away"}),
        ("area=ours&q=n", {"Burning", "Done"}),
    ],
)
def test_the_list_filters_by_status_year_and_area(desk, tmp_path, query, names):
    load(tmp_path, [row()])
    fire("Burning", discovered_at=NOON)
    fire("Away", discovered_at=NOON, other_gacc="SWCC")
    fire("Done", discovered_at=t("2025-12-31 23:30-07"), out_at=NOON)
    send(desk, fire("Phantom"), "void", reason="Dust devil")
    assert {each.name for each in desk.get(f"/incidents/?{query}").context["page"]} == names


@pytest.mark.failure("early-record")
def test_the_form_says_how_it_reads_what_is_typed_and_saves_nothing(desk):
    typed = {
        "name": "Elk Fire",
        "protecting_unit": "UT-DIF",
        "position": "39.7 104.9",
        "discovered_at": "11/1/2026 0130",
    }
    hints = desk.get("/incidents/hints/", typed).text
    for words in (
        "Leave out “Fire”",
        "served by UT-CDC",
        "39.700000, -104.900000",
        "lies outside",
        "happens twice",
    ):
        assert words in hints
    assert not Incident.objects.exists()


def test_what_is_due_stands_in_one_list_with_the_most_urgent_first(desk):
    burning = fire(acres=500, fuel_group="grass")
    send(desk, burning, "border", neighbor="RMCC", has_crossed="False")
    for kind in ("entrapment", "fatality"):
        page = send(desk, burning, "accident", kind=kind, people=1)
    first, later = ([line.obligation for line in page.context[part]] for part in ("due_first", "due_later"))
    assert [duty.title.partition(":")[0] for duty in first[:2]] == ["Call the GACC"] * 2
    assert (first[2].kind, len(first), len(later)) == ("ics209", 4, 2)


def test_the_size_dialog_asks_for_the_fuel_until_it_is_known(desk, incident):
    send(desk, incident, "size", acres="150", fuel_group="timber", version=1)
    assert Incident.objects.get().fuel_group == "timber"
    assert "fuel_group" not in desk.get(f"/incidents/{incident.pk}/size/").context["form"].fields


def test_a_long_log_shows_every_entry_once_with_all_but_ten_folded(desk, incident):
    for number in range(11):
        page = send(desk, incident, "log", **{"log-text": f"Entry {number}"})
    shown, folded = page.text.split("Earlier entries: 2")
    assert (shown.count('<li id="entry-'), folded.count('<li id="entry-')) == (10, 2)


def test_a_new_complex_is_under_the_team_of_its_fire_whose_accounts_file_for_it(desk, client):
    small, large = fire("Alder", acres=9, organization="cimt", commander="Team 4"), fire("Birch", acres=90)
    send(desk, small, "team", accounts=(team := person("incident_team")).pk)
    typed = {"name": "Grove Complex", "fires": [small.pk, large.pk], "charge_method": "members"}
    page = desk.post("/complexes/new/", typed, follow=True)
    assert "Team 4, CIMT" in page.text
    client.force_login(team)
    assert client.get(page.context["incident"].get_absolute_url()).context["may_file"]


def test_a_fire_under_a_team_asks_for_its_account_until_it_has_one(desk):
    assert "Let the team file" not in desk.get(fire().get_absolute_url()).text
    large = fire(organization="cimt")
    assert "Let the team file" in desk.get(large.get_absolute_url()).text
    assert "Let the team file" not in send(desk, large, "team", accounts=person("incident_team").pk).text
