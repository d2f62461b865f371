"""Every page of the URL conf, under axe. `open_as` fails a test for a script error, or a request to another host.

By default the admin opens each page of the desk once, and the looks take turns. `make looks` runs the rest.
"""

import logging
import os

import pytest
from axe_playwright_python.base import AXE_SCRIPT

from gacc.demo.people import PEOPLE
from office.models import User
from tests.areas import loaded_area
from tests.full_office import load_full_office
from tests.helpers import person
from tests.routes import all_routes

pytestmark = pytest.mark.browser

LOOKS = [("light", 1400), ("dark", 380), ("dark", 1400), ("light", 380)]
PAPER_WIDTH = 720  # US Letter, less its margins
IS_THOROUGH = bool(os.environ.get("GACC_TEST_EVERYONE"))
# Pages that a query makes another page of.
BESIDES = [
    "/nowhere/", "/search/?q=e", "/?center=UT-NUC", "/incidents/{complex}/", "/incidents/{complex}/209/",
    "/incidents/{incident}/order/?type=CR1", "/merges/new/?fires={incident}&fires={member}",
    "/assignments/calculator/?first_day=7/2&length=30&kind=cimt", "/outlooks/forecast/",
]  # fmt: skip
# To preload, axe would put the admin's imported styles inline, which the security policy refuses.
SERIOUS_VIOLATIONS = """async () => (await axe.run({ preload: false, resultTypes: ["violations"] })).violations
  .filter((each) => ["serious", "critical"].includes(each.impact))
  .map((each) => `${each.id}: ${each.nodes[0].html}`)"""
SCROLLS_SIDEWAYS = "() => document.documentElement.scrollWidth > innerWidth"


@pytest.fixture
def office(transactional_db, caplog):
    """Each test fills it."""
    caplog.set_level(logging.ERROR)  # the pages that a role may not open


@pytest.fixture
def records(office, evening, tmp_path_factory, worker_id):
    folder = tmp_path_factory.getbasetemp()
    return load_full_office(folder if worker_id == "master" else folder.parent)


def pages_open_to(client, addresses, *, with_forms=True):
    """Not files, fragments, redirects or refusals."""
    for address in dict.fromkeys(addresses):
        answer = client.get(address)
        is_page = not answer.streaming and answer.content.lstrip().lower().startswith(b"<!doctype html")
        is_wanted = is_page and (with_forms or "in_dialog" not in answer.context)
        if is_wanted and (answer.status_code == 200 or address == "/nowhere/"):
            yield address


def desk_addresses(records):
    routes = [route for route in all_routes() if not route.is_api and not route.is_admin]
    return [*(route.address(records) for route in routes), *(each.format(**records) for each in BESIDES)]


@pytest.fixture
def faults_of(open_as, pages, _static_files):
    def look_at(user, addresses, *, first_look, fewest, with_forms=True):
        tab, faults = open_as(user, "about:blank", reduced_motion="reduce"), []
        found = list(pages_open_to(pages(user), addresses, with_forms=with_forms))
        assert len(found) >= fewest
        for turn, address in enumerate(found, first_look):
            theme, width = look = LOOKS[turn % len(LOOKS)]
            tab.emulate_media(color_scheme=theme)
            tab.set_viewport_size({"width": width, "height": 800})
            tab.goto(address)
            tab.evaluate(AXE_SCRIPT)
            faults += [(address, look, each) for each in tab.evaluate(SERIOUS_VIOLATIONS)]
            faults += [(address, look, "scrolls sideways")] * tab.evaluate(SCROLLS_SIDEWAYS)
        return faults

    return look_at


@pytest.mark.parametrize("half", [0, pytest.param(1, marks=pytest.mark.variant)])
@pytest.mark.parametrize("first_look", range(len(LOOKS) if IS_THOROUGH else 1))
def test_no_page_has_a_serious_violation_or_scrolls_sideways(records, faults_of, first_look, half):
    admin, addresses = User.objects.get(username="admin"), desk_addresses(records)[half::2]
    assert faults_of(admin, addresses, first_look=first_look, fewest=80) == []


if IS_THOROUGH:

    @pytest.mark.parametrize(
        ("turn", "name"), enumerate(each.username for each in PEOPLE if each.role != "admin")
    )
    def test_nor_as_any_other_role(records, faults_of, turn, name):
        """A form is the same for all who may open it."""
        user = User.objects.get(username=name)
        assert faults_of(user, desk_addresses(records), first_look=turn, fewest=60, with_forms=False) == []

    @pytest.mark.parametrize("first_look", [0, 1])
    def test_nor_in_the_admin(records, faults_of, first_look):
        addresses = [route.address(records) for route in all_routes() if route.is_admin]
        admin = User.objects.get(username="admin")
        assert faults_of(admin, addresses, first_look=first_look, fewest=80) == []

    @pytest.mark.parametrize(("first_look", "area"), enumerate(["great-basin", "northwest"]))
    def test_nor_in_an_empty_office(office, faults_of, first_look, area):
        loaded_area(area)
        routes = [each for each in all_routes() if not each.is_api and not each.is_admin]
        keyless = [f"/{each.pattern}" for each in routes if "{" not in each.pattern]
        assert faults_of(person("admin"), keyless, first_look=first_look, fewest=50) == []

    @pytest.mark.usefixtures("_static_files")
    def test_every_page_fits_across_a_sheet_of_paper(records, open_as, pages):
        admin = User.objects.get(username="admin")
        tab = open_as(admin, "about:blank", viewport={"width": PAPER_WIDTH, "height": 960})
        tab.emulate_media(media="print")
        addresses = pages_open_to(pages(admin), desk_addresses(records))
        assert [each for each in addresses if tab.goto(each) and tab.evaluate(SCROLLS_SIDEWAYS)] == []
