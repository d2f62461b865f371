"""A resource is in one place at a time, from its fill until it is home."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from threading import Barrier

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError, connection, transaction
from django.utils import timezone

from dispatch.models import Assignment, Resource, ResourceRequest, Tour
from dispatch.services.filling import Visitor, fill_request
from dispatch.services.releasing import release_resources
from dispatch.services.resources import update_resource
from office.models import Unit
from office.services.units import save_unit
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.dispatch.steps import GACC, cancel, fill, inbox, place, refused, release, step, told
from tests.helpers import change, nothing_changes, t, words

pytestmark = pytest.mark.usefixtures("office")

HOUR = timedelta(hours=1)


@pytest.mark.failure("crew-in-two-places")
def test_of_two_requests_for_one_crew_the_second_is_told_where_it_is_until_it_is_home():
    crew = resource("Crew 3", "CR2")
    first, second = send(coded_fire(), crew, status="committed"), order(coded_fire("Other"), "CR2")
    for status in ("committed", "en_route", "on_scene", "returning"):
        release(first) if status == "returning" else step(first, status)
        with refused(f"Crew 3 is {status.replace('_', ' ')} since .* on C-1 for .*Juniper"):
            fill(second, crew)
    assert inbox("UT-NUC") == [second]
    step(first, "in_quarters")
    assert fill(second, crew).resource == crew


@pytest.mark.django_db(transaction=True)
@pytest.mark.failure("crew-in-two-places")
def test_twenty_fills_racing_for_one_crew_give_one_winner():
    crew, juniper, start = resource("Crew 3", "CR2"), coded_fire(), Barrier(20)
    order(juniper, "CR2", count=20)

    def race(request):
        try:
            start.wait(timeout=60)
            fill(request, crew)
        except ValidationError as refusal:
            return refusal.messages[0]
        finally:
            connection.close()

    with ThreadPoolExecutor(20) as threads:
        answers = list(threads.map(race, list(juniper.requests.all())))
    winner = Assignment.objects.get().request
    assert answers.count(None) == 1
    assert sum(f"on {winner} for {juniper}" in answer for answer in filter(None, answers)) == 19
    assert list(ResourceRequest.objects.exclude(state="open")) == [winner]
    assert crew.status_changes.filter(status="committed").count() == 1


@pytest.mark.failure("crew-in-two-places")
def test_the_database_itself_refuses_a_resource_in_two_places():
    juniper, engine, idle = coded_fire(), resource(), resource("E-2")
    assignment, second, at = send(juniper, engine), order(juniper), timezone.now()
    times = {"sending_center": engine.center, "mobilized_at": at, "committed_at": at, "tour": assignment.tour}
    for write in (
        lambda: Assignment.objects.create(request=second, resource=engine, **times),
        lambda: Assignment.objects.create(request=assignment.request, resource=idle, **times),
        lambda: Tour.objects.create(resource=engine, began_at=at),
        lambda: Resource.objects.filter(pk=engine.pk).update(status="available"),
        lambda: Resource.objects.filter(pk=idle.pk).update(status="on_scene"),
    ):
        with pytest.raises(IntegrityError), transaction.atomic():
            write()
    Assignment.objects.create(request=second, resource=idle, **times)


def test_a_fill_entered_afterwards_does_not_reach_back_into_the_last_assignment(evening):
    juniper, engine = coded_fire(), resource()
    first, waiting = send(juniper, engine), order(juniper)
    evening.shift(2 * HOUR)
    step(release(first), "in_quarters")
    evening.shift(HOUR)
    with refused("before E-341 was home"):
        fill(waiting, engine, happened_at=t("2026-07-22 19:09-06"))
    assert fill(waiting, engine, happened_at=t("2026-07-22 19:10-06")).committed_at == now(first).ended_at


def test_a_request_takes_only_an_available_resource_of_its_catalog_and_only_one():
    request, retired = order(coded_fire()), resource("E-9")
    update_resource(by=None, resource_id=retired.pk, is_active=False)
    for sent, why in (
        (resource("Crew 3", "CR2"), "is for Engine"),
        (resource("E-8", status="unavailable"), "unavailable"),
        (retired, "no longer on the list"),
        (resource("E-7", at="NV-SFC"), "not a neighbor"),
        (Visitor("E-611", "CO-GRD", "RMCC"), "its own list"),
    ):
        with refused(why):
            fill(request, sent)
    smaller, spare = resource("E-6", "ENG6"), resource()
    assert "Type 6" in " ".join(fill_request(by=None, request_id=request.pk, resource_id=smaller.pk).warnings)
    with refused("filled with E-6"):
        fill(request, spare)


def test_a_crew_from_outside_is_in_one_place_too_and_leaves_the_list_when_it_is_home():
    first, second = (place(order(coded_fire(name), "CR1"), "GACC", "NICC") for name in ("Juniper", "Other"))
    came = step(fill(first, Visitor("Rim IHC", "AZ-TNF", "SWCC")), "on_scene")
    as_typed_again = Visitor(" rim  ihc", "az-tnf", "SWCC")
    with refused("on C-1 for .*Juniper"):
        fill(second, as_typed_again)
    step(release(came), "in_quarters")
    assert not Resource.objects.filter(is_active=True).exists()
    assert fill(second, as_typed_again).resource == came.resource


def test_cancelling_frees_what_has_not_left_turns_back_what_has_and_leaves_what_is_on_scene():
    juniper = coded_fire()
    waiting, driving, working = (
        send(juniper, resource(status, at="NV-EIC"), status=status)
        for status in ("committed", "en_route", "on_scene")
    )
    with refused("Release it instead"):
        cancel(working.request)
    for each in (waiting, driving):
        assert cancel(each.request, reason="Fire is held").state == "cancelled"
    assert [status_of(each.resource) for each in (waiting, driving, working)] == [
        "available",
        "returning",
        "on_scene",
    ]
    assert "Fire is held" in told("NV-EIC")
    assert step(driving, "in_quarters").ended_at


def test_the_gacc_hears_of_a_neighbor_s_release_and_a_repeat_changes_nothing(dispatcher):
    juniper = coded_fire()
    one, other = (
        step(fill(order(juniper, place_with="NV-EIC"), resource(name, at="NV-EIC")), "on_scene")
        for name in ("E-7", "E-8")
    )
    with refused("Next comes its release"):
        step(one, "in_quarters")
    release(one, by=dispatcher)
    assert "E-7 is released" in told(GACC)
    with nothing_changes():
        release(one, by=dispatcher)
    release_resources(by=dispatcher, assignment_ids=[one.pk, other.pk])
    assert [status_of(each.resource) for each in (one, other)] == ["returning", "returning"]
    with refused("Next comes back in quarters"):
        step(one, "on_scene")


@pytest.mark.failure("broken-history")
def test_a_closed_fire_s_history_is_whole_after_its_crew_and_its_unit_are_gone(desk, evening):
    juniper, unit = coded_fire(), Unit.objects.get(code="UT-UWF")
    crew = resource("Crew 3", "CR2", home_unit=unit)
    assignment = send(juniper, crew)
    evening.shift(HOUR)
    change(juniper, out_at=timezone.now())
    step(release(assignment), "in_quarters")

    def history():
        return trail(assignment.request), list(juniper.log.values()), list(crew.status_changes.values())

    before = history()
    update_resource(by=None, resource_id=crew.pk, is_active=False)
    unit.is_active = False
    save_unit(by=None, unit=unit)
    assert history() == before
    assert (now(juniper).protecting_unit, now(assignment).resource.home_unit) == (unit, unit)
    page = words(desk.get(assignment.request.get_absolute_url()))
    assert all(text in page for text in before[0])
    assert "Crew 3 is released" in words(desk.get(juniper.get_absolute_url()))
    assert "Juniper" in words(desk.get(crew.get_absolute_url()))
