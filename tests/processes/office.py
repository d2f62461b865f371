"""A real office in a scratch folder, driven through the `gacc` command."""

import json
import os
import socket
import subprocess
import sys
import time
import urllib.request
import uuid
from contextlib import contextmanager

import psycopg

from tests.helpers import skip_or_fail


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def eventually(check, seconds=60):
    """The check's first true result. The limit only keeps a broken test from hanging."""
    stop = time.monotonic() + seconds
    while not (result := check()):
        assert time.monotonic() < stop, "it never happened"
        time.sleep(0.2)
    return result


@contextmanager
def new_postgres_database():
    server_url = os.environ.get("GACC_TEST_DATABASE_URL")
    if not server_url:
        skip_or_fail("GACC_TEST_DATABASE_URL does not name a PostgreSQL server")
    name = f"gacc_{uuid.uuid4().hex}"
    with psycopg.connect(server_url, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield f"{server_url.rpartition('/')[0]}/{name}"
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


class Office:
    def __init__(self, folder, **environment):
        self.folder, self.port, self.token, self.processes = folder, free_port(), "", []
        self.url = f"http://127.0.0.1:{self.port}"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("DJANGO_")}
        self.environment = (
            inherited | {"GACC_DATA_DIR": str(folder / "data"), "DATABASE_URL": ""} | environment
        )

    def finish(self, *arguments, typed=""):
        return subprocess.run(
            [sys.executable, "-m", "gacc", *map(str, arguments)],
            env=self.environment, cwd=self.folder, capture_output=True, input=typed.encode(), timeout=180,
        )  # fmt: skip

    def run(self, *arguments, status=0, typed=""):
        done = self.finish(*arguments, typed=typed)
        assert done.returncode == status, done.stderr.decode()
        return (done.stderr if status else done.stdout).decode()

    def start(self, *command):
        self.log = self.folder / f"process-{len(self.processes)}.log"
        with self.log.open("w") as log:
            process = subprocess.Popen(
                list(map(str, command)), env=self.environment, cwd=self.folder, stdout=log, stderr=log
            )
        self.processes.append(process)
        return process

    def start_gacc(self, *arguments):
        return self.start(sys.executable, "-m", "gacc", *arguments)

    def serve(self, command="serve"):
        process = self.start_gacc(command, "--port", self.port)
        eventually(lambda: self.is_up() or process.poll() is not None, seconds=180)
        assert process.poll() is None, self.log.read_text()
        return process

    def is_up(self):
        try:
            return self.fetch("/healthz") == b"ok\n"
        except OSError:
            return False

    def fetch(self, path, data=None, headers=None):
        request = urllib.request.Request(self.url + path, data, headers or {})
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            request, timeout=30
        ) as response:
            return response.read()

    def api(self, route, data=None, content_type="application/json"):
        body = json.dumps(data).encode() if isinstance(data, dict) else data
        headers = {"Authorization": f"Token {self.token}", "Content-Type": content_type}
        return json.loads(self.fetch(f"/api/v1/{route}", body, headers))

    def upload(self, text):
        part = f'--cut\r\nContent-Disposition: form-data; name="file"; filename="july.csv"\r\n\r\n{text}\r\n--cut--\r\n'
        return self.api("imports/", part.encode(), "multipart/form-data; boundary=cut")

    def mail(self):
        return "".join(path.read_text() for path in (self.folder / "data" / "mail").glob("*"))

    def close(self):
        for process in reversed(self.processes):
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
