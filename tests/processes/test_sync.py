import json

import pytest

from tests.processes.office import eventually
from tests.wfigs_server import serving

pytestmark = pytest.mark.processes


def test_the_command_and_the_scheduler_read_the_feed(migrated_office):
    with serving() as layer:
        migrated_office.environment["GACC_FEED_URL"] = layer.address
        layer.put(1, "2020-07-22T16:00Z")
        migrated_office.run("init")
        assert "The feed is off" in migrated_office.run("sync", status=1)
        assert json.loads(migrated_office.run("sync", "--on", "--json"))["created"] == 1
        layer.tricks = {2: lambda request: request.answer({"error": {"code": 400, "message": "Invalid URL"}})}
        assert "Invalid URL" in migrated_office.run("sync", status=1)

        layer.put(2, "2020-07-22T17:00Z")
        migrated_office.run("user", "add", "chief", "--role", "admin")
        migrated_office.token = migrated_office.run("user", "token", "chief").strip()
        migrated_office.serve()
        migrated_office.api("feed/runs/", {})
        eventually(lambda: migrated_office.api("incidents/")["count"] == 2)
        migrated_office.run("sync", "--off")
        assert migrated_office.api("feed/")["is_on"] is False
