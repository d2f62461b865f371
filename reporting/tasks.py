from celery import shared_task

from office.models import Area
from office.services.mail import send_queued_email
from reporting.briefings.services import issue_due_briefings


@shared_task
def issue_briefings() -> None:
    """Safe to run late, twice, or on two workers at once."""
    if Area.objects.exists():
        issue_due_briefings()
        send_queued_email()
