"""Imports by page or API: a worker checks the upload, a person confirms, a worker imports."""

import logging
import uuid
from datetime import timedelta
from pathlib import Path

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import UploadedFile
from django.db import InterfaceError, OperationalError
from django.db.models import F, Q
from django.utils import timezone

from incidents.models import ImportJob
from incidents.services.importing import import_incidents
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action
from office.rules.text import printable
from office.tables.layout import FileRefused
from office.tables.reading import check_size

logger = logging.getLogger(__name__)

Status = ImportJob.Status
GIVEN_UP_AFTER = timedelta(minutes=5)
MAX_ATTEMPTS = 3
UPLOADS_KEPT_FOR = timedelta(days=7)


def upload_export(*, by: User, file: "UploadedFile[bytes]", all_areas: bool = False) -> ImportJob:
    require(by, Action.IMPORT_INCIDENTS)
    try:
        check_size(file.size or 0)
    except FileRefused as error:
        raise ValidationError({"file": str(error)}) from error
    stored = default_storage.save(f"incidents/{uuid.uuid4()}", file)
    with write():
        return ImportJob.objects.create(
            name=printable(file.name or "upload")[:255], file=stored, all_areas=all_areas, uploaded_by=by
        )


def confirm_import(*, by: User, job_id: int) -> ImportJob:
    """Confirming twice imports once."""
    require(by, Action.IMPORT_INCIDENTS)
    with write():
        job = ImportJob.objects.get(pk=job_id)
        if job.status in (Status.IMPORTING, Status.DONE):
            return job
        if job.status != Status.PREVIEW:
            raise ValidationError(job.refusal or "The file is still being checked.")
        job.status, job.percent_done, job.worked_on_at, job.attempts = Status.IMPORTING, 0, None, 0
        job.save()
    return job


def _unclaimed() -> Q:
    idle = Q(worked_on_at=None) | Q(worked_on_at__lt=timezone.now() - GIVEN_UP_AFTER)
    return idle & Q(status__in=[Status.CHECKING, Status.IMPORTING])


def waiting_job_ids() -> list[int]:
    """Jobs whose task was lost, or whose worker died."""
    return list(ImportJob.objects.filter(_unclaimed()).order_by("pk").values_list("pk", flat=True))


def work_on(job_id: int) -> None:
    """Do the job's next step, unless another worker has it."""
    row = ImportJob.objects.filter(pk=job_id)

    def update(**values: object) -> None:
        with write():
            row.update(worked_on_at=timezone.now(), **values)

    with write():
        if not row.filter(_unclaimed()).update(worked_on_at=timezone.now(), attempts=F("attempts") + 1):
            return
    job = row.get()
    is_preview = job.status == Status.CHECKING
    try:
        if job.attempts > MAX_ATTEMPTS:
            raise RuntimeError("every worker that took this import has died")
        report = import_incidents(
            by=job.uploaded_by,
            path=Path(job.file.path),
            name=job.name,
            all_areas=job.all_areas,
            dry_run=is_preview,
            on_progress=lambda percent: update(percent_done=percent),
        )
    except (FileRefused, PermissionDenied) as error:
        update(status=Status.REFUSED, refusal=str(error), file="")
    except (OperationalError, InterfaceError):
        raise  # the database is away, not the file at fault: the minute task takes the job up again
    except Exception:
        logger.exception("Import %s stopped", job_id)
        advice = "The import stopped on an error, which is in the server's log. It is safe to upload the file again."
        update(status=Status.FAILED, refusal=advice, file="")
    else:
        counts = report.as_json()
        outcome = {"status": Status.PREVIEW} if is_preview else {"status": Status.DONE, "file": ""}
        update(
            problems=counts.pop("problems"),
            counts=counts,
            newest_change_at=report.newest_change_at,
            **outcome,
        )
        if is_preview:
            return
    job.file.delete(save=False)


def discard_old_previews() -> None:
    old = ImportJob.objects.filter(status=Status.PREVIEW, uploaded_at__lt=timezone.now() - UPLOADS_KEPT_FOR)
    for job in old.defer("problems"):
        job.file.delete(save=False)
        with write():
            old.filter(pk=job.pk).update(
                status=Status.REFUSED, refusal="Nobody confirmed it within a week. Upload it again.", file=""
            )
