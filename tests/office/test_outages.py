"""One part's trouble stays with that part. tests/faults stops the real servers."""

from datetime import timedelta
from smtplib import SMTPRecipientsRefused

import pytest
from django.contrib.sessions.models import Session
from django.core import mail
from django.core.mail.backends.locmem import EmailBackend
from django.db import OperationalError

from gacc.tasks import every_minute
from office.models import Alert, OutboxEmail
from office.services.mail import queue_email, send_queued_email
from tests.helpers import fire


def raising(error):
    def fail(*arguments, **options):
        raise error

    return fail


def test_email_leaves_in_the_first_round_after_a_long_outage(office, evening, monkeypatch):
    queue_email(recipients=["a@example.org", "b@example.org"], subject="Level 4", body="")
    with monkeypatch.context() as patch:
        patch.setattr(EmailBackend, "send_messages", raising(TimeoutError("timed out")))
        for _ in range(20):
            send_queued_email()
            evening.shift(timedelta(minutes=1))
    assert (
        sum(OutboxEmail.objects.values_list("attempts", flat=True)) == 20
    )  # one wait a round, not one an email
    send_queued_email()
    assert len(mail.outbox) == 2


def test_a_refused_address_is_tried_less_often_and_holds_up_no_other(office, evening, monkeypatch):
    send = EmailBackend.send_messages

    def refuse_one(backend, messages):
        if messages[0].to == ["a@example.org"]:
            raise SMTPRecipientsRefused({"a@example.org": (550, b"No such user")})
        return send(backend, messages)

    monkeypatch.setattr(EmailBackend, "send_messages", refuse_one)
    queue_email(recipients=["a@example.org", "b@example.org"], subject="Level 4", body="")
    for _ in range(8):
        send_queued_email()
        assert [message.to for message in mail.outbox] == [["b@example.org"]]
        evening.shift(timedelta(minutes=1))
    assert OutboxEmail.objects.get(sent_at=None).attempts == 4  # at minutes 0, 1, 3 and 7


def test_a_failing_step_of_the_minute_task_does_not_hold_up_alerts(evening, office, monkeypatch):
    fire(acres=400)
    monkeypatch.setattr("gacc.tasks.keep_todays_sheet", raising(ZeroDivisionError()))
    with pytest.raises(ExceptionGroup):
        every_minute()
    assert Alert.objects.filter(kind="ics209").count() == 1


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (OperationalError("refused"), 503, "database is not answering"),
        (ZeroDivisionError(), 500, "in the server"),
    ],
)
def test_an_error_is_told_in_words_on_a_page_and_in_the_api(desk, monkeypatch, error, status, words):
    desk.raise_request_exception = False
    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", raising(error))
    page, answer = desk.get("/"), desk.get("/api/v1/incidents/")
    monkeypatch.undo()
    assert (page.status_code, answer.status_code) == (status, status)
    assert words in page.text
    assert words in answer.json()["detail"]


def test_sign_ins_that_have_run_out_are_forgotten(evening, desk):
    every_minute()
    assert Session.objects.count() == 1
    evening.shift(timedelta(days=15))
    every_minute()
    assert Session.objects.count() == 0
