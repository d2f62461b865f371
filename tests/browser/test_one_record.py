import json

import pytest
from playwright.sync_api import expect

from incidents.models import ChargeCode, Incident
from tests.helpers import change, fire, fresh

pytestmark = pytest.mark.browser

ELKO = {"center": "NV-EIC", "protecting_unit": "NV-EKD"}


@pytest.mark.failure("entered-twice")
def test_a_likely_duplicate_shows_on_the_map_and_is_then_settled_side_by_side(open_as, dispatcher):
    fire("State Line", latitude=41, longitude=-114, **ELKO)
    page = open_as(dispatcher, "/incidents/new/")
    page.wait_for_selector(".ts-control")
    for text in ("Pilot", "uwf"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.type("41.002 -114")
    expect(page.locator("#likely")).to_contain_text("0.14 miles away")
    expect(page.locator(".map .fire.likely")).to_have_count(1)
    page.keyboard.press("Enter")
    expect(page.get_by_label("I have checked")).to_be_focused()
    page.keyboard.press("Enter")
    page.get_by_role("link", name="Compare the two").click()
    expect(page.locator(".map .fire")).to_have_count(2)
    page.get_by_role("link", name="Keep this one").click()
    page.get_by_role("button", name="Keep this one").click()
    expect(page.get_by_text("UT-UWF-000001 now leads to State Line")).to_be_visible()


@pytest.mark.failure("disturbed-page")
def test_ticked_fires_outlast_a_live_update_and_become_a_complex(open_as, dispatcher):
    alder, _, _ = fire("Alder", acres=10), fire("Birch", acres=5), fire("Cedar", acres=1)
    page = open_as(dispatcher, "/incidents/")
    page.get_by_label("Select Alder").check()
    page.get_by_label("Select Birch").check()
    change(alder, acres=77)
    fire("Newer")
    expect(page.get_by_role("link", name="Newer")).to_be_visible()
    page.get_by_role("button", name="Make a complex").click()
    expect(page.get_by_role("checkbox", name="Cedar")).to_be_visible()
    page.get_by_label("Name", exact=True).fill("Alder Complex")
    page.keyboard.press("Enter")
    expect(page.locator(".field-error")).to_contain_text("not named after")
    page.get_by_label("Name", exact=True).fill("Grove Complex")
    page.keyboard.press("Enter")
    expect(page.locator("#family tfoot")).to_contain_text("82")


def test_a_merge_is_previewed_keeps_its_file_through_a_refusal_and_draws_the_perimeter(
    open_as, manager, tmp_path
):
    alder = fire("Alder", acres=1000, latitude=40.02, longitude=-111)
    birch = fire("Birch", acres=200, latitude=40, longitude=-111)
    ring = [[-111, 40], [-110.99, 40], [-110.99, 40.01], [-111, 40]]
    (path := tmp_path / "birch.geojson").write_text(json.dumps({"type": "Polygon", "coordinates": [ring]}))
    page = open_as(manager, f"/merges/new/?fires={alder.pk}")
    page.get_by_role("checkbox", name="Birch").check()
    page.get_by_role("button", name="Preview").click()
    page.get_by_label("Final acres").fill("230")
    expect(page.locator("#merge-preview")).to_contain_text("from 1,000 to 1,230 acres")
    page.get_by_label("Final perimeter").set_input_files(path)
    page.get_by_role("button", name="Merge").click()
    expect(page.locator(".field-error")).to_be_visible()
    expect(page.locator(".map .fire")).to_have_count(2)
    page.get_by_label("Agency administrator").fill("Forest supervisor")
    page.get_by_role("button", name="Merge").click()
    expect(page.locator(".map .perimeter.merged")).to_have_count(1)
    assert (fresh(alder).acres, fresh(birch).merged_into) == (1230, alder)


def test_a_code_is_built_while_typing(open_as, dispatcher):
    page = open_as(dispatcher, fire(fire_code="AB12").get_absolute_url())
    page.get_by_role("link", name="Add a code").click()
    page.get_by_label("Agency and activity").select_option(label="FWS Suppression Operations")
    page.get_by_label("Cost center").press_sequentially("1234567890", delay=40)
    page.get_by_label("FWS region").fill("04")
    expect(page.locator("#code-result")).to_contain_text("1234567890 FF.F2000004AB120")
    page.keyboard.press("Enter")
    expect(page.locator("#charges")).to_contain_text("FF.F2000004AB120")
    assert ChargeCode.objects.get().incident == Incident.objects.get()
