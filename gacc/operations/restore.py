"""Putting a backup into a database of either kind."""

import hashlib
import shutil
import sqlite3
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from zipfile import ZipFile

from django.conf import settings
from django.contrib.contenttypes.models import ContentType
from django.core.exceptions import ValidationError
from django.core.management import CommandError
from django.core.management.color import no_style
from django.db import DataError, IntegrityError, connection, models, transaction
from django.utils import timezone

from gacc.operations import schema
from gacc.operations.archive import UPLOADS, Manifest, check_archive, table_file
from gacc.operations.backup import LEFT_OUT, back_up
from gacc.operations.rows import columns_of, insert_rows
from incidents.text_index import ensure_text_index

Tables = dict[str, type[models.Model]]


@dataclass(frozen=True)
class Restored:
    manifest: Manifest
    replaced_office: Path | None  # a backup of what was here before


def check_backup(path: Path) -> tuple[Manifest, Tables]:
    """Needs no database."""
    manifest = check_archive(path)
    schema.refuse_a_later_release(manifest.applied, str(path))
    tables = schema.models_after(manifest.applied)
    for table in sorted((tables.keys() - LEFT_OUT) | manifest.columns.keys()):
        if table not in tables or sorted(manifest.columns.get(table, ())) != sorted(
            columns_of(tables[table])
        ):
            raise CommandError(f"{path} is damaged: its table {table} does not fit its release.")
    return manifest, tables


def restore(path: Path, *, overwrite: bool = False) -> Restored:
    """The database changes in one transaction, so a restore that stops leaves it as it was."""
    manifest, tables = check_backup(path)
    schema.refuse_a_later_release(schema.applied_migrations(), "The database")
    if not overwrite:
        _refuse_to_overwrite(manifest)
    replaced = None
    if schema.has_office():
        if _is_in_use():
            raise CommandError(
                "Another program has this database open. Nothing was changed. Stop the office first: "
                "its web processes, workers and beat."
            )
        replaced = Path(settings.DATA_DIR) / f"before-restore-{timezone.now():%Y%m%d-%H%M%S-%f}.zip"
        back_up(replaced)
    # SQLite's switch for foreign keys works only outside a transaction.
    with ZipFile(path) as archive, connection.constraint_checks_disabled(), transaction.atomic():
        if schema.applied_migrations() != manifest.applied:
            schema.rebuild_tables(manifest.applied)
        _replace_rows(archive, manifest, tables)
        _put_uploads(archive, manifest)
    ContentType.objects.clear_cache()
    if manifest.applied != schema.shipped_migrations():
        schema.upgrade()
    ensure_text_index()
    return Restored(manifest, replaced)


def _refuse_to_overwrite(manifest: Manifest) -> None:
    advice = "Nothing was changed. Restore into an empty database and data folder, or add --overwrite."
    if schema.has_office():
        raise CommandError(f"This database holds an office. {advice}")
    for name in manifest.uploads:
        if (path := _upload_path(name)).exists():
            with path.open("rb") as upload:
                if hashlib.file_digest(upload, "sha256").hexdigest() != manifest.sha256[name]:
                    raise CommandError(f"{path} differs from the backup's. {advice}")


def _is_in_use() -> bool:
    if connection.in_atomic_block:  # which cannot let go of its connection
        return False
    if connection.vendor == "sqlite":
        connection.close()
        with closing(sqlite3.connect(connection.settings_dict["NAME"], timeout=0)) as database:
            try:
                database.execute(
                    "PRAGMA journal_mode=DELETE"
                )  # only a sole user may; connecting sets it back
            except sqlite3.OperationalError:
                return True
        return False
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_stat_activity "
            "WHERE datname = current_database() AND backend_type = 'client backend'"
        )
        return bool(cursor.fetchone()[0] > 1)


def _replace_rows(archive: ZipFile, manifest: Manifest, tables: Tables) -> None:
    table = ""
    try:
        connection.ops.execute_sql_flush(connection.ops.sql_flush(no_style(), list(tables)))
        for table, columns in manifest.columns.items():
            with archive.open(table_file(table)) as lines:
                insert_rows(tables[table], columns, lines)
        table = "a link between tables"
        connection.check_constraints()
    except (DataError, IntegrityError, OverflowError, TypeError, ValidationError, ValueError) as error:
        cause = " ".join(str(error).split())
        raise CommandError(f"Nothing was restored, since the database refuses {table}: {cause}") from error
    with connection.cursor() as cursor:
        for statement in connection.ops.sequence_reset_sql(no_style(), list(tables.values())):
            cursor.execute(statement)
        if connection.vendor == "postgresql":
            cursor.execute("ANALYZE")  # or the first pages would be planned for empty tables


def _upload_path(name: str) -> Path:
    return Path(settings.MEDIA_ROOT, *name.removeprefix(UPLOADS).replace("\\", "/").split("/"))


def _put_uploads(archive: ZipFile, manifest: Manifest) -> None:
    for name in manifest.uploads:
        path = _upload_path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_name(f"{path.name}.restoring")
        with archive.open(name) as stored, draft.open("wb") as upload:
            shutil.copyfileobj(stored, upload)
        draft.replace(path)
