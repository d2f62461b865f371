"""What `gacc doctor` looks at. It changes nothing, and sends no email."""

import shutil
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum

from django.conf import settings
from django.core import checks, mail
from django.core.management import CommandError
from django.db import DatabaseError, connection
from django.utils import timezone
from django.utils.timesince import timesince
from kombu.exceptions import OperationalError
from redis import RedisError

from gacc.celery import app
from gacc.operations import schema
from gacc.operations.backup import last_backup
from office.models import OutboxEmail
from office.rules.text import counted
from office.selectors.writes import SCHEDULER_PATIENCE, last_heartbeat

BACKUP_PATIENCE = timedelta(hours=26)
MAIL_PATIENCE = timedelta(minutes=10)
LEAST_FREE_MEGABYTES = 1000
SECONDS_FOR_ANSWERS = 3


class Status(StrEnum):
    OK = "ok"
    WARNING = "warning"
    FAILED = "failed"
    SKIPPED = "skipped"  # for what failed above it


@dataclass(frozen=True)
class Finding:
    check: str
    status: Status
    found: str
    mend: str = ""


def examine() -> Iterator[Finding]:
    yield (database := _database())
    if database.status == Status.OK:
        yield (migrations := _migrations())
    else:
        yield (migrations := Finding("migrations", Status.SKIPPED, "The database comes first."))
    has_tables = migrations.status == Status.OK
    yield from _on_redis(has_tables) if settings.REDIS_URL else _embedded(has_tables)
    yield _mail(has_tables)
    yield _backup()
    yield _data_folder()
    yield _https()


def _one_line(error: Exception) -> str:
    return str(error).strip().partition("\n")[0].rstrip(".")


def _ago(at: datetime) -> str:
    return f"{timesince(at, depth=1)} ago".replace("\xa0", " ")


def _database() -> Finding:
    place = connection.settings_dict
    is_sqlite = connection.vendor == "sqlite"
    name = f"{connection.display_name} {place['NAME']}" + (f" on {place['HOST']}" if place["HOST"] else "")
    try:
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA quick_check(1)" if is_sqlite else "SHOW transaction_read_only")
            answer = cursor.fetchone()[0]
    except DatabaseError as error:
        answer = _one_line(error)
    if answer in ("ok", "off"):
        return Finding("database", Status.OK, f"{name} answers.")
    if answer == "on":
        return Finding(
            "database", Status.FAILED, f"{name} is read-only.", "Point DATABASE_URL at the primary."
        )
    mend = (
        "Check that this account may write there. If the file is damaged, `gacc restore` into a new GACC_DATA_DIR."
        if is_sqlite
        else "Start PostgreSQL, and check the host, name and password in DATABASE_URL."
    )
    return Finding("database", Status.FAILED, f"{name} cannot be used: {answer}.", mend)


def _migrations() -> Finding:
    applied, shipped = schema.applied_migrations(), schema.shipped_migrations()
    if not schema.has_office():
        mend = "Run `gacc init` or `gacc restore`, or point GACC_DATA_DIR or DATABASE_URL at the office."
        return Finding("migrations", Status.FAILED, "There is no office in this database.", mend)
    try:
        schema.refuse_a_later_release(applied, "The database")
    except CommandError:
        found = "The database was made by a later release."
        return Finding("migrations", Status.FAILED, found, "Install that release or a newer one.")
    if waiting := len(shipped - applied):
        found = f"The database lacks {counted(waiting, 'migration')}."
        return Finding("migrations", Status.FAILED, found, "Run `gacc backup`, then `gacc upgrade`.")
    return Finding("migrations", Status.OK, f"All {len(applied)} are applied.")


def _last_round() -> tuple[bool, str]:
    """Whether the minute task gets its work done, which an answer from a process does not show."""
    if at := last_heartbeat():
        return timezone.now() - at <= SCHEDULER_PATIENCE, f"Alerts were last raised {_ago(at)}."
    return False, "Alerts have never been raised."


def _embedded(has_tables: bool) -> Iterator[Finding]:
    yield Finding("broker", Status.OK, "It is built into `gacc serve`.")
    for check in ("worker", "beat"):
        if not has_tables:
            yield Finding(check, Status.SKIPPED, "The database comes first.")
            continue
        is_running, found = _last_round()
        mend = "Start `gacc serve`. If it is running, read its log and start it again."
        yield Finding(check, Status.OK, found) if is_running else Finding(check, Status.FAILED, found, mend)


