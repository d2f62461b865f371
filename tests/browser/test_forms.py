import re

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from incidents.models import Incident, NumberCounter
from tests.helpers import PASSWORD, fire

pytestmark = pytest.mark.browser


def type_fields(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


def test_a_run_of_new_starts_by_keyboard_alone(open_as, dispatcher):
    fire("Arch Rock")
    page = open_as(dispatcher)
    page.keyboard.press("n")
    expect(page.get_by_label("Name", exact=True)).to_be_focused()
    page.wait_for_selector(".ts-control")
    type_fields(page, "Arch Rock", "uwf", "40 45.65 111 53.46", "now", "1,200", "g", "l")
    expect(page.locator("#id_name_hint")).to_contain_text("Try “Arch Rock 2”")
    expect(page.locator("#id_position_hint")).to_contain_text("40.760833, -111.891000")
    expect(page.locator(".map .fire")).to_have_count(1)
    page.keyboard.press("Shift+Enter")
    expect(page.get_by_text("Arch Rock is UT-UWF-000002.")).to_be_visible()
    expect(page.get_by_label("Name", exact=True)).to_be_focused()
    page.keyboard.type("Elk\n")
    expect(page.get_by_text("Elk is UT-UWF-000003.")).to_be_visible()
    assert list(
        Incident.objects.filter(cause="lightning").order_by("pk").values_list("acres", "fuel_group")
    ) == [
        (1200, "grass"),
        (None, ""),
    ]
    expect(page.get_by_label("Name", exact=True)).to_be_focused()
    page.keyboard.press("/")
    expect(page.locator("#search")).to_be_focused()
    page.get_by_label("Name", exact=True).press("Escape")
    page.keyboard.press("i")
    expect(page.get_by_role("heading", name="Incidents", exact=True)).to_be_visible()


def test_a_click_on_the_map_sets_the_point_and_an_unlisted_unit_is_provisional(open_as, dispatcher):
    page = open_as(dispatcher, "/incidents/new/")
    page.wait_for_selector(".ts-control")
    type_fields(page, "Elk!", "ut tox")
    page.locator(".map").click()
    expect(page.locator("#id_protecting_unit_hint")).to_contain_text("provisional")
    page.get_by_role("button", name="Save incident").click()
    expect(page.locator(".field-error")).to_contain_text("may not have “!”")
    page.get_by_label("Name", exact=True).fill("Elk")
    page.keyboard.press("Enter")
    expect(page.get_by_text("UT-TOX is a provisional unit")).to_be_visible()
    assert (Incident.objects.get().latitude, Incident.objects.get().longitude) == pytest.approx(
        (40.5, -114.5), abs=1
    )


@pytest.mark.failure("early-record")
def test_arrowing_through_units_makes_no_record_and_no_number(open_as, dispatcher):
    page = open_as(dispatcher, "/incidents/new/")
    page.locator(".ts-control input").focus()
    for _ in range(4):
        page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.locator("#id_protecting_unit_hint")).to_contain_text("Served by UT-NUC")
    assert (Incident.objects.count(), NumberCounter.objects.count()) == (0, 0)


@pytest.mark.failure("sent-again")
def test_a_save_whose_answer_is_lost_can_be_repeated_and_enters_one_incident(open_as, dispatcher):
    page = open_as(dispatcher, "/incidents/new/")
    page.wait_for_selector(".ts-control")
    type_fields(page, "Elk", "uwf")

    def lose_the_answer(route):
        route.fetch()
        route.abort()

    page.route("**/incidents/new/", lose_the_answer, times=2)
    for _ in range(2):
        with page.expect_event("requestfailed", lambda sent: sent.method == "POST"):
            page.get_by_role("button", name="Save incident").click()
        expect(page.get_by_text("Your typing is kept")).to_be_visible()
    page.get_by_role("button", name="Save incident").click()
    expect(page).to_have_url(re.compile(r"/incidents/\d+/$"))
    assert Incident.objects.get().log.count() == 1


@pytest.mark.failure("lost-typing")
def test_typing_outlasts_an_expired_sign_in(open_as, dispatcher):
    page = open_as(dispatcher, fire().get_absolute_url())
    page.get_by_label("Log entry").fill("Engine 4 on scene")
    Session.objects.all().delete()
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.get_by_text("Sign in again in another tab")).to_be_visible()
    other = page.context.new_page()
    other.goto("/accounts/login/")
    other.get_by_label("Username").fill(dispatcher.username)
    other.get_by_label("Password").fill(PASSWORD)
    other.get_by_role("button", name="Sign in").click()
    other.wait_for_selector("#due")
    page.get_by_role("button", name="Add", exact=True).click()
    expect(page.locator("#log")).to_contain_text("Engine 4 on scene")
    expect(page.get_by_label("Log entry")).to_have_value("")


@pytest.mark.failure("two-editors")
def test_two_people_edit_one_record(open_as, dispatcher, colleague):
    address = f"/incidents/{fire().pk}/edit/"
    mine, theirs = open_as(dispatcher, address), open_as(colleague, address)
    theirs.get_by_label("Commander").fill("Engine 4")
    theirs.get_by_label("Personnel").fill("12")
    theirs.get_by_role("button", name="Save").click()
    expect(theirs.get_by_text("Juniper is saved")).to_be_visible()
    mine.get_by_label("Commander").fill("Engine 9")
    mine.get_by_label("Remarks").fill("Steep ground")
    mine.get_by_role("button", name="Save").click()
    expect(mine.locator(".field-error")).to_contain_text("colleague changed this to “Engine 4”")
    expect(mine.get_by_label("Commander")).to_have_value("Engine 9")
    mine.get_by_role("button", name="Save").click()
    expect(mine.get_by_text("Juniper is saved")).to_be_visible()
    assert Incident.objects.values_list("commander", "personnel", "remarks").get() == (
        "Engine 9",
        12,
        "Steep ground",
    )


@pytest.mark.failure("carried-over")
def test_an_abandoned_draft_comes_back_on_its_own_fire_and_nowhere_else(open_as, dispatcher):
    one, other = fire("One"), fire("Other")
    page = open_as(dispatcher, f"/incidents/{one.pk}/edit/")
    page.get_by_label("Commander").fill("Engine 4")
    page.goto("/incidents/new/")
    expect(page.get_by_label("Commander")).to_have_value("")
    page.get_by_label("Name", exact=True).fill("Abandoned")
    page.goto(f"/incidents/{other.pk}/edit/")
    page.wait_for_selector(".ts-control")
    expect(page.get_by_label("Commander")).to_have_value("")
    page.goto("/incidents/new/")
    expect(page.get_by_label("Name", exact=True)).to_have_value("")
    page.goto(f"/incidents/{one.pk}/edit/")
    expect(page.get_by_label("Commander")).to_have_value("Engine 4")
    page.get_by_role("button", name="Discard it").click()
    expect(page.get_by_label("Commander")).to_have_value("")


@pytest.mark.parametrize(
    ("typed", "unit"), [("delta", ""), ("utwdd", "UT-WDD"), ("sws", "UT-SWS"), ("west desert", "UT-WDD")]
)
def test_tab_takes_a_listed_unit_and_moves_on_and_never_makes_one_of_a_word(open_as, dispatcher, typed, unit):
    page = open_as(dispatcher, "/incidents/new/")
    page.wait_for_selector(".ts-control")
    type_fields(page, "Elk", typed)
    expect(page.get_by_label("Point of origin", exact=True)).to_be_focused()
    expect(page.locator("select[name=protecting_unit]")).to_have_value(unit)
