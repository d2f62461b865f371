"""One JSON object to a line, with secrets blanked out, and a line for each request."""

import logging
import re
import time
from collections.abc import Callable, Iterable
from datetime import UTC, datetime
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from pythonjsonlogger.json import JsonFormatter

HIDDEN = "[hidden]"
SHORTEST_SECRET = 8  # blanking a password like "gacc" wherever it occurs would give it away

_SECRET_SHAPES = re.compile(
    r"""
      (?<=://)[^/\s:]*:[^/\s]*(?=@)          # a name and password in an address
    | \bgacc_[0-9a-f]{48}\b                  # an API token
    | (?<=/password/reset/key/)(?!done/)[^/\s]+
    | (?<=[?&]code=)[^&\s]+                  # what a sign-in provider sends back
    | (?<=Failing\ row\ contains\ ).*        # PostgreSQL quotes the whole row, password hash and all
    | (?<=\(session_key\)=)\S+
    """,
    re.VERBOSE,
)
# Libraries attach whole requests and task arguments to their records. Only these are written.
_KEPT = ("time", "level", "logger", "message", "process", "exc_info")
_OF_A_REQUEST = ("method", "path", "status", "ms", "user", "client")

logger = logging.getLogger("gacc.requests")


class LogLines(JsonFormatter):
    def __init__(self, secrets: Iterable[str | None] = ()) -> None:
        super().__init__()
        self.secrets = [secret for secret in secrets if secret and len(secret) >= SHORTEST_SECRET]

    def add_fields(
        self, log_data: dict[str, Any], record: logging.LogRecord, message_dict: dict[str, Any]
    ) -> None:
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        known = vars(record) | message_dict | {"time": at, "level": record.levelname, "logger": record.name}
        for name in (*_KEPT, *_OF_A_REQUEST):
            if (value := known.get(name)) is not None:
                log_data[name] = value if isinstance(value, int) else self._blanked(str(value))

    def _blanked(self, text: str) -> str:
        for secret in self.secrets:
            text = text.replace(secret, HIDDEN)
        return _SECRET_SHAPES.sub(HIDDEN, text)


def log_requests(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[..., HttpResponse]:
    """Without the query, which holds what people typed, and without the polls of open pages."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        is_routine = "X-Live" in request.headers or request.path == "/healthz"
        if logger.isEnabledFor(logging.INFO) and not (
            is_routine and response.status_code < HTTPStatus.BAD_REQUEST
        ):
            facts = {
                "method": request.method,
                "path": request.path,
                "status": response.status_code,
                "ms": round(1000 * (time.monotonic() - started)),
                "user": _known_user(request),
                "client": request.headers.get("X-Forwarded-For") or request.META.get("REMOTE_ADDR"),
            }
            logger.info("request", extra=facts)
        return response

    return middleware


def _known_user(request: HttpRequest) -> str | None:
    """Only if the request has looked them up already: the database may be what failed."""
    for user in (vars(request).get("_cached_user"), vars(request).get("user")):
        if name := getattr(user, "__dict__", {}).get("username"):
            return str(name)
    return None
