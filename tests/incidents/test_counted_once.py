"""Any sequence of steps, against a ledger that knows nothing of the product's fields."""

import csv
import io
from contextlib import suppress
from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, rule, run_state_machine_as_test

from gacc.selectors.board import area_board
from incidents.models import Incident
from incidents.services.complexes import add_members, withdraw_member
from incidents.services.duplicates import undo_duplicate
from incidents.services.merges import undo_merge
from incidents.services.voiding import restore_incident, void_incident
from incidents.wfigs.export import export_chunks
from office.models import Center
from tests.helpers import change, duplicated, exported_rows, fire, fresh, grouped, load, merged, row, totals

SIZES = st.decimals("0.1", 5000, places=1)
PICK = st.integers(0, 999)


def pick(items, number):
    return list(items)[number % len(items)]


class Desk(RuleBasedStateMachine):
    """Each step says beforehand, from the ledger alone, whether the product must take it or refuse it."""

    user, done = None, set()

    def __init__(self):
        super().__init__()
        self.start = transaction.savepoint()
        self.burned = {}  # the acres that each ignition burned while it was its own fire
        self.parents, self.merges, self.members, self.complexes = {}, {}, {}, []
        self.void, self.duplicates = set(), {}

    def teardown(self):
        transaction.savepoint_rollback(self.start)

    def attempt(self, name, is_allowed, step):
        if not is_allowed:
            with pytest.raises(ValidationError):
                step()
            return None
        self.done.add(name)
        return step() or True

    def counts(self, each):
        return each not in self.void and each not in self.duplicates

    def is_tied(self, each):
        return each in self.parents or each in self.parents.values()

    def chain(self, each):
        return [each, *self.chain(self.parents[each])] if each in self.parents else [each]

    def size(self, each):
        return sum(acres for other, acres in self.burned.items() if each in self.chain(other))

    @initialize(sizes=st.lists(SIZES, min_size=6, max_size=6))
    def first_starts(self, sizes):
        for acres in sizes:
            self.create(acres)
        self.make_complex(0, 0)
        self.merge(4, 0)

    @rule(acres=SIZES)
    def create(self, acres):
        self.burned[fire(f"Start {len(self.burned)}", acres=acres)] = acres

    @rule(one=PICK, acres=SIZES)
    def grow(self, one, acres):
        each = pick(self.burned, one)
        is_allowed = self.counts(each) and each not in self.parents
        if self.attempt("grow", is_allowed, lambda: change(each, acres=fresh(each).acres + acres)):
            self.burned[each] += acres

    @rule(one=PICK, other=PICK)
    def make_complex(self, one, other):
        both = pick(self.burned, one), pick(self.burned, one + 1 + other)
        is_free = all(self.counts(each) and each not in self.members for each in both)
        is_allowed = is_free and self.chain(both[0])[-1] != self.chain(both[1])[-1]
        name = f"Basin {len(self.complexes)} Complex"
        if made := self.attempt("complex", is_allowed, lambda: grouped(*both, name=name)):
            self.complexes.append(made)
            self.members |= dict.fromkeys(both, made)

    @rule(one=PICK, which=PICK)
    def join(self, one, which):
        if self.complexes:
            each, made = pick(self.burned, one), pick(self.complexes, which)
            is_allowed = self.counts(each) and each not in self.members
            if self.attempt(
                "join", is_allowed, lambda: add_members(by=None, complex_id=made.pk, fires=[each.pk])
            ):
                self.members[each] = made

    @rule(one=PICK)
    def withdraw(self, one):
        each = pick(self.members or self.burned, one)
        is_allowed = each in self.members and self.members.get(self.parents.get(each)) != self.members[each]
        if self.attempt("withdraw", is_allowed, lambda: withdraw_member(by=None, fire_id=each.pk)):
            left = self.members[each]
            self.members = {
                f: made for f, made in self.members.items() if made != left or each not in self.chain(f)
            }

    @rule(one=PICK, other=PICK)
    def merge(self, one, other):
        asked, child = pick(self.burned, one), pick(self.burned, one + 1 + other)
        parent = self.chain(asked)[-1]
        is_allowed = (
            self.counts(parent) and self.counts(child) and child != parent and child not in self.parents
        )
        if merge := self.attempt("merge", is_allowed, lambda: merged(asked, child)):
            self.parents[child], self.merges[child] = parent, merge

    @rule(one=PICK)
    def undo(self, one):
        if self.parents:
            child = pick(self.parents, one)
            step = lambda: undo_merge(by=None, merge_id=self.merges[child].pk, reason="In error")  # noqa: E731
            if self.attempt("undo", self.parents[child] not in self.parents, step):
                del self.parents[child]

    @rule(one=PICK, other=PICK)
    def duplicate(self, one, other):
        each, kept = pick(self.burned, one), pick(self.burned, one + 1 + other)
        is_allowed = each != kept and self.counts(each) and self.counts(kept) and not self.is_tied(each)
        if pair := self.attempt("duplicate", is_allowed, lambda: duplicated(each, of=kept)):
            self.duplicates[each] = pair
            if made := self.members.pop(each, None):
                self.members.setdefault(kept, made)

    @rule(one=PICK)
    def void_one(self, one):
        each = pick(self.burned, one)
        is_allowed = self.counts(each) and not self.is_tied(each)
        if self.attempt(
            "void", is_allowed, lambda: void_incident(by=None, incident_id=each.pk, reason="In error")
        ):
            self.void.add(each)
            self.members.pop(each, None)

    @rule(one=PICK)
    def bring_back(self, one):
        if gone := sorted([*self.void, *self.duplicates], key=lambda each: each.pk):
            each = pick(gone, one)
            with suppress(ValidationError):  # a duplicate of a duplicate waits its turn
                if each in self.void:
                    restore_incident(by=None, incident_id=each.pk)
                else:
                    undo_duplicate(by=None, pair_id=self.duplicates[each].pk)
                self.void.discard(each)
                self.duplicates.pop(each, None)
                self.done.add("bring back")
                # Which memberships come back has tests of its own. Here they must only add up.
                self.members = {
                    f: f.complex for f in Incident.objects.filter(complex__isnull=False).order_by("pk")
                }

    @invariant()
    def every_ignition_and_every_acre_counts_once(self):
        real = {each: acres for each, acres in self.burned.items() if self.counts(each)}
        acres = sum(real.values())
        assert totals() == (len(real), acres)
        lines = csv.DictReader(io.StringIO(b"".join(export_chunks(Incident.objects.all(), "csv")).decode()))
        sizes = [Decimal(line["IncidentSize"] or 0) for line in lines if line["IncidentTypeCategory"] == "WF"]
        assert (len(sizes), sum(sizes)) == (len(real), acres)
        stored = dict(Incident.objects.values_list("pk", "acres"))
        assert {each: stored[each.pk] for each in real} == {each: self.size(each) for each in real}
        in_complex = dict.fromkeys(self.complexes, 0)
        for each, own in real.items():
            if holders := [self.members[link] for link in self.chain(each) if link in self.members]:
                in_complex[holders[-1]] += own
        assert {made: stored[made.pk] or 0 for made in self.complexes} == in_complex

    @rule()
    def look_at_the_board(self):
        now = timezone.now()
        figures = area_board(now).of(Center.objects.all()).figures
        assert (figures["new"], figures["acres"]) == totals()


