"""A request's way along the channels and back, and who may take each step."""

from datetime import timedelta

import pytest
from django.utils import timezone

from dispatch.models import ResourceRequest
from dispatch.services.amending import add_note, hand_over, update_request
from dispatch.services.filling import Visitor
from dispatch.services.placing import nicc_can_fill, recall_request, reorder
from dispatch.services.releasing import plan_release
from office.rules.roles import Role
from tests.dispatch.helpers import coded_fire, now, order, resource, status_of, trail
from tests.dispatch.steps import (
    EVERY_PERMISSION,
    GACC,
    cancel,
    denied,
    fill,
    give_back,
    inbox,
    numbers,
    outbox,
    owed,
    place,
    refused,
    release,
    send_on,
    step,
    told,
    unable,
)
from tests.helpers import person, t

pytestmark = pytest.mark.usefixtures("office", "evening")

HOUR = timedelta(hours=1)


def boxes(request):
    """Whose inbox has it, and whose outboxes."""
    codes = ("UT-NUC", "NV-EIC", "ID-BDC", GACC)
    return tuple([code for code in codes if request in box(code)] for box in (inbox, outbox))


def again(request, *, by=None, **details):
    reorder(by=by, request_id=request.pk, **details)
    return ResourceRequest.objects.get(replaces=request)


def test_a_neighbor_cannot_fill_so_the_gacc_does_and_the_crew_goes_out_and_home(dispatcher, evening):
    elko, boise = (person("dispatcher", code) for code in ("NV-EIC", "ID-BDC"))
    coordinator, crew = person("gacc_coordinator"), resource("Crew 3", "CR2", at="ID-BDC")
    request = order(coded_fire(), "CR2", by=dispatcher)
    assert boxes(request) == (["UT-NUC"], [])
    assert boxes(place(request, "nveic", by=dispatcher)) == (["NV-EIC"], ["UT-NUC"])
    assert boxes(unable(request, by=elko, reason="All out")) == (["UT-NUC"], [])
    assert "NV-EIC is unable to fill: All out" in told("UT-NUC")
    assert boxes(place(request, "GACC", by=dispatcher)) == ([GACC], ["UT-NUC"])
    assert boxes(place(request, "ID-BDC", by=coordinator)) == (["ID-BDC"], ["UT-NUC", GACC])
    assignment = fill(request, crew, by=boise)
    assert boxes(request) == ([], [])
    assert all("Crew 3" in told(code) for code in ("UT-NUC", GACC))
    for status, who in (("en_route", boise), ("on_scene", dispatcher)):
        evening.shift(HOUR)
        step(assignment, status, by=who)
    evening.shift(HOUR)
    release(assignment, by=dispatcher)
    assert all("released" in told(code) for code in ("ID-BDC", GACC))
    evening.shift(HOUR)
    step(assignment, "in_quarters", by=boise)
    assert [(each.kind, each.entered_by) for each in request.steps.all()] == [
        ("ordered", dispatcher), ("placed", dispatcher), ("unable", elko), ("placed", dispatcher),
        ("placed", coordinator), ("filled", boise), ("moved", boise), ("moved", dispatcher),
        ("released", dispatcher), ("moved", boise),
    ]  # fmt: skip
    changes = list(crew.status_changes.order_by("pk"))[1:]
    assert [(each.status, each.happened_at) for each in changes] == [
        (status, t("2026-07-22 17:10-06") + hours * HOUR)
        for hours, status in enumerate(("committed", "en_route", "on_scene", "returning", "in_quarters"))
    ]
    assert (now(request).state, now(crew).is_free) == ("released", True)


def test_a_request_goes_back_one_hand_at_a_time_and_its_own_center_closes_it():
    request = place(order(coded_fire()), "GACC", "ID-BDC")
    with refused("Say why"):
        give_back(request, "")
    assert boxes(give_back(request, "Wrong type")) == ([GACC], ["UT-NUC"])
    assert boxes(place(request, "NICC")) == ([], ["UT-NUC", GACC])
    with refused("is with NICC"):
        place(request, "ID-BDC")
    assert boxes(unable(request)) == ([GACC], ["UT-NUC"])
    assert boxes(unable(request)) == (["UT-NUC"], [])
    with refused("nobody to return it to"):
        give_back(request, "Not needed")
    assert (unable(request).state, boxes(request)) == ("unfilled", ([], []))
    engine = resource()
    for late in (unable, cancel, lambda closed: place(closed, "GACC"), lambda closed: fill(closed, engine)):
        with refused("no longer open"):
            late(request)


