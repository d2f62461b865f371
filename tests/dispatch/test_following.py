"""Requests and resources follow their fire through a merge, or to the record that is kept of two."""

from datetime import timedelta

import pytest
from django.utils import timezone

from dispatch.models import Assignment, ResourceRequest
from dispatch.selectors.requests import assigned_to, last_legs
from dispatch.services.amending import hand_over
from dispatch.services.travel import add_leg
from incidents.models import Incident
from incidents.services.duplicates import undo_duplicate
from incidents.services.merges import Child, merge_fires, undo_merge
from incidents.services.voiding import void_incident
from tests.dispatch.helpers import coded_fire, now, order, resource, send, status_of, trail
from tests.dispatch.steps import (
    cancel,
    fill,
    inbox,
    numbers,
    outbox,
    owed,
    place,
    refused,
    release,
    step,
    unable,
)
from tests.helpers import change, duplicated, fire, load, merged, nothing_changes, row, t, words

pytestmark = pytest.mark.usefixtures("office", "evening")

START, HOUR, DAY = t("2026-07-22 17:10-06"), timedelta(hours=1), timedelta(days=1)


@pytest.fixture
def alder(office, evening):
    """With an E-1 of its own."""
    incident = coded_fire("Alder", acres=100)
    order(incident)
    return incident


@pytest.fixture
def birch(office, evening):
    return coded_fire("Birch", acres=20)


def carried(request):
    return ResourceRequest.objects.get(replaces=request)


def test_a_merge_puts_open_and_filled_requests_under_the_parent_s_numbers(alder, birch):
    working, asked = send(birch, resource()), order(birch, place_with="NV-EIC")
    order(birch, "STEN", parent_id=asked.pk)
    cancel(order(birch))
    going_home = release(send(birch, resource("E-2")))
    merged(alder, birch)
    assert numbers(alder) == ["E-1", "E-2", "E-3", "E-3.1"]
    assert [(each.number, each.state) for each in birch.requests.order_by("pk")] == [
        ("E-1", "reassigned"), ("E-2", "reassigned"), ("E-2.1", "reassigned"),
        ("E-3", "cancelled"), ("E-4", "released"),
    ]  # fmt: skip
    assert [each.resource for each in assigned_to([alder.pk])] == [working.resource]
    assert inbox("NV-EIC") == [carried(asked)]
    assert carried(asked).charged_to == alder.fire_code
    assert "E-3" in trail(asked)[-1]
    with refused("merged"):
        order(birch)
    engine = resource("E-1946", at="NV-EIC")
    with refused("no longer open"):
        fill(asked, engine)
    fill(carried(asked), engine)
    assert step(going_home, "in_quarters").ended_at


def test_status_travel_clocks_and_the_time_from_home_go_on_through_a_merge(alder, birch, evening):
    statuses = ("committed", "en_route", "on_scene")
    sent = [send(birch, resource(status, at="NV-EIC"), status=status) for status in statuses]
    add_leg(by=None, assignment_id=sent[1].pk, etd=START, eta=START + 4 * HOUR)
    place(order(birch), "GACC", "NICC")
    evening.shift(2 * HOUR)
    merged(alder, birch)
    evening.shift(3 * HOUR)
    following = [Assignment.objects.get(follows=each) for each in sent]
    for status, each in zip(statuses, following, strict=True):
        engine = now(each.resource)
        assert (each.status, engine.status, engine.status_since, engine.assignment) == (
            status,
            status,
            START,
            each,
        )
        assert (each.mobilized_at, each.request.incident, each.sending_center.code) == (
            START,
            alder,
            "NV-EIC",
        )
    assert last_legs(following)[following[1].pk].eta == START + 4 * HOUR
    assert [line.incident_id for line in owed("arrival")] == [alder.pk]
    assert [(line.incident_id, line.due_at) for line in owed("nicc")] == [(alder.pk, START + 48 * HOUR)]
    assert {line.due_at for line in owed("mutual_aid")} == {START + 24 * HOUR}
    assert step(following[1], "on_scene").status == "on_scene"


def test_after_a_merge_across_centers_the_parent_s_center_has_the_orders(birch):
    elko_s = coded_fire("Ruby", center="NV-EIC", protecting_unit="NV-EKD")
    unplaced, with_elko, with_gacc = (order(birch, place_with=to) for to in ("", "NV-EIC", "GACC"))
    merged(elko_s, birch)
    assert inbox("UT-NUC") == outbox("UT-NUC") == []
    assert (inbox("NV-EIC"), outbox("NV-EIC")) == (
        [carried(unplaced), carried(with_elko)],
        [carried(with_gacc)],
    )
    assert unable(carried(with_gacc)).is_with == "NV-EIC"


def test_when_a_fire_s_center_is_corrected_the_right_center_has_its_orders(birch):
    unplaced, with_gacc = order(birch), order(birch, place_with="GACC")
    change(birch, center="NV-EIC", protecting_unit="NV-EKD")
    assert inbox("UT-NUC") == outbox("UT-NUC") == []
    assert (inbox("NV-EIC"), outbox("NV-EIC")) == ([unplaced], [with_gacc])


