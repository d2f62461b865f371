import re
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

from dispatch.models import Assignment, ResourceRequest
from dispatch.services.travel import record_step
from tests.dispatch.helpers import coded_fire, now, resource, send, status_of, trail
from tests.helpers import person

pytestmark = pytest.mark.browser

NEAR_DRAPER = {"latitude": 40.4, "longitude": -112.0}


def choose_type(page, typed):
    expect(page.get_by_role("combobox", name="What it needs")).to_be_focused()
    page.wait_for_load_state()
    page.keyboard.type(typed)
    page.keyboard.press("Enter")


def poll(*pages):
    """What each page does every few seconds by itself."""
    for page in pages:
        page.evaluate("() => dispatchEvent(new Event('online'))")


@contextmanager
def slow_link(page, address):
    """Holds back what is posted there until the block ends."""
    held, is_slow = [], True

    def carry(route):
        if is_slow and route.request.method == "POST":
            held.append(route)
        else:
            route.fallback()

    page.route(address, carry)
    yield held
    is_slow = False
    for route in reversed(held):
        route.continue_()


def wait_until_held(page, held, count):
    while len(held) < count:
        page.wait_for_timeout(20)


def saved(page, words):
    """A dialog that is saved loads its page anew, with word of what was done."""
    page.locator("main > .notice.success", has_text=words).wait_for()
    page.wait_for_load_state()


def test_three_people_follow_a_crew_out_and_home_without_reloading(open_as, dispatcher):
    incident = coded_fire(**NEAR_DRAPER)
    resource("Ruby Crew", "CR2IA", "NV-EIC")
    crew = resource("Sierra Crew", "CR2IA", "NV-SFC")
    nuc = open_as(dispatcher, incident.get_absolute_url())
    elko = open_as(person("dispatcher", "NV-EIC"), "/orders/")
    gacc = open_as(person("gacc_coordinator"), "/orders/")

    nuc.get_by_role("link", name="Order", exact=True).click()
    choose_type(nuc, "t2ia")
    expect(nuc.locator("#offered tr")).to_have_text(
        [re.compile("Ruby Crew.*Neighbor", re.S), re.compile("Sierra Crew.*Not a neighbor", re.S)]
    )
    nuc.get_by_role("button", name="Order Ruby Crew from NV-EIC").click()
    saved(nuc, "Placed with NV-EIC.")

    elko.get_by_label("More for C-1").click()  # it comes by the page's own timer
    elko.get_by_role("link", name="Unable to fill").click()
    elko.get_by_label("Reason").fill("Sickness on the crew")
    elko.keyboard.press("Enter")
    expect(elko.locator("#inbox")).to_contain_text("Nothing waits")
    poll(nuc)
    expect(nuc.locator("#orders")).to_contain_text("NV-EIC is unable to fill: Sickness on the crew.")

    nuc.get_by_label("More for C-1").click()
    nuc.get_by_role("link", name="Place", exact=True).click()
    nuc.get_by_label("Place with").fill("sfc")
    nuc.keyboard.press("Enter")
    expect(nuc.get_by_role("alert")).to_contain_text(
        "Neighborhood agreement: NV-SFC is not a neighbor of UT-NUC"
    )
    nuc.get_by_role("button", name="Place it with UT-GBC").click()
    saved(nuc, "Placed with UT-GBC.")

    poll(gacc)
    gacc.get_by_role("link", name="Find a resource for C-1").click()
    expect(gacc.locator("#available tr")).to_have_text([re.compile("Sierra Crew")])
    gacc.get_by_role("link", name="Fill with Sierra Crew").click()
    gacc.get_by_label("ETA").fill("tomorrow 1200")
    gacc.keyboard.press("Enter")
    saved(gacc, "Filled with Sierra Crew")
    gacc.get_by_role("button", name="En route: Sierra Crew").click()
    expect(gacc.locator("#stands")).to_contain_text("Sierra Crew En route")
    poll(nuc)
    expect(nuc.locator("#orders")).to_contain_text(
        re.compile("Sierra Crew En route.*ETA .* 1200 M[SD]T", re.S)
    )

    nuc.get_by_role("button", name="On scene: Sierra Crew").press("Enter")
    expect(nuc.locator("#orders tr:focus")).to_contain_text("Sierra Crew On scene")
    poll(gacc)
    expect(gacc.locator("#stands")).to_contain_text("Sierra Crew On scene")
    nuc.get_by_role("link", name="Release Sierra Crew").click()
    nuc.get_by_role("button", name="Release").click()
    expect(nuc.locator("#orders")).to_contain_text("Sierra Crew Returning")
    poll(gacc)
    gacc.get_by_role("button", name="Back in quarters: Sierra Crew").click()
    expect(nuc.locator("#orders")).to_contain_text("Nothing is assigned or on order now.")
    assert status_of(crew) == "in_quarters"
    assert [text for text in trail(ResourceRequest.objects.get()) if not text.startswith("Travel")] == [
        "Ordered Crew, Type 2 IA.",
        "Placed with NV-EIC.",
        "NV-EIC is unable to fill: Sickness on the crew.",
        "Placed with UT-GBC.",
        "Placed with NV-SFC.",
        "Filled with Sierra Crew (NV-SFC).",
        "Sierra Crew is en route.",
        "Sierra Crew is on scene.",
        "Sierra Crew is released.",
        "Sierra Crew is back in quarters.",
    ]


