"""A team's commander reaches its incident without being typed again."""

from datetime import timedelta

import pytest
from django.urls import reverse

from dispatch.services.command import take_command
from dispatch.services.resources import add_member
from tests.dispatch.helpers import coded_fire, now, order, resource, send, trail
from tests.dispatch.steps import GACC, denied, owed, refused, step
from tests.forms import resend
from tests.helpers import change, fire, person, words

pytestmark = pytest.mark.usefixtures("office", "evening")


def asked():
    return [each.title for each in owed("commander")]


def arrives(incident, evening, name="Team 1", code="CIMT"):
    evening.shift(60)
    return send(incident, resource(name, code, GACC))


def test_the_ic_on_a_team_s_roster_takes_command_with_nothing_typed(desk, evening):
    juniper = coded_fire(commander="Battalion 2")
    send(juniper, resource())
    team = resource("Team 1", "CIMT", GACC)
    for name, position in [("A. Deputy", "ICCI(t)"), ("R. Alvarez", "ICCI")]:
        add_member(by=None, resource_id=team.pk, name=name, position=position)
    out = send(juniper, team, status="en_route")
    assert asked() == []

    evening.shift(3600)
    out = step(out, "on_scene")
    [line] = owed("commander")
    assert (line.title, line.due_at) == (
        "Team 1 takes command, Juniper",
        out.arrived_at + timedelta(hours=24),
    )
    assert now(juniper).commander == "Battalion 2"
    assert line.link in desk.get(reverse("resources"), {"center": GACC}).text
    resend(desk, line.link, {})

    assert (now(juniper).commander, now(juniper).organization) == ("R. Alvarez", "cimt")
    assert trail(out.request)[-1] == "Team 1 takes command, under R. Alvarez."
    [line] = owed("commander")
    assert line.reasons == ("R. Alvarez has command", "Not yet told: E-341")


def test_a_commander_named_by_hand_or_already_right_answers_the_line(evening, api, dispatcher):
    juniper, sage = coded_fire(), coded_fire("Sage", commander="R. Alvarez")
    arrives(juniper, evening)
    second = arrives(sage, evening, "Team 2")
    assert len(asked()) == 2

    change(now(juniper), commander="J. Whitehorse")
    api(dispatcher).post(f"/api/v1/assignments/{second.pk}/take-command/", {"commander": "R. Alvarez"})
    assert asked() == ["Announce the commander, Juniper"]


def test_taking_over_from_another_team_is_that_team_s_transfer(evening, dispatcher):
    juniper = coded_fire()
    small = arrives(juniper, evening, "Team 3", "IMT3")
    take_command(by=dispatcher, assignment_id=small.pk)
    large = arrives(juniper, evening)
    denied([person("dispatcher", "NV-EIC")], lambda by: take_command(by=by, assignment_id=large.pk))

    take_command(by=dispatcher, assignment_id=large.pk)
    assert (now(small).command_passed_to, now(juniper).commander) == ("Team 1", "Team 1")
    with refused("has transferred command"):
        take_command(by=dispatcher, assignment_id=small.pk)
    engine = send(juniper, resource())
    with refused("not a team on scene"):
        take_command(by=dispatcher, assignment_id=engine.pk)


def test_a_team_is_never_initial_attack_and_so_needs_the_firecode(desk):
    assert not order(coded_fire(), "CIMT", is_initial_attack=True).is_initial_attack
    page = desk.post(
        reverse("incident-order", args=[fire("Sage").pk]), {"type": "CIMT", "is_initial_attack": "on"}
    )
    assert "needs a FireCode" in words(page)
