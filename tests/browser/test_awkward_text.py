"""What scripts draw from names: the maps' labels and the type-ahead lists."""

import pytest
from django.utils import timezone
from playwright.sync_api import expect

from incidents.models import Incident
from office.models import User
from preparedness.models import Psa
from tests.helpers import fire, grouped
from tests.text.spoiling import START, spoil_everything

pytestmark = pytest.mark.browser


def assert_text(place):
    expect(place.filter(has_text=START).first).to_be_visible()
    assert place.page.locator("zq").count() == 0


def test_a_name_stays_text_on_maps_and_in_type_ahead_lists(open_as, admin):
    here, there = fire(latitude=40.5, longitude=-111.5), fire("Sage", latitude=40.6, longitude=-111.7)
    grouped(here, there)
    ring = [[-116, 39], [-112, 39], [-112, 43], [-116, 43], [-116, 39]]
    Psa.objects.filter(code="GB01").update(boundary=[[ring]], boundary_at=timezone.now())
    spoil_everything()

    page = open_as(User.objects.get())
    assert_text(page.locator(".town-name"))
    page.locator("path.fire").last.dispatch_event("mouseover")
    assert_text(page.locator(".leaflet-tooltip-top"))

    page.goto(Incident.objects.get(category="CX").get_absolute_url())
    assert_text(page.locator(".fire-name"))

    page.goto("/outlooks/forecast/")
    page.locator("path.psa").hover()
    assert_text(page.locator(".leaflet-tooltip:not(.town-name)"))

    page.goto("/incidents/new/?center=UT-NUC")
    page.locator("[name=position]").fill("40.5, -111.5")
    assert_text(page.locator(".fire-name"))
    page.locator(".ts-control input").first.press_sequentially("zq>")
    assert_text(page.locator(".ts-dropdown .option"))

    page.goto(f"/incidents/{here.pk}/order/")
    page.locator("[data-choose] + .ts-wrapper input").first.press_sequentially("zq")
    assert_text(page.locator(".ts-dropdown .option"))
    page.keyboard.press("Tab")
    assert_text(page.locator(".ts-control .item"))
