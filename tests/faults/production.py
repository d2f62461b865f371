"""An office as the manual sets it up, run with the commands of the shipped systemd units."""

import json
import os
import re
import signal
import ssl
import subprocess
import sys
from contextlib import contextmanager, suppress

import httpx
from celery import Celery

from tests.faults.servers import DEPLOY, MailServer, Postgres, Proxy, Redis, listens
from tests.helpers import PASSWORD
from tests.processes.office import Office, eventually, free_port

ROLES = ("web-1", "web-2", "worker-1", "worker-2", "beat-1")


def unit_command(kind):
    (unit,) = (DEPLOY / "systemd").glob(f"gacc-{kind}*.service")
    return re.search(r"^ExecStart=\S+/gacc (.+)$", unit.read_text(), re.MULTILINE)[1]


class Production:
    def __init__(self, folder, closing):
        self.folder, self.running = folder, {}
        self.web_ports = {"web-1": free_port(), "web-2": free_port()}
        self.postgres, self.redis, self.mail = Postgres(), Redis(), MailServer()
        self.proxy = Proxy(self.web_ports.values())
        for server in (self.postgres, self.redis, self.mail, self.proxy):
            closing.callback(server.close)
            server.start()
        closing.callback(lambda: self.kill(*self.running))
        self.office = Office(
            folder,
            DATABASE_URL=self.postgres.url(),
            REDIS_URL=self.redis.url,
            EMAIL_URL=f"smtp://127.0.0.1:{self.mail.port}",
            GACC_BASE_URL=self.proxy.url,
        )
        self.office.run("init")
        added = self.office.run(
            *["user", "add", "night", "--role", "gacc_manager", "--center", "UT-NUC"],
            *["--email", "night@example.org", "--password-stdin"],
            typed=PASSWORD,
        )
        assert "Added night" in added
        self.token = self.office.run("user", "token", "night").strip()

    def start(self, *roles):
        for role in roles:
            command = unit_command(role.partition("-")[0]).replace(":8000", f":{self.web_ports.get(role)}")
            with (self.folder / f"{role}.log").open("a") as log:
                self.running[role] = subprocess.Popen(
                    [sys.executable, "-m", "gacc", *command.split()],
                    env=self.office.environment, cwd=self.folder, stdout=log, stderr=log, start_new_session=True,
                )  # fmt: skip
        for port in (self.web_ports[role] for role in roles if role in self.web_ports):
            eventually(lambda port=port: listens(port), seconds=120)

    def signal(self, role, number):
        """To the process and to those that it forked, as when their machine fails."""
        with suppress(ProcessLookupError):
            os.killpg(self.running[role].pid, number)

    def kill(self, *roles):
        for role in roles:
            self.signal(role, signal.SIGKILL)
            self.running.pop(role).wait()

    def put_right(self):
        """Whatever an earlier test left broken."""
        for server in (self.postgres, self.redis):
            if not server.is_up():
                server.start()
        if not self.mail.controller:
            self.mail.start()
        self.kill(*self.running.keys() - set(ROLES))
        self.start(*(role for role in ROLES if role not in self.running))

    def log(self, role):
        return (self.folder / f"{role}.log").read_text()

    def browser(self, **options):
        trusted = ssl.create_default_context(cafile=self.proxy.certificate)
        options = {"base_url": self.proxy.url, "timeout": 90, "headers": {"Origin": self.proxy.url}} | options
        return httpx.Client(verify=trusted, trust_env=False, **options)

    def script(self, **options):
        headers = {"Authorization": f"Token {self.token}", "X-Forwarded-Proto": "https"}
        return self.browser(**{"base_url": f"{self.proxy.url}/api/v1/", "headers": headers} | options)

    def next_minute(self):
        """Send what beat will send, where a test is not about beat and need not wait for it."""
        with Celery(broker=self.redis.url, set_as_current=False) as sender:
            sender.send_task("gacc.tasks.every_minute", ignore_result=True)

    def doctor(self):
        findings = json.loads(self.office.finish("doctor", "--json").stdout)
        return {finding["check"]: finding for finding in findings}

    @contextmanager
    def write_held(self, incident_name):
        """Stops the write that adds this incident just before it can commit. Gives a way to wait for that."""
        waiting = "SELECT 1 FROM pg_stat_activity WHERE wait_event = 'advisory'"
        with self.postgres.connect() as holder:
            holder.execute(
                "CREATE OR REPLACE FUNCTION hold() RETURNS trigger LANGUAGE plpgsql SET lock_timeout = 0 AS "
                "'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN NULL; END'"
            )
            holder.execute(
                "CREATE OR REPLACE TRIGGER held AFTER INSERT ON incidents_incident FOR EACH ROW "
                f"WHEN (NEW.name = '{incident_name}') EXECUTE FUNCTION hold()"
            )
            holder.execute("SELECT pg_advisory_lock(1)")
            yield lambda: eventually(lambda: self.postgres.rows(waiting), seconds=120)
