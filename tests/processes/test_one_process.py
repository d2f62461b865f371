"""The embedded office on SQLite, with dispatchers writing. tests/faults does the same to PostgreSQL."""

import sqlite3
from contextlib import closing
from types import SimpleNamespace

import httpx
import pytest

from tests.faults.writers import Writers

pytestmark = pytest.mark.processes


def stored(office, query):
    with closing(sqlite3.connect(office.folder / "data" / "gacc.sqlite3")) as database:
        return database.execute(query).fetchall()


@pytest.mark.failure("repeated-number")
def test_it_is_backed_up_and_killed_while_dispatchers_write(migrated_office, request):
    office = migrated_office
    office.run("init")
    office.run("user", "add", "night", "--role", "dispatcher", "--center", "UT-NUC")
    headers = {"Authorization": f"Token {office.run('user', 'token', 'night').strip()}"}
    server = office.serve()
    api = {"base_url": f"{office.url}/api/v1/", "headers": headers, "timeout": 90, "trust_env": False}
    writers = Writers(SimpleNamespace(script=lambda: httpx.Client(**api)))
    request.addfinalizer(writers.stopping.set)
    writers.go_on()
    office.run("backup", "office.zip")
    assert "Stop the office first" in office.run("restore", "office.zip", "--overwrite", status=1)
    writers.go_on()
    server.kill()
    server.wait()
    office.serve()
    writers.go_on()
    writers.stop()

    fires, orders = (
        "SELECT name, unique_fire_id FROM incidents_incident",
        "SELECT deliver_to, number FROM dispatch_resourcerequest",
    )
    assert sorted(stored(office, fires)) == sorted(writers.fires.items())
    assert sorted(stored(office, orders)) == sorted(writers.orders.items())
    assert len({*writers.fires.values(), *writers.orders.values()}) == writers.confirmed
