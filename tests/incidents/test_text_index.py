import pytest
from django.db import connection
from django.utils import timezone

from incidents import text_index
from incidents.models import Incident
from incidents.selectors.search import best_matches
from tests.helpers import change, fire

pytestmark = [pytest.mark.both_databases, pytest.mark.usefixtures("office", "evening")]


def found(text):
    return [each.name for each in best_matches(text, timezone.now(), most=10)]


def test_the_index_follows_a_new_name_and_keeps_the_old_one():
    incident, _ = fire("Juniper"), fire("Sage")
    change(incident, name="Granite")
    for text in ("ranit", "JUNIP", incident.unique_fire_id):
        assert list(Incident.objects.filter(text_index.may_hold([text]))) == [incident]
    Incident.objects.filter(pk=incident.pk).update(former_names="")
    assert not Incident.objects.filter(text_index.may_hold(["Juniper"]))


def test_the_migrations_leave_the_index_in_place():
    with connection.cursor() as cursor:
        parts = connection.introspection.get_constraints(cursor, "incidents_incident")
        assert "incidents_text" in {*parts, *connection.introspection.table_names()}


@pytest.mark.parametrize("few", [1000, 0])
def test_a_search_finds_the_same_whether_or_not_the_index_narrows_it(monkeypatch, few):
    monkeypatch.setattr(text_index, "FEW", few)
    for name in ('Say "Hi"', "100% Creek", "Under_Score", "Cañon", "Ox"):
        Incident.objects.filter(pk=fire().pk).update(name=name)
    typed = {
        'y "Hi': ['Say "Hi"'],
        "0% C": ["100% Creek"],
        "r_S": ["Under_Score"],
        "cañ": ["Cañon"],
        "ox": ["Ox"],
    }
    typed |= {text: [] for text in ("1%k", "U___r", '" OR "', "NEAR(a b)", "a*b", "\\\\\\")}
    assert {text: found(text) for text in typed} == typed
