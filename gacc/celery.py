import contextlib
import os

from celery import Celery
from celery.schedules import crontab
from celery.signals import beat_init, setup_logging
from kombu.exceptions import OperationalError

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "gacc.settings")

app = Celery("gacc")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
# A missed minute needs no catching up: the next one does all that is open.
app.conf.beat_schedule = {
    "every-minute": {"task": "gacc.tasks.every_minute", "schedule": crontab(), "options": {"expires": 55}},
    "briefings": {
        "task": "reporting.tasks.issue_briefings",
        "schedule": crontab(),
        "options": {"expires": 55},
    },
    "wfigs-feed": {"task": "incidents.tasks.sync_feed", "schedule": crontab(), "options": {"expires": 55}},
}


@beat_init.connect
def start_at_once(**details: object) -> None:
    """Deadlines that were slept through do not wait for the next full minute."""
    with contextlib.suppress(OperationalError):  # beat itself goes on trying the broker
        for task in ("gacc.tasks.every_minute", "reporting.tasks.issue_briefings"):
            app.send_task(task, expires=55)


@setup_logging.connect
def keep_our_logging(**details: object) -> None:
    """While anything listens here, Celery leaves the log as the settings made it."""
