"""Email leaves through the outbox, so that a mail server's trouble never holds up a write."""

import logging
import time
from collections.abc import Iterable
from datetime import timedelta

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
    one_line = " ".join(subject.split())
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
        if time.monotonic() > stop:
            return
        _send(email)


def _send(email: OutboxEmail) -> None:
    row = OutboxEmail.objects.filter(pk=email.pk)
    wait = timedelta(minutes=min(2 ** min(email.attempts, 5), LONGEST_WAIT_MINUTES))
    # Booking the next attempt first claims the row against other workers, and covers a crash while sending.
    if not row.filter(attempts=email.attempts).update(
        attempts=email.attempts + 1, next_attempt_at=timezone.now() + wait
    ):
        return
    message = EmailMultiAlternatives(email.subject, email.body, None, [email.recipient])
    if email.html_body:
        message.attach_alternative(email.html_body, "text/html")
    if email.attachment:
        message.attach(email.attachment.name, bytes(email.attachment.content), "application/pdf")
    try:
        message.send()
    except (OSError, ValueError) as error:
        logger.warning("Email %s was not sent: %s", email.pk, error)
        row.update(last_error=str(error))
    else:
        row.update(sent_at=timezone.now(), last_error="")
