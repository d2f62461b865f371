import re

import pytest

from dispatch.models import (
    BorderAgreement,
    Resource,
    ResourceRequest,
    SpecialRoute,
    TravelLeg,
    Withdrawal,
)
from dispatch.services.resources import update_resource
from dispatch.services.statuses import set_availability
from office.services.levels import set_level
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.forms import resend
from tests.helpers import due, fire, nothing_changes, person, t, words

pytestmark = pytest.mark.usefixtures("evening")

QUICKLY = {"headers": {"X-Quick": "1"}}


def shown(client, address):
    """A form's boxes as it shows them, to be sent back."""
    page = client.get(address)
    form = page.context["form"]
    boxes = {field.name: field.field.prepare_value(field.value()) for field in form}
    boxes = {name: value for name, value in boxes.items() if value is not None and value is not False}
    hidden = re.findall(r'name="(initial-\w+)"(?: value="([^"]*)")?', page.text)
    return boxes | dict(hidden)


def test_the_order_form_takes_several_and_a_refusal_keeps_the_typing_and_offers_the_gacc(desk):
    incident = fire(discovered_at=t("2026-07-19 12:00-06"))
    own, near, far = resource("Own"), resource("Near", at="NV-EIC"), resource("Far", at="NV-SFC")
    address = f"/incidents/{incident.pk}/order/"
    typed = {
        "type": "ENG3",
        "count": "3",
        "needed_at": "0600",
        "special_needs": "Foam",
        "hazards": "Left over",
    }
    with nothing_changes():
        assert "needs a FireCode" in words(desk.post(address, typed))
        refused = desk.post(address, typed | {"fire_code": "ab12", "resources": [own.pk, far.pk]})
    assert refused.status_code == 422
    assert all(
        text in words(refused)
        for text in ("NV-SFC is not a neighbor of UT-NUC", "Place it with UT-GBC", "Foam")
    )

    desk.post(address, typed | {"fire_code": "ab12", "resources": [own.pk, near.pk], "place_with": "UT-GBC"})
    desk.post(address, typed | {"count": "1", "resources": [far.pk], "offer": "UT-GBC"})
    made = ResourceRequest.objects.order_by("pk")
    assert [(each.number, each.state, each.is_with) for each in made] == [
        ("E-1", "filled", "UT-NUC"),
        ("E-2", "open", "NV-EIC"),
        ("E-3", "open", "UT-GBC"),
        ("E-4", "open", "UT-GBC"),
    ]
    assert {(each.needed_at, each.charged_to, each.hazards) for each in made} == {
        (t("2026-07-23 06:00-06"), "AB12", "")
    }
    assert "It is asked for already, for Juniper." in words(desk.get(f"{address}available/?type=ENG3"))

    desk.post(f"{address}?parent={made[1].pk}", {"type": "DIVS", "parent": made[1].pk})
    assert made.last().number == "E-2.1"


def test_the_gacc_records_niccs_answers_on_the_page(office, pages):
    gacc, request = pages(person("gacc_coordinator")), order(coded_fire(), "CR1", place_with="GACC")
    gacc.post(f"/requests/{request.pk}/place/", {"to": "nicc"})
    gacc.post(f"/requests/{request.pk}/unable/", {"reason": "None left"})
    assert "only under a new number" in words(gacc.post(f"/requests/{request.pk}/place/", {"to": "NICC"}))
    onward = gacc.post(f"/requests/{request.pk}/reorder/")
    again = ResourceRequest.objects.get(replaces=request)
    assert (onward.url, again.number, again.is_with) == (again.get_absolute_url(), "C-2", "NICC")

    gacc.post(f"/requests/{again.pk}/nicc-can-fill/")
    crew = {
        "name": "Mesa IHC",
        "outside_home": "nmsfc",
        "other_gacc": "SWCC",
        "provider": "agency",
        "eta": "tomorrow 1400",
    }
    gacc.post(f"/requests/{again.pk}/fill/", crew)
    resend(gacc, f"/requests/{again.pk}/hand-over/", {"iroc_number": "c-17"})
    page = words(gacc.get(again.get_absolute_url()))
    assert all(
        text in page
        for text in ("C-17 Crew, Type 1", "our C-2", "Mesa IHC Committed", "NM-SFC", "ETA Jul 23 1400 MDT")
    )
    assert gacc.get("/search/?q=c17").url == again.get_absolute_url()
    assert gacc.get("/search/?q=mesa ihc").url == Resource.objects.get().get_absolute_url()


