"""What each release stored opens whole in this one: every row, and every value in it."""

import json
import lzma
import sqlite3
from contextlib import closing, suppress
from pathlib import Path
from zipfile import ZipFile

import pytest

from tests.processes.office import Office, new_postgres_database

pytestmark = pytest.mark.processes

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/backup.zip"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
EVENING = "2026-07-22T17:30-06:00"
NOT_RECORDS = {"django_migrations", "office_cache", "sqlite_sequence"}
MOVED_BY_AN_UPGRADE = {"office_changecounter"}


def unpack(release, office):
    (office.folder / "data").mkdir(parents=True)
    path = office.folder / "data" / "gacc.sqlite3"
    path.write_bytes(lzma.decompress((release / "gacc.sqlite3.xz").read_bytes()))
    return path


def tables_in(path):
    with closing(sqlite3.connect(path)) as database:
        database.row_factory = sqlite3.Row
        names = {name for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'table'")}
        return {name: [*map(dict, database.execute(f"SELECT * FROM {name}"))] for name in names - NOT_RECORDS}


def check_all_is_kept(before, after):
    """A migration that moves or renames something on purpose must say so here."""
    assert len(before["incidents_historicalincident"]) > len(before["incidents_incident"]) > 20
    for table, rows in before.items():
        if rows and table not in MOVED_BY_AN_UPGRADE:
            kept = {tuple(row[column] for column in rows[0]) for row in after[table]}
            assert [row for row in rows if tuple(row.values()) not in kept] == [], table


def test_a_release_is_kept():
    assert RELEASES[0].name == "0.1.0"


@each_release
def test_a_database_opens_whole(release, real_office):
    path = unpack(release, real_office)
    before = tables_in(path)
    real_office.run("upgrade")
    check_all_is_kept(before, tables_in(path))
    assert "Cedar Saddle" in real_office.run("due", "--at", EVENING)


@each_release
def test_a_backup_is_restored_whole(release, real_office, tmp_path):
    before = tables_in(unpack(release, Office(tmp_path / "original")))
    real_office.run("restore", release / "backup.zip")
    check_all_is_kept(before, tables_in(tmp_path / "data" / "gacc.sqlite3"))
    (job,) = before["incidents_importjob"]
    assert "Sage 2" in (tmp_path / "data" / "uploads" / job["file"]).read_text()


def test_an_office_that_is_not_yet_upgraded_is_backed_up_and_comes_back_upgraded(real_office):
    path, run = unpack(RELEASES[0], real_office), real_office.run
    run("manage", "migrate", "office", "0002", "--skip-checks")
    before = tables_in(path)
    assert "Run `gacc backup`, then `gacc upgrade`" in run("due", status=1)
    run("backup", "earlier.zip")
    run("upgrade")
    assert "is kept in" in run("restore", "earlier.zip", "--overwrite")
    after = tables_in(path)
    check_all_is_kept(before, after)
    assert "routine" in after["office_changecounter"][0]


def rows_in(backup):
    """PostgreSQL writes JSON with its keys in another order, and sorts text differently."""

    def plain(value):
        with suppress(TypeError, ValueError):
            return json.loads(value) if value[:1] in ("{", "[", '"') else value
        return value

    with ZipFile(backup) as archive:
        return {
            name: sorted(
                ([*map(plain, json.loads(line))] for line in archive.open(name)), key=lambda row: str(row[0])
            )
            for name in archive.namelist()
            if name.startswith("tables/")
        }


@pytest.fixture
def postgres_url():
    with new_postgres_database() as url:
        yield url


@pytest.mark.redis
def test_an_office_moves_from_sqlite_to_postgresql_with_all_its_history(real_office, postgres_url):
    unpack(RELEASES[-1], real_office)
    run = real_office.run
    run("upgrade")
    run("backup", "sqlite.zip")
    exported = run("export", "incidents")

    real_office.environment["DATABASE_URL"] = postgres_url
    run("restore", "sqlite.zip")
    run("backup", "postgres.zip")
    assert rows_in(real_office.folder / "postgres.zip") == rows_in(real_office.folder / "sqlite.zip")
    assert sorted(run("export", "incidents").splitlines()) == sorted(exported.splitlines())
    assert "Added relief" in run("user", "add", "relief", "--role", "dispatcher", "--center", "UT-NUC")
    assert "holds an office" in run("restore", "sqlite.zip", status=1)
    run("restore", RELEASES[0] / "backup.zip", "--overwrite")
    assert "no account relief" in run("user", "token", "relief", status=1)
