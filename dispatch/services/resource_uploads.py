"""A sheet waits in the uploads folder between its preview and its import, and its report for a day after."""

import json
import time
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any
from uuid import UUID, uuid4

from django.conf import settings
from django.core.files.uploadedfile import UploadedFile

from dispatch.services.resource_import import import_resources
from dispatch.spreadsheets.layout import check_size
from office.models import Center, User

KEPT_SECONDS = 24 * 3600


def _folder() -> Path:
    return Path(settings.MEDIA_ROOT) / "resources"


@dataclass
class Upload:
    key: str
    user_id: int
    name: str
    center_id: int | None = None
    is_imported: bool = False
    report: dict[str, Any] = field(default_factory=dict)

    @property
    def path(self) -> Path:
        return _folder() / self.key

    @property
    def is_running(self) -> bool:
        return not self.is_imported and not self.path.exists()

    def save(self) -> None:
        draft = self.path.with_suffix(f".{uuid4().hex}")  # so that no reader meets half of it
        draft.write_text(json.dumps(asdict(self)))
        draft.replace(self.path.with_suffix(".json"))


def find_upload(*, by: User, key: UUID) -> Upload | None:
    try:
        upload = Upload(**json.loads((_folder() / f"{key}.json").read_text()))
    except FileNotFoundError:
        return None
    return upload if upload.user_id == by.pk else None


def upload_sheet(*, by: User, file: "UploadedFile[Any]", center: Center | None) -> Upload:
    check_size(file.size or 0)
    _folder().mkdir(parents=True, exist_ok=True)
    _forget_old_uploads()
    upload = Upload(str(uuid4()), by.pk, file.name or "a sheet")
    with upload.path.open("wb") as copy:
        copy.writelines(file.chunks())
    try:
        preview_upload(by=by, upload=upload, center=center)
    except Exception:
        upload.path.unlink()
        raise
    return upload


def preview_upload(*, by: User, upload: Upload, center: Center | None) -> None:
    report = import_resources(by=by, path=upload.path, center=center, dry_run=True)
    upload.center_id, upload.report = center.pk if center else None, report.as_json()
    upload.path.touch()  # it is kept as long as its preview
    upload.save()


def confirm_upload(*, by: User, upload: Upload) -> None:
    """Whoever takes the file imports it, so a second click changes nothing and spoils no report."""
    try:
        taken = upload.path.rename(upload.path.with_suffix(".taken"))
    except FileNotFoundError:
        return
    try:
        center = Center.objects.filter(pk=upload.center_id or 0).first()
        upload.report = import_resources(by=by, path=taken, name=upload.name, center=center).as_json()
    except BaseException:
        taken.rename(upload.path)
        raise
    upload.is_imported = True
    upload.save()
    taken.unlink()


def _forget_old_uploads() -> None:
    for path in _folder().iterdir():
        with suppress(FileNotFoundError):
            if path.stat().st_mtime < time.time() - KEPT_SECONDS:
                path.unlink()
