from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore

from dispatch.services.resting import end_rests
from gacc.obligations import obligations_at
from incidents.services.import_jobs import discard_old_previews, waiting_job_ids
from incidents.tasks import send_to_worker
from office.models import Area
from office.services.alerts import raise_alerts
from office.services.mail import send_queued_email
from office.services.submissions import forget_old_submissions
from preparedness.services.recalculating import keep_todays_sheet


@shared_task
def every_minute() -> None:
    """Safe to run late, twice, or on two workers at once. A step that fails does not hold up the others."""
    if not Area.objects.exists():
        return
    failures = []
    for step in (
        end_rests,
        keep_todays_sheet,
        _raise_alerts,
        send_queued_email,
        _take_up_imports,
        discard_old_previews,
        forget_old_submissions,
        SessionStore.clear_expired,
    ):
        try:
            step()
        except Exception as failure:
            failures.append(failure)
    if failures:
        raise ExceptionGroup("Steps of the minute task failed", failures)


def _raise_alerts() -> None:
    raise_alerts(obligations_at)


def _take_up_imports() -> None:
    for job_id in waiting_job_ids():
        send_to_worker(job_id)
