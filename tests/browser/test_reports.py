from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone
from playwright.sync_api import expect

from office.rules.times import local_day
from reporting.ics209.services.approval import approve_report, hand_over_report
from reporting.models import Ics209Report, Ranking, SitReport
from tests.helpers import PASSWORD, change, fire, grouped, person
from tests.processes.office import eventually
from tests.reporting.helpers import FIRST, approve, center, daily, draft, large_fire, office_starts

pytestmark = pytest.mark.browser
PARAGRAPHS = (
    "The wind shifted at noon.\n\nDivision A pulled back to the road.\n\nNight shift will hold it there."
)


def burning(name="Juniper", **facts):
    return large_fire(name, discovered_at=timezone.now() - timedelta(days=3), **facts)


def test_an_unchanged_daily_update_is_filed_and_handed_over_in_five_actions(open_as, dispatcher):
    incident = burning()
    # A need brings a warning, which is the longest way.
    draft(incident, **FIRST, prepared_by="Day desk", needs_24h="Two crews")
    yesterday = timezone.now() - timedelta(days=1)
    first = approve_report(
        by=None, incident_id=incident.pk, acknowledged=["need_without_order"], approved_at=yesterday
    )
    hand_over_report(by=None, report_id=first.pk)
    page = open_as(dispatcher, permissions=["clipboard-read", "clipboard-write"])
    page.get_by_role("link", name="File: 209 update, Juniper").click()
    page.get_by_role("link", name="Verify and approve").click()
    expect(page.get_by_role("dialog")).to_contain_text("Nothing has changed since 209 Initial #1")
    page.get_by_label("I have read the warnings").check()
    page.get_by_role("button", name="Approve").click()
    page.get_by_role("button", name="Record as filed").click()
    expect(page.get_by_text("209 Update #2 for Juniper is recorded as filed")).to_be_visible()

    page.goto(f"/209/{first.pk}/hand-over/")
    page.get_by_role("button", name="Copy Cost to date").click()
    expect(page.get_by_role("button", name="Copy Cost to date")).to_have_text("Copied")
    assert page.evaluate("() => navigator.clipboard.readText()") == "5000"


@pytest.mark.failure("lost-typing")
def test_three_paragraphs_outlive_a_closed_tab_a_lost_network_and_an_expired_sign_in(open_as, dispatcher):
    incident, other = burning(), burning("Sage", latitude=41)
    address = f"/incidents/{incident.pk}/209/"
    page = open_as(dispatcher, address)
    context = page.context

    page.get_by_label("Remarks", exact=True).fill(PARAGRAPHS)
    page.close()  # before the pause after which it saves
    page = context.new_page()
    page.goto(f"/incidents/{other.pk}/209/")
    expect(page.get_by_label("Remarks", exact=True)).to_have_value("")
    page.goto(address)
    expect(page.get_by_label("Remarks", exact=True)).to_have_value(PARAGRAPHS)
    eventually(lambda: draft(incident).values["remarks"] == PARAGRAPHS)

    context.set_offline(True)
    page.get_by_role("textbox", name="Weather concerns").fill(PARAGRAPHS)
    expect(page.locator("#save-state")).to_contain_text("The server does not answer")
    context.set_offline(False)
    expect(page.locator("#save-state")).to_have_text("Saved")
    assert draft(incident).values["weather"] == PARAGRAPHS

    Session.objects.all().delete()
    page.get_by_role("textbox", name="Planned actions").fill(PARAGRAPHS)
    expect(page.locator("#save-state")).to_contain_text("You are signed out")
    page.reload()
    page.locator("[name=login]").fill(dispatcher.username)
    page.locator("[name=password]").fill(PASSWORD)
    page.keyboard.press("Enter")
    expect(page.get_by_role("textbox", name="Planned actions")).to_have_value(PARAGRAPHS)
    eventually(lambda: draft(incident).values["planned_actions"] == PARAGRAPHS)


@pytest.mark.failure("two-editors")
def test_two_people_type_in_one_report_and_an_error_shows_by_its_block(open_as, dispatcher, colleague):
    incident = burning()
    mine, theirs = (open_as(user, f"/incidents/{incident.pk}/209/") for user in (dispatcher, colleague))
    weather = mine.get_by_role("textbox", name="Weather concerns")
    weather.focus()
    theirs.get_by_role("textbox", name="Weather concerns").fill("Rain.")
    theirs.get_by_role("textbox", name="Cost to date").fill("about 5k")
    expect(mine.locator("#block-45")).to_contain_text("“about 5k” is not a number")
    expect(weather).to_be_focused()
    weather.press_sequentially("Dry.")
    expect(mine.locator(".clash")).to_contain_text("colleague changed this while you were typing, to: Rain.")
    expect(weather).to_have_value("Dry.")
    mine.get_by_role("button", name="Keep mine").click()
    expect(theirs.get_by_role("textbox", name="Weather concerns")).to_have_value("Dry.")

    rows = mine.locator("#control-resources tbody tr")
    rows.first.get_by_label("Agency").fill("BLM")
    rows.first.get_by_label("Resource").select_option("CR1")
    rows.first.get_by_label("Personnel").fill("20")
    expect(rows).to_have_count(2)
    expect(mine.get_by_role("textbox", name="Total personnel")).to_have_value("20")
    mine.get_by_role("link", name="Verify and approve").click()
    mine.get_by_role("link", name="Block 45").click()
    expect(mine.get_by_role("textbox", name="Cost to date")).to_be_focused()
    assert Ics209Report.objects.get().status == "draft"


