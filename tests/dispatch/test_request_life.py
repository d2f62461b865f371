"""Any run of steps, allowed or refused, leaves every resource in one place and every request in someone's hands."""

from collections import Counter, defaultdict
from contextlib import contextmanager
from datetime import timedelta
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from hypothesis import Phase, seed, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from dispatch.models import Assignment, Resource, ResourceRequest
from dispatch.selectors.requests import in_inbox, in_outbox
from dispatch.services.placing import recall_request, reorder
from incidents.models import DuplicatePair, Incident, Merge
from incidents.services.duplicates import undo_duplicate
from incidents.services.merges import undo_merge
from tests.dispatch import steps
from tests.dispatch.helpers import center, coded_fire, order, resource, send
from tests.helpers import duplicated, merged

CENTERS = ("UT-NUC", "NV-EIC", "ID-BDC")  # Elko is the neighbor of both others
OUTCOMES = {
    "order", "place", "fill", "send back", "step", "cancel", "reassign", "release", "merge", "duplicate", "undo",
    "refused",
}  # fmt: skip
picks = st.integers(0, 59)
minutes_ago = st.sampled_from([None, None, None, 15, 45])


def pick(records, number):
    if not (records := list(records.order_by("pk"))):
        raise ValidationError("There is none.")
    return records[number % len(records)]


def typed(minutes):
    return minutes and timezone.now() - timedelta(minutes=minutes)


def fires():
    return Incident.objects.filter(voided_at=None, merged_into=None)


def open_requests():
    return ResourceRequest.objects.filter(state="open")


def out():
    return Assignment.objects.filter(ended_at=None)


