"""After any sequence of events, submitted days plus adjustments equal the incident records."""

from collections import defaultdict
from contextlib import suppress
from datetime import timedelta
from decimal import Decimal
from random import Random

import pytest
from django.core.exceptions import ValidationError
from django.utils import timezone
from hypothesis import given
from hypothesis import strategies as st

from incidents.models import DuplicatePair, Incident, Merge
from incidents.selectors.incidents import current_shares
from incidents.services.duplicates import undo_duplicate
from incidents.services.merges import undo_merge
from incidents.services.shares import record_share
from incidents.services.voiding import void_incident
from reporting.models import SitLine
from reporting.sit.rules import ledger
from reporting.sit.rules.burned import Burn, Cause, Land, Share, Size, own_acres
from reporting.sit.rules.schedule import Period
from tests.helpers import change, duplicated, fire, merged, t, totals
from tests.reporting.helpers import reported, reported_totals, sit

LANDS = [("UT-WDD", "blm"), ("UT-UWF", "usfs"), ("UT-BRS", "state")]
CENTERS = ["UT-NUC", "UT-RFC"]
EVENTS = ["start", "late", "grow", "grow", "remap", "back_date", "share", "cause", "merge", "unmerge", "duplicate",
          "unduplicate", "void", "move"]  # fmt: skip


def happen(event, dice):
    live = list(Incident.objects.filter(voided_at=None, merged_into=None).order_by("pk"))
    acres, (unit, ownership) = Decimal(dice.randrange(1, 4000)) / 4, dice.choice(LANDS)
    if event in ("start", "late") or len(live) < 2:
        ago = timedelta(days=dice.randrange(2, 9) if event == "late" else 0)
        place = {"center": dice.choice(CENTERS), "protecting_unit": unit, "ownership": ownership}
        return fire(acres=acres, cause="lightning", discovered_at=timezone.now() - ago, **place)
    one, other = dice.sample(live, 2)
    merges, pairs = Merge.objects.filter(undone_at=None), DuplicatePair.objects.exclude(kept=None)
    steps = {
        "grow": lambda: change(one, acres=one.acres + acres),
        "remap": lambda: change(one, acres=one.acres * dice.randrange(1, 10) / 10),
        "back_date": lambda: change(one, acres=acres, happened_at=timezone.now() - timedelta(days=1)),
        "share": lambda: record_share(
            by=None, incident_id=one.pk, protecting_unit=unit, ownership=ownership, acres=one.acres / 4
        ),
        "cause": lambda: change(one, cause=dice.choice(["human", "lightning", "undetermined"])),
        "merge": lambda: merged(one, other),
        "unmerge": lambda: merges and undo_merge(by=None, merge_id=merges.last().pk, reason="In error"),
        "duplicate": lambda: duplicated(other, of=one),
        "unduplicate": lambda: pairs and undo_duplicate(by=None, pair_id=pairs.last().pk),
        "void": lambda: void_incident(by=None, incident_id=one.pk, reason="In error"),
        "move": lambda: change(one, center=dice.choice(CENTERS)),
    }
    with suppress(ValidationError):  # the product refuses some sequences, and that is no event
        steps[event]()
    return None


def records_by_land_and_cause():
    """Worked out from the records alone. Where no fire is merged, it is the whole of the year to date."""
    found = defaultdict(lambda: (0, 0))
    for each in Incident.objects.filter(voided_at=None):
        cause = "lightning" if each.cause == "lightning" else "human"
        shares = [
            (str(share.protecting_unit), share.ownership, 0, share.acres) for share in current_shares(each)
        ]
        origin = (
            str(each.protecting_unit),
            each.ownership,
            1,
            each.acres - sum(share[3] for share in shares),
        )
        for unit, ownership, fires, acres in (*shares, origin):
            had = found[unit, ownership, cause]
            found[unit, ownership, cause] = (had[0] + fires, had[1] + acres)
    return dict(found)


@pytest.mark.parametrize("seed", range(6))
def test_submitted_days_plus_adjustments_equal_the_incident_records(office, evening, seed):
    dice = Random(seed)
    events = EVENTS if seed % 2 else [event for event in EVENTS if event != "merge"]
    for _ in range(8):
        for _ in range(5):
            evening.shift(timedelta(hours=4))
            happen(dice.choice(events), dice)
        evening.shift(timedelta(hours=4))
        for code in CENTERS:
            assert sit(code).differences == []
        assert reported_totals() == totals()
        assert all(fires >= 0 and acres >= 0 for fires, acres in reported().values())
        if not Merge.objects.filter(undone_at=None).exists():
            assert reported() == records_by_land_and_cause()
    kinds = set(SitLine.objects.values_list("reason", flat=True))
    assert "" in kinds
    assert len(kinds) > 2


START = t("2026-07-01 17:00-06")
HOURS = st.integers(1, 24 * 6).map(lambda hours: START + timedelta(hours=hours))
ACRES = st.integers(0, 4000).map(lambda quarters: Decimal(quarters) / 4)
OTHER_LAND = st.sampled_from([Land(2, "state"), Land(3, "private")])


@given(
    st.lists(st.builds(Size, HOURS, ACRES, st.just(Decimal(0))), min_size=1),
    st.lists(st.builds(Share, HOURS, OTHER_LAND, ACRES)),
)
def test_no_days_figure_is_negative_or_more_than_the_fire_grew(sizes, shares):
    sizes, shares = sorted(sizes), sorted(shares)
    burn, books = Burn(1, 2026, sizes[0].at, Cause.HUMAN, Land(1, "blm"), sizes, shares), {}
    for day in range(6):
        period = Period(START + timedelta(days=day), START + timedelta(days=day + 1))
        if burn.discovered_at > period.end:
            continue
        before, now = (ledger.on_record(burn, own_acres([burn], at)[1]) for at in (period.start, period.end))
        lines = list(ledger.lines_for(burn, period, before=before, now=now, reported=books))
        daily = [line.tally for line in lines if not line.reason]
        grew = burn.size_at(period.end) - burn.size_at(period.start)
        assert all(tally.fires >= 0 and tally.acres >= 0 for tally in daily)
        assert sum(tally.acres for tally in daily) == max(grew, 0)
        books = ledger.summed([*books.items(), *ledger.book_of(lines).items()])
    assert ledger.total(books) == ledger.Tally(1, sizes[-1].acres)
