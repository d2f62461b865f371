"""What a hurried dispatcher does, and how it is caught or mended."""

from datetime import timedelta

import pytest
from django.urls import reverse
from django.utils import timezone

from dispatch.models import Notice, ResourceRequest, TravelLeg
from dispatch.services.amending import hand_over
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.resources import update_resource
from dispatch.services.slips import undo_step
from dispatch.services.statuses import set_availability
from dispatch.services.travel import add_leg
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.dispatch.steps import GACC, denied, fill, owed, place, refused, release, step, told, unable
from tests.helpers import fire, person, t, words

pytestmark = pytest.mark.usefixtures("office", "evening")


def test_a_status_recorded_in_error_is_undone_once_and_the_trail_keeps_both(desk, dispatcher, api):
    out = step(send(coded_fire(), crew := resource("Alder IHC", "CR1"), status="en_route"), "on_scene")
    page, notices = reverse("assignment-undo-step", args=[out.pk]), Notice.objects.count()
    assert page in desk.get(out.get_absolute_url()).text
    denied(
        [person("dispatcher", "NV-EIC")], lambda by: undo_step(by=by, assignment_id=out.pk, status="on_scene")
    )

    desk.post(page, {"status": "on_scene"})
    assert "no such step to take back" in words(desk.post(page, {"status": "on_scene"}))
    assert (status_of(crew), now(out).arrived_at) == ("en_route", None)
    assert trail(out.request)[-2:] == [
        "Alder IHC is on scene.",
        "“On scene” was recorded in error. Alder IHC is en route.",
    ]
    undone = api(dispatcher).post(f"/api/v1/assignments/{out.pk}/undo-status/", {"status": "en_route"})
    assert (undone.json()["status"], status_of(crew), Notice.objects.count()) == (
        "committed",
        "committed",
        notices,
    )
    for status in ("committed", "en_route"):
        with refused("no such step"):
            undo_step(by=None, assignment_id=out.pk, status=status)
    release(step(out, "on_scene"))
    with refused("no such step"):
        undo_step(by=None, assignment_id=out.pk, status="on_scene")


def test_a_fill_s_etd_is_on_the_clock_of_the_center_that_sends(pages, api):
    juniper, coordinator = coded_fire(), person("gacc_coordinator")
    first, second = (order(juniper, place_with="GACC") for _ in range(2))
    times = {"etd": "tomorrow 0500", "eta": "tomorrow 1500"}
    page = f"{reverse('request-fill', args=[first.pk])}?resource={resource('E-1', at='NV-SFC').pk}"
    assert "In PDT, the time at NV-SFC" in words(pages(coordinator).get(page))
    pages(coordinator).post(page, times)
    api(coordinator).post(
        f"/api/v1/requests/{second.pk}/fill/", times | {"resource": resource("E-2", at="NV-SFC").pk}
    )
    assert (
        list(TravelLeg.objects.values_list("etd", "eta"))
        == [(t("2026-07-23 05:00-07"), t("2026-07-23 15:00-06"))] * 2
    )


def test_a_leg_in_a_far_year_is_refused_and_one_that_overlaps_another_warns():
    out = send(coded_fire(), resource(), status="committed")

    def leg(etd, eta):
        return add_leg(by=None, assignment_id=out.pk, etd=t(etd), eta=t(eta))[1].warnings

    with refused("over 90 days from now"):
        leg("2062-07-23 08:00-06", "2062-07-23 09:00-06")
    assert (
        leg("2026-07-23 08:00-06", "2026-07-23 09:45-06")
        == leg("2026-07-23 09:45-06", "2026-07-23 11:00-06")
        == []
    )
    [warning] = leg("2026-07-23 10:30-06", "2026-07-23 12:00-06")
    assert "overlaps another leg" in warning


def test_an_iroc_number_is_a_request_number_and_no_later_request_shows_it_too(desk):
    juniper = coded_fire()
    first, second = order(juniper), order(juniper)

    def record(request, number):
        return " ".join(hand_over(by=None, request_id=request.pk, iroc_number=number).warnings)

    with refused("is not a request number"):
        record(first, "banana")
    assert "also our own number" in record(first, "e2")
    assert "of another catalog" in record(first, "C-3")
    assert record(first, "e 3") == ""
    with refused("has that IROC number"):
        record(second, "E3")
    assert (str(now(first)), str(order(juniper))) == ("E-3", "E-4")
    assert "our E-1" in desk.get(juniper.get_absolute_url()).text


def test_asking_the_gacc_for_a_resource_names_it_until_another_center_is_asked(desk):
    juniper, far = coded_fire(), resource(at="ID-BDC")
    address = reverse("incident-order", args=[juniper.pk])
    assert f'name="through_gacc" value="{far.pk}"' in desk.get(address, {"type": "ENG3"}).text
    desk.post(address, {"type": "ENG3", "through_gacc": far.pk})
    desk.post(reverse("request-place", args=[order(juniper).pk]), {"through_gacc": far.pk})
    first, second = juniper.requests.order_by("pk")
    assert [(each.is_with, each.wanted) for each in (first, second)] == [(GACC, far)] * 2
    assert (place(first, "ID-BDC").wanted, place(second, "NV-SFC").wanted) == (far, None)


def test_a_name_request_is_offered_its_one_resource_and_warns_when_placed_elsewhere(desk):
    resource("Boise Crew 1", "CR2", "ID-BDC"), resource("Ely Crew 2", "CR2", "NV-ECC")
    request = order(coded_fire(), "CR2", named="Boise Crew 1")
    offered = desk.get(request.get_absolute_url()).context["search"].candidates
    assert [each.resource.name for each in offered] == ["Boise Crew 1"]
    placed = desk.post(reverse("request-place", args=[request.pk]), {"to": "NV-ECC"}, follow=True)
    assert "whom ID-BDC dispatches, and not NV-ECC" in words(placed)


