"""Many starts in a row: what one hands to the next, and what the position tells."""

import html
import re

import pytest

from incidents.models import Incident
from incidents.selectors.review import open_pairs
from tests.helpers import fire, words

START = {"name": "Elk", "protecting_unit": "UT-WDD", "category": "WF"}
HERE = {"latitude": 40.1, "longitude": -112.9}


def test_the_next_start_begins_with_the_unit_and_cause_and_nothing_else(desk):
    typed = START | {"cause": "lightning", "fuel_group": "grass", "ownership": "blm", "acres": "3"}
    page = desk.post("/incidents/new/?then=next", typed | {"position": "40.1 112.9"}, follow=True)
    filled = {field.name: field.value() for field in page.context["form"] if field.value()}
    assert filled == {"protecting_unit": "UT-WDD", "cause": "lightning", "category": "WF", "center": "UT-NUC"}
    assert "Elk is UT-WDD-000001" in page.text
    assert [each.name for each in page.context["latest"]] == ["Elk"]
    assert not desk.get("/incidents/new/").context["form"]["cause"].value()


@pytest.mark.parametrize(
    ("query", "onward"), [("", "/incidents/new/?after={}"), ("&then=open", "/incidents/{}/")]
)
def test_a_run_goes_on_until_a_start_is_opened(desk, query, onward):
    answer = desk.post(f"/incidents/new/?after={fire().pk}{query}", START)
    assert answer["Location"] == onward.format(Incident.objects.get(name="Elk").pk)


@pytest.mark.parametrize(("unit", "center"), [("NV-EKD", None), ("NV-HTF", "NV-EIC")])
def test_the_center_is_kept_only_where_the_unit_does_not_tell_it(client, admin, unit, center):
    client.force_login(admin)
    last = fire(center="NV-EIC", protecting_unit=unit)
    assert client.get("/incidents/new/", {"after": last.pk}).context["form"]["center"].value() == center


@pytest.mark.failure("sent-again")
def test_a_save_repeated_with_the_other_button_enters_one_fire(desk):
    for address in ("/incidents/new/?then=next", "/incidents/new/"):
        assert desk.post(address, START | {"submission": "one-showing"}).status_code == 302
    assert Incident.objects.count() == 1


@pytest.mark.parametrize(
    ("position", "unit", "is_offered"),
    [("40.14 112.9", "UT-UWF", True), ("40.15 112.9", "UT-UWF", False), ("40.14 112.9", "UT-WDD", False)],
)
def test_a_position_names_its_county_and_the_unit_of_a_fire_within_three_miles(
    desk, position, unit, is_offered
):
    fire("Alder", protecting_unit="UT-WDD", **HERE)
    hints = desk.get("/incidents/hints/", {"position": position, "protecting_unit": unit}).text
    assert "Tooele County, Utah" in hints
    assert ("Use UT-WDD" in hints) == is_offered


@pytest.mark.parametrize(("ticked", "queued"), [({}, 1), ({"is_different": "on"}, 0)])
def test_a_centers_own_close_fire_goes_to_review_unless_it_is_ruled_out(desk, ticked, queued):
    first = fire("Alder", **HERE)
    desk.post("/incidents/new/", START | {"position": "40.101 112.9", "seen": first.pk} | ticked)
    assert (Incident.objects.count(), open_pairs().count()) == (2, queued)


@pytest.mark.parametrize(("ticked", "status"), [({}, 422), ({"is_different": "on"}, 302)])
def test_a_close_fire_in_the_hint_still_stops_the_save_once_unless_it_is_ticked(desk, ticked, status):
    typed = START | {"position": "40.101 112.9", "listed": fire("Alder", **HERE).pk}
    assert desk.post("/incidents/new/", typed | ticked).status_code == status


def test_a_second_report_is_offered_to_the_log_of_ones_own_fire_only(desk):
    fire("Alder", **HERE)
    fire("Theirs", center="NV-EIC", protecting_unit="NV-EKD", **HERE)
    refused = desk.post("/incidents/new/", START | {"position": "40.101 112.9"})
    (address,) = re.findall(r'href="([^"]+)" data-dialog>Log this report', refused.text)
    form = words(desk.get(html.unescape(address)))
    assert "Log: Alder" in form
    assert "Reported again as Elk, at 40.101000, -112.900000." in form
