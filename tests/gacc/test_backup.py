import json
import os
import stat
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import timedelta
from zipfile import ZipFile

import pytest
from django.contrib.sessions.models import Session
from django.core.management import CommandError
from django.db import connection

from gacc.cli import main
from gacc.operations import backup
from gacc.operations.archive import store
from gacc.operations.backup import back_up, last_backup
from gacc.operations.restore import restore
from incidents.models import Incident
from office.models import Attachment
from tests.helpers import change, fire

AWKWARD = 'Ó\'Brien "Peak" \\ %s \u2028 🔥'


@pytest.fixture(autouse=True)
def uploads(settings, tmp_path, office):
    settings.DATA_DIR = tmp_path / "data"
    settings.MEDIA_ROOT = settings.DATA_DIR / "uploads"
    (settings.MEDIA_ROOT / "incidents").mkdir(parents=True)
    (settings.MEDIA_ROOT / "incidents" / "july").write_bytes(b"a,b\r\n")
    return settings.MEDIA_ROOT


@pytest.fixture
def saved(tmp_path):
    fire("Elk", acres=12.5)
    back_up(path := tmp_path / "office.zip")
    return path


@pytest.fixture
def gacc(capsys):
    def run(*arguments, status=0):
        assert main([*map(str, arguments)]) == status
        return "".join(capsys.readouterr())

    return run


def rewrite(path, edit):
    """Edit the files and the manifest, as a stranger's program or a failing disk might."""
    with ZipFile(path) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(files.pop("manifest.json"))
    edit(files, manifest)
    with ZipFile(path, "w") as archive:
        for name, content in (files | {"manifest.json": json.dumps(manifest)}).items():
            archive.writestr(name, content)


def settled():
    """PostgreSQL will not empty a table whose rows of this test's own transaction are still to be checked."""
    connection.check_constraints()


def test_a_restore_brings_back_records_history_and_uploads_and_keeps_what_it_replaces(
    tmp_path, uploads, desk
):
    change(elk := fire("Elk", acres=12.5), place=AWKWARD)
    Attachment.objects.create(name="brief.pdf", content=bytes(range(256)))
    as_it_was = [*Incident.objects.values(), *Incident.history.values()]
    back_up(path := tmp_path / "office.zip")
    change(elk, acres=900)
    fire("Later")
    (uploads / "incidents" / "july").unlink()
    settled()

    restored = restore(path, overwrite=True)
    assert [*Incident.objects.values(), *Incident.history.values()] == as_it_was
    assert bytes(Attachment.objects.get().content) == bytes(range(256))
    assert (uploads / "incidents" / "july").read_bytes() == b"a,b\r\n"
    assert not Session.objects.exists()
    assert fire("Next").pk > elk.pk
    with ZipFile(restored.replaced_office) as replaced:
        assert b"Later" in replaced.read("tables/incidents_incident.jsonl")


def test_a_restore_overwrites_nothing_unasked(saved, gacc):
    fire("Later")
    assert "holds an office. Nothing was changed" in gacc("restore", saved, status=1)
    assert "is whole: Great Basin" in gacc("restore", saved, "--check")
    assert Incident.objects.count() == 2


def test_an_upload_that_differs_is_not_overwritten_unasked(saved, uploads, monkeypatch):
    monkeypatch.setattr("gacc.operations.schema.has_office", lambda: False)
    (uploads / "incidents" / "july").write_text("another office's")
    with pytest.raises(CommandError, match="july differs from the backup's"):
        restore(saved)


FIRES = "tables/incidents_incident.jsonl"
DAMAGE = {
    "incident.jsonl is not as it was written": lambda f, m: f.update({FIRES: f[FIRES].replace(b"12.5", b"125")}),
    "july is not as it was written": lambda f, m: f.pop("uploads/incidents/july"),
    "table incidents_incident does not fit": lambda f, m: m["columns"].pop("incidents_incident"),
    "outside the data folder": lambda f, m: m["sha256"].update({"uploads/../../key": ""}),
    "later release, which has the migration office.9999": lambda f, m: m["migrations"].append(["office", "9999"]),
    "was made by a later release": lambda f, m: m.update(format=2, new="part"),
    "is not a backup": lambda f, m: m.update(rows=None),
}  # fmt: skip


