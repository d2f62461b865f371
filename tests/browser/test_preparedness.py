import pytest
from playwright.sync_api import expect

from preparedness.models import PsaGrid
from preparedness.services.boundaries import import_boundaries
from preparedness.services.worksheets import type_counts
from tests.helpers import fire, person
from tests.preparedness.helpers import EXAMPLE, declare, today, topology

pytestmark = pytest.mark.browser


def test_the_meteorologist_types_and_pastes_a_forecast_and_sees_it_on_the_map(open_as):
    import_boundaries(by=None, content=topology())
    address = f"/outlooks/forecast/{today()}/edit/"
    page = open_as(person("meteorologist"), address, permissions=["clipboard-read", "clipboard-write"])
    expect(page.locator("[data-holds]").first).to_be_focused()
    for key in ("d", "Enter", "Control+d", "ArrowUp", "ArrowUp", "ArrowRight"):
        page.keyboard.press(key)
    page.evaluate("navigator.clipboard.writeText('Very dry, lightning\\tsoggy\\r\\n')")
    page.keyboard.press("Control+v")
    expect(page.locator("#pasted")).to_contain_text("1 cannot be read")
    page.keyboard.type("m")
    page.reload()
    expect(page.get_by_text("Your unsaved typing is back")).to_be_visible()
    page.get_by_role("button", name="Blanks are as dry").click()
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".psa-code")).to_have_text("D")
    page.get_by_role("radio").nth(1).check()
    expect(page.locator("path.psa.V.trigger")).to_be_visible()
    rows = {psa: [row[day] for day in sorted(row)] for psa, row in PsaGrid.objects.get().cells.items()}
    assert rows == {"GB01": ["D", "VL", *"MMMMM"], "GB02": [*"DDDDDDD"]}


def test_the_manager_tries_a_what_if_overrules_signs_and_declares(open_as, dispatcher):
    fire()
    declare(3)
    type_counts(by=None, counts={key: n for key, n in EXAMPLE.items() if key != "fires"}, reason="On paper")
    elsewhere = open_as(dispatcher, "/units/")
    page = open_as(person("gacc_manager"), "/preparedness/what-if/")
    page.get_by_label("Fires on the landscape").fill("25")
    expect(page.locator("#total")).to_have_text("84")
    page.get_by_label("severe to extreme drought").fill("36")
    expect(page.locator("#line-drought")).to_contain_text("only 35 PSAs")

    page.get_by_role("link", name="Today's worksheet").click()
    expect(page.locator("#total")).to_have_text("78")
    page.locator("#line-fires a").click()
    expect(page.get_by_role("link", name="Juniper")).to_be_visible()
    page.keyboard.press("Escape")
    page.locator("#line-complex_teams a").click()
    page.get_by_label("Your count").fill("2")
    page.keyboard.press("Enter")
    expect(page.locator("#total")).to_have_text("98")
    page.get_by_role("link", name="Sign", exact=True).click()
    page.get_by_role("button", name="Sign", exact=True).click()
    expect(page.get_by_text("Signed, with 98 points, level 4")).to_be_visible()
    page.get_by_role("link", name="Decide").click()
    page.get_by_label("Who concurred").fill("The chair")
    expect(page.get_by_text("To step down, confirm")).to_be_hidden()
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Mark done: Coordinate fire restrictions").click()
    expect(page.get_by_role("button", name="Undo: Coordinate fire restrictions")).to_be_visible()
    expect(elsewhere.locator("#level-news")).to_contain_text("went to preparedness level 4")
