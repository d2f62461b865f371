import pytest
from django.db.models import Count, Sum

from incidents.models import Incident
from office.data.reading import reading
from office.web import paging
from office.web.paging import count_of, totals_of
from tests.helpers import fire

pytestmark = [pytest.mark.both_databases, pytest.mark.usefixtures("office", "evening")]


def test_a_list_of_groups_counts_its_groups():
    for name in ("Sage", "Sage", "Juniper"):
        fire(name)
    names = Incident.objects.values("name")
    assert [count_of(each) for each in (names, names.annotate(Count("pk")), names.distinct())] == [3, 2, 2]
    assert count_of(Incident.objects.none()) == 0


def test_a_long_lists_totals_follow_a_write_and_its_own_filters(monkeypatch):
    monkeypatch.setattr(paging, "LONG_FROM", 0)

    def totals(**filters):
        with reading():
            return totals_of(Incident.objects.filter(**filters), size=Sum("acres"))

    fire("Sage", acres=2)
    assert totals() == {"count": 1, "size": 2}
    fire("Juniper", acres=3)
    assert [totals(), totals(name="Sage"), totals(name="Juniper")] == [
        {"count": 2, "size": 5},
        {"count": 1, "size": 2},
        {"count": 1, "size": 3},
    ]
