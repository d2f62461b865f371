import pytest

from office.models import Center
from tests.dispatch.helpers import resource
from tests.helpers import fire, person, words
from tests.reporting.helpers import office_starts, sit

pytestmark = pytest.mark.usefixtures("evening")


def test_each_step_ticks_itself_and_the_first_sit_ends_the_reminder(pages, api, admin):
    office_starts("2026-07-22")
    desk, done = pages(admin), []
    level = {"level": 2, "reason": "As in force today", "concurred_by": "The chair"}
    for key, do_it in {
        "people": lambda: person("dispatcher", "UT-NUC"),
        "centers": lambda: (
            Center.objects.filter(code="UT-NUC").update(email="nuc@example.org") and person("viewer")
        ),
        "resources": resource,
        "fires": fire,
        "level": lambda: api(admin).post("/api/v1/levels/", level),
        "sit": sit,
    }.items():
        assert f"Getting started: {len(done)} of 6 steps" in words(desk.get("/"))
        assert desk.get("/start/").context["next_step"].key == key
        for address in ("/imports/", "/admin/office/center/"):
            assert "go on with the checklist" in desk.get(address).text
        do_it()
        done.append(key)
        steps = api(admin).get("/api/v1/start/").json()["steps"]
        assert [step["key"] for step in steps if step["is_done"]] == done
    assert "Getting started:" not in words(desk.get("/"))
    assert "go on with the checklist" not in desk.get("/imports/").text
    assert "The office is running" in words(desk.get("/start/"))


@pytest.mark.parametrize(("role", "offered"), [("admin", 10), ("dispatcher", 4), ("viewer", 0)])
def test_it_offers_each_person_only_what_they_can_open(office, pages, role, offered):
    desk = pages(person(role, "UT-NUC"))
    ways = [way for _, ways in desk.get("/start/").context["steps"] for way in ways]
    assert [desk.get(way.link).status_code for way in ways] == [200] * offered
    assert ("Getting started:" in words(desk.get("/"))) == (role == "admin")
