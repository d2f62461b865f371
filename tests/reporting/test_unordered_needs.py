import pytest
from django.utils import timezone

from reporting.ics209.rules.checks import findings
from reporting.ics209.selectors.drafts import draft_of
from tests.dispatch.helpers import coded_fire, order


@pytest.mark.parametrize(
    ("needs", "unordered"),
    [
        ("2 Type 1 crews, five T3 engines", "“2 Type 1 crews”"),
        ("five T3 engines", None),
        ("Whatever can be spared", None),
    ],
)
def test_an_order_for_engines_does_not_answer_a_need_for_crews(office, evening, needs, unordered):
    juniper = coded_fire()
    order(juniper)
    draft = draft_of(juniper, by=None, now=timezone.now())
    found = findings(draft.values | {"needs_24h": needs}, draft.shape, draft.around)
    said = [each.text.split(" is on record")[0] for each in found if each.warning == "need_without_order"]
    assert said == ([f"No open order for {unordered}"] if unordered else [])
