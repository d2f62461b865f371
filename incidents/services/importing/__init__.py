"""Importing a WFIGS export: one bulk service that checks the whole file, then commits it in batches."""

from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from django.utils import timezone

from incidents.services.importing.batch import Batch
from incidents.services.importing.directory import Directory
from incidents.wfigs.files import read_export
from office.bulk import batches
from office.models import User
from office.rules.roles import Action
from office.tables.report import ImportReport
from office.writing import require, write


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
    report.newest_change_at = max((row.modified_at for row in rows if row.modified_at), default=None)
    directory = Directory(by=by, source_name=(name or path.name)[:255], dry_run=dry_run)
    done = 0
    for some_rows in batches(rows):
        with nullcontext() if dry_run else write():
            batch = Batch(some_rows, directory, report, all_areas=all_areas)
            if not dry_run:
                batch.store()
        done += len(some_rows)
        on_progress(100 * done // len(rows))
    return report
