import re

import pytest
from playwright.sync_api import expect

from tests.helpers import change, fire, load, row

pytestmark = pytest.mark.browser


def test_a_crowded_board_is_worked_down_by_keyboard_without_losing_the_place(
    open_as, dispatcher, evening, tmp_path
):
    load(tmp_path, [row(n, IncidentSize="150" if n <= 50 else "400") for n in range(1, 201)])
    page = open_as(dispatcher)
    groups = page.locator("#due summary")
    expect(groups).to_have_text([re.compile("209s 150"), re.compile("Fuels to set 50")])
    expect(groups.last).to_be_in_viewport(ratio=1)
    for key in ("j", "j", "Enter", "j", "j"):
        page.keyboard.press(key)
    expect(page.get_by_role("link", name="Set fuel: Which fuel, Sage 11?")).to_be_focused()
    page.keyboard.press("Enter")
    page.get_by_label("Timber").check()
    page.keyboard.press("Enter")
    expect(groups).to_have_text([re.compile("209s 151"), re.compile("Fuels to set 49")])
    expect(page.get_by_role("link", name="Set fuel: Which fuel, Sage 12?")).to_be_focused()

    page.locator("#due summary").first.click()
    far_down = page.get_by_role("link", name="File: 209 initial, Sage 99")
    far_down.press("Enter")
    page.get_by_role("link", name="Board").click()
    expect(far_down).to_be_focused()
    expect(far_down).to_be_in_viewport()


def test_print_takes_the_time_that_was_typed(open_as, dispatcher, evening):
    page = open_as(dispatcher, "/hand-over/")
    page.add_init_script(
        "print = () => (document.title = document.querySelector('.page-head p').textContent)"
    )
    page.get_by_label("Since").fill("0100")
    page.get_by_role("button", name="Print").click()
    expect(page).to_have_title("From Jul 22 0100 MDT to Jul 22 1710 MDT")


def test_the_wall_fits_any_screen_and_follows_the_records(open_as, dispatcher, evening):
    fires = [fire(f"Start {n}", acres=400 + n, latitude=40.5, longitude=-112 + n / 10) for n in range(11)]
    page = open_as(dispatcher, "/wall/")
    for width, height in ((1024, 768), (1280, 720), (3840, 2160)):
        page.set_viewport_size({"width": width, "height": height})
        for last in (page.locator(".due-line").nth(10), page.locator("#active tbody tr").nth(5)):
            expect(last).to_be_in_viewport(ratio=0.99)
    change(fires[0], acres=7777, latitude=37.5, longitude=-110)
    expect(page.locator("#active tbody tr").first).to_contain_text("7,777")
    expect(page.locator(".map .fire").first).to_be_in_viewport()
    page.context.set_offline(True)
    expect(page.locator("#stale")).to_contain_text("This page is stale")
