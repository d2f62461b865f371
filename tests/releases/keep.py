"""Keep a database and a backup made by this release: `.venv/bin/python -m tests.releases.keep`.

Run it once for a release that changes a migration or the backup's format. What it made is never made again.
"""

import lzma
import os
import sys
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory

import django
import time_machine

KEPT = Path(__file__).parent / version("gacc-dispatch")


def keep(folder):
    os.environ.update(
        DJANGO_SETTINGS_MODULE="gacc.settings", GACC_DATA_DIR=str(folder), GACC_FEED_URL="unset"
    )
    os.environ.update(DATABASE_URL="", REDIS_URL="", EMAIL_URL="")
    django.setup()
    from django.db import connection

    from gacc.operations.backup import back_up
    from gacc.operations.schema import upgrade
    from tests.full_office import load_full_office
    from tests.helpers import t

    upgrade()
    with time_machine.travel(t("2026-07-22 17:10-06")):
        load_full_office(folder)
        KEPT.mkdir()
        back_up(KEPT / "backup.zip")
    connection.cursor().execute("VACUUM INTO %s", [str(folder / "copy")])
    (KEPT / "gacc.sqlite3.xz").write_bytes(lzma.compress((folder / "copy").read_bytes()))


if __name__ == "__main__":
    if KEPT.exists():
        sys.exit(f"{KEPT} exists. Raise the version in pyproject.toml, and install again.")
    with TemporaryDirectory() as scratch:
        keep(Path(scratch))
