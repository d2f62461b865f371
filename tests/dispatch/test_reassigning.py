import io
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from pypdf import PdfReader

from dispatch.exports.requests import iroc_entries
from dispatch.services.filling import Visitor
from dispatch.services.travel import add_leg
from tests.dispatch.days import at, extended, sent
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.dispatch.steps import EVERY_PERMISSION, GACC, fill, place, refused, release, send_on, step, told
from tests.helpers import change, person, t

pytestmark = pytest.mark.usefixtures("office", "evening")

START, HOUR = t("2026-07-22 17:10-06"), timedelta(hours=1)


def takes_each_of(needed, assignment, to, **details):
    """Refused for the lack of any one, and done with these alone. The trail names who gave each."""
    given = {whose: f"Desk {number}" for number, whose in enumerate(needed)}
    for lacking in needed:
        with refused() as refusal:
            send_on(assignment, to, permissions=given | {lacking: " "}, **details)
        assert list(refusal.value.message_dict) == [f"{lacking}_permission"]
    following = send_on(assignment, to, permissions=given, **details)
    assert all(name in trail(assignment.request)[-1] for name in given.values())
    return following


def test_a_center_moves_its_own_engine_freely_and_its_trip_from_home_goes_on(dispatcher, evening):
    juniper, other, engine = coded_fire(), coded_fire("Other"), resource()
    first = send(juniper, engine)
    order(other)
    evening.shift(HOUR)
    with refused("already"):
        send_on(first, juniper, by=dispatcher)
    second = send_on(first, other, by=dispatcher)
    assert (second.request.number, second.request.state, now(first.request).state) == (
        "E-2",
        "filled",
        "reassigned",
    )
    assert (second.mobilized_at, second.committed_at, now(first).ended_at) == (
        START,
        START + HOUR,
        START + HOUR,
    )
    assert (now(engine).assignment, status_of(engine)) == (second, "committed")
    for stale in (lambda: send_on(first, other), lambda: step(first, "in_quarters")):
        with refused("left E-1"):
            stale()
    release(first)
    assert status_of(engine) == "committed"


def test_a_neighbor_s_engine_needs_its_home_center_which_is_told_with_the_gacc(dispatcher):
    borrowed = fill(order(coded_fire(), place_with="NV-EIC"), resource(at="NV-EIC"))
    following = takes_each_of(["home_center"], borrowed, coded_fire("Other"), by=dispatcher)
    assert all("reassigned" in told(code) for code in ("NV-EIC", GACC))
    takes_each_of(["home_center"], following, coded_fire("Third"), by=person("gacc_coordinator"))


def test_a_crew_of_another_area_needs_its_gacc_too_even_for_our_gacc():
    came = fill(place(order(coded_fire(), "CR2"), "GACC", "NICC"), Visitor("Rim Crew", "AZ-TNF", "SWCC"))
    takes_each_of(["home_center", "sending_gacc"], came, coded_fire("Other"), by=person("gacc_coordinator"))


def test_during_an_extension_the_resource_and_its_home_supervisor_agree(dispatcher):
    own = send(coded_fire(), resource(), is_initial_attack=False)
    extended(own)
    takes_each_of(["resource", "home_supervisor"], own, coded_fire("Other"), by=dispatcher)


def test_the_gacc_places_the_order_with_the_center_that_has_the_resource(dispatcher):
    borrowed = send(coded_fire(), resource(at="NV-EIC"))
    reno_s = coded_fire("Peavine", center="NV-SFC", protecting_unit="NV-CCD")
    request = order(reno_s, place_with="GACC")
    for to in (reno_s, request):
        with refused(kind=PermissionDenied):
            send_on(borrowed, to, by=dispatcher, permissions=EVERY_PERMISSION)
    following = takes_each_of(["home_center"], borrowed, place(request, "UT-NUC"), by=dispatcher)
    assert (following.request, following.sending_center.code) == (request, "NV-EIC")
    assert "Filled with E-341" in told("NV-SFC")


def test_a_borrowed_engine_is_not_lent_on_to_a_center_that_is_no_neighbor_of_its_home(dispatcher):
    borrowed = send(coded_fire(), resource(at="NV-EIC"))
    request = order(coded_fire("Mesa", center="UT-MFC", protecting_unit="UT-MLF"), place_with="UT-NUC")
    with refused("not a neighbor"):
        send_on(borrowed, request, by=dispatcher, permissions=EVERY_PERMISSION)


def test_an_engine_on_its_way_home_is_turned_to_another_fire_but_not_to_a_crew_s_request(evening):
    going_home, other = release(send(coded_fire(), resource())), coded_fire("Other")
    evening.shift(HOUR)
    crew_s = order(other, "CR2")
    with refused("is for Crew"):
        send_on(going_home, crew_s)
    following = send_on(going_home, other)
    assert (now(going_home).released_at, now(going_home).ended_at) == (START, START + HOUR)
    assert (now(going_home.request).state, following.mobilized_at) == ("released", START)


def test_past_day_30_only_a_cooperator_is_sent_on(clock):
    first, second = coded_fire("First"), coded_fire("Second")
    early, late = sent("Alta", to=first), sent("Lone", to=first)
    state = sent("State 1", to=first, agency="State")
    clock.move_to(at(31))
    send_on(early, second)
    clock.move_to(at(31) + timedelta(days=1))
    with refused("this is day 31 of Lone"):
        send_on(late, second)
    send_on(state, second)


def test_a_name_marked_unsuitable_later_is_on_no_paper_of_this_fire_or_the_next(clock, desk):
    marked, second = coded_fire("Badword"), coded_fire("Second")
    out = sent(to=marked, status="committed")
    add_leg(by=None, assignment_id=out.pk, etd=at(1, "15:00"), eta=at(1, "16:00"))
    clock.move_to(at(2))
    onward = send_on(out, second, eta=at(2, "14:00"))
    change(marked, name_is_unsuitable=True)
    papers = [f"/requests/{each.request_id}/order.pdf" for each in (out, onward)]
    for address in (*papers, f"/resources/{out.resource_id}/manifest.pdf"):
        text = " ".join(
            page.extract_text() for page in PdfReader(io.BytesIO(desk.get(address).content)).pages
        )
        assert ("Badword" in text, marked.unique_fire_id in text) == (False, True), address
    assert "Badword" not in str(iroc_entries(now(out.request)))