@pytest.mark.failure("sent-again")
def test_a_neighbors_engine_takes_four_actions_and_is_ordered_once_over_a_slow_link(open_as, dispatcher):
    incident, engine = coded_fire(**NEAR_DRAPER), resource("E-341", at="NV-EIC")
    logged = incident.log.count()
    page = open_as(dispatcher, incident.get_absolute_url())
    page.get_by_role("link", name="Order", exact=True).click()
    choose_type(page, "engine 3")
    with slow_link(page, "**/order/") as held:
        for _ in range(3):
            page.get_by_role("button", name="Order E-341 from NV-EIC").click()
        wait_until_held(page, held, 1)
        sent = held[0].request
        # As when the answer is lost, and the same form reaches the server again.
        for _ in range(2):
            assert page.request.post(sent.url, data=sent.post_data, headers=sent.headers).ok
    expect(page.locator("#orders")).to_contain_text("asks for E-341")
    request = ResourceRequest.objects.get()
    assert (request.number, request.holder.code, request.wanted) == ("E-1", "NV-EIC", engine)
    assert incident.log.count() == logged + 1


@pytest.mark.failure("undone-removal")
def test_the_status_board_works_from_the_keyboard_and_a_slow_link_loses_nothing(open_as, dispatcher):
    first, second, third = (resource(f"E-34{n}") for n in range(1, 4))
    page = open_as(dispatcher)
    page.keyboard.press("t")
    expect(page.get_by_role("heading", name="Resources of UT-NUC")).to_be_visible()
    page.wait_for_load_state()
    with slow_link(page, "**/status/") as held:
        for key in "jxx":
            page.keyboard.press(key)
        expect(page.locator("[aria-busy]")).to_have_count(2)
        wait_until_held(page, held, 2)
    expect(page.locator("#resource-rows")).to_contain_text("1 available")
    assert [status_of(each) for each in (first, second, third)] == ["unavailable", "unavailable", "available"]
    expect(page.locator(f"#resource-{third.pk}")).to_be_focused()
    for key in "kv":
        page.keyboard.press(key)
    expect(page.locator("#resource-rows")).to_contain_text("2 available")
    # The last row keeps the focus, and must change under it.
    for key, status in (("x", "Unavailable"), ("v", "Available")):
        page.keyboard.press(key)
        expect(page.locator(f"#resource-{third.pk}:focus .stands")).to_have_text(status)
    # Pressed before the row has changed, a key waits for it.
    with slow_link(page, "**/status/") as held:
        page.keyboard.type("xv")
        wait_until_held(page, held, 1)
        page.evaluate("() => document.querySelector('#told').replaceChildren()")
    expect(page.locator("#told")).to_contain_text("E-343 is available")
    assert third.status_changes.count() == 5
    # A row that leaves a filtered list passes the focus on.
    page.goto("/resources/?status=available")
    page.keyboard.type("jjx")
    expect(page.locator("[data-row]")).to_have_count(1)
    expect(page.locator(f"#resource-{second.pk}")).to_be_focused()

    juniper = coded_fire()
    sent = [send(juniper, resource(f"Engine {n}"), status="en_route") for n in range(3)]
    page.goto(juniper.get_absolute_url())
    with slow_link(page, "**/status/") as held:
        for each in sent[:2]:
            page.get_by_role("button", name=f"On scene: {each.resource}").click()
        wait_until_held(page, held, 2)
    expect(page.get_by_role("button", name="On scene")).to_have_count(1)
    assert [now(each).status for each in sent] == ["on_scene", "on_scene", "en_route"]


@pytest.mark.failure("wrong-row")
def test_a_rows_menu_acts_on_its_own_row_after_a_live_update_reorders_them(open_as, dispatcher):
    incident = coded_fire()
    one, two, three = (send(incident, resource(f"E-34{n}"), status="en_route") for n in range(1, 4))
    page = open_as(dispatcher, incident.get_absolute_url())
    page.get_by_label("More for E-2").click()
    record_step(by=None, assignment_id=one.pk, status="on_scene")
    poll(page)
    expect(page.locator("#orders tbody th")).to_have_text(["E-2", "E-3", "E-1"])
    page.get_by_role("link", name="Release", exact=True).click()
    page.get_by_role("button", name="Release").click()
    saved(page, "E-2: E-342 is released.")
    assert list(Assignment.objects.exclude(released_at=None)) == [two]

    # Called out, it offers to release the rest.
    page.keyboard.press("c")
    page.get_by_label("Out", exact=True).fill("now")
    page.keyboard.press("Enter")
    saved(page, "Juniper is saved.")
    page.get_by_role("link", name="Release: Release what is left on Juniper").click()
    page.get_by_role("button", name="Release").click()
    expect(page.get_by_role("button", name=re.compile("Back in quarters"))).to_have_count(3)
    assert [now(each).status for each in (one, three)] == ["returning"] * 2


@pytest.mark.failure("sent-again")
def test_a_double_click_records_one_step(open_as, dispatcher):
    out = send(coded_fire(), resource(), status="committed")
    page = open_as(dispatcher, out.get_absolute_url())
    page.get_by_role("button", name="En route: E-341").click()
    page.get_by_role("button", name="On scene: E-341").hover()
    page.mouse.down(click_count=2)
    page.mouse.up(click_count=2)
    page.get_by_role("link", name="Take back the last status").click()
    page.get_by_role("button", name="It was an error").click()
    saved(page, "“En route” was recorded in error.")
    assert status_of(out.resource) == "committed"
