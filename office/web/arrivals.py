"""When a request reached the server, which on a busy day is well before its turn comes."""

import socket
import struct
import sys
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from waitress.channel import HTTPChannel
from waitress.task import WSGITask

_KEY = "gacc.arrived"
_MS_SINCE_DATA = struct.Struct("=52xI")  # tcpi_last_data_recv, in Linux's tcp_info
_KERNEL_TICKS = 0.02


def arrived(environ: Mapping[str, Any]) -> float | None:
    """On the monotonic clock, and never too early. None if the server does not tell."""
    if (connection := environ.get("gunicorn.socket")) and sys.platform == "linux":
        with suppress(OSError, struct.error):
            facts = connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_INFO, _MS_SINCE_DATA.size)
            return float(time.monotonic() - _MS_SINCE_DATA.unpack(facts)[0] / 1000 + _KERNEL_TICKS)
    return environ.get(_KEY)


class _Task(WSGITask):
    def get_environment(self) -> dict[str, Any]:
        return {**super().get_environment(), _KEY: self.channel.arrived}  # type: ignore[attr-defined]


class NotingChannel(HTTPChannel):
    """For waitress."""

    task_class = _Task

    def received(self, data: bytes) -> bool:
        self.arrived = time.monotonic()
        return super().received(data)
