"""The `gacc` command. Django is set up only after the arguments are read, since `demo` changes the settings."""

import argparse
import gc
import os
import sys
import tempfile
from collections.abc import Sequence
from datetime import date
from importlib import import_module
from importlib.metadata import version
from typing import Any

import django
from django.core.exceptions import ImproperlyConfigured, ValidationError
from django.core.management import CommandError, execute_from_command_line
from django.db import DatabaseError

from office.rules.roles import Role
from office.rules.text import Unreadable


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65_535:
        raise argparse.ArgumentTypeError("a port is a number up to 65535")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError("give a number from 1 up")
    return int(text)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="gacc", description="GACC Dispatch. Data lives in GACC_DATA_DIR.")
    parser.add_argument("--version", action="version", version=version("gacc-dispatch"))
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    def command(name: str, run: str, about: str, under: "argparse._SubParsersAction[Any]" = commands) -> Any:
        added = under.add_parser(name, help=about, description=about)
        added.set_defaults(run=run)
        return added

    serve = command("serve", "serving.serve", "Migrate and serve the office.")
    serve.add_argument("--host", default="127.0.0.1")
    serve.add_argument("--port", type=_port, default=8000)

    demo = command("demo", "serving.demo", "Serve a practice office with an invented busy day.")
    demo.add_argument("--port", type=_port, default=8000)

    init = command("init", "office.init", "Create the database and load an area.")
    init.add_argument("--area", metavar="great-basin|northwest|FILE")

    users = commands.add_parser("user", help="Add an account, or make an API token.").add_subparsers(
        required=True
    )
    add = command("add", "office.user_add", "Add an account.", users)
    add.add_argument("name")
    add.add_argument(
        "--role", required=True, type=lambda text: text.lower().replace("-", "_"), choices=[*map(str, Role)]
    )
    add.add_argument("--center", action="append", default=[], metavar="ID", help="may be given several times")
    add.add_argument("--email", default="")
    add.add_argument("--until", type=date.fromisoformat, metavar="YYYY-MM-DD", help="a visitor's last day")
    add.add_argument("--password-stdin", action="store_true", help="read the password from standard input")
    command("token", "office.user_token", "Print a new API token.", users).add_argument("name")

    load = command(
        "import",
        "records.import_file",
        "Import a WFIGS export, the NWCG list of units, a sheet of resources or PSA boundaries.",
    )
    load.add_argument("what", choices=["incidents", "units", "resources", "boundaries"])
    load.add_argument("file")
    load.add_argument("--dry-run", action="store_true", help="report, and change nothing")
    load.add_argument("--all-areas", action="store_true", help="bring in other areas' incidents too")
    load.add_argument("--keep-names", action="store_true", help="leave our units' names and agencies alone")
    load.add_argument("--center", metavar="ID", help="the center of resources whose rows do not tell")
    load.add_argument("--json", action="store_true")

    export = command(
        "export", "records.export", "Write every incident, or the status board, to standard output."
    )
    export.add_argument("what", choices=["incidents", "resources"])
    export.add_argument("--format", choices=["csv", "xlsx", "geojson"], default="csv")

    sync = command("sync", "records.sync", "Read what has changed from the public WFIGS service.")
    switch = sync.add_mutually_exclusive_group()
    switch.add_argument("--on", action="store_true", help="turn the feed on first")
    switch.add_argument("--off", action="store_true", help="turn the feed off, and read nothing")
    sync.add_argument("--from-start", action="store_true", help="read the whole area again")
    sync.add_argument("--json", action="store_true")

    due = command("due", "records.due", "List what is due.")
    due.add_argument("--at", metavar="TIME", help="ISO 8601, or like '7/22 1430' in the area's time")
    due.add_argument("--json", action="store_true")

    backup = command(
        "backup", "operations.backup", "Write the database and uploads to a file, even while serving."
    )
    backup.add_argument("file", metavar="FILE|FOLDER", help="in a folder, the file is named by its date")
    backup.add_argument("--keep", type=_count, metavar="N", help="remove all but the folder's newest N")

    restore = command("restore", "operations.restore", "Check a backup, and put it into an empty database.")
    restore.add_argument("file")
    restore.add_argument("--check", action="store_true", help="only check the file")
    restore.add_argument("--overwrite", action="store_true", help="replace the office that is here")

    command("upgrade", "operations.upgrade", "Bring the database up to this release.")
    doctor = command("doctor", "operations.doctor", "Check the installation, and say how to mend it.")
    doctor.add_argument("--json", action="store_true")

    web = command("web", "production.web", "Serve with gunicorn, behind a TLS proxy.")
    web.add_argument("--bind", default="127.0.0.1:8000", metavar="HOST:PORT")
    web.add_argument("--workers", type=_count, default=2)
    worker = command("worker", "production.worker", "Run a Celery worker on REDIS_URL.")
    worker.add_argument("--concurrency", type=_count, default=2)
    command("beat", "production.beat", "Run the Celery scheduler on REDIS_URL.")
    commands.add_parser("manage", help="Run one of Django's own commands.")
    return parser


def main(arguments: Sequence[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    if list(arguments[:1]) == ["manage"]:
        return _manage(arguments[1:])
    options = _parser().parse_args(arguments)
    try:
        if options.run == "serving.demo":
            with tempfile.TemporaryDirectory(prefix="gacc-demo-", ignore_cleanup_errors=True) as folder:
                _keep_apart(folder)
                _run(options)
        else:
            _run(options)
    except BrokenPipeError:  # as in `gacc export incidents | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except ValidationError as error:
        return _fail(" ".join(error.messages))
    except DatabaseError as error:
        return _fail(
            f"The database cannot be used: {' '.join(str(error).split())}. `gacc doctor` may say more."
        )
    except (CommandError, ImproperlyConfigured, OSError, Unreadable) as error:
        return _fail(str(error))
    return 0


def _manage(arguments: Sequence[str]) -> int:
    try:
        execute_from_command_line(["gacc manage", *arguments])
    except ImproperlyConfigured as error:
        return _fail(str(error))
    return 0


def _keep_apart(folder: str) -> None:
    """The demo must never reach a real office's database, broker, mail server or sign-in provider."""
    for name in (
        "DATABASE_URL",
        "REDIS_URL",
        "EMAIL_URL",
        "GACC_SECRET_KEY",
        "GACC_BASE_URL",
        "GACC_ALLOWED_HOSTS",
        "GACC_PROXIES",
        *[name for name in os.environ if name.startswith("GACC_OIDC_")],
    ):
        os.environ.pop(name, None)
    os.environ.update(GACC_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="gacc.demo.settings")


def _run(options: argparse.Namespace) -> None:
    module, function = options.run.split(".")
    # What is imported stays to the end. Searching it for garbage took a third of a command's start.
    gc.disable()
    try:
        django.setup()
        commands = import_module(f"gacc.commands.{module}")
        gc.freeze()
        gc.set_threshold(20_000)  # a page makes thousands of objects, and nearly all free themselves
    finally:
        gc.enable()
    getattr(commands, function)(options)


def _fail(message: str) -> int:
    print(f"gacc: {message}", file=sys.stderr)
    return 1