def test_a_later_subordinate_is_offered_the_place_where_its_parent_went(desk):
    juniper = coded_fire()
    resource()

    def offered(*parties):
        parent, address = (
            place(order(juniper, "STEN"), *parties),
            reverse("incident-order", args=[juniper.pk]),
        )
        return desk.get(address, {"type": "ENG3", "parent": parent.pk}).context["place_with"]

    ways = [(), ("NV-EIC",), (GACC,), (GACC, "NV-SFC"), (GACC, "NICC")]
    assert [offered(*way) for way in ways] == ["", "NV-EIC", GACC, GACC, GACC]


def test_supplies_are_one_request_with_a_quantity(desk):
    typed = {"type": "SUPPLY", "nfes_number": "NFES 1239", "count": 20, "quantity": "1,000"}
    desk.post(reverse("incident-order", args=[coded_fire().pk]), typed)
    assert ResourceRequest.objects.get().need == "1,000 × NFES 001239"


def test_what_bars_a_request_from_nicc_is_shown_with_the_way_on(pages):
    floor, uncoded = pages(person("gacc_coordinator")), fire("Sage")
    returned = unable(place(order(coded_fire()), GACC, "NICC"))
    for request, why, way_on in (
        (
            order(uncoded, place_with="GACC"),
            "without a FireCode",
            reverse("incident-fire-code", args=[uncoded.pk]),
        ),
        (returned, "only under a new number", reverse("request-reorder", args=[returned.pk])),
    ):
        refusal = floor.post(reverse("request-place", args=[request.pk]), {"to": "NICC"})
        for page in (floor.get(request.get_absolute_url()), refusal):
            assert (why in words(page), way_on in page.text) == (True, True)


def test_what_nicc_fills_is_a_formal_order_and_a_namesake_warns():
    juniper = coded_fire()
    first, second = (place(order(juniper, "HEL3", is_initial_attack=True), GACC, "NICC") for _ in range(2))
    fill(first, Visitor("N123HT", "OR-COC", "NWCC"))
    assert owed("mutual_aid") == []
    with refused("N123HT is committed"):
        fill(second, Visitor("n-123ht", "OR-COC", "NWCC"))
    [warning] = fill_request(by=None, request_id=second.pk, visitor=Visitor("N123HT", "COC", "NWCC")).warnings
    assert warning.startswith("N123HT (OR-COC) is committed")


def test_a_name_or_an_agency_is_one_however_it_is_spelled():
    resource("E-4233")
    other = resource("E-4234")
    for name in ("e 4233", "E4233"):
        with refused("UT-NUC has E-4233 already"):
            resource(name)
        with refused("UT-NUC has E-4233 already"):
            update_resource(by=None, resource_id=other.pk, name=name)
    typed = {"FS": "USFS", "U.S. Forest Service": "USFS", "blm": "BLM", "USFWS": "FWS", "County": "County"}
    assert {text: resource(f"Of {text}", agency=text).its_agency for text in typed} == typed


def test_an_assigned_resource_is_not_put_in_reserve_and_its_page_offers_its_status(desk):
    out = send(coded_fire(), resource(), status="en_route")
    with refused("when it is home"):
        update_resource(by=None, resource_id=out.resource_id, in_ready_reserve=True)
    assert reverse("assignment-step", args=[out.pk]) in desk.get(out.resource.get_absolute_url()).text


def test_a_center_that_owes_nothing_is_still_on_the_morning_status(desk):
    set_availability(by=None, resource_id=resource(is_initial_attack=True).pk, status="unavailable")
    assert "UT-NUC Nothing is due" in words(desk.get("/resources/check/"))


def test_a_release_in_error_is_taken_back_with_its_trip_home_and_its_team(dispatcher, desk, evening):
    juniper = coded_fire()
    out = send(juniper, team := resource("Team 1", "CIMT", "NV-EIC"))
    evening.shift(timedelta(days=3))
    release(out, eta=timezone.now() + timedelta(hours=5))
    assert now(juniper).organization == ""
    denied(
        [person("dispatcher", "NV-EIC")],
        lambda by: undo_step(by=by, assignment_id=out.pk, status="returning"),
    )

    assert "Take back the release" in words(desk.get(out.get_absolute_url()))
    undo_step(by=dispatcher, assignment_id=out.pk, status="returning")

    out = now(out)
    assert (status_of(team), out.request.state, now(juniper).organization) == ("on_scene", "filled", "cimt")
    assert (out.legs.count(), out.tour.worked_through, out.tour.return_travel) == (0, None, None)
    assert "The release was recorded in error" in told("NV-EIC")


def test_back_in_quarters_is_taken_back_with_its_days_off_until_it_goes_again(dispatcher, pages, evening):
    out = send(coded_fire(), crew := resource("Alder IHC", "CR1"), is_initial_attack=False)
    evening.shift(timedelta(days=15))
    step(release(out), "in_quarters")
    assert now(crew).is_resting

    assert "Take back the last status" in words(pages(dispatcher).get(out.get_absolute_url()))
    undo_step(by=dispatcher, assignment_id=out.pk, status="in_quarters")
    assert (status_of(crew), now(crew).rests_until, now(out).tour.rests_until) == ("returning", None, None)
    assert [each.text for each in crew.notices.all()] == ["Alder IHC is committed to Juniper"]

    first = step(release(send(coded_fire("Sage"), engine := resource())), "in_quarters")
    step(release(send(coded_fire("Pine"), now(engine))), "in_quarters")
    with refused("no such step"):
        undo_step(by=None, assignment_id=first.pk, status="in_quarters")
