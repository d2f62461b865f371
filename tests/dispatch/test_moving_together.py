import pytest

from tests.dispatch.helpers import coded_fire, now, resource, send
from tests.dispatch.steps import denied, refused, release, step
from tests.forms import form_on, resend, values_of
from tests.helpers import person

pytestmark = pytest.mark.usefixtures("clock")


@pytest.fixture
def strike_team():
    """Its leader and two engines, and then an engine that is on the fire by itself."""
    juniper = coded_fire()
    leader = send(juniper, resource("Leader", "STEN"), status="committed")
    under = [send(juniper, resource(name), status="committed", parent_id=leader.request_id) for name in "AB"]
    return [leader, *under, send(juniper, resource("Alone"), status="committed")]


def statuses(assignments):
    return [now(each).status for each in assignments]


def test_subordinates_move_with_their_leader_and_others_only_if_ticked(strike_team, desk):
    leader, first, second, alone = strike_team
    address, page = (
        f"/assignments/{leader.pk}/status/",
        desk.get(leader.request.incident.get_absolute_url()).text,
    )
    assert "En route: Leader and its subordinates" in page
    assert page.count("and its subordinates") == 1
    resend(desk, address)
    assert statuses(strike_team) == ["en_route", "en_route", "en_route", "committed"]
    resend(desk, address, along=[first.pk, alone.pk])
    assert statuses(strike_team) == ["on_scene", "on_scene", "en_route", "on_scene"]
    for each in (leader, first):
        release(each)
    assert values_of(form_on(desk.get(address)))["along"] == [str(first.pk)]
    resend(desk, address)
    assert statuses([leader, first, second]) == [None, None, "en_route"]


def test_none_moves_if_one_cannot(strike_team):
    leader, first, second, _ = strike_team
    step(second, "on_scene")
    with refused("B is on scene"):
        step(leader, "en_route", along=[first.pk, second.pk])
    lent = send(leader.request.incident, resource("Elko 1", at="NV-EIC"), status="committed")
    denied([person("dispatcher", "NV-EIC")], lambda by: step(lent, "en_route", by=by, along=[first.pk]))
