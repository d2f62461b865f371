"""Email leaves through the outbox, so that a mail server's trouble never holds up a write."""

import logging
import time
from collections.abc import Iterable
from datetime import timedelta
from smtplib import SMTPDataError, SMTPNotSupportedError, SMTPRecipientsRefused
from urllib.parse import urlsplit

from django.conf import settings
from django.core.mail import EmailMultiAlternatives
from django.utils import timezone

from office.models import Attachment, OutboxEmail

logger = logging.getLogger(__name__)

LONGEST_WAIT_MINUTES = 30
SECONDS_FOR_ONE_ROUND = 30


def queue_email(
    *,
    recipients: Iterable[str],
    subject: str,
    body: str,
    html_body: str = "",
    attachment: Attachment | None = None,
) -> None:
    """Call inside the write that causes it. One row each, so that a bad address spoils no other."""
    one_line = " ".join(subject.split()).replace("=?", "= ?")  # or a mail program would decode what follows
    OutboxEmail.objects.bulk_create(
        OutboxEmail(
            recipient=recipient, subject=one_line, body=body, html_body=html_body, attachment=attachment
        )
        for recipient in sorted({address.lower() for address in recipients if address})
    )


def send_queued_email() -> None:
    stop = time.monotonic() + SECONDS_FOR_ONE_ROUND
    waiting = OutboxEmail.objects.filter(sent_at=None, next_attempt_at__lte=timezone.now())
    for email in waiting.order_by("attempts", "id"):
        if time.monotonic() > stop or not _try_to_send(email):
            return


def _try_to_send(email: OutboxEmail) -> bool:
    """False if the mail server is away, so that the rest can wait for the next round."""
    row = OutboxEmail.objects.filter(pk=email.pk)
    wait = timedelta(minutes=min(2 ** min(email.attempts, 5), LONGEST_WAIT_MINUTES))
    # Booking the next attempt first claims the row against other workers, and covers a crash while sending.
    if not row.filter(attempts=email.attempts).update(
        attempts=email.attempts + 1, next_attempt_at=timezone.now() + wait
    ):
        return True
    try:
        _message(email).send()
    except (SMTPRecipientsRefused, SMTPDataError, SMTPNotSupportedError, ValueError) as error:
        logger.warning("Email %s was refused: %s", email.pk, error)
        row.update(last_error=str(error))
    except OSError as error:
        logger.warning("Email waits for the mail server: %s", error)
        row.update(last_error=str(error), next_attempt_at=timezone.now())
        OutboxEmail.objects.filter(sent_at=None, last_error="").update(last_error=str(error))  # pages say why
        return False
    else:
        row.update(sent_at=timezone.now(), last_error="")
    return True


def _message(email: OutboxEmail) -> EmailMultiAlternatives:
    # The same at every attempt, so that a mail program can drop a copy sent again after a crash.
    name = f"<{email.pk}.{email.queued_at:%Y%m%d%H%M%S%f}@{urlsplit(settings.BASE_URL).hostname}>"
    message = EmailMultiAlternatives(
        email.subject, email.body, None, [email.recipient], headers={"Message-ID": name}
    )
    if email.html_body:
        message.attach_alternative(email.html_body, "text/html")
    if email.attachment:
        message.attach(email.attachment.name, bytes(email.attachment.content), "application/pdf")
    return message