def test_whoever_placed_a_request_takes_it_back_until_it_is_filled(dispatcher):
    request = place(order(coded_fire()), "GACC", "ID-BDC")
    denied(
        [dispatcher, person("dispatcher", "ID-BDC")], lambda by: recall_request(by=by, request_id=request.pk)
    )
    recall_request(by=person("gacc_coordinator"), request_id=request.pk)
    assert "Recalled" in told("ID-BDC")
    recall_request(by=dispatcher, request_id=request.pk)
    assert boxes(request) == (["UT-NUC"], [])
    with refused("placed with nobody"):
        recall_request(by=dispatcher, request_id=request.pk)
    fill(place(request, "NV-EIC"), resource(at="NV-EIC"))
    with refused("filled with E-341"):
        recall_request(by=dispatcher, request_id=request.pk)


def test_subordinates_travel_with_their_parent_and_those_of_e_10_are_not_e_1_s():
    juniper = coded_fire()
    first = order(juniper, count=10)
    tenth = juniper.requests.get(number="E-10")
    boss, other_s = (order(juniper, "STEN", parent_id=each.pk) for each in (first, tenth))
    place(first, "NV-EIC")
    assert inbox("NV-EIC") == [first, boss]
    unable(first)
    assert inbox("NV-EIC") == []
    cancel(first)
    assert [now(each).state for each in (first, boss, tenth, other_s)] == ["cancelled"] * 2 + ["open"] * 2


def test_nicc_has_48_hours_from_the_placing_unless_it_says_that_it_can_fill(evening):
    juniper = coded_fire()
    silent, answered = (order(juniper, "CR1", place_with="GACC") for _ in range(2))
    with refused("not with NICC"):
        nicc_can_fill(by=None, request_id=answered.pk)
    evening.shift(HOUR)
    place(silent, "NICC")
    place(answered, "NICC")
    evening.shift(HOUR)
    add_note(by=None, request_id=silent.pk, text="Called them")
    nicc_can_fill(by=None, request_id=answered.pk)
    [line] = owed("nicc")
    assert (line.center, line.due_at, "C-1" in line.title) == (GACC, t("2026-07-24 18:10-06"), True)
    assert not line.deadline.is_late(t("2026-07-24 18:09-06"))
    assert line.deadline.is_late(t("2026-07-24 18:11-06"))
    evening.shift(60 * HOUR)
    assert [each.deadline.is_late(timezone.now()) for each in owed("nicc")] == [True]
    unable(silent)
    assert owed("nicc") == []
    with refused("where it comes from"):
        fill(answered, Visitor("Rim IHC"))
    crew = fill(answered, Visitor("Rim IHC", "AZ-TNF", "SWCC")).resource
    assert (crew.home, crew.head_count, crew.status) == ("AZ-TNF", 20, "committed")


def test_what_nicc_has_returned_goes_there_again_only_under_a_new_linked_number():
    juniper = coded_fire()
    old = order(juniper, "CR1", special_needs="Two saws")
    order(juniper, "OVH", parent_id=old.pk)
    with refused("not been returned"):
        again(old)
    unable(place(old, "GACC", "NICC"))
    with refused("new number"):
        place(old, "NICC")
    place(unable(old), "GACC")
    with refused("new number"):
        place(old, "NICC")
    new = again(old, to="NICC")
    assert (new.number, new.is_with, new.special_needs, now(old).state) == (
        "C-2",
        "NICC",
        "Two saws",
        "unfilled",
    )
    assert [(each.number, each.is_with) for each in outbox(GACC)] == [("C-2", "NICC"), ("C-2.1", "NICC")]
    assert "C-2" in trail(old)[-1]
    assert "C-1" in trail(new)[0]
    with refused("already"):
        again(old)


def test_a_request_cancelled_while_nicc_had_it_can_be_ordered_again():
    request = place(order(coded_fire()), "GACC", "NICC")
    nicc_can_fill(by=None, request_id=request.pk)
    new = again(cancel(request))
    assert (boxes(new), new.nicc_can_fill_at) == ((["UT-NUC"], []), None)


def test_a_center_that_was_only_asked_does_not_order_a_cancelled_request_again():
    request = cancel(order(coded_fire(), place_with="NV-EIC"))
    denied([person("dispatcher", "NV-EIC")], lambda by: again(request, by=by))


def test_a_closed_request_is_ordered_again_though_a_subordinate_is_still_open():
    juniper = coded_fire()
    engine = order(juniper)
    boss = order(juniper, "STEN", parent_id=engine.pk, place_with="NV-EIC")
    unable(engine)
    unable(boss)
    reorder(by=None, request_id=engine.pk)
    assert "E-2" in numbers(juniper)


