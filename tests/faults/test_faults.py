"""Each test breaks one thing while dispatchers write. `at_work` then checks that nothing was lost or doubled."""

import re
import signal
import sys
from subprocess import Popen

import pytest

from tests.faults.pages import send_form, sign_in
from tests.faults.writers import WRITERS
from tests.helpers import csv_text, row
from tests.processes.office import eventually

pytestmark = pytest.mark.faults


def enter_fire_at(production, writers, role, name):
    """In the background, and past the proxy, so that we know which process has it."""
    api = production.script(base_url=f"http://127.0.0.1:{production.web_ports[role]}/api/v1/")
    return writers.pool.submit(writers.enter_fire, api, name)


def failed(production):
    return {check for check, found in production.doctor().items() if found["status"] == "failed"} - {"backup"}


@pytest.mark.failure("repeated-number")
def test_a_web_process_is_killed_inside_a_write(production, at_work):
    with at_work() as writers:
        with production.write_held("Killed") as until_held:
            cut_off = enter_fire_at(production, writers, "web-1", "Killed")
            until_held()
            production.kill("web-1")
        writers.go_on()
        production.kill("web-2")
        with production.browser() as desk:
            assert "GACC Dispatch is not answering" in desk.get("/").text
        production.start("web-2")
        assert not production.postgres.rows("SELECT 1 FROM incidents_incident WHERE name = 'Killed'")
        production.start("web-1")
        assert cut_off.result(120)["name"] == "Killed"


def test_a_machine_freezes_while_it_holds_the_write_lock(production, at_work):
    with at_work() as writers:
        with production.write_held("Frozen") as until_held:
            cut_off = enter_fire_at(production, writers, "web-1", "Frozen")
            until_held()
            queued = [enter_fire_at(production, writers, "web-1", f"Queued {n}") for n in (1, 2)]
            waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event IN ('tuple', 'transactionid')"
            eventually(lambda: len(production.postgres.rows(waiting)) >= WRITERS + len(queued))
            production.signal("web-1", signal.SIGSTOP)
        try:
            enter_fire_at(production, writers, "web-2", "Meanwhile").result(120)
        finally:
            production.signal("web-1", signal.SIGCONT)
        assert [write.result(120)["name"] for write in (cut_off, *queued)] == [
            "Frozen",
            "Queued 1",
            "Queued 2",
        ]
    # The frozen machine's other writes gave up, and did not each hold the lock in turn.
    assert (production.postgres.folder / "log").read_text().count("idle-in-transaction timeout") == 1


def test_the_workers_are_killed_while_one_is_sending_email(production, at_work):
    with at_work() as writers:
        production.mail.holds = True
        production.next_minute()
        assert production.mail.held.wait(120)
        production.kill("worker-1", "worker-2")
        writers.go_on()
        assert failed(production) == {"worker"}
        # The dead worker's claim on the email would run out in a minute.
        production.postgres.rows("UPDATE office_outboxemail SET next_attempt_at = now()")
        production.start("worker-1", "worker-2")
    names = [mail["Message-ID"] for mail in production.mail.received]
    assert len(names) > len(set(names))


@pytest.mark.failure("stopped-scheduler")
def test_beat_is_killed(production, at_work):
    with at_work(wait_for_beat=True) as writers:
        production.kill("beat-1")
        writers.go_on()
        assert failed(production) == {"beat"}
        production.start("beat-1")


@pytest.mark.failure("stopped-scheduler")
def test_two_beats_run_by_mistake(production, at_work):
    with at_work() as writers:
        production.start("beat-2")
        eventually(lambda: production.doctor()["beat"]["status"] == "warning", seconds=120)
        for _ in range(4):  # the same round on every worker at once
            production.next_minute()
        writers.go_on()


