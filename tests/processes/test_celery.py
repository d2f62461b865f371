"""The real worker and beat: as threads on SQLite, and as processes on PostgreSQL and Redis."""

import re
import shutil
import sqlite3
from contextlib import closing
from datetime import UTC, datetime, timedelta

import psycopg
import pytest

from tests.helpers import csv_text, row, skip_or_fail
from tests.processes.office import eventually, free_port, new_postgres_database

pytestmark = pytest.mark.processes


@pytest.fixture
def production(real_office):
    if not shutil.which("redis-server"):
        skip_or_fail("redis-server is not installed")
    port = free_port()
    with new_postgres_database() as url:
        real_office.start("redis-server", "--bind", "127.0.0.1", "--port", port, "--save", "")
        real_office.environment |= {"DATABASE_URL": url, "REDIS_URL": f"redis://127.0.0.1:{port}/0"}
        yield real_office
        real_office.close()


def open_with_a_report_overdue(office):
    office.run("init")
    office.run(
        "user", "add", "night", "--role", "gacc_manager", "--center", "UT-NUC", "--email", "night@example.org"
    )
    office.token = office.run("user", "token", "night").strip()
    server = office.serve()
    found = (datetime.now(UTC) - timedelta(days=3)).isoformat()
    office.api(
        "incidents/", {"name": "Elk", "protecting_unit": "UT-UWF", "acres": 500, "discovered_at": found}
    )
    return server


def import_through_the_worker(office, job):
    address = f"imports/{job['id']}/"
    eventually(lambda: office.api(address)["status"] == "preview")
    office.api(f"{address}confirm/", {})
    eventually(lambda: office.api(address)["status"] == "done")
    return office.api(address)["counts"]["created"]


def has_mailed_each_alert_once(office):
    raised = office.api("alerts/?page_size=1000")["results"]
    alerts = [(alert["center"], alert["kind"], alert["stage"], alert["due_at"]) for alert in raised]
    # The night manager is mailed about its own center, and about what is escalated from any other.
    its_own = [alert for alert in raised if alert["center"] == "UT-NUC" or alert["stage"] == "escalated"]
    sent = re.findall(
        r"Subject: (?:Due soon|Late|(\d+) alerts, ).*\n(?: .*\n)*From: .*\nTo: night@example.org",
        office.mail(),
    )
    has_the_209 = any(alert["kind"] == "ics209" for alert in raised)
    return has_the_209 and len(alerts) == len(set(alerts)) and len(its_own) == sum(int(n or 1) for n in sent)


@pytest.mark.failure("stopped-scheduler")
def test_one_process_runs_the_worker_and_beat_and_catches_up_after_a_restart(migrated_office):
    server = open_with_a_report_overdue(migrated_office)
    assert import_through_the_worker(migrated_office, migrated_office.upload(csv_text([row(9)]))) == 1
    server.terminate()
    assert server.wait(30) == 0
    with closing(
        sqlite3.connect(migrated_office.folder / "data" / "gacc.sqlite3", isolation_level=None)
    ) as stopped:
        stopped.execute("UPDATE reporting_briefingschedule SET hour = '00:00:00', from_level = 1")
        stopped.execute("UPDATE office_historicalarea SET history_date = datetime('now', '-3 days')")
        stopped.execute("UPDATE reporting_sitsettings SET first_day = date('now', '-3 days')")
    migrated_office.serve()
    eventually(lambda: "Subject: Great Basin evening summary" in migrated_office.mail())
    eventually(lambda: "SIT, UT-NUC" in migrated_office.mail(), seconds=90)
    eventually(lambda: has_mailed_each_alert_once(migrated_office), seconds=90)


def commit_two_teams_and_see_their_points_stored(office):
    def stored_points():
        sheets = office.api("worksheets/")["results"]  # the list is never counted afresh
        assert len({sheet["day"] for sheet in sheets}) == len(sheets)
        return sheets and sheets[0]["points"]

    def fire(name):
        return office.api("incidents/", {"name": name, "protecting_unit": "UT-UWF", "fire_code": name})["id"]

    def commit(incident, code):
        team = office.api("resources/", {"name": f"Team {code}", "type": "CIMT", "home_center": "UT-GBC"})
        need = {"incident": incident, "type": "CIMT", "place_with": "GACC", "charge_code": code}
        office.api(f"requests/{office.api('requests/', need)['id']}/fill/", {"resource": team["id"]})
        office.start_gacc("beat")  # it sends the minute task as it starts, which saves the wait

    grouped = office.api("complexes/", {"name": "Geyser Complex", "fires": [fire("ASH1"), fire("FIR1")]})
    assert eventually(stored_points) == 6
    commit(fire("OAK1"), "OAK1")
    eventually(lambda: stored_points() == 6 + 10, seconds=90)
    commit(grouped["id"], "ASH1")
    eventually(lambda: stored_points() == 6 + 10 + 20, seconds=90)


@pytest.mark.redis
def test_two_workers_and_two_beats_on_redis_raise_each_alert_once_and_keep_one_worksheet(production):
    open_with_a_report_overdue(production)
    with psycopg.connect(production.environment["DATABASE_URL"]) as database:
        database.execute(
            "UPDATE preparedness_worksheetsettings SET season_from = '01-01', season_to = '12-31'"
        )
    job = production.upload(csv_text([row(9)]))
    assert production.api("alerts/")["count"] == production.api("worksheets/")["count"] == 0
    for command in ("beat", "beat", "worker", "worker"):
        production.start_gacc(command)
    assert import_through_the_worker(production, job) == 1
    eventually(lambda: has_mailed_each_alert_once(production), seconds=90)
    commit_two_teams_and_see_their_points_stored(production)
