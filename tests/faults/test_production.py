"""The office behind its TLS proxy: its checks, its backups and its logs."""

import json
import re
from pathlib import Path

import httpx
import pytest

from tests.faults import audit
from tests.faults.pages import send_form, sign_in
from tests.faults.production import ROLES, unit_command
from tests.helpers import PASSWORD
from tests.processes.office import Office, eventually

pytestmark = pytest.mark.faults


def test_the_deployment_checks_are_clean_and_everything_goes_by_https(production):
    checked = production.office.run("manage", "check", "--deploy", "--fail-level", "WARNING")
    assert "no issues (0 silenced)" in checked
    with production.browser() as desk:
        signed_in = sign_in(desk)
        assert "max-age=31536000" in signed_in.headers["Strict-Transport-Security"]
        assert {cookie.name for cookie in desk.cookies.jar if cookie.secure} >= {"csrftoken", "sessionid"}
        for address in re.findall(r'"(/static/[^"]+)"', desk.get("/").text):
            assert desk.get(address).status_code == 200
    with httpx.Client(base_url=f"http://127.0.0.1:{production.web_ports['web-1']}", trust_env=False) as plain:
        assert plain.get("/orders/").headers["Location"] == f"{production.proxy.url}/orders/"
        assert plain.get("/healthz").text == "ok\n"


def test_a_refusal_of_a_large_upload_gets_through_the_proxy(production):
    with production.script() as api:
        for _ in range(15):  # without the rest being read, one in four was a 502
            answer = api.post("resources/import/", files={"file": ("all.csv", bytes(15_000_000))})
            assert (answer.status_code, "larger than 10 MB" in answer.text) == (413, True)


def test_a_backup_is_made_while_dispatchers_write(production, at_work, tmp_path):
    with at_work() as writers:
        before = dict(writers.fires), dict(writers.orders)
        writers.wanted += 60
        production.office.run(*unit_command("backup").replace("/var/backups/gacc", str(tmp_path)).split())
    assert {found["status"] for found in production.doctor().values()} == {"ok"}

    refusal = production.office.run("restore", *tmp_path.glob("*.zip"), "--overwrite", status=1)
    assert "Stop the office first" in refusal

    production.postgres.rows("CREATE DATABASE restored")
    Office(tmp_path, DATABASE_URL=production.postgres.url("restored")).run("restore", *tmp_path.glob("*.zip"))

    def rows(*query):
        return production.postgres.rows(*query, database="restored")

    fires = dict(
        rows("SELECT name, unique_fire_id FROM incidents_incident WHERE name = ANY(%s)", list(writers.fires))
    )
    orders = dict(
        rows(
            "SELECT deliver_to, number FROM dispatch_resourcerequest WHERE incident_id = %s",
            writers.shared_fire,
        )
    )
    assert before[0].items() <= fires.items() <= writers.fires.items()
    assert before[1].items() <= orders.items() <= writers.orders.items()
    writers.fires, writers.orders = fires, orders
    audit.check_records(rows, writers)
    # Tables read at different moments would disagree.
    counter = "SELECT last_issued FROM dispatch_requestcounter WHERE incident_id = %s"
    assert rows(counter, writers.shared_fire) == [(len(orders),)]


def test_every_log_line_is_json_and_holds_no_secret(production):
    with production.browser() as desk, production.script() as api:
        send_form(desk, "/accounts/password/reset/", email="night@example.org")
        letters = (mail.get_body("plain").get_content() for mail in production.mail.received[::-1])
        link = next(
            found[0] for text in letters if (found := re.search(r"/accounts/password/reset/key/\S+", text))
        )
        assert desk.get(link).status_code == 302
        sign_in(desk)
        api.get("incidents/", params={"q": "typed by a person"})
        api.get(f"{production.token}/")
        secrets = [link.split("/")[-2], production.token, PASSWORD, "typed+by", *desk.cookies.values()]
    key = Path(production.office.environment["GACC_DATA_DIR"], "secret-key").read_text()
    eventually(lambda: '"status": 404' in production.log("web-1") + production.log("web-2"))
    for role in ROLES:
        assert eventually(lambda role=role: production.log(role))
    logs = "".join(map(production.log, ROLES))
    lines = [json.loads(line) for line in logs.splitlines()]
    assert all({"time", "level", "logger", "message"} <= line.keys() for line in lines)
    read = {
        "method": "GET",
        "path": "/api/v1/incidents/",
        "status": 200,
        "user": "night",
        "client": "127.0.0.1",
    }
    assert any(read.items() <= line.items() for line in lines)
    for secret in (*secrets, key, production.postgres.PASSWORD, production.redis.PASSWORD):
        assert secret not in logs