def test_the_rail_counts_the_required_blocks_as_they_are_filled(open_as, dispatcher):
    incident = burning()
    draft(incident, **FIRST | {"cost": ""}, prepared_by="Day desk")
    page = open_as(dispatcher, f"/incidents/{incident.pk}/209/")
    progress = page.locator("#rail progress")
    required = int(progress.get_attribute("max"))
    expect(progress).to_have_attribute("value", str(required - 1))
    page.get_by_role("textbox", name="Cost to date").fill("5000")
    expect(progress).to_have_attribute("value", str(required))


def test_a_series_draws_its_four_charts(open_as, dispatcher):
    incident = burning(personnel=40, percent_contained=5)
    draft(incident, **FIRST, prepared_by="Day desk")
    approve_report(by=None, incident_id=incident.pk, approved_at=timezone.now() - timedelta(days=1))
    approve(incident, acres=800)
    page = open_as(dispatcher, f"/incidents/{incident.pk}/209/series/")
    for title in ("Acres", "Percent contained", "Personnel", "Cost to date"):
        expect(page.get_by_role("region", name=title).locator("canvas")).to_be_visible()


def test_a_page_that_lags_behind_the_records_puts_no_old_size_back(open_as, dispatcher):
    typed_in, untouched = burning("Faithful", acres=300), burning("Mammoth", acres=200, latitude=41)
    its_complex = grouped(typed_in, untouched)
    page = open_as(dispatcher, f"/incidents/{its_complex.pk}/209/")
    cell = page.locator("#control-members").get_by_label("Acres").first
    cell.focus()
    change(untouched, acres=250), change(typed_in, acres=400)
    expect(page.locator("#item-acres")).to_contain_text("650")
    cell.fill("320")
    expect(page.locator("#item-acres")).to_contain_text("570")
    expect(page.locator("#block-10")).to_contain_text("after this was typed. Faithful, acres: 400.")


def test_a_sit_on_a_day_with_ten_new_fires_needs_no_figure_typed(open_as, dispatcher):
    office_starts(str(local_day(timezone.now(), center().zone)))
    for n in range(10):
        fire(f"Strike {n}", acres=n, cause="lightning", ownership="usfs" if n < 6 else "private")
    page = open_as(dispatcher)
    page.get_by_role("link", name="Review: SIT, UT-NUC").click()
    page.get_by_text("Strike 6 and 3 more").click()
    expect(page.get_by_role("link", name="Strike 9")).to_be_visible()
    page.get_by_text("Overrule a figure").click()
    overruled = page.get_by_role("group", name="UT-UWF, USFS, lightning").get_by_label("Acres")
    # An overruling shows at once, and is taken back.
    for typed, total in (
        ("115", "145 acres"),
        ("", "45 acres"),
    ):
        overruled.fill(typed)
        overruled.blur()
        expect(page.locator("#sit-sum")).to_have_text(f"10 new wildfires, {total}")
    page.get_by_role("button", name="Submit").click()
    expect(page.get_by_role("heading", name="Hand over to SIT-209: SIT, UT-NUC")).to_be_visible()
    assert daily(SitReport.objects.get()) == {
        ("usfs", "lightning"): (6, 15),
        ("private", "lightning"): (4, 30),
    }


def test_fires_are_ranked_by_keyboard_and_by_drag(open_as, office):
    for n, name in enumerate(("Alpha", "Bravo", "Charlie")):
        approve(burning(name, acres=900 - n, latitude=40 + n / 10))
    page = open_as(person("intel_coordinator"), "/priorities/")
    order = page.locator(".candidates .about > a")
    page.get_by_role("button", name="Move Charlie").press("ArrowUp")
    page.keyboard.press("ArrowUp")
    expect(order).to_have_text(["Charlie", "Alpha", "Bravo"])
    page.get_by_role("button", name="Move Bravo").hover()
    page.mouse.down()
    page.mouse.move(200, page.get_by_role("button", name="Move Charlie").bounding_box()["y"], steps=4)
    page.mouse.up()
    page.get_by_label("Life: Alpha").select_option("5")
    page.get_by_role("button", name="Keep this order").click()
    expect(page.get_by_text("are kept")).to_be_visible()
    assert [(each["name"], each["total"]) for each in Ranking.objects.get().fires] == [
        ("Bravo", 6),
        ("Charlie", 6),
        ("Alpha", 10),
    ]
    page.get_by_role("button", name="Order by the scores").click()
    expect(order).to_have_text(["Alpha", "Bravo", "Charlie"])
