"""Backing up an office while it is in use."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from datetime import datetime
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.management import CommandError
from django.db import connection, transaction
from django.utils import timezone

from gacc.operations.archive import (
    MANIFEST,
    UPLOADS,
    Manifest,
    check_archive,
    read_manifest,
    store,
    table_file,
)
from gacc.operations.rows import columns_of, read_rows
from gacc.operations.schema import applied_migrations, models_after, refuse_a_later_release
from office.models import Area

LEFT_OUT = {"django_session"}  # or whoever reads a backup could sign in with it
DATED_NAME = "gacc-%Y%m%d-%H%M%S.zip"


def back_up(path: Path) -> Manifest:
    """The file appears whole and checked, or not at all. It replaces only an earlier backup."""
    if path.exists():
        try:
            read_manifest(path)
        except CommandError as error:
            raise CommandError(f"{path} exists and is not a backup. Choose another name.") from error
    if not path.parent.is_dir():
        raise CommandError(f"There is no folder {path.parent}. Make it first.")
    handle, draft = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)  # readable by its owner alone
    try:
        with os.fdopen(handle, "wb") as file:
            _write(file)
            file.flush()
            os.fsync(handle)
        manifest = check_archive(Path(draft))
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)
    return manifest


def _write(file: IO[bytes]) -> None:
    applied = applied_migrations()
    refuse_a_later_release(applied, "The database")
    tables = models_after(applied)
    manifest = Manifest(
        area=Area.objects.values_list("name", flat=True).get(),
        made_at="",
        release=version("gacc-dispatch"),
        migrations=sorted(map(list, applied)),
    )
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        # Before and after the rows, since an upload that they name may come or go in between.
        _store_uploads(archive, manifest)
        with _one_moment():
            manifest.made_at = timezone.now().isoformat()
            for table in sorted(tables.keys() - LEFT_OUT):
                manifest.columns[table] = columns_of(tables[table])
                manifest.rows[table] = store(archive, manifest, table_file(table), read_rows(tables[table]))
        _store_uploads(archive, manifest)
        archive.writestr(MANIFEST, json.dumps(asdict(manifest), indent=1))


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every table is read as it stood at the first read, and no writer waits."""
    if connection.in_atomic_block:
        yield
        return
    is_sqlite = connection.vendor == "sqlite"
    database: Any = connection
    if is_sqlite:
        database.transaction_mode = "DEFERRED"  # as configured, BEGIN takes the write lock
    try:
        with transaction.atomic(), connection.cursor() as cursor:
            if not is_sqlite:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    finally:
        if is_sqlite:
            database.transaction_mode = "IMMEDIATE"


def _store_uploads(archive: ZipFile, manifest: Manifest) -> None:
    folder = Path(settings.MEDIA_ROOT)
    for path in sorted(folder.rglob("*")):
        name = UPLOADS + path.relative_to(folder).as_posix()
        if name not in manifest.sha256 and path.is_file():
            with suppress(FileNotFoundError), path.open("rb") as upload:
                store(archive, manifest, name, iter(partial(upload.read, 1 << 20), b""))


def dated_path(folder: Path) -> Path:
    return folder / timezone.now().strftime(DATED_NAME)


def remove_older(folder: Path, *, keep: int) -> list[Path]:
    """Only files that `dated_path` named."""
    older = sorted(folder.glob(f"gacc-{'[0-9]' * 8}-{'[0-9]' * 6}.zip"))[:-keep]
    for path in older:
        path.unlink()
    return older


def _note() -> Path:
    return Path(settings.DATA_DIR) / "last-backup.json"


def note_backup(path: Path, manifest: Manifest) -> None:
    _note().write_text(json.dumps({"made_at": manifest.made_at, "path": str(path.resolve())}))


def last_backup() -> tuple[datetime, Path] | None:
    try:
        noted = json.loads(_note().read_text())
        return datetime.fromisoformat(noted["made_at"]), Path(noted["path"])
    except (FileNotFoundError, KeyError, TypeError, ValueError):
        return None
