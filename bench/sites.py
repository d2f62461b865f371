"""Scratch installations of the product and of the floor, each with a folder and a database of its own."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

import psycopg

POSTGRESQL, EMBEDDED = KINDS = ("postgresql", "embedded")
POSTGRES_URL = os.environ.get("GACC_BENCH_DATABASE_URL", "postgres://postgres@127.0.0.1:5432/postgres")
SECONDS_TO_START = 60


@dataclass(frozen=True)
class Server:
    port: int
    pid: int


@dataclass(frozen=True)
class Site:
    folder: Path
    database: str  # its name on the PostgreSQL server, or blank for SQLite
    is_floor: bool

    @property
    def environment(self) -> dict[str, str]:
        """Nothing of a real office that the shell points at gets in."""
        inherited = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith("GACC_") and name not in ("REDIS_URL", "EMAIL_URL")
        }
        url = urlsplit(POSTGRES_URL)._replace(path=self.database).geturl() if self.database else ""
        return inherited | {
            "GACC_DATA_DIR": str(self.folder),
            "DATABASE_URL": url,
            "DJANGO_SETTINGS_MODULE": "bench.floor.settings" if self.is_floor else "gacc.settings",
        }

    def run(self, module: str, *arguments: str) -> str:
        """Run a module to its end, and give what it printed."""
        command = [sys.executable, "-m", module, *arguments]
        return subprocess.run(
            command, env=self.environment, check=True, stdout=subprocess.PIPE, text=True
        ).stdout

    def vacuum(self) -> None:
        """What autovacuum does after a load. SQLite is left as the product keeps it."""
        if self.database:
            _execute(self.environment["DATABASE_URL"], "VACUUM ANALYZE")

    @contextmanager
    def serving(self, *, workers: int = 1, with_scheduler: bool = False) -> Iterator[Server]:
        """Under gunicorn on PostgreSQL, and under waitress on SQLite, where the product's scheduler always runs."""
        port, environment, python = _free_port(), self.environment, [sys.executable, "-m"]
        address = f"127.0.0.1:{port}"
        with ExitStack() as stack:
            if self.is_floor and self.database:
                command = ["gunicorn", f"--bind={address}", f"--workers={workers}", "--threads=4"]
                command += ["--no-control-socket", "bench.floor.wsgi"]
            elif self.is_floor:
                command = ["waitress", f"--listen={address}", "--threads=8", "bench.floor.wsgi:application"]
            elif self.database:
                environment["REDIS_URL"] = stack.enter_context(self._redis())
                command = ["gacc", "web", f"--bind={address}", f"--workers={workers}"]
                for part in ("worker", "beat") if with_scheduler else ():
                    stack.enter_context(self._running([*python, "gacc", part], environment))
            else:
                command = ["gacc", "serve", f"--port={port}"]
            process = stack.enter_context(self._running([*python, *command], environment))
            self._wait_for(port, process)
            yield Server(port, process.pid)

    @contextmanager
    def _redis(self) -> Iterator[str]:
        port = _free_port()
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", ""]
        with self._running(command, self.environment) as process:
            self._wait_for(port, process)
            yield f"redis://127.0.0.1:{port}/0"

    @contextmanager
    def _running(self, command: list[str], environment: dict[str, str]) -> Iterator[subprocess.Popen[bytes]]:
        with (
            (self.folder / "log").open("ab") as log,
            subprocess.Popen(command, env=environment, stdout=log, stderr=log) as process,
        ):
            try:
                yield process
            finally:
                process.terminate()

    def _wait_for(self, port: int, process: subprocess.Popen[bytes]) -> None:
        deadline = time.monotonic() + SECONDS_TO_START
        while process.poll() is None and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    return
            time.sleep(0.1)
        raise SystemExit(f"A server did not start:\n{(self.folder / 'log').read_text()[-2000:]}")


@contextmanager
def scratch_site(kind: str, *, is_floor: bool = False, like: Site | None = None) -> Iterator[Site]:
    """Empty, or a copy of a site that nothing is using. It is thrown away afterwards."""
    database = f"gacc_bench_{uuid.uuid4().hex[:12]}" if kind == POSTGRESQL else ""
    with tempfile.TemporaryDirectory(prefix="gacc-bench-") as folder, ExitStack() as stack:
        if like:
            shutil.copytree(like.folder, folder, dirs_exist_ok=True)
        if database:
            _execute(
                POSTGRES_URL, f"CREATE DATABASE {database} TEMPLATE {like.database if like else 'template1'}"
            )
            stack.callback(_execute, POSTGRES_URL, f"DROP DATABASE {database} WITH (FORCE)")
        yield Site(Path(folder), database, like.is_floor if like else is_floor)


def peak_megabytes(pid: int) -> float:
    """The most that a running process has had resident. Linux only."""
    line = next(line for line in Path(f"/proc/{pid}/status").read_text().splitlines() if "VmHWM" in line)
    return int(line.split()[1]) * 1024 / 1e6


def _execute(url: str, statement: str) -> None:
    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(statement.encode())


def _free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return int(listener.getsockname()[1])
