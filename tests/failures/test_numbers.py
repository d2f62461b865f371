"""Incidents' numbers are raced in tests/incidents/test_entry.py. These are the other numbered things."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from incidents.models import Incident
from tests.dispatch.helpers import coded_fire, order
from tests.dispatch.steps import cancel
from tests.helpers import fire, grouped

pytestmark = [pytest.mark.failure("repeated-number"), pytest.mark.django_db(transaction=True)]


def at_once(*jobs):
    def run(job):
        try:
            return job()
        finally:
            connection.close()

    with ThreadPoolExecutor(len(jobs)) as threads:
        return list(threads.map(run, jobs))


def test_requests_subordinates_and_complexes_made_at_once_each_get_a_new_number(office):
    incident = coded_fire()
    parent, fires = order(incident), [fire(name) for name in ("Alder", "Birch", "Cedar", "Dogwood")]
    at_once(
        *[lambda: order(incident)] * 8,
        *[lambda: order(incident, parent_id=parent.pk)] * 8,
        lambda: grouped(*fires[:2], name="North Complex"),
        lambda: grouped(*fires[2:], name="South Complex"),
        *[fire] * 2,
    )
    cancel(incident.requests.get(number="E-9"))
    order(incident)
    assert {each.number for each in incident.requests.all()} == {
        *(f"E-{number}" for number in range(1, 11)),
        *(f"E-1.{number}" for number in range(1, 9)),
    }
    assert sorted(int(each.unique_fire_id[-6:]) for each in Incident.objects.all()) == list(range(1, 10))
