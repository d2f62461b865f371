import pytest
from playwright.sync_api import expect

from office.models import Unit
from tests.helpers import fire

pytestmark = pytest.mark.browser


def test_the_admin_and_the_api_docs_work_under_the_security_policy(open_as, admin):
    unit = Unit.objects.get(code="UT-UWF")
    page = open_as(admin, f"/admin/office/unit/{unit.pk}/change/")
    page.get_by_label("Unit ID").fill("ut uwx")
    page.get_by_role("button", name="Save", exact=True).click()
    page.goto(f"/admin/office/unit/{unit.pk}/history/")
    expect(page.locator("#change-history")).to_contain_text("UT-UWF → UT-UWX")
    page.goto("/api/v1/docs/")
    page.locator("#operations-accidents-accidents_list").click()  # only those in sight are drawn
    page.get_by_role("button", name="Try it out").click()
    page.get_by_role("button", name="Execute").click()
    expect(page.locator(".live-responses-table")).to_contain_text('"count": 0')


@pytest.mark.parametrize("width", [320, 390])
def test_a_menu_opens_within_a_phones_screen(open_as, dispatcher, width):
    page = open_as(dispatcher, fire().get_absolute_url(), viewport={"width": width, "height": 800})
    page.get_by_text("More", exact=True).click()
    expect(page.get_by_role("link", name="History of changes")).to_be_in_viewport(ratio=1)


def test_a_visit_to_the_admin_leaves_a_dark_desk_dark(open_as, admin):
    page = open_as(admin, color_scheme="dark")
    for address in ("/admin/", "/"):
        page.goto(address)
    assert page.locator("html").get_attribute("data-bs-theme") == "dark"