def test_the_preview_lists_what_a_merge_carries_and_undoing_one_leaves_it_there(alder, birch, manager, pages):
    engine, client = resource(), pages(manager)
    send(birch, engine)
    order(birch, "CR2", place_with="NV-EIC")
    with nothing_changes():
        page = words(client.get(f"/merges/new/?parent={alder.pk}&fires={alder.pk}&fires={birch.pk}"))
    assert all(part in page for part in ("2 requests", "E-1 as E-2", "E-341", "Crew, Type 2"))
    undo_merge(by=manager, merge_id=merged(alder, birch).pk, reason="They never met")
    assert (now(engine).assignment.request.incident, status_of(engine)) == (alder, "on_scene")
    assert [each.incident for each in inbox("NV-EIC")] == [alder]
    assert order(birch).number == "E-2"


def test_several_children_merged_at_once_each_bring_their_resources_and_team(tmp_path, birch):
    load(tmp_path, [row()])
    sage, cedar = Incident.objects.get(name="Sage 1"), coded_fire("Cedar", acres=5)
    send(birch, resource("Team 2", "CIMT"))
    children = [Child(birch.pk), Child(cedar.pk)]
    merge_fires(by=None, parent_id=sage.pk, children=children, administrator="Forest supervisor")
    assert numbers(sage) == ["O-1"]
    assert (now(sage).organization, now(sage).is_stale_at(START + 30 * DAY)) == ("cimt", False)


@pytest.mark.failure("repeated-number")
def test_a_duplicate_s_requests_move_and_move_back_and_no_number_is_used_again(alder):
    twin = fire("Twin")
    working, closed = send(twin, resource()), cancel(order(twin))
    boss = order(twin, "STEN", parent_id=working.request_id, place_with="NV-EIC")
    moving = [working.request, closed, boss]
    for request in (alder.requests.get(), closed):
        hand_over(by=None, request_id=request.pk, iroc_number="E-40")
    pair = duplicated(twin, of=alder)
    assert [(each.incident, each.number) for each in map(now, moving)] == [
        (alder, "E-2"),
        (alder, "E-3"),
        (alder, "E-2.1"),
    ]
    assert (list(assigned_to([alder.pk])), status_of(working.resource), inbox("NV-EIC")) == (
        [working],
        "on_scene",
        [boss],
    )
    assert owed("fire_code") == []
    order(alder)
    order(alder, "OVH", parent_id=working.request_id)
    undo_duplicate(by=None, pair_id=pair.pk)
    assert [(each.incident, str(each)) for each in map(now, moving)] == [
        (twin, "E-1"),
        (twin, "E-40"),
        (twin, "E-1.1"),
    ]
    assert list(assigned_to([twin.pk])) == [working]
    assert (order(alder).number, order(twin).number) == ("E-5", "E-3")
    duplicated(twin, of=alder)
    assert sorted(numbers(alder)) == ["E-1", "E-2.2", "E-4", "E-5", "E-6", "E-6.1", "E-7", "E-8"]


def test_the_duplicate_of_a_merged_fire_gives_its_resources_to_the_parent(alder, birch):
    twin, engine = fire("Twin"), resource()
    send(twin, engine)
    merged(alder, birch)
    duplicated(twin, of=birch)
    assert (now(engine).assignment.request.incident, numbers(alder)) == (alder, ["E-1", "E-2"])


def test_a_record_is_not_voided_while_it_has_a_resource_or_an_open_request(birch):
    working = send(birch, resource())
    with refused("1 resource"):
        void_incident(by=None, incident_id=birch.pk, reason="In error")
    asked = order(birch, place_with="GACC")
    release(working)
    with refused("1 open request"):
        void_incident(by=None, incident_id=birch.pk, reason="In error")
    cancel(asked)
    void_incident(by=None, incident_id=birch.pk, reason="In error")
    step(working, "in_quarters")
    assert now(working.resource).is_free


def test_an_imported_fire_stays_active_under_its_resources_and_goes_stale_after_them(tmp_path, evening):
    load(tmp_path, [row(IncidentSize="5", FireCode="S4X1")])
    sage = Incident.objects.get()
    assert sage.is_stale_at(START + 4 * DAY)
    working = send(sage, resource())
    evening.shift(DAY)
    report = load(
        tmp_path, [row(IncidentSize="6", FireCode="S4X1", ModifiedOnDateTime_dt="2026-07-23T16:00:00Z")]
    )
    evening.shift(20 * DAY)
    assert (report.updated, now(sage).acres, now(sage).is_stale_at(timezone.now())) == (1, 6, False)
    release(working)
    assert not now(sage).is_stale_at(timezone.now() + 3 * DAY)
    assert now(sage).is_stale_at(timezone.now() + 3 * DAY + HOUR)