def _on_redis(has_tables: bool) -> Iterator[Finding]:
    try:
        with app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            answers = app.control.ping(timeout=SECONDS_FOR_ANSWERS, connection=broker)
    except (OperationalError, RedisError, OSError) as error:
        mend = "Start Redis, and check REDIS_URL. Dispatchers can work meanwhile; alerts and imports wait."
        yield Finding("broker", Status.FAILED, f"Redis cannot be used: {_one_line(error)}.", mend)
        yield from (Finding(check, Status.SKIPPED, "The broker comes first.") for check in ("worker", "beat"))
        return
    yield Finding("broker", Status.OK, "Redis answers.")
    names = sorted(name for answer in answers or () for name in answer)
    beats = [name for name in names if name.startswith("beat-")]
    yield _workers([name for name in names if name not in beats], should_have_run=has_tables and bool(beats))
    yield _beats(beats)


def _workers(names: list[str], *, should_have_run: bool) -> Finding:
    if not names:
        return Finding("worker", Status.FAILED, "No worker answers.", "Start `gacc worker`.")
    found = f"{counted(len(names), 'worker')}: {', '.join(names)}."
    if should_have_run and not (last := _last_round())[0]:
        mend = "If they have run for a minute, read their log, and check that they have this DATABASE_URL."
        return Finding("worker", Status.FAILED, f"{found} {last[1]}", mend)
    return Finding("worker", Status.OK, found)


def _beats(names: list[str]) -> Finding:
    if not names:
        return Finding("beat", Status.FAILED, "No beat answers.", "Start `gacc beat`, on one machine.")
    found = f"{counted(len(names), 'beat')}: {', '.join(names)}."
    if len(names) > 1:
        return Finding("beat", Status.WARNING, found, "Stop all but one. Nothing is sent twice meanwhile.")
    return Finding("beat", Status.OK, found)


def _mail(has_tables: bool) -> Finding:
    if "smtp" not in settings.EMAIL_BACKEND:
        found = f"No mail server is set, so email is written to {settings.DATA_DIR / 'mail'}."
        return Finding(
            "mail", Status.WARNING, found, "Set EMAIL_URL, like smtp+tls://name:password@host:587."
        )
    server = f"{settings.EMAIL_HOST}:{settings.EMAIL_PORT}"
    try:
        with mail.get_connection():
            pass
    except OSError as error:
        mend = "Start the mail server, or correct EMAIL_URL. Email waits in the outbox meanwhile."
        return Finding("mail", Status.FAILED, f"{server} cannot be used: {_one_line(error)}.", mend)
    stuck = OutboxEmail.objects.filter(sent_at=None, queued_at__lt=timezone.now() - MAIL_PATIENCE)
    if has_tables and (oldest := stuck.last()):
        found = (
            f"{server} answers, but the outbox holds {counted(stuck.count(), 'email')}, the oldest from "
            f"{_ago(oldest.queued_at)}: {oldest.last_error or 'not tried yet'}"
        )
        mend = "See Outbox emails in the admin. Correct a refused address, or mend the worker and beat."
        return Finding("mail", Status.WARNING, found, mend)
    return Finding("mail", Status.OK, f"{server} answers.")


def _backup() -> Finding:
    mend = "Run `gacc backup FOLDER --keep 14` now, and every night."
    if not (last := last_backup()):
        return Finding("backup", Status.FAILED, "None has been made.", mend)
    at, path = last
    found = f"The last was made {_ago(at)}: {path}"
    if timezone.now() - at > BACKUP_PATIENCE:
        return Finding("backup", Status.FAILED, found, mend)
    if not path.exists():
        mend = "If it was not moved, or made on another machine, make another."
        return Finding("backup", Status.WARNING, f"{found}, which is not there.", mend)
    return Finding("backup", Status.OK, found)


def _data_folder() -> Finding:
    folder = settings.DATA_DIR
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        found = f"{folder} cannot be written: {error.strerror}."
        return Finding("data folder", Status.FAILED, found, "Give it to the account that runs the office.")
    free = shutil.disk_usage(folder).free // 1_000_000
    found = f"{folder} has {free:,} MB free."
    if free < LEAST_FREE_MEGABYTES:
        return Finding(
            "data folder", Status.WARNING, found, "Make room: on a full disk nothing can be saved."
        )
    return Finding("data folder", Status.OK, found)


def _https() -> Finding:
    if not settings.SECURE_SSL_REDIRECT:
        found = f"{settings.BASE_URL} is plain HTTP."
        mend = (
            "If other machines use it, put it behind a TLS proxy and set GACC_BASE_URL to its https address."
        )
        return Finding("https", Status.WARNING, found, mend)
    if concerns := checks.run_checks(tags=[checks.Tags.security], include_deployment_checks=True):
        found = " ".join(str(concern.msg).partition(". ")[0] + "." for concern in concerns)
        return Finding("https", Status.FAILED, found, "Run `gacc manage check --deploy` for the details.")
    return Finding("https", Status.OK, f"{settings.BASE_URL} passes Django's deployment checks.")
