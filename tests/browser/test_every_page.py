import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from dispatch.models import Extension, Resource, SurgePackage
from gacc.demo.day import build_demo
from gacc.tasks import every_minute
from incidents.models import DuplicatePair, Incident
from office.models import Unit, User
from reporting.models import SitReport
from tests.helpers import fire
from tests.preparedness.helpers import today

pytestmark = pytest.mark.browser

PAGES = [
    "/", "/incidents/", "/incidents/new/", "/incidents/{}/", "/incidents/{}/edit/", "/incidents/{}/history/",
    "/incidents/{}/209/filed/", "/incidents/{}/share/", "/search/?q=e", "/imports/", "/units/", "/alerts/", "/level/",
    "/account/", "/accounts/password/change/", "/nowhere/", "/review/", "/review/differences/", "/review/{pair}/",
    "/charge-codes/", "/feed/", "/complexes/new/", "/merges/new/", "/merges/new/?fires={}&fires={parent}",
    "/incidents/{complex}/", "/incidents/{parent}/", "/incidents/{}/accident/", "/incidents/{}/border/",
    "/209/", "/incidents/{}/209/", "/incidents/{complex}/209/", "/incidents/{}/209/series/", "/209/{report}/hand-over/",
    "/sit/", "/sit/UT-NUC/", "/sit/{sit}/", "/priorities/", "/briefings/", "/briefings/morning/",
    "/orders/", "/incidents/{}/order/?type=CR1", "/requests/{request}/", "/requests/{request}/hand-over/",
    "/neighborhood/", "/resources/?center=UT-NUC", "/resources/{crew}/", "/resources/import/", "/drawdown/",
    "/run-cards/", "/lend-lease/", "/surge-packages/{package}/", "/assignments/", "/assignments/{out}/",
    "/assignments/{out}/extend/", "/extensions/{extension}/", "/teams/", "/shifts/",
    "/assignments/calculator/?first_day=7/2&length=30&kind=cimt", "/preparedness/", "/preparedness/what-if/",
    "/preparedness/season/", "/outlooks/forecast/", "/outlooks/conditions/{today}/edit/", "/outlooks/", "/activations/",
]  # fmt: skip


@pytest.mark.parametrize("first", [0, pytest.param(1, marks=pytest.mark.variant)])
def test_no_page_has_a_serious_accessibility_fault_or_scrolls_sideways(open_as, first):
    """The pages take turns in the two looks, so that the two cases together see each page in both."""
    build_demo()
    every_minute()
    incident = Incident.objects.get(name="Sawmill Bench")
    others = {
        "today": today(),
        "report": incident.ics209_reports.last().pk,
        "sit": SitReport.objects.get(center__code="UT-NUC").pk,
        "request": incident.requests.get(number="O-2").pk,
        "crew": Resource.objects.get(name="Oquirrh IHC").pk,
        "package": SurgePackage.objects.get().pk,
        "out": Resource.objects.get(name="Moab Crew 12").assignment_id,
        "extension": Extension.objects.get(state="waiting").pk,
        "pair": DuplicatePair.objects.get().pk,
        "complex": Incident.objects.get(category="CX").pk,
        "parent": Incident.objects.get(name="Rattlesnake Bar").pk,
    }
    admin = User.objects.get(username="admin")
    looks = [
        open_as(admin, color_scheme=theme, viewport={"width": width, "height": 800})
        for theme, width in (("light", 1400), ("dark", 380))
    ]
    faults = []
    for turn, address in enumerate(PAGES, first):
        page = looks[turn % 2]
        page.goto(address.format(incident.pk, **others))
        found = Axe().run(page).response["violations"]
        faults += [
            (address, each["id"], each["nodes"][0]["html"])
            for each in found
            if each["impact"] in ("serious", "critical")
        ]
        if page.evaluate("() => document.documentElement.scrollWidth > innerWidth"):
            faults.append((address, "scrolls sideways"))
    assert faults == [], faults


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
