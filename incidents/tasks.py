import logging
from contextlib import suppress

from celery import shared_task
from django.db import transaction
from kombu.exceptions import OperationalError

from incidents.services.feed import sync_if_due
from incidents.services.import_jobs import work_on

logger = logging.getLogger(__name__)


@shared_task
def work_on_import(job_id: int) -> None:
    work_on(job_id)


def send_to_worker(job_id: int) -> None:
    """Once the write has committed. If the broker is away, the minute task finds the job later."""

    def send() -> None:
        try:
            work_on_import.apply_async((job_id,), retry=False)
        except OperationalError as error:
            logger.warning("Import %s waits for the broker: %s", job_id, error)

    transaction.on_commit(send)


@shared_task
def sync_feed() -> None:
    """Does nothing unless the feed is on and due, so it is safe to send at any time."""
    sync_if_due()


def wake_feed() -> None:
    """If the broker is away, the scheduler starts the run within a minute of its return."""

    def send() -> None:
        with suppress(OperationalError):
            sync_feed.apply_async(retry=False)

    transaction.on_commit(send)