def test_redis_goes_down_and_comes_back_empty(production, at_work):
    with at_work(wait_for_beat=True) as writers, production.browser() as desk, production.script() as api:
        production.redis.stop()
        writers.go_on()
        sign_in(desk)
        fire = send_form(desk, "/incidents/new/", name="Brokerless", category="WF", protecting_unit="UT-UWF")
        (pk,) = re.findall(r"\d+", fire.headers["Location"])
        send_form(desk, f"/incidents/{pk}/order/", type="ENG3", place_with="NV-EIC", fire_code="ASH1")
        assert [order["number"] for order in api.get(f"requests/?incident={pk}").json()["results"]] == ["E-1"]
        assert desk.get("/").status_code == 200
        assert f"/incidents/{pk}/" in desk.get("/incidents/", params={"q": "Brokerless"}).text
        job = api.post("imports/", files={"file": ("july.csv", csv_text([row(1)]))}).json()
        assert failed(production) == {"broker"}
        production.redis.start()
    with production.script() as api:  # nothing was started again, and nothing but beat has sent a task
        eventually(lambda: api.get(f"imports/{job['id']}/").json()["status"] == "preview", seconds=120)
    assert failed(production) == set()


@pytest.mark.failure("repeated-number")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGQUIT], ids=["restarts", "crashes"])
def test_postgresql(production, at_work, how):
    with at_work() as writers, production.browser() as desk:
        sign_in(desk)
        with production.write_held(how.name) as until_held:
            cut_off = enter_fire_at(production, writers, "web-1", how.name)
            until_held()
            production.next_minute()
            production.postgres.stop(how)
        page = desk.get("/")
        assert (page.status_code, "The database is not answering" in page.text) == (503, True)
        assert failed(production) == {"database"}
        production.postgres.start()
        assert cut_off.result(120)["name"] == how.name
        assert desk.get("/").status_code == 200


def test_the_mail_server_goes_away(production, at_work):
    with at_work() as writers:
        production.mail.stop()
        writers.go_on()
        production.next_minute()
        tried = "SELECT 1 FROM office_outboxemail WHERE sent_at IS NULL AND last_error LIKE '%refused%'"
        eventually(lambda: production.postgres.rows(tried), seconds=120)
        assert failed(production) == {"mail"}
        production.mail.start()


def old_fires(first):
    """Three batches of fires that are out, far enough apart to be no duplicates."""
    out = {
        "POOProtectingUnit": "UTMLF",
        "DispatchCenterID": "UTMFC",
        "FireOutDateTime": "2026-07-21T20:00:00Z",
    }
    return csv_text(
        [
            row(
                n, UniqueFireIdentifier=f"2026-UTMLF-{n:06}", x=-114 + n % 50 / 10, y=37 + n // 50 / 20, **out
            )
            for n in range(first, first + 1200)
        ]
    )


def imported(production, first):
    names = [f"Sage {n}" for n in range(first, first + 1200)]
    return production.postgres.rows("SELECT count(*) FROM incidents_incident WHERE name = ANY(%s)", names)[0][
        0
    ]


def test_an_import_is_killed_and_repeated(production, at_work):
    (export := production.folder / "old.csv").write_text(old_fires(1000))
    with at_work():
        with production.write_held("Sage 1700") as until_held:
            command = [sys.executable, "-m", "gacc", "import", "incidents", export]
            with Popen(command, env=production.office.environment) as importing:
                try:
                    until_held()
                finally:
                    importing.kill()
        assert imported(production, 1000) == 500
        assert '"created": 700' in production.office.run("import", "incidents", export, "--json")
        assert imported(production, 1000) == 1200


def test_an_upload_whose_import_loses_the_database_is_taken_up_again(production, at_work):
    with at_work(), production.script() as api:
        job = f"imports/{api.post('imports/', files={'file': ('old.csv', old_fires(3000))}).json()['id']}/"
        eventually(lambda: api.get(job).json()["status"] == "preview", seconds=120)
        with production.write_held("Sage 3700") as until_held:
            api.post(f"{job}confirm/")
            until_held()
            production.postgres.rows(
                "SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity WHERE wait_event = 'advisory'"
            )
        assert imported(production, 3000) == 500
        # The worker's claim on the job would run out in five minutes.
        production.postgres.rows("UPDATE incidents_importjob SET worked_on_at = now() - interval '6 minutes'")
        production.next_minute()
        eventually(lambda: api.get(job).json()["status"] != "importing", seconds=120)
        assert (api.get(job).json()["status"], imported(production, 3000)) == ("done", 1200)
