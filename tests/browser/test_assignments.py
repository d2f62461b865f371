import pytest
import time_machine
from playwright.sync_api import expect

from gacc.tasks import every_minute
from incidents.services.teams import set_team_accounts
from office.models import Alert
from tests.browser.test_orders import saved
from tests.dispatch.days import at, sent
from tests.helpers import person

pytestmark = pytest.mark.browser


def answer(page, step, name):
    page.goto("/")
    page.get_by_role("link", name=f"Record: Extension of Crew 7: waits on {step}").click()
    page.get_by_label("Who gave it").fill(name)
    page.keyboard.press("Enter")
    saved(page, name)


def test_a_crew_is_extended_by_the_right_people_goes_home_rests_and_is_free_again(open_as, dispatcher):
    with time_machine.travel(at(1, "15:00"), tick=False) as clock:
        out, home_desk, team = sent(home="NV-EIC"), person("dispatcher", "NV-EIC"), person("incident_team")
        set_team_accounts(by=None, incident_id=out.request.incident_id, accounts=[team])

        clock.move_to(at(11, "08:00"))
        every_minute()
        nuc, elko, incident = (open_as(each) for each in (dispatcher, home_desk, team))
        expect(nuc.locator(".due-line", has_text="Crew 7, day 10")).to_contain_text("is Jul 15, day 14")
        nuc.get_by_role("link", name="Extend: Crew 7, day 10").click()
        nuc.get_by_label("Suppression objectives").check()
        nuc.get_by_label("Extend to").fill("31")
        nuc.keyboard.press("Enter")
        expect(nuc.locator(".field-length")).to_contain_text("The nearest allowed last day is Jul 31, 2026")
        nuc.get_by_label("Extend to").fill("21")
        nuc.keyboard.press("Enter")
        saved(nuc, "to 21 days, through Jul 22")

        elko.reload()
        expect(elko.get_by_text("Extension of Crew 7")).to_have_count(0)
        answer(nuc, "the resource", "Crew boss")
        expect(nuc.locator(".due-line", has_text="Crew 7")).to_contain_text("waits on the home supervisor")
        answer(elko, "the home supervisor", "District FMO")
        answer(incident, "the incident commander", "Battalion 2")
        expect(incident.locator(".due-line", has_text="Crew 7")).to_have_count(0)

        for day in (15, 16, 17):
            clock.move_to(at(day, "03:00"))
            every_minute()
        nuc.goto("/assignments/")
        expect(nuc.locator("#who")).to_contain_text(
            "Day 16 of 21 · last day Jul 22 · 3 days off · available Jul 27"
        )
        nuc.get_by_role("button", name="Replace Crew 7").click()
        expect(nuc.locator("#who")).to_contain_text("Replacement C-2, open")
        assert list(Alert.objects.filter(kind="last_day").values_list("stage", "raised_at")) == [
            ("due_soon", at(11, "08:00"))
        ]

        clock.move_to(at(23, "07:00"))
        nuc.goto(out.days_url)
        nuc.get_by_role("link", name="Release", exact=True).click()
        nuc.get_by_role("button", name="Release").click()
        saved(nuc, "Crew 7 is released")
        clock.move_to(at(23, "18:00"))
        elko.goto("/resources/")
        elko.get_by_role("button", name="Back in quarters: Crew 7").click()
        expect(elko.locator("#resource-rows")).to_contain_text("Unavailable Days offAvailable Jul 27")
        nuc.goto(f"/requests/{out.tour.replacements.get().pk}/")
        expect(nuc.locator("#available")).to_contain_text("Resting: Crew 7, available Jul 27")

        clock.move_to(at(27, "01:00"))  # midnight in Nevada
        expect(open_as(home_desk, "/resources/").locator("#resource-rows")).to_contain_text("1 available")
