"""Importing a WFIGS export: one bulk service that checks the whole file, then commits it in batches."""

from collections.abc import Callable, Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from django.utils import timezone

from incidents.services.duplicate_search import queue_duplicates
from incidents.services.importing.batch import Batch
from incidents.services.importing.directory import Directory
from incidents.services.importing.families import follow_families
from incidents.wfigs.files import read_export
from incidents.wfigs.rows import ImportedRow
from office.data.bulk import batches
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import counted
from office.tables.report import ImportReport


@dataclass
class IncidentImportReport(ImportReport):
    newest_change_at: datetime | None = None  # the time that the file is a picture of


def import_incidents(
    *,
    by: User | None,
    path: Path,
    name: str = "",
    all_areas: bool = False,
    dry_run: bool = False,
    on_progress: Callable[[int], None] = lambda percent: None,
) -> IncidentImportReport:
    """Raises FileRefused, with nothing changed, if the file is no export. Safe to repeat if interrupted."""
    require(by, Action.IMPORT_INCIDENTS)
    report = IncidentImportReport()
    rows = read_export(path, report, now=timezone.now())
    source_name = (name or path.name)[:255]
    import_rows(
        rows,
        report,
        by=by,
        source_name=source_name,
        all_areas=all_areas,
        dry_run=dry_run,
        on_progress=on_progress,
    )
    return report


def import_rows(
    rows: Sequence[ImportedRow],
    report: IncidentImportReport,
    *,
    by: User | None,
    source_name: str,
    all_areas: bool = False,
    dry_run: bool = False,
    on_progress: Callable[[int], None] = lambda percent: None,
) -> None:
    """The step that files and the feed share."""
    report.newest_change_at = max((row.modified_at for row in rows if row.modified_at), default=None)
    directory = Directory(by=by, source_name=source_name, dry_run=dry_run)
    done = 0
    for some_rows in batches(rows):
        with nullcontext() if dry_run else write():
            batch = Batch(some_rows, directory, report, all_areas=all_areas)
            if not dry_run:
                batch.store()
        done += len(some_rows)
        on_progress(100 * done // len(rows))
    if dry_run or not rows:
        return
    # Also for unchanged rows, so that repeating an interrupted import finishes it.
    follow_families(rows, report, by=by, reason=directory.reason)
    discoveries = [at for row in rows if (at := row.values.get("discovered_at"))]
    if pairs := queue_duplicates(
        earliest=min(discoveries, default=None), latest=max(discoveries, default=None)
    ):
        report.warn(f"Possible duplicates are waiting under Review: {counted(pairs, 'new pair')}.")