@pytest.mark.failure("entered-twice")
def test_after_any_steps_every_ignition_and_every_acre_counts_once(admin):
    Desk.user = admin
    run_state_machine_as_test(Desk, settings=settings(max_examples=20, stateful_step_count=25))
    assert Desk.done == {
        "grow",
        "complex",
        "join",
        "withdraw",
        "merge",
        "undo",
        "duplicate",
        "void",
        "bring back",
    }


def test_an_export_with_complexes_and_merges_imports_to_the_same_export(office, tmp_path):
    def exported():
        return b"".join(export_chunks(Incident.objects.all(), "csv"))

    start = transaction.savepoint()
    alder, birch, cedar, other = (
        fire(f"Start {size}", acres=size, cost=Decimal(size)) for size in (1000, 200, 30, 4)
    )
    merged(birch, cedar)
    merged(alder, birch)
    grouped(alder, other)
    first = exported()
    transaction.savepoint_rollback(start)
    load(tmp_path, first)
    assert (exported(), totals()) == (first, (4, 1234))
    assert Incident.objects.get(category="CX").members.count() == 2


def test_another_office_follows_a_merge_and_its_undoing(evening, office, tmp_path):
    start = transaction.savepoint()
    twin = row(3, UniqueFireIdentifier=row(1)["UniqueFireIdentifier"], IncidentSize="1", y="38")
    load(tmp_path, [row(1, IncidentSize="1000"), row(2, IncidentSize="200"), twin])
    merge = merged(Incident.objects.get(name="Sage 1"), Incident.objects.get(name="Sage 2"))
    before = list(exported_rows().values())
    evening.shift(60)
    undo_merge(by=None, merge_id=merge.pk, reason="In error")
    after = list(exported_rows().values())
    transaction.savepoint_rollback(start)
    for rows, children in ((before, 1), (after, 0), (before, 0)):  # the last is older than what it has
        load(tmp_path, rows)
        assert (totals(), Incident.objects.exclude(merged_into=None).count()) == ((3, 1201), children)
