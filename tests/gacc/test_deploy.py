"""tests/faults runs the commands of the systemd units. Compose must run the same."""

import re

from tests.faults.production import unit_command
from tests.faults.servers import DEPLOY


def test_compose_runs_the_commands_of_the_units():
    commands = re.findall(r"^    command: (.+)$", (DEPLOY / "compose.yaml").read_text(), re.MULTILINE)
    for kind in ("web", "worker", "beat", "backup"):
        assert unit_command(kind).replace("127.0.0.1", "0.0.0.0") in commands
