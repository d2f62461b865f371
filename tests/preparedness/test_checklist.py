"""Each level's actions, on the way up and on the way down."""

from importlib import import_module

import pytest
from django.apps import apps

from office.models import OutboxEmail
from preparedness.models import LevelAction
from preparedness.services.activations import activate
from preparedness.services.checklist import take_action
from tests.dispatch.helpers import coded_fire, order, resource, send
from tests.dispatch.steps import owed
from tests.helpers import t, words
from tests.preparedness.helpers import declare

pytestmark = pytest.mark.usefixtures("evening")

RESTRICTIONS, BURNS = "Coordinate fire restrictions", "Consider limiting or stopping prescribed fire"
STAGING, RIST = "Consider opening mobilization centers and staging areas", "Consider activating RIST"


@pytest.fixture
def go_to(evening):
    def go(*levels):
        for level in levels:
            evening.shift(60)
            declare(level)

    return go


@pytest.fixture
def listed(by_api):
    return lambda state: [
        (each["level"], each["text"])
        for each in by_api.get("level-actions")["results"]
        if each["state"] == state
    ]


def id_of(text, level):
    return LevelAction.objects.get(text=text, level=level).pk


def test_only_what_was_put_in_place_is_stood_down(by_api, by_page, go_to, listed):
    go_to(3)
    assert by_api.post(f"level-actions/{id_of(RESTRICTIONS, 3)}/done", note="Stage 1")["note"] == "Stage 1"
    by_page.post(f"/level/actions/{id_of(STAGING, 3)}/", {"is_declined": "on"}, headers={"X-Quick": "1"})
    assert listed("declined") == [(3, STAGING)]
    by_api.post(f"level-actions/{id_of('Activate MAC support', 5)}/done", 400)
    go_to(2)
    assert listed("to_stand_down") == [(3, RESTRICTIONS)]
    assert "1 action to stand down" in owed("level_action")[0].reasons[0]
    by_page.post(f"/level/actions/{id_of(RESTRICTIONS, 3)}/stand-down/")
    go_to(3)
    assert {(3, RESTRICTIONS), (3, STAGING)} <= {*listed("to_do")}


def test_ongoing_work_is_listed_and_never_ticked(by_api, by_page, go_to, listed):
    go_to(2)
    watch = "Watch wildfire and prescribed fire activity"
    assert listed("to_do") == [(2, RIST)]
    assert watch in words(by_page.get("/level/")).partition("Ongoing")[2]
    assert "ongoing work" in str(by_api.post(f"level-actions/{id_of(watch, 2)}/done", 400))


def test_level_4_asks_each_thing_once_in_its_strongest_words(by_api, go_to, listed):
    go_to(3, 4)
    assert listed("to_do") == [
        (2, RIST),
        (3, RESTRICTIONS),
        (3, STAGING),
        (4, BURNS),
        (4, "Activate aviation pre-MAC, frequency, airspace and further decision support"),
        (4, "Consider activating MAC support"),
        (4, "Begin the weekly operations and duty officers' call"),
        (4, "Consider a public information officer"),
    ]
    order(coded_fire(), "IMT3")
    assert [(line.reasons[0], line.due_at) for line in owed("level_action") if line.title != RIST] == [
        ("8 actions to take", t("2026-07-23 12:00-06"))
    ]
    news = OutboxEmail.objects.get(subject__contains="level 4").body
    assert ("public information officer" in news, BURNS in news) == (True, False)


def test_an_action_that_levels_repeat_stays_in_place_until_the_lowest_is_left(by_page, go_to, listed):
    go_to(4)
    take_action(by=None, action_id=id_of(BURNS, 4))
    for level in (5, 4, 3):
        go_to(level)
        assert (listed("done"), listed("to_stand_down")) == ([(level, BURNS)], [])
    go_to(2)
    assert listed("to_stand_down") == [(3, BURNS)]
    by_page.post(f"/level/actions/{id_of(BURNS, 3)}/stand-down/")
    assert listed("to_stand_down") == []


def test_what_was_not_needed_is_asked_again_on_a_rise_and_not_on_a_fall(go_to, listed):
    go_to(4)
    take_action(by=None, action_id=id_of(STAGING, 3), is_declined=True)
    go_to(3)
    assert listed("declined") == [(3, STAGING)]
    go_to(4)
    assert listed("declined") == []


def test_activating_mac_support_answers_its_action_and_a_low_level_recalls_it(by_page, go_to, listed):
    go_to(5)
    assert 'aria-label="Activate MAC support"' in by_page.get("/level/").text
    activate(by=None, kind="mac")
    assert listed("done") == [(5, "Activate MAC support")]
    go_to(4, 3)
    lowered = by_page.post(
        "/level/set/", {"level": 2, "concurred_by": "Chair", "reason": "Rain"}, follow=True
    )
    assert "MAC support is still active" in words(lowered)


def test_level_2_adds_its_calls_with_two_cimts(go_to, listed):
    go_to(2)
    for number, is_called_for in ((1, False), (2, True)):
        send(coded_fire(f"Fire {number}"), resource(f"Team {number}", "CIMT", "UT-GBC"))
        assert ((2, "Begin the 0800 incident commanders' call") in listed("to_do")) == is_called_for


@pytest.mark.parametrize("is_declined", [True, False])
def test_each_order_for_a_team_prompts_rist_until_it_is_in_place(office, evening, is_declined):
    def prompts():
        return sum(line.title == RIST for line in owed("level_action"))

    assert prompts() == 0
    order(fire := coded_fire(), "IMT3")
    assert prompts() == 1
    take_action(by=None, action_id=id_of(RIST, 2), is_declined=is_declined)
    assert prompts() == 0
    evening.shift(60)
    order(fire, "CIMT")
    assert prompts() == is_declined


def test_an_office_that_is_upgraded_gets_the_kinds_that_a_new_one_has(office):
    shipped = LevelAction.objects.exclude(text__startswith="Announce")  # which came with the kinds
    expected = list(shipped.values_list("text", "kind", "replaced_at_level"))
    shipped.update(kind="task", replaced_at_level=None)
    import_module("preparedness.migrations.0003_sort_the_shipped_actions").sort_actions(apps, None)
    assert list(shipped.values_list("text", "kind", "replaced_at_level")) == expected
