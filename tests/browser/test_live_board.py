import re
from datetime import timedelta

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from incidents.models import Incident
from tests.helpers import change, csv_text, fire, row

pytestmark = pytest.mark.browser


@pytest.mark.processes
@pytest.mark.failure("stale-board")
def test_from_first_start_to_a_board_that_survives_a_restart(page, real_office):
    server = real_office.serve()
    page.goto(real_office.url)
    page.get_by_label("Username").fill("admin")
    page.get_by_label("Password").fill(re.search(r"password (\S+)", real_office.log.read_text())[1])
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("link", name="Import a WFIGS export").click()

    export = real_office.folder / "july.csv"
    export.write_text(csv_text([row(1), row(IrwinID="", UniqueFireIdentifier="")]))
    page.get_by_label("WFIGS export").set_input_files(export)
    page.get_by_role("button", name="Preview").click()
    expect(page.get_by_role("row").last).to_contain_text(re.compile(r"3\s+Rejected"))
    page.get_by_role("button", name="Import").click()
    page.get_by_role("link", name="View the board as on that day").click()
    expect(page.locator(".due-line")).to_contain_text(
        re.compile("1800 MDT.*209 initial, Sage 1.*1,234.5 acres", re.S)
    )

    server.terminate()
    server.wait(30)
    expect(page.locator("#stale")).to_contain_text("This page is stale")
    export.write_text(csv_text([row(2)]))
    real_office.run("import", "incidents", export)
    real_office.serve()
    expect(page.locator(".due-line")).to_have_count(2)
    expect(page.locator("#stale")).to_be_hidden()


def test_the_fuel_question_becomes_a_209_and_filing_clears_it(open_as, dispatcher):
    fire(acres=150)
    page = open_as(dispatcher)
    page.keyboard.press("j")
    page.keyboard.press("Enter")
    page.get_by_label("Timber").check()
    page.keyboard.press("Enter")
    page.get_by_role("link", name="File: 209 initial, Juniper").click()
    page.get_by_role("link", name="Filed in SIT-209").click()
    page.get_by_role("button", name="Record as filed").click()
    page.get_by_text("is recorded as filed").wait_for()
    page.get_by_role("link", name="Board").click()
    expect(page.locator("#due")).to_contain_text("Nothing is due")


@pytest.mark.failure("many-tabs")
def test_twelve_tabs_all_load_and_update(open_as, dispatcher):
    first = open_as(dispatcher)
    tabs = [first, *(first.context.new_page() for _ in range(11))]
    for tab in tabs[1:]:
        tab.goto("/")
    fire(acres=400, latitude=40.5, longitude=-112)
    for tab in tabs:
        expect(tab.locator("#due")).to_contain_text("209 initial, Juniper")
        expect(tab.locator(".map .fire")).to_have_count(1)


@pytest.mark.failure("disturbed-page")
def test_an_update_leaves_focus_scroll_typing_and_menus_alone(open_as, dispatcher):
    fires = [fire(f"Start {number}", acres=400) for number in range(20)]
    board = open_as(dispatcher)
    board.locator(".due-line .btn").last.focus()
    board.mouse.wheel(0, 150)
    board.wait_for_function("() => scrollY > 0")
    where = "() => [scrollY, document.getElementById('due-lines').scrollTop, document.activeElement.href]"
    before = board.evaluate(where)
    page = open_as(dispatcher, fires[0].get_absolute_url())
    page.get_by_text("More", exact=True).click()
    page.get_by_label("Log entry").focus()
    page.keyboard.type("Half a sent")

    change(fires[0], acres=777)

    expect(board.locator("#active")).to_contain_text("777")
    expect(page.locator(".life")).to_contain_text("777")
    assert board.evaluate(where) == before
    page.keyboard.type("ence")
    expect(page.get_by_label("Log entry")).to_have_value("Half a sentence")
    expect(page.get_by_role("link", name="History of changes")).to_be_visible()


@pytest.mark.failure("wrong-row")
def test_a_dialog_acts_on_the_line_that_was_chosen_though_the_lines_move(open_as, dispatcher):
    chosen = fire("Chosen", acres=150)
    page = open_as(dispatcher)
    page.locator(".due-line .btn").click()
    fire("Later", acres=150, discovered_at=timezone.now() - timedelta(days=3))
    expect(page.locator(".due-line").first).to_contain_text("Later")
    page.get_by_label("Timber").check()
    page.keyboard.press("Enter")
    expect(page.get_by_text("209 initial, Chosen")).to_be_visible()
    assert Incident.objects.get(fuel_group="timber") == chosen


def test_search_and_the_list_of_keys(open_as, dispatcher):
    fire("Juniper"), fire("Juniper Two")
    page = open_as(dispatcher)
    page.keyboard.press("?")
    expect(page.get_by_role("dialog", name="Keys")).to_be_visible()
    page.keyboard.press("Escape")
    page.keyboard.press("/")
    page.keyboard.type("ut-uwf-000002")
    expect(page.locator("#suggestions a")).to_have_count(1)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Juniper Two")
