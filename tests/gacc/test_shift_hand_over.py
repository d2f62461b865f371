import pytest
import time_machine
from django.db import connection
from django.test.utils import CaptureQueriesContext

from incidents.services.log import add_log_entry, strike_log_entry
from incidents.services.voiding import void_incident
from office.data.shared import forget_shared
from tests.dispatch.helpers import coded_fire, order, resource, send
from tests.helpers import change, fire, load, merged, person, row, t, words
from tests.reporting.helpers import office_starts, sit

MORNING = t("2026-07-22 04:00-06")


@pytest.fixture(autouse=True)
def clock(evening):
    """1710 MDT, so that a hand-over covers 0510 today to 0510 tomorrow."""
    return evening


def shift(desk, query=""):
    return desk.get(f"/hand-over/?{query}").context["shift"]


def told(desk, query=""):
    return {
        news.incident.name: [entry.text for entry in news.entries] for news in shift(desk, query).incidents
    }


def test_it_tells_the_last_twelve_hours_unless_a_time_is_given(desk, clock):
    clock.move_to(t("2026-07-22 05:09-06"))
    juniper = fire("Juniper")
    fire("Quiet")
    clock.move_to(t("2026-07-22 05:10-06"))
    add_log_entry(by=None, incident_id=juniper.pk, text="Road closed")
    clock.move_to(t("2026-07-22 15:00-06"))
    change(juniper, acres=12)
    clock.move_to(t("2026-07-22 17:10-06"))
    assert told(desk) == {"Juniper": ["Road closed", "Size: 12 acres."]}
    assert told(desk, "since=1400") == {"Juniper": ["Size: 12 acres."]}
    assert list(told(desk, "since=0500")) == ["Juniper", "Quiet"]


def test_an_hour_that_is_still_ahead_today_means_yesterdays(desk):
    assert shift(desk, "since=1800").since == t("2026-07-21 18:00-06")


@pytest.mark.parametrize(
    ("since", "said"),
    [("7/23 0600", "has not come yet"), ("7/15 1709", "7 days at most"), ("dawn", "“dawn” is not a time")],
)
def test_a_bad_time_is_named_and_the_usual_shift_is_shown(desk, api, dispatcher, since, said):
    page = desk.get("/hand-over/", {"since": since})
    assert said in words(page)
    assert page.context["shift"].since == t("2026-07-22 05:10-06")
    answer = api(dispatcher).get("/api/v1/hand-over/", {"since": since})
    assert (answer.status_code, said in words(answer)) == (400, True)


def test_growth_is_counted_from_the_start_and_a_merge_is_not_growth(desk, clock):
    clock.move_to(MORNING)
    parent, child = fire("Parent", acres=1000), fire("Child", acres=200)
    clock.move_to(t("2026-07-22 17:00-06"))
    merged(parent, child)
    change(parent, acres=1250)
    assert "1,250 acres (+50)" in words(desk.get("/hand-over/"))


def test_an_imported_fire_is_news_though_it_has_no_log(desk, tmp_path):
    load(tmp_path, [row(1), row(2, FireDiscoveryDateTime="2026-07-22T15:00:00Z")])
    assert [(news.incident.name, news.is_new) for news in shift(desk).incidents] == [("Sage 2", True)]


def test_what_was_struck_or_voided_is_left_out_and_a_paper_log_is_counted(desk, clock):
    clock.move_to(MORNING)
    juniper = fire("Juniper")
    clock.move_to(t("2026-07-22 17:00-06"))
    strike_log_entry(by=None, entry_id=add_log_entry(by=None, incident_id=juniper.pk, text="Wrong fire").pk)
    add_log_entry(by=None, incident_id=juniper.pk, text="From paper", happened_at=t("2026-07-22 04:30-06"))
    void_incident(by=None, incident_id=fire("Mistake").pk, reason="Entered twice")
    assert told(desk) == {"Juniper": []}
    assert "Imported, or entered for earlier times Juniper." in words(desk.get("/hand-over/"))


def test_a_busy_fire_keeps_all_that_was_typed_and_its_latest_changes(desk):
    juniper = fire("Juniper")
    add_log_entry(by=None, incident_id=juniper.pk, text="Power line down")
    for acres in range(1, 23):
        change(juniper, acres=acres)
    [news] = shift(desk).incidents
    assert [entry.text for entry in news.entries] == [
        "Power line down",
        *(f"Size: {n} acres." for n in range(3, 23)),
    ]
    assert news.left_out == 3  # the discovery and two sizes