@pytest.mark.failure("paper-log")
def test_a_paper_log_keeps_both_times_and_the_clock_runs_from_when_it_happened():
    juniper = coded_fire(discovered_at=t("2026-07-21 08:00-06"))
    for impossible in ("2026-07-21 07:59-06", "2026-07-22 18:00-06"):
        with refused("happened_at"):
            order(juniper, happened_at=t(impossible))
    request = order(juniper, place_with="GACC", happened_at=t("2026-07-21 09:00-06"))
    for impossible in ("2026-07-21 08:59-06", "2026-07-22 18:00-06"):
        with refused("happened_at"):
            place(request, "NICC", happened_at=t(impossible))
    place(request, "NICC", happened_at=t("2026-07-21 10:00-06"))
    assert owed("nicc")[0].due_at == t("2026-07-23 10:00-06")
    came = fill(request, Visitor("E-611", "CO-GRD", "RMCC"), happened_at=t("2026-07-21 11:00-06"))
    step(came, "on_scene", happened_at=t("2026-07-21 19:00-06"))
    with refused("happened_at"):
        release(came, happened_at=t("2026-07-21 18:00-06"))
    release(came, happened_at=t("2026-07-22 07:00-06"))
    steps = list(request.steps.all())
    typed = ("21 09", "21 09", "21 10", "21 11", "21 19", "22 07")
    assert [each.happened_at for each in steps] == [t(f"2026-07-{at}:00-06") for at in typed]
    assert {each.entered_at for each in steps} == {t("2026-07-22 17:10-06")}
    assert now(came).mobilized_at == t("2026-07-21 11:00-06")


def test_each_step_is_for_the_center_whose_turn_it_is(dispatcher):
    """The roles that do not order are tried as members of every center that has a hand in it."""
    ordering_roles = {"dispatcher", "center_manager", "gacc_coordinator", "gacc_manager", "admin"}
    never = [person(role, "UT-NUC", "NV-EIC", GACC) for role in Role if role not in ordering_roles]
    never += [person("dispatcher", "ID-BDC"), person("center_manager", "ID-BDC")]
    elko = person("dispatcher", "NV-EIC")
    juniper, other, engine = coded_fire(), coded_fire("Other"), resource(at="NV-EIC")
    not_elko, not_nuc = [*never, elko], [*never, dispatcher]

    denied(not_elko, lambda by: order(juniper, by=by))
    request = order(juniper, by=dispatcher)
    denied(not_elko, lambda by: place(request, "NV-EIC", by=by))
    denied([*not_elko, dispatcher], lambda by: fill(request, engine, by=by))
    place(request, "NV-EIC", by=dispatcher)
    denied(not_nuc, lambda by: unable(request, by=by))
    denied(not_nuc, lambda by: give_back(request, "Wrong type", by=by))
    denied(not_nuc, lambda by: fill(request, engine, by=by))
    denied(not_elko, lambda by: recall_request(by=by, request_id=request.pk))
    denied(not_elko, lambda by: cancel(request, by=by))
    denied(not_elko, lambda by: update_request(by=by, request_id=request.pk, deliver_to="The school"))
    denied(never, lambda by: add_note(by=by, request_id=request.pk, text="Called"))
    denied(never, lambda by: hand_over(by=by, request_id=request.pk))
    assignment = fill(request, engine, by=elko)
    denied(never, lambda by: step(assignment, "on_scene", by=by))
    denied(not_elko, lambda by: release(assignment, by=by))
    denied(
        not_elko,
        lambda by: plan_release(by=by, assignment_ids=[assignment.pk], planned_at=timezone.now() + HOUR),
    )
    denied(not_elko, lambda by: send_on(assignment, other, by=by, permissions=EVERY_PERMISSION))

    with_gacc = order(juniper, place_with="GACC")
    denied([*not_elko, dispatcher], lambda by: place(with_gacc, "NICC", by=by))
    place(with_gacc, "NICC")
    denied([*not_elko, dispatcher], lambda by: nicc_can_fill(by=by, request_id=with_gacc.pk))
    denied([*not_elko, dispatcher], lambda by: fill(with_gacc, Visitor("E-611", "CO-GRD", "RMCC"), by=by))
    unable(with_gacc)
    denied(not_elko, lambda by: again(with_gacc, by=by))


def test_center_managers_the_gacc_s_floor_and_the_admin_take_every_step_too():
    juniper, engine = coded_fire(), resource(at="NV-EIC")
    people = [person(role) for role in ("gacc_coordinator", "gacc_manager", "admin")]
    for by in (*people, person("center_manager", "UT-NUC", "NV-EIC")):
        request = unable(order(juniper, by=by, place_with="NV-EIC"), by=by)
        assignment = step(fill(place(request, "NV-EIC", by=by), engine, by=by), "on_scene", by=by)
        step(release(assignment, by=by), "in_quarters", by=by)
        assert {each.entered_by for each in request.steps.all()} == {by}
        assert status_of(engine) == "in_quarters"
