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
        _add_what_no_route_needs()
        KEPT.mkdir()
        back_up(KEPT / "backup.zip")
    connection.cursor().execute("VACUUM INTO %s", [str(folder / "copy")])
    (KEPT / "gacc.sqlite3.xz").write_bytes(lzma.compress((folder / "copy").read_bytes()))


def _add_what_no_route_needs():
    from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
    from django.http import HttpResponse
    from django.utils import timezone

    from dispatch.models import Assignment, OwnFirstDay, RosterMember
    from incidents.services.feed import set_feed, sync_now
    from office.models import User
    from office.services.submissions import carry_out_once

    admin, member = User.objects.get(username="admin"), RosterMember.objects.get(name="Lead sawyer")
    TOTP.activate(admin, generate_totp_secret())
    carry_out_once(user=admin, key="kept", fingerprint="", carry_out=lambda: HttpResponse("{}", status=201))
    tour = Assignment.objects.get(resource=member.resource).tour
    OwnFirstDay.objects.create(tour=tour, member=member, first_day=timezone.now().date())
    set_feed(by=None, is_on=True)
    sync_now()  # it has no address, which is recorded
    set_feed(by=None, is_on=False)


if __name__ == "__main__":
    if KEPT.exists():
        sys.exit(f"{KEPT} exists. Raise the version in pyproject.toml, and install again.")
    with TemporaryDirectory() as scratch:
        keep(Path(scratch))
