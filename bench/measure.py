import os
import platform
import shutil
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from django.conf import settings
from django.core.management import call_command
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from bench.floor.upsert import bare_upsert
from gacc.setup import load_area
from incidents.models import Incident
from incidents.services.importing import import_incidents
from office.rules.roles import Role
from office.services.people import add_user

IMPORT_TARGET = 4.0
PAGE_ROUNDS = 30


def _seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def measure(path: Path, *, rounds: int) -> bool:
    """Print the figures, and say whether the import met its target."""
    call_command("migrate", run_syncdb=True, verbosity=0)
    load_area("great-basin")
    print(f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, SQLite")
    ratio = _imports(path, rounds)
    _pages()
    return ratio <= IMPORT_TARGET


def _imports(path: Path, rounds: int) -> float:
    database, empty = Path(connection.settings_dict["NAME"]), settings.DATA_DIR / "empty.sqlite3"
    connection.close()
    shutil.copy(database, empty)
    ours = partial(import_incidents, by=None, path=path, all_areas=True)
    floor, first, again = [], [], []
    for _ in range(rounds):  # in turn, so that a busy moment costs both alike
        connection.close()
        shutil.copy(empty, database)
        floor.append(_seconds(partial(bare_upsert, path)))
        first.append(_seconds(ours))
        again.append(_seconds(ours))
    print(f"\n{path.name}: {Incident.objects.count():,} incidents, {Incident.history.count():,} history rows")
    print(f"Medians of {rounds}")
    for label, times in (
        ("Bare bulk upsert", floor),
        ("Import, all areas", first),
        ("The same file again", again),
    ):
        print(f"  {label:<24}{median(times):7.2f} s {median(times) / median(floor):6.1f} x")
    ratio = median(first) / median(floor)
    print(f"  Target: at most {IMPORT_TARGET:g} x. {'Met' if ratio <= IMPORT_TARGET else 'MISSED'}.")
    return ratio


def _pages() -> None:
    client = Client()
    client.force_login(add_user(by=None, username="bench", role=Role.ADMIN, password=None))
    newest = Incident.objects.filter(in_area=True).latest("source_modified_at")
    board = f"/?at={newest.source_modified_at:%Y-%m-%dT%H:%M:%SZ}"
    pages = {
        "Unchanged poll": partial(client.get, board, headers={"If-None-Match": client.get(board)["ETag"]}),
        "Board, on the file's day": partial(client.get, board),
        "Incident list": partial(client.get, "/incidents/"),
        "Incident page": partial(client.get, newest.get_absolute_url()),
        "API list": partial(client.get, "/api/v1/incidents/"),
    }
    print(f"\nPages, in process, medians of {PAGE_ROUNDS}")
    for label, fetch in pages.items():
        with CaptureQueriesContext(connection) as queries:
            status = fetch().status_code
        count = len(queries)
        took = median(_seconds(fetch) for _ in range(PAGE_ROUNDS))
        print(f"  {label:<24}{took * 1000:7.1f} ms {count:3} queries  HTTP {status}")
