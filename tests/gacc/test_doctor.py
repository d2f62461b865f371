"""On the built-in broker. tests/faults has the same command against servers that are stopped."""

import json
from datetime import timedelta

import pytest
from django.db import connection
from django.db.migrations.recorder import MigrationRecorder

from gacc.cli import main
from gacc.tasks import every_minute
from office.services.mail import queue_email
from tests.faults.servers import MailServer


@pytest.fixture
def doctor(settings, tmp_path, capsys):
    settings.DATA_DIR = tmp_path

    def examine():
        capsys.readouterr()
        status = main(["doctor", "--json"])
        findings = {finding["check"]: finding for finding in json.loads(capsys.readouterr().out)}
        assert status == any(finding["status"] == "failed" for finding in findings.values())
        assert all(
            finding["mend"] for finding in findings.values() if finding["status"] in ("failed", "warning")
        )
        return findings

    return examine


def failed(findings):
    return [check for check, finding in findings.items() if finding["status"] == "failed"]


def test_the_scheduler_and_the_backup_must_be_recent(office, evening, doctor, tmp_path):
    assert failed(doctor()) == ["worker", "beat", "backup"]
    every_minute()
    main(["backup", str(tmp_path / "office.zip")])
    assert failed(doctor()) == []
    evening.shift(timedelta(hours=25))
    assert failed(doctor()) == ["worker", "beat"]
    (tmp_path / "office.zip").unlink()
    assert "which is not there" in doctor()["backup"]["found"]
    evening.shift(timedelta(hours=2))
    assert failed(doctor()) == ["worker", "beat", "backup"]


def test_an_empty_database_is_told_to_run_init(db, doctor):
    findings = doctor()
    assert "gacc init" in findings["migrations"]["mend"]
    assert findings["worker"]["status"] == "skipped"


def test_a_database_of_another_release_is_named_and_not_used(office, doctor, capsys):
    recorder = MigrationRecorder(connection)
    recorder.record_unapplied("office", "0003_count_routine_writes")
    assert "gacc upgrade" in doctor()["migrations"]["mend"]
    recorder.record_applied("office", "9999_later")
    assert "later release" in doctor()["migrations"]["found"]
    for command in ("upgrade", "init", "due"):
        assert main([command]) == 1
        assert "made by a later release" in capsys.readouterr().err


def test_the_mail_server_is_tried_and_nothing_is_sent(office, evening, doctor, settings):
    assert "EMAIL_URL" in doctor()["mail"]["mend"]
    server = MailServer()
    settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
    settings.EMAIL_HOST, settings.EMAIL_PORT = "127.0.0.1", server.port
    assert "mail" in failed(doctor())
    server.start()
    try:
        queue_email(recipients=["nuc@example.org"], subject="Level 4", body="")
        assert doctor()["mail"]["status"] == "ok"
        evening.shift(timedelta(minutes=11))
        assert "the outbox holds 1 email" in doctor()["mail"]["found"]
    finally:
        server.stop()
    assert server.received == []
