"""The backup file: a zip of a manifest, one file for each table, and the uploads. See docs/backup.md."""

import hashlib
import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path, PureWindowsPath
from zipfile import BadZipFile, ZipFile

from django.core.management import CommandError

FORMAT = 1
MANIFEST, TABLES, UPLOADS = "manifest.json", "tables/", "uploads/"
MAX_MANIFEST_MEGABYTES = 20


@dataclass
class Manifest:
    area: str
    made_at: str
    release: str
    migrations: list[list[str]]
    format: int = FORMAT
    columns: dict[str, list[str]] = field(default_factory=dict)  # by table
    rows: dict[str, int] = field(default_factory=dict)
    sha256: dict[str, str] = field(default_factory=dict)  # by name in the zip

    @property
    def applied(self) -> set[tuple[str, str]]:
        return {(app, name) for app, name in self.migrations}

    @property
    def uploads(self) -> list[str]:
        return [name for name in self.sha256 if name.startswith(UPLOADS)]

    def __str__(self) -> str:
        return (
            f"{self.area} as of {datetime.fromisoformat(self.made_at):%Y-%m-%d %H:%M} UTC "
            f"(rows: {sum(self.rows.values()):,}; uploads: {len(self.uploads):,})"
        )


def table_file(table: str) -> str:
    return f"{TABLES}{table}.jsonl"


def store(archive: ZipFile, manifest: Manifest, name: str, pieces: Iterable[bytes]) -> int:
    """Add a file, and count its pieces."""
    digest, count = hashlib.sha256(), 0
    with archive.open(name, "w", force_zip64=True) as stored:
        for piece in pieces:
            stored.write(piece)
            digest.update(piece)
            count += 1
    manifest.sha256[name] = digest.hexdigest()
    return count


def read_manifest(path: Path) -> Manifest:
    try:
        with ZipFile(path) as archive, archive.open(MANIFEST) as stored:
            entries = json.loads(stored.read(MAX_MANIFEST_MEGABYTES * 1_000_000))
        if entries["format"] > FORMAT:
            raise CommandError(f"{path} was made by a later release. Install that release or a newer one.")
        manifest = Manifest(**entries)
        _ = str(manifest), manifest.applied, sorted(manifest.columns.items()), manifest.sha256.items()
    except OSError as error:
        raise CommandError(f"{path} cannot be read: {error.strerror or error}.") from error
    except (BadZipFile, zlib.error, AttributeError, KeyError, RuntimeError, TypeError, ValueError) as error:
        raise CommandError(f"{path} is not a backup made by `gacc backup`, or not all of one.") from error
    return manifest


def check_archive(path: Path) -> Manifest:
    """Read every byte. Refuses a file that is not exactly what was written."""
    manifest = read_manifest(path)
    with ZipFile(path) as archive:
        for name in {*map(table_file, manifest.columns), *manifest.sha256}:
            # Windows' rules are the stricter: they know both kinds of slash, and drives.
            if any(part == ".." or ":" in part for part in PureWindowsPath(name).parts) or "//" in name:
                raise CommandError(f"{path} names a file outside the data folder: {name}")
            try:
                with archive.open(name) as stored:
                    is_whole = hashlib.file_digest(stored, "sha256").hexdigest() == manifest.sha256[name]  # type: ignore[arg-type]
            except (BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError):
                is_whole = False
            if not is_whole:
                raise CommandError(f"{path} is damaged: {name} is not as it was written. Use another backup.")
    return manifest
