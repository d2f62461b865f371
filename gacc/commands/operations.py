import json
from argparse import Namespace
from dataclasses import asdict
from pathlib import Path

from django.core.management import CommandError
from django.db import DatabaseError

from gacc.operations import schema
from gacc.operations.backup import back_up, dated_path, note_backup, remove_older
from gacc.operations.doctor import Status, examine
from gacc.operations.restore import check_backup
from gacc.operations.restore import restore as restore_backup
from office.rules.text import counted


def upgrade(options: Namespace) -> None:
    _require_any_release()
    waiting = schema.shipped_migrations() - schema.applied_migrations()
    schema.upgrade()
    print(f"The database is up to date: {counted(len(waiting), 'migration')} applied.")


def _require_any_release() -> None:
    if not schema.has_office():
        raise CommandError(schema.NO_OFFICE)


def backup(options: Namespace) -> None:
    _require_any_release()
    named = Path(options.file).expanduser()
    is_folder = named.is_dir() or options.file.endswith("/")
    if options.keep and not is_folder:
        raise CommandError(f"--keep needs a folder, and {named} is none.")
    path = dated_path(named) if is_folder else named
    manifest = back_up(path)
    note_backup(path, manifest)
    print(f"Wrote {path}: {manifest}, {path.stat().st_size / 1e6:,.1f} MB.")
    for older in remove_older(named, keep=options.keep) if options.keep else ():
        print(f"Removed {older}")


def restore(options: Namespace) -> None:
    path = Path(options.file).expanduser()
    if options.check:
        print(f"{path} is whole: {check_backup(path)[0]}.")
        return
    try:
        restored = restore_backup(path, overwrite=options.overwrite)
    except DatabaseError as error:
        cause = str(error).strip().partition("\n")[0]
        raise CommandError(
            f"The database cannot be used: {cause}. Restore into a running PostgreSQL database that is empty "
            "and that this account owns, or for SQLite into a new GACC_DATA_DIR."
        ) from error
    if restored.replaced_office:
        print(f"The office that was here is kept in {restored.replaced_office}")
    print(f"Restored {restored.manifest}. Everyone signs in again.")
    print(
        "Any incident or request number given after that time will be given again, unless it is entered first."
    )


def doctor(options: Namespace) -> None:
    findings = []
    for finding in examine():
        findings.append(finding)
        if not options.json:
            print(f"{finding.status:8} {finding.check:12} {finding.found}", flush=True)
            if finding.mend:
                print(f"{'':21} To mend: {finding.mend}", flush=True)
    if options.json:
        print(json.dumps([asdict(finding) for finding in findings], indent=2), flush=True)
    if failed := [finding.check for finding in findings if finding.status == Status.FAILED]:
        raise CommandError(f"To be mended: {', '.join(failed)}.")