def test_a_damaged_file_is_refused_by_name_before_anything_changes(saved, gacc):
    whole = saved.read_bytes()
    fire("Later")
    for refusal, edit in DAMAGE.items():
        saved.write_bytes(whole)
        rewrite(saved, edit)
        assert refusal in gacc("restore", saved, "--overwrite", status=1)
    for content in (b"", b"name,acres\n", whole[:-100], whole[:5000] + bytes(2000) + whole[7000:]):
        saved.write_bytes(content)
        assert str(saved) in gacc("restore", saved, "--overwrite", status=1)
    assert "cannot be read" in gacc("restore", saved.with_name("missing.zip"), status=1)
    assert Incident.objects.count() == 2


def test_rows_that_the_database_refuses_leave_the_office_as_it_was(tmp_path, monkeypatch):
    def store_twice(archive, manifest, name, pieces):
        return store(archive, manifest, name, list(pieces) * (2 if name == FIRES else 1))

    fire("Elk")
    with monkeypatch.context() as patch:
        patch.setattr(backup, "store", store_twice)
        back_up(tmp_path / "office.zip")
    fire("Later")
    settled()
    with pytest.raises(
        CommandError, match="Nothing was restored, since the database refuses incidents_incident"
    ):
        restore(tmp_path / "office.zip", overwrite=True)
    assert Incident.objects.count() == 2


@pytest.mark.django_db(transaction=True)
def test_a_backup_is_of_one_moment_and_holds_up_no_writer(tmp_path, monkeypatch):
    def enter_fire():
        with closing(connection):
            fire("Meanwhile")

    def store_then_write(archive, manifest, name, pieces):
        count = store(archive, manifest, name, pieces)
        if name == "tables/incidents_historicalincident.jsonl":  # it comes before the incidents
            with ThreadPoolExecutor() as dispatcher:
                dispatcher.submit(enter_fire).result()
        return count

    fire("Elk")
    monkeypatch.setattr(backup, "store", store_then_write)
    rows = back_up(tmp_path / "office.zip").rows
    assert (rows["incidents_incident"], rows["incidents_historicalincident"]) == (1, 1)
    assert Incident.objects.count() == 2


def test_a_backup_is_private_and_holds_no_sign_in(desk, saved, settings):
    assert os.name == "nt" or stat.S_IMODE(saved.stat().st_mode) == 0o600
    with ZipFile(saved) as archive:
        everything = b"".join(map(archive.read, archive.namelist())).decode()
    assert "Elk" in everything
    assert Session.objects.get().session_key not in everything
    assert settings.SECRET_KEY not in everything


def test_a_backup_replaces_only_a_backup_and_only_with_a_whole_one(saved, gacc, tmp_path, monkeypatch):
    (notes := tmp_path / "notes.txt").write_text("mine")
    assert "exists and is not a backup" in gacc("backup", notes, status=1)
    assert "There is no folder" in gacc("backup", tmp_path / "nowhere" / "office.zip", status=1)
    assert "--keep needs a folder" in gacc("backup", saved, "--keep", 2, status=1)
    earlier = saved.read_bytes()

    def full_disk(handle):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", full_disk)
        assert "No space left" in gacc("backup", saved, status=1)
    assert (saved.read_bytes(), notes.read_text(), last_backup()) == (earlier, "mine", None)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["data", "notes.txt", "office.zip"]
    gacc("backup", saved)
    assert saved.read_bytes() != earlier


def test_nightly_backups_keep_the_newest_and_leave_other_files(evening, gacc, tmp_path):
    (folder := tmp_path / "nightly").mkdir()
    (folder / "gacc-before-the-move.zip").touch()
    for _ in range(3):
        evening.shift(timedelta(days=1))
        gacc("backup", folder, "--keep", 2)
    kept = ["gacc-20260724-231000.zip", "gacc-20260725-231000.zip", "gacc-before-the-move.zip"]
    assert sorted(path.name for path in folder.iterdir()) == kept
    assert last_backup()[1].name == kept[1]