def test_the_fill_form_warns_of_drawdown_before_anything_is_sent(desk):
    set_level(by=None, level=2)
    crew, request = resource("Last IHC", "CR1"), order(coded_fire(), "CR1")
    assert "Drawdown of T1 IHC: this leaves 0" in words(
        desk.get(f"/requests/{request.pk}/fill/?resource={crew.pk}")
    )
    assert status_of(crew) == "available"


def test_two_people_editing_one_record_both_keep_their_changes(desk):
    engine, request = resource(start_time=None, latitude=40.5, longitude=-111.9), order(coded_fire())
    address = f"/resources/{engine.pk}/edit/"
    boxes = shown(desk, address)
    update_resource(by=None, resource_id=engine.pk, station="Vernon", head_count=4)
    assert "Someone changed this to “4”" in words(desk.post(address, boxes | {"head_count": "3"}))
    assert desk.post(address, boxes | {"start_time": "900", "is_initial_attack": "on"}).status_code == 302
    engine = now(engine)
    assert (engine.station, engine.head_count, f"{engine.start_time:%H%M}", engine.latitude) == (
        "Vernon",
        4,
        "0900",
        40.5,
    )

    address = f"/requests/{request.pk}/edit/"
    boxes = shown(desk, address)
    desk.post(address, boxes | {"deliver_to": "Camp"})
    desk.post(address, boxes | {"special_needs": "Foam"})
    assert trail(request)[1:] == ["Report to: blank → Camp.", "Special needs: blank → Foam."]


@pytest.mark.failure("unrecorded-change")
def test_a_resource_and_its_roster_are_kept_by_page_with_who_and_when(desk, dispatcher):
    facts = {
        "name": "Crew 7",
        "type": "CR2",
        "home_center": "UT-NUC",
        "home_unit": "utuwf",
        "provider": "agency",
    }
    desk.post("/resources/new/", facts | {"position": "40 30 111 54"})
    crew = Resource.objects.get()
    assert (crew.head_count, crew.home_unit.code, crew.latitude, crew.longitude) == (
        20,
        "UT-UWF",
        40.5,
        -111.9,
    )
    assert "UT-NUC has Crew 7 already" in words(desk.post("/resources/new/", facts))
    desk.post(f"/resources/{crew.pk}/roster/", {"name": "Sawyer 1", "pack_pounds": "46"})
    member = crew.roster.get()
    assert "46 lb of pack is over the limit of 45 lb" in words(desk.get(crew.get_absolute_url()))
    desk.post(f"/roster/{member.pk}/", shown(desk, f"/roster/{member.pk}/") | {"pack_pounds": "44"})
    desk.post(f"/roster/{member.pk}/remove/", **QUICKLY)
    history = words(desk.get(f"/resources/{crew.pk}/history/"))
    for reason in ("Sawyer 1 joined the roster", "Roster: Sawyer 1", "Sawyer 1 left the roster"):
        assert f"Jul 22 1710 MDT {dispatcher}: {reason}" in history
    assert "46 → 44" in history


def test_the_morning_check_sends_only_the_ticks_that_were_changed(desk, evening):
    kept, grounded, broken = (resource(name, is_initial_attack=True) for name in "ABC")
    evening.move_to(t("2026-07-23 09:30-06"))
    boxes = shown(desk, "/resources/check/UT-NUC/")
    set_availability(by=None, resource_id=broken.pk, status="unavailable", note="Pump")
    assert "2 to confirm by 1000 MDT" in words(desk.get("/resources/check/"))
    desk.post("/resources/check/UT-NUC/", boxes | {"available": [kept.pk, broken.pk]})
    assert [status_of(each) for each in (kept, grounded, broken)] == [
        "available",
        "unavailable",
        "unavailable",
    ]
    assert due("2026-07-23 10:30-06", "status_check") == []


