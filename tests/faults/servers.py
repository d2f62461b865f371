"""PostgreSQL, Redis, a mail server and a TLS proxy of the tests' own, which they may stop."""

import email
import email.policy
import os
import shutil
import signal
import socket
import subprocess
import tempfile
import threading
from pathlib import Path

import psycopg
from aiosmtpd.controller import Controller

from tests.helpers import skip_or_fail
from tests.processes.office import eventually, free_port

DEPLOY = Path(__file__).parents[2] / "deploy"


def program(name):
    newest_first = sorted(Path("/usr/lib/postgresql").glob("*/bin"), reverse=True)
    path = os.pathsep.join([os.environ["PATH"], "/usr/sbin", *map(str, newest_first)])
    return shutil.which(name, path=path) or skip_or_fail(f"{name} is not installed")


def listens(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


class Server:
    """A process that listens on a port."""

    STOP = signal.SIGKILL
    process = None

    def __init__(self):
        self.port = free_port()
        self.folder = Path(
            tempfile.mkdtemp(prefix="gacc-faults-")
        )  # pytest's own is closed to other accounts
        self.account = {}

    def start(self):
        with (self.folder / "log").open("a") as log:
            self.process = subprocess.Popen(
                self.command(), stdout=log, stderr=log, cwd=self.folder, **self.account
            )
        eventually(lambda: self.is_up() or self.process.poll() is not None)
        assert self.process.poll() is None, (self.folder / "log").read_text()

    def is_up(self):
        return listens(self.port)

    def stop(self, how=None):
        if self.process:
            self.process.send_signal(how or self.STOP)
            self.process.wait(60)

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)


class Redis(Server):
    PASSWORD = "broker-pass-7f3a"

    def command(self):
        options = [
            "--bind",
            "127.0.0.1",
            "--port",
            str(self.port),
            "--save",
            "",
            "--requirepass",
            self.PASSWORD,
        ]
        return [program("redis-server"), *options]

    @property
    def url(self):
        return f"redis://:{self.PASSWORD}@127.0.0.1:{self.port}/0"


class Postgres(Server):
    PASSWORD = "database-pass-91c4"
    STOP = signal.SIGQUIT  # no checkpoint and no goodbye: the next start recovers as from a crash

    def start(self):
        if not self.process:
            if os.geteuid() == 0:  # it refuses to run as root
                self.account = {"user": "postgres"}
                shutil.chown(self.folder, "postgres")
            (self.folder / "password").write_text(self.PASSWORD)
            options = [
                "-D",
                "data",
                "-U",
                "gacc",
                "--pwfile=password",
                "-A",
                "scram-sha-256",
                "-E",
                "UTF8",
                "-N",
            ]
            subprocess.run(
                [program("initdb"), *options],
                cwd=self.folder,
                check=True,
                capture_output=True,
                **self.account,
            )
        super().start()

    def command(self):
        return [program("postgres"), "-D", "data", "-h", "127.0.0.1", "-p", str(self.port), "-k", ""]

    def url(self, database="postgres"):
        return f"postgres://gacc:{self.PASSWORD}@127.0.0.1:{self.port}/{database}"

    def connect(self, database="postgres"):
        return psycopg.connect(self.url(database), autocommit=True)

    def rows(self, query, *values, database="postgres"):
        with self.connect(database) as connection:
            cursor = connection.execute(query, values or None)
            return cursor.fetchall() if cursor.description else None

    def is_up(self):
        try:
            return bool(self.rows("SELECT 1"))
        except psycopg.OperationalError:
            return False


class Proxy(Server):
    """nginx with the shipped file. Only addresses and paths are changed."""

    def __init__(self, web_ports):
        super().__init__()
        self.web_ports, self.plain_port = web_ports, free_port()
        self.url, self.certificate = f"https://127.0.0.1:{self.port}", self.folder / "certificate.pem"
        request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
        files = ["-keyout", "key.pem", "-out", "certificate.pem"]
        subprocess.run(
            [program("openssl"), *request.split(), *files], cwd=self.folder, check=True, capture_output=True
        )

    def command(self):
        site = (DEPLOY / "nginx.conf").read_text()
        for shipped, ours in {
            "server 127.0.0.1:8000 max_fails=0;": "".join(f"server 127.0.0.1:{p} max_fails=0;" for p in self.web_ports),
            "listen 80": f"listen 127.0.0.1:{self.plain_port}",
            "listen 443": f"listen 127.0.0.1:{self.port}",
            "/etc/gacc/tls": str(self.folder),
        }.items():  # fmt: skip
            assert shipped in site
            site = site.replace(shipped, ours)
        scratch = "".join(
            f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")
        )
        (self.folder / "nginx.conf").write_text(
            f"daemon off; master_process off; pid pid; error_log stderr; events {{}} http {{ {scratch}\n{site} }}"
        )
        self.folder.chmod(0o755)
        return [program("nginx"), "-p", self.folder, "-c", "nginx.conf", "-e", "stderr"]


class MailServer:
    def __init__(self):
        self.port, self.received, self.controller = free_port(), [], None
        self.holds, self.held = False, threading.Event()

    async def handle_DATA(self, server, session, envelope):
        self.received.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        if self.holds:  # the email has arrived, and its sender is never told
            self.holds = False
            self.held.set()
            await server.loop.create_future()
        return "250 OK"

    def start(self):
        self.controller = Controller(self, hostname="127.0.0.1", port=self.port, ready_timeout=60)
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    close = stop
