"""Sends requests to a full office, undoes each, and gathers every answer of 500."""

import json
import random
import re
import traceback
from collections import Counter
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import parse_qsl

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection, transaction
from django.test import Client, TestCase
from django.test.client import BOUNDARY, MULTIPART_CONTENT, encode_multipart
from django.utils.http import urlencode

from gacc.tasks import every_minute
from office.models import User
from office.services.people import issue_token
from reporting.tasks import issue_briefings
from tests.fuzz.effort import SEED, tries
from tests.routes import all_routes

ROOT = str(Path(__file__).parents[2])
# Between them, these read nearly every table.
OVERVIEWS = [
    "/?center=all", "/incidents/", "/api/v1/obligations/?at=2026-08-20T12:00Z", "/api/v1/glide-path/",
    "/api/v1/worksheets/", "/api/v1/sit/proposal/?center=UT-NUC", "/api/v1/briefings/preview/?product=morning",
    "/api/v1/incidents/export/xlsx/",
]  # fmt: skip


@dataclass(frozen=True)
class Call:
    method: str
    path: str
    query: dict = field(default_factory=dict)
    body: object = None
    is_form: bool = False
    headers: dict = field(default_factory=dict)

    def encoded(self):
        if isinstance(self.body, bytes):
            return self.body, "application/json"
        if not self.is_form:
            return "" if self.body is None else json.dumps(self.body, default=repr), "application/json"
        parts = {name: _part(value) for name, value in self.body.items() if value is not None}
        return encode_multipart(
            BOUNDARY, {_utf8(name).decode(errors="replace"): parts[name] for name in parts}
        ), f"{MULTIPART_CONTENT} "


def _utf8(value):
    return str(value).encode(errors="surrogatepass")


def _part(value):
    if isinstance(value, bytes):
        return SimpleUploadedFile("sent.csv", value)
    return [_utf8(each) for each in _as_list(value)]


@contextmanager
def undone():
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Run:
    """As the admin, who may do everything."""

    def __init__(self, records):
        admin = User.objects.get(username="admin")
        self.records, self.random = records, random.Random(SEED)
        self.client = Client(headers={"Authorization": f"Token {issue_token(by=None, user=admin)}"})
        self.client.force_login(admin)
        self.cookies = self.client.cookies.output(header="", attrs=["none"])
        self.routes = all_routes()
        _check_constraints()  # or else the whole office would be checked again after each write
        self.statuses, self.operations, self.faults, self.readings = Counter(), set(), {}, 0

    def some(self, choices, short, long):
        choices = list(choices)
        return self.random.sample(choices, min(tries(short, long), len(choices)))

    def send(self, call):
        """With what a worker does after the commit."""
        query = [(_utf8(name), _utf8(each)) for name, value in call.query.items() for each in _as_list(value)]
        self.client.cookies.clear()  # or else messages would pile up, and signing out would last
        self.client.cookies.load(self.cookies)
        with TestCase.captureOnCommitCallbacks(execute=True):
            answer = self.client.generic(
                call.method, f"{call.path}?{urlencode(query)}", *call.encoded(), headers=call.headers
            )
            answer.getvalue()  # an export is made as it is read
        if call.method != "GET":
            _check_constraints()
        return answer

    @contextmanager
    def watching(self, *doing):
        """A fault is kept once for each line that raises it, and the run goes on."""
        try:
            with transaction.atomic():
                yield
        except Exception as error:
            ours = [
                f"{frame.filename.removeprefix(ROOT)}:{frame.lineno}"
                for frame in traceback.extract_tb(error.__traceback__)
                if frame.filename.startswith(ROOT)
                and not {".venv", "tests"} & set(Path(frame.filename).parts)
            ]
            cause = " after ".join(_short(each) for each in doing)
            self.faults.setdefault(
                (type(error), *ours[-2:]), f"{ascii(error)[:200]}\n  at {ours[-4:]}\n  from {cause}"
            )

    def status_of(self, call, *after):
        with self.watching(call, *after):
            answer = self.send(call)
            assert answer.status_code < 500, answer.text
            return answer.status_code
        return 500

    def attempt(self, operation, call):
        """Whether it was accepted. A page accepts a form by leading on."""
        with undone():
            status = self.status_of(call)
        self.operations.add(operation)
        self.statuses[status] += 1
        return status in (200, 201, 202, 204) if call.path.startswith("/api/") else status == 302

    def attempt_all(self, operation, calls):
        """Then some of the writes that were accepted are stored together, and read."""
        distinct = {repr(call): call for call in calls}.values()
        accepted = [call for call in distinct if self.attempt(operation, call) and call.method != "GET"]
        if (writes := self.some(accepted, 5, 12)) and (SEED or not self.readings):  # reading is the slow part
            self.read_after(writes, self.readers_of(writes[0].path))

    def read_after(self, writes, addresses):
        """What was stored must not break a later reading, or the scheduler."""
        with undone():
            stored = [call for call in writes if self.status_of(call) < 400]
            for address in [*self.some(OVERVIEWS, 2, 4), *addresses]:
                self.status_of(Call("GET", *split(address)), *stored)
            with self.watching("the scheduler", *stored):
                every_minute()
                issue_briefings()
        self.readings += 1

    def readers_of(self, path):
        """The pages and routes of the same kind of record."""
        kind = path.removeprefix("/api/v1").split("/")[1]
        kind = {"ics209": "209"}.get(kind, kind)
        readable = (route for route in self.routes if "GET" in route.methods and not route.is_admin)
        same = (
            route
            for route in readable
            if route.pattern.removeprefix("api/v1/").split("/")[0] in (kind, f"ics{kind}")
        )
        return self.some([route.address(self.records) for route in same], 2, 8)

    def check(self):
        assert not self.faults, "\n".join([f"Seed {SEED}:", *self.faults.values()])
        assert any(status < 400 for status in self.statuses)

    def summary(self):
        total = self.statuses.total()
        by_status = ", ".join(f"{status}: {count:,}" for status, count in sorted(self.statuses.items()))
        sent = f"{len(self.operations)} operations, {total:,} requests ({by_status})"
        return f"{sent}, {self.readings} readings after writes"


def _check_constraints():
    """As a commit would. SQLite can only check every row, which takes too long."""
    if connection.vendor == "postgresql":
        connection.check_constraints()


def _as_list(value):
    return value if isinstance(value, list) else [value]


def split(address):
    path, _, query = address.partition("?")
    return path, dict(parse_qsl(query))


def _short(call):
    if not isinstance(call, Call):
        return call
    text = ascii({name: value for name, value in vars(call).items() if value and name != "headers"}.values())
    return re.sub(r"(..)\1{20,}", lambda run: f"{run[1]}…({len(run[0])})", text)[12:-1][:600]
