import json

import pytest

from tests.processes.office import eventually
from tests.wfigs_server import serving

pytestmark = pytest.mark.processes


def test_the_command_and_the_scheduler_read_the_feed(real_office):
    with serving() as layer:
        real_office.environment["GACC_FEED_URL"] = layer.address
        layer.put(1, "2020-07-22T16:00Z")
        real_office.run("init")
        assert "The feed is off" in real_office.run("sync", status=1)
        assert json.loads(real_office.run("sync", "--on", "--json"))["created"] == 1
        layer.tricks = {2: lambda request: request.answer({"error": {"code": 400, "message": "Invalid URL"}})}
        assert "Invalid URL" in real_office.run("sync", status=1)

        layer.put(2, "2020-07-22T17:00Z")
        real_office.run("user", "add", "chief", "--role", "admin")
        real_office.token = real_office.run("user", "token", "chief").strip()
        real_office.serve()
        real_office.api("feed/runs/", {})
        eventually(lambda: real_office.api("incidents/")["count"] == 2)
        real_office.run("sync", "--off")
        assert real_office.api("feed/")["is_on"] is False