def test_a_dispatcher_gets_their_own_center_with_its_resources_wherever_they_went(desk):
    with time_machine.travel(t("2026-07-22 09:00-06"), tick=True):
        engine, _ = resource("E-341"), resource("E-342")
    send(coded_fire("Theirs", center="NV-EIC", protecting_unit="NV-EKD"), engine)
    waiting = order(coded_fire("Ours"), "CR1")
    order(coded_fire("Far", center="UT-MFC"), "CR1")
    ours = shift(desk)
    assert (list(told(desk)), ours.resources, ours.open_requests) == (["Ours"], [engine], [waiting])
    assert "On scene, Theirs" in words(desk.get("/hand-over/"))
    assert set(told(desk, "center=all")) == {"Theirs", "Ours", "Far"}


def test_a_submitted_sit_is_told_and_tomorrows_is_beyond_the_shift(desk):
    office_starts("2026-07-22", hand_over=False)
    assert [each.title for each in shift(desk).due] == ["SIT, UT-NUC"]
    sit()
    after = shift(desk)
    assert (after.due, after.coming) == ([], [])
    assert [each.text for each in after.office] == ["SIT, UT-NUC, Jul 22, 2026 submitted"]


@pytest.mark.parametrize(("now", "is_told"), [("21:59", False), ("22:00", True)])
def test_tomorrows_morning_status_is_told_from_twelve_hours_before_1000(desk, clock, now, is_told):
    clock.move_to(t("2026-07-22 08:00-06"))
    resource(is_initial_attack=True)
    desk.post("/resources/check/UT-NUC/")
    clock.move_to(t(f"2026-07-22 {now}-06"))
    ahead = shift(desk)
    told = [(each.title, each.due_at) for each in (*ahead.due, *ahead.coming)]
    assert told == [("Morning status, UT-NUC", t("2026-07-23 10:00-06"))] * is_told


def test_the_api_gives_the_same(api, dispatcher):
    juniper = fire("Juniper", acres=400, by=dispatcher)
    fire("Theirs", center="UT-MFC")
    answer = api(dispatcher).get("/api/v1/hand-over/?center=UT-NUC&since=2026-07-22T12:00+00:00").json()
    assert (t(answer["since"]), t(answer["until"])) == (t("2026-07-22 06:00-06"), t("2026-07-23 05:10-06"))
    assert [(each["title"], each["due_at"]) for each in answer["due"]] == [
        ("209 initial, Juniper", "2026-07-22T18:00:00-06:00")
    ]
    [news] = answer["incidents"]
    assert (news["id"], news["acres"], news["entries"][0]["by"]) == (juniper.pk, 400, dispatcher.username)


def test_a_busier_shift_takes_no_more_queries(desk, dispatcher, clock):
    counts = []
    for more in (2, 6):
        for number in range(more):
            engine = resource(f"E-{more}{number}")
            clock.shift(60)
            send(incident := coded_fire(acres=400, by=dispatcher), engine)
            order(incident, "CR1")
        forget_shared()
        with CaptureQueriesContext(connection) as queries:
            assert desk.get("/hand-over/").status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_a_small_fire_with_a_note_comes_before_a_large_one_without(desk):
    fire("Large", acres=9000)
    add_log_entry(by=None, incident_id=fire("Small", acres=1).pk, text="Call the rancher at 0600")
    assert list(told(desk)) == ["Small", "Large"]


def test_over_25_lines_of_one_kind_are_one_row_that_names_every_fire(desk, tmp_path):
    load(tmp_path, [row(number) for number in range(1, 27)])
    page = desk.get("/hand-over/")
    assert page.text.count('class="due-line ') == 1
    assert "209s 26" in words(page)
    assert "Sage 7, Sage 8 and Sage 9." in words(page)


def test_a_team_hands_over_its_own_incidents(office, pages):
    own, _, team = fire("Own", acres=400), fire("Other", acres=400), person("incident_team")
    own.team_accounts.add(team)
    assert list(told(pages(team))) == ["Own"]
    assert [each.title for each in shift(pages(team)).due] == ["209 initial, Own"]
    assert list(told(pages(team), "center=all")) == ["Own", "Other"]
