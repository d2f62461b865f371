import gc
import os
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
import time_machine
from django.db import connection
from django.db.backends.base.base import BaseDatabaseWrapper
from django.test import Client
from hypothesis import HealthCheck, settings
from rest_framework.test import APIClient

from office.data.shared import forget_shared
from office.models import Area
from office.services.people import issue_token
from tests.areas import KeptArea, loaded_area
from tests.full_office import load_full_office
from tests.helpers import person, t
from tests.processes.office import Office

os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"  # Playwright keeps an event loop running in the test's thread

settings.register_profile(
    "seeded", derandomize=True, max_examples=150, deadline=None, database=None,
    suppress_health_check=[HealthCheck.too_slow],
)  # fmt: skip
settings.load_profile("seeded")

COMMITTING_FIXTURES = {"transactional_db", "live_server"}
DATABASE_FIXTURES = {"db", *COMMITTING_FIXTURES}
# Where the databases differ most: races, bulk SQL, sums, JSON, odd values, and the migrated schema.
BOTH_DATABASES = {
    "dispatch/test_api.py", "dispatch/test_filling.py", "dispatch/test_resource_import.py",
    "failures/test_numbers.py", "fuzz/test_findings.py", "gacc/test_backup.py", "gacc/test_doctor.py",
    "incidents/test_api.py", "incidents/test_editing.py", "incidents/test_entry.py", "incidents/test_export.py",
    "incidents/test_import_rules.py", "incidents/test_merges.py", "incidents/test_pages.py",
    "office/test_areas.py", "office/test_units.py", "preparedness/test_counting.py", "preparedness/test_grids.py",
    "reporting/test_filings.py", "reporting/test_ics209_approval.py", "reporting/test_priorities.py",
    "reporting/test_sit_pages.py",
}  # fmt: skip


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Marks before `-m` chooses, and sorts after pytest-django has."""
    for item in items:
        if item.get_closest_marker("django_db") or DATABASE_FIXTURES.intersection(item.fixturenames):
            item.add_marker("database")
            if item.path.relative_to(Path(__file__).parent).as_posix() in BOTH_DATABASES:
                item.add_marker("both_databases")
    yield
    items.sort(key=_turn)


def _turn(item):
    """Quick tests go last, so that no worker ends alone on a slow one. Browser tests flush the database."""
    marks = {mark.name for mark in item.iter_markers()}
    is_quick = not marks & {"browser", "database", "processes"}
    return is_quick, "browser" in marks, "processes" not in marks


def pytest_collection_finish():
    """What is imported by now stays to the end, so the garbage collector need not keep walking it."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(autouse=True)
def _nothing_shared_outlives_a_rollback(monkeypatch):
    """Only in tests does a write that pages have seen go back, and the change counter with it."""
    roll_back = BaseDatabaseWrapper.savepoint_rollback
    monkeypatch.setattr(
        BaseDatabaseWrapper, "savepoint_rollback", lambda *given: (forget_shared(), roll_back(*given))
    )
    forget_shared()


@pytest.fixture(scope="session")
def kept_area(django_db_setup, django_db_blocker):
    kept = KeptArea()
    yield kept
    with django_db_blocker.unblock():
        kept.drop()


@pytest.fixture
def _area_kept_or_dropped(request, kept_area, django_db_blocker):
    """A test that commits, or that does not ask for `office`, starts from an empty database."""
    marker = request.node.get_closest_marker("django_db")
    commits = (marker and (marker.args or marker.kwargs)) or COMMITTING_FIXTURES & {*request.fixturenames}
    with django_db_blocker.unblock():
        if "office" in request.fixturenames and not commits:
            kept_area.keep()
        else:
            kept_area.drop()


@pytest.fixture
def _django_db_helper(_area_kept_or_dropped, _django_db_helper):
    """pytest-django begins each test's transaction in the fixture of this name, so the area goes first."""


@pytest.fixture
def office(db, kept_area):
    return Area.objects.get() if kept_area.block else loaded_area("great-basin")


@pytest.fixture
def northwest(db):
    return loaded_area("northwest")


@pytest.fixture
def full_office(db, evening, tmp_path_factory, worker_id):
    """The demo day and all that it lacks, on the `evening` clock. It stands in place of `office`."""
    folder = tmp_path_factory.getbasetemp()
    return load_full_office(folder if worker_id == "master" else folder.parent)


@pytest.fixture
def dispatcher(office):
    return person("dispatcher", "UT-NUC")


@pytest.fixture
def admin(office):
    return person("admin")


@pytest.fixture
def api():
    """An API client for a person."""

    def client_for(user):
        client = APIClient()
        client.credentials(HTTP_AUTHORIZATION=f"Token {issue_token(by=None, user=user)}")
        return client

    return client_for


@pytest.fixture
def desk(client, dispatcher):
    """A page client, signed in as UT-NUC's dispatcher."""
    client.force_login(dispatcher)
    return client


@pytest.fixture(scope="session")
def real_data():
    folder = os.environ.get("GACC_REAL_DATA")
    if not folder:
        pytest.skip("GACC_REAL_DATA does not name the folder of real exports")
    return Path(folder)


@pytest.fixture
def real_office(tmp_path):
    """An office of real processes, stopped when the test ends."""
    office = Office(tmp_path)
    yield office
    office.close()


@pytest.fixture
def migrated_office(real_office, db):
    """The same, with a copy of the empty test database: migrating from nothing takes some seconds."""
    if connection.vendor == "sqlite":
        data = Path(real_office.environment["GACC_DATA_DIR"])
        data.mkdir(mode=0o700)
        with closing(sqlite3.connect(connection.settings_dict["NAME"])) as empty:
            empty.execute("VACUUM INTO ?", [str(data / "gacc.sqlite3")])
    return real_office


@pytest.fixture
def evening():
    """A clock that stands at 1710 MDT on July 22, 2026, until a test moves it."""
    with time_machine.travel(t("2026-07-22 17:10-06"), tick=False) as traveller:
        yield traveller


@pytest.fixture
def manager(office):
    return person("center_manager", "UT-NUC")


@pytest.fixture
def pages():
    """A page client for a person."""

    def client_for(user):
        client = Client()
        client.force_login(user)
        return client

    return client_for
