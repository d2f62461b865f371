"""The scripts that every form shares. tests/failures checks that each form uses them."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from dispatch.models import Resource
from dispatch.services.resources import update_resource
from tests.dispatch.helpers import coded_fire, order, resource, trail

pytestmark = [pytest.mark.browser, pytest.mark.failure("lost-typing")]

LONG = "Tried Boise.\n\nTried Elko.\n\nNobody has one before Friday."


def from_a_proxy(page, address, status):
    page.route(address, lambda route: route.fulfill(status=status, body="<h1>Bad gateway</h1>"), times=1)


@pytest.mark.failure("carried-over")
def test_a_dialogs_long_text_outlasts_a_closed_tab_a_proxys_error_and_an_expired_sign_in(open_as, dispatcher):
    incident = coded_fire()
    one, other = order(incident), order(incident)
    first = open_as(dispatcher, one.get_absolute_url())
    from_a_proxy(first, "**/note/", 502)
    first.get_by_role("link", name="Add a note").click()
    expect(first.locator("#told")).to_contain_text("Try again in a moment")
    first.get_by_role("link", name="Add a note").click()
    first.get_by_role("textbox", name="Note").fill(LONG)
    page = first.context.new_page()
    first.close()

    note, save = page.get_by_role("textbox", name="Note"), page.locator("#dialog .btn-primary")

    def open_note(request):
        page.goto(request.get_absolute_url())
        page.get_by_role("link", name="Add a note").click()
        expect(page.locator("#dialog-body:not(.htmx-settling) textarea")).to_be_focused()

    open_note(other)
    expect(note).to_have_value("")
    open_note(one)
    expect(note).to_have_value(LONG)
    for status in (502, 503):
        from_a_proxy(page, "**/note/", status)
        with page.expect_response("**/note/"):
            save.click()
        expect(page.locator("[data-failure]")).to_contain_text("Your typing is kept: try again")
    session, cookies = Session.objects.get(), page.context.cookies()
    Session.objects.all().delete()
    save.click()
    expect(page.locator("[data-failure]")).to_contain_text("You are signed out")
    session.save()  # as if signed in again in another tab
    page.context.add_cookies(cookies)
    with page.expect_navigation():
        save.click()
    assert sum("Nobody has one" in step for step in trail(one)) == 1
    assert page.evaluate("() => Object.keys(localStorage).filter((key) => key.startsWith('draft:'))") == []


@pytest.mark.failure("carried-over", "two-editors")
def test_a_new_records_draft_is_only_offered_and_an_old_ones_still_meets_a_colleagues_change(
    open_as, dispatcher
):
    engine = resource()
    page = open_as(dispatcher, "/resources/new/")
    remarks = page.get_by_label("Remarks")
    remarks.fill(LONG)
    page.get_by_label("An initial attack resource").check()
    page.reload()
    offer = page.get_by_role("button", name="Bring my typing back")
    expect(offer).to_be_visible()
    expect(remarks).to_have_value("")
    offer.click()
    expect(remarks).to_have_value(LONG)
    expect(page.get_by_label("An initial attack resource")).to_be_checked()

    page.goto(f"/resources/{engine.pk}/edit/")
    remarks.fill("Pump is weak")
    update_resource(by=None, resource_id=engine.pk, remarks="New pump", station="Vernon")
    page.reload()
    expect(remarks).to_have_value("Pump is weak")
    page.get_by_role("button", name="Save").click()
    expect(page.locator(".field-error")).to_contain_text("changed this to “New pump”")
    with page.expect_navigation():
        page.get_by_role("button", name="Save").click()
    assert Resource.objects.values_list("remarks", "station").get() == ("Pump is weak", "Vernon")


def test_a_hand_over_keeps_its_number_through_a_lost_network_and_a_refusal(open_as, dispatcher):
    request = order(coded_fire())
    page = open_as(dispatcher, f"{request.get_absolute_url()}hand-over/")
    number, send = (
        page.get_by_role("textbox", name="IROC number"),
        page.get_by_role("button", name="It is in IROC"),
    )
    number.fill("seventeen")
    page.route("**/hand-over/", lambda route: route.abort(), times=1)
    send.click()
    expect(page.get_by_text("Your typing is kept")).to_be_visible()
    send.click()
    expect(page.locator(".field-error")).to_contain_text("seventeen")
    expect(page.get_by_role("heading", level=1)).to_have_count(1)
    number.fill("E-17")
    send.click()
    expect(page.get_by_role("heading", level=1)).to_contain_text("E-17")