class RequestLife(RuleBasedStateMachine):
    def __init__(self, clock, done, desks):
        super().__init__()
        self.clock, self.done, self.desks, self.numbered = clock, done, desks, {}
        self.start, self.savepoint = timezone.now(), transaction.savepoint()

    def teardown(self):
        transaction.savepoint_rollback(self.savepoint)
        self.clock.move_to(self.start)

    @contextmanager
    def trying(self, name):
        """A refusal is as good as a step. Any other error fails the test."""
        self.clock.shift(timedelta(minutes=10))
        try:
            yield
        except ValidationError:
            self.done["refused"] += 1
        else:
            self.done[name] += 1

    @rule(fire=picks, parent=st.none() | picks, to=st.sampled_from(["", "GACC", "GACC", "NV-EIC"]))
    def order(self, fire, parent, to):
        with self.trying("order"):
            above = None if parent is None else pick(open_requests(), parent)
            order(
                above.incident if above else pick(fires(), fire), parent_id=above and above.pk, place_with=to
            )

    @rule(request=picks, to=st.sampled_from(["NICC", *CENTERS]))
    def place(self, request, to):
        with self.trying("place"):
            chosen = pick(open_requests(), request)
            steps.place(chosen, "GACC" if to == "NICC" and not chosen.is_placed else to)

    @rule(request=picks, engine=picks, ago=minutes_ago)
    def fill_with_any(self, request, engine, ago):
        with self.trying("fill"):
            steps.fill(pick(open_requests(), request), pick(Resource.objects, engine), happened_at=typed(ago))

    @rule(fire=picks, engine=picks)
    def order_and_fill_with_a_free_one(self, fire, engine):
        with self.trying("fill"):
            send(
                pick(fires(), fire),
                pick(Resource.objects.filter(assignment=None), engine),
                status="committed",
            )

    @rule(request=picks, is_recalled=st.booleans())
    def send_back(self, request, is_recalled):
        with self.trying("send back"):
            chosen = pick(open_requests(), request)
            recall_request(by=None, request_id=chosen.pk) if is_recalled else steps.unable(chosen)

    @rule(assignment=picks, ago=minutes_ago)
    def step(self, assignment, ago):
        with self.trying("step"):
            chosen = pick(out(), assignment)
            steps.step(chosen, (*chosen.next_steps, "in_quarters")[0], happened_at=typed(ago))

    @rule(request=picks, is_ordered_again=st.booleans())
    def cancel(self, request, is_ordered_again):
        with self.trying("cancel"):
            chosen = steps.cancel(pick(ResourceRequest.objects.filter(state__in=("open", "filled")), request))
            if is_ordered_again:
                reorder(by=None, request_id=chosen.pk)

    @rule(assignment=picks, to=picks, has_a_request=st.booleans(), ago=minutes_ago)
    def reassign(self, assignment, to, has_a_request, ago):
        with self.trying("reassign"):
            target = pick(open_requests() if has_a_request else fires(), to)
            steps.send_on(
                pick(out(), assignment), target, permissions=steps.EVERY_PERMISSION, happened_at=typed(ago)
            )

    @rule(assignment=picks, ago=minutes_ago)
    def release(self, assignment, ago):
        with self.trying("release"):
            steps.release(pick(out().filter(released_at=None), assignment), happened_at=typed(ago))

    @rule(parent=picks, child=picks, ago=minutes_ago)
    def merge_or_undo_it(self, parent, child, ago):
        if merge := Merge.objects.filter(undone_at=None).last() if child % 2 else None:
            with self.trying("undo"):
                undo_merge(by=None, merge_id=merge.pk, reason="In error")
            return
        with self.trying("merge"):
            going_on = pick(fires(), parent)
            merged(going_on, pick(fires().exclude(pk=going_on.pk), child), happened_at=typed(ago))

    @rule(kept=picks, other=picks)
    def duplicate_or_undo_it(self, kept, other):
        if pair := DuplicatePair.objects.exclude(kept=None).last() if other % 2 else None:
            with self.trying("undo"):
                undo_duplicate(by=None, pair_id=pair.pk)
            return
        with self.trying("duplicate"):
            one = pick(Incident.objects.filter(voided_at=None), kept)
            duplicated(pick(fires().exclude(pk=one.pk), other), of=one)

    @invariant()
    def a_resource_is_in_one_place_and_its_status_says_so(self):
        assignments = defaultdict(list)
        for each in Assignment.objects.order_by("pk"):
            assignments[each.resource_id].append(each)
        for pk, status, current in Resource.objects.values_list("pk", "status", "assignment"):
            for earlier, later in pairwise(assignments[pk]):
                assert earlier.ended_at
                assert earlier.committed_at <= earlier.ended_at <= later.committed_at
            if still_out := [each for each in assignments[pk] if not each.ended_at]:
                assert [(each.pk, each.status) for each in still_out] == [(current, status)]
            else:
                assert (current, status in ("available", "in_quarters")) == (None, True)

    @invariant()
    def a_filled_request_has_its_resource_and_no_number_is_given_to_another(self):
        live = set(fires().values_list("pk", flat=True))
        working = set(out().filter(released_at=None).values_list("request", flat=True))
        for pk, incident, number, state in ResourceRequest.objects.values_list(
            "pk", "incident", "number", "state"
        ):
            assert (state == "filled") == (pk in working)
            assert incident in live or state not in ("open", "filled")
            assert self.numbered.setdefault((incident, number), pk) == pk

    @invariant()
    def an_open_request_is_in_one_inbox_or_else_awaited_from_outside(self):
        inboxes, outboxes = (
            [
                set(ResourceRequest.objects.filter(box([desk])).values_list("pk", flat=True))
                for desk in self.desks
            ]
            for box in (in_inbox, in_outbox)
        )
        for pk, outside_party, own in open_requests().values_list("pk", "outside_party", "incident__center"):
            assert sum(pk in each for each in inboxes) == (0 if outside_party else 1)
            own_desk = [desk.pk for desk in self.desks].index(own)
            assert (pk in inboxes[own_desk]) != (pk in outboxes[own_desk])


def test_no_run_of_steps_puts_a_resource_in_two_places_or_loses_a_request(office, evening):
    for number, code in enumerate(("UT-NUC", *CENTERS)):
        incident, engine = (
            coded_fire(f"Start {number}", center=code, acres=5),
            resource(f"E-{number}", at=code),
        )
        order(incident, place_with="GACC")
        if number % 2:
            send(incident, engine, status="en_route")
    resource("Spare", at="NV-EIC")
    done, desks = Counter(), [center(code) for code in (*CENTERS, steps.GACC)]
    # Shrinking replays every step against the database, and would take minutes.
    runs = settings(max_examples=12, stateful_step_count=25, phases=[Phase.generate])
    # Each run leaves out some rules, so further seeds follow until every step has been taken.
    for number in range(2, 12):
        run_state_machine_as_test(seed(number)(lambda: RequestLife(evening, done, desks)), settings=runs)
        if done.keys() == OUTCOMES:
            break
    assert done.keys() == OUTCOMES
