"""A person at a browser, or a script, on one connection that stays open."""

import gzip
import json
import time
from dataclasses import dataclass
from http.client import HTTPConnection, RemoteDisconnected
from typing import Any

SECONDS_OF_PATIENCE = 10  # as a live page has


@dataclass(frozen=True)
class Answer:
    status: int
    seconds: float
    etag: str
    body: bytes

    @property
    def json(self) -> Any:
        return json.loads(self.body)


class Client:
    def __init__(self, port: int, *, session: str = "", token: str = "") -> None:
        self.connection = HTTPConnection("127.0.0.1", port, timeout=SECONDS_OF_PATIENCE)
        self.session, self.token = session, token

    def get(self, path: str) -> Answer:
        return self.send("GET", path)

    def poll(self, path: str, etag: str) -> Answer:
        return self.send("GET", path, headers={"X-Live": "1", "If-None-Match": etag})

    def send(
        self, method: str, path: str, data: object = None, headers: dict[str, str] | None = None
    ) -> Answer:
        is_api = path.startswith("/api/")
        sent = {"Authorization": f"Token {self.token}"} if is_api else {"Cookie": f"sessionid={self.session}"}
        sent |= {"Accept-Encoding": "gzip", "Content-Type": "application/json", **(headers or {})}
        try:
            return self._exchange(method, path, None if data is None else json.dumps(data), sent)
        except (RemoteDisconnected, BrokenPipeError, ConnectionResetError):
            # The server closed a connection that stood idle. A browser opens another without a word.
            self.connection.close()
            return self._exchange(method, path, None if data is None else json.dumps(data), sent)

    def _exchange(self, method: str, path: str, body: str | None, headers: dict[str, str]) -> Answer:
        started = time.perf_counter()
        self.connection.request(method, path, body, headers)
        response = self.connection.getresponse()
        content = response.read()
        seconds = time.perf_counter() - started
        if response.getheader("Content-Encoding") == "gzip":
            content = gzip.decompress(content)
        return Answer(response.status, seconds, response.getheader("ETag", ""), content)
