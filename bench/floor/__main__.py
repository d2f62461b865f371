"""`init` makes the table; `upsert FILE` loads a CSV and prints its seconds; `sign-in` prints a cookie and a token."""

import json
import sys
import time
from pathlib import Path

import django
from django.core.management import call_command


def main(command: str, *arguments: str) -> None:
    django.setup()
    from django.contrib.auth import get_user_model
    from django.test import Client
    from rest_framework.authtoken.models import Token

    from bench.floor.upsert import bare_upsert

    if command == "init":
        call_command("migrate", run_syncdb=True, verbosity=0)
    elif command == "upsert":
        started = time.perf_counter()
        bare_upsert(Path(arguments[0]))
        print(time.perf_counter() - started)
    else:
        client, user = Client(), get_user_model().objects.create(username="bench")
        client.force_login(user)
        print(
            json.dumps(
                {"session": client.cookies["sessionid"].value, "token": Token.objects.create(user=user).key}
            )
        )


main(*sys.argv[1:])