def test_travel_is_typed_on_each_ends_own_clock_and_a_reassignment_asks_for_permission(desk):
    incident, other = coded_fire(), coded_fire("Pinyon")
    out = send(incident, resource(at="NV-EIC"), status="committed")
    address = f"/assignments/{out.pk}/travel/"
    desk.post(address, shown(desk, address) | {"etd": "1700", "eta": "2130"})
    leg = TravelLeg.objects.get()
    assert (leg.etd, leg.eta) == (t("2026-07-22 17:00-07"), t("2026-07-22 21:30-06"))
    desk.post(f"/travel/{leg.pk}/", shown(desk, f"/travel/{leg.pk}/") | {"eta": "2145"})
    assert (now(leg).etd, now(leg).eta) == (leg.etd, t("2026-07-22 21:45-06"))

    address, to = f"/assignments/{out.pk}/reassign/", {"to": f"incident:{other.pk}"}
    assert "needs the permission of its home center" in words(desk.post(address, to))
    desk.post(address, to | {"home_center_permission": "Elko's duty officer"})
    assert now(out.resource).assignment.request.incident == other


def test_withdrawals_and_agreements_are_kept_by_page(manager, pages):
    own, gacc = pages(manager), pages(person("gacc_manager"))
    own.post("/withdrawals/new/", {"center": "UT-NUC", "ends_at": "7/24 0800", "reason": "Lightning"})
    withdrawal = Withdrawal.objects.get()
    assert own.post(f"/withdrawals/{withdrawal.pk}/decide/", {"decision": "approve"}).status_code == 403
    gacc.post(f"/withdrawals/{withdrawal.pk}/decide/", {"decision": "approve"})
    links = own.get("/neighborhood/").context["drawn"]["links"]
    assert (len(links), sum(not link["is_open"] for link in links)) == (
        31,
        7,
    )  # the base shares Boise's point
    own.post(f"/withdrawals/{withdrawal.pk}/end/")
    assert "Withdrawn" not in words(own.get("/neighborhood/"))

    facts = {
        "center": "UT-NUC",
        "outside_center": "wyrwc",
        "other_gacc": "RMCC",
        "document": "MOU",
        "first_date": "7/1",
    }
    own.post("/border-agreements/new/", facts)
    address = f"/border-agreements/{BorderAgreement.objects.get().pk}/"
    own.post(address, shown(own, address) | {"last_date": "7/21/2026"})
    assert "UT-NUC and WY-RWC, Rocky Mountain Not in force" in words(own.get("/neighborhood/"))


def test_the_order_form_says_when_a_request_went_nowhere_and_keeps_a_guard_order_on_its_route(desk):
    incident, guard = coded_fire(), SpecialRoute.objects.get(name="Utah National Guard")
    address = f"/incidents/{incident.pk}/order/"
    assert "Not placed yet: E-1 and E-2" in words(
        desk.post(address, {"type": "ENG3", "count": 2}, follow=True)
    )
    resource("Team 1", "CIMT", "UT-GBC")
    assert 'value="UT-GBC" selected' in desk.get(f"{address}available/?type=CIMT").text
    assert "UT-GBC" not in desk.get(f"{address}available/?type=CR2&route={guard.pk}").text
    refused = desk.post(address, {"type": "CR2", "route": guard.pk, "place_with": "UT-GBC"})
    assert "Utah National Guard resources are ordered through UT-NUC" in words(refused)


def test_a_new_start_is_offered_the_center_s_own_initial_attack_and_sends_several_types_at_once(
    desk, evening
):
    juniper = coded_fire(latitude=40.0, longitude=-112.0)
    far = resource("E-341", is_initial_attack=True, latitude=41.5, longitude=-112.0)
    near = resource("E-641", "ENG6", is_initial_attack=True, latitude=40.1, longitude=-112.0)
    resource("E-342"), resource("E-343", at="NV-EIC", is_initial_attack=True)
    address = f"/incidents/{juniper.pk}/order/"
    assert [each.resource for each in desk.get(address).context["candidates"]] == [near, far]
    assert "Choose a type" in words(resend(desk, address, {}))

    resend(desk, address, {"resources": [near.pk, far.pk], "special_needs": "Gate code 1234"})
    made = juniper.requests.order_by("number")
    assert [(each.number, each.type_id, each.assignment.resource, each.special_needs) for each in made] == [
        ("E-1", "ENG6", near, "Gate code 1234"),
        ("E-2", "ENG3", far, "Gate code 1234"),
    ]
