"""Email and Celery."""

from gacc.settings.installation import DATA_DIR, env

if env.str("EMAIL_URL", ""):
    vars().update(env.email("EMAIL_URL"))
else:
    EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = env.str("GACC_FROM_EMAIL", "GACC Dispatch <dispatch@localhost>")

REDIS_URL = env.str("REDIS_URL", "")
CELERY_BROKER_URL = REDIS_URL or "memory://localhost/"
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS = (
    {"socket_connect_timeout": 2, "socket_timeout": 5, "max_retries": 1}
    if REDIS_URL
    else {"polling_interval": 0.2}
)
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"  # keeps no schedule file
CELERY_TASK_IGNORE_RESULT = True
CELERY_BEAT_ENABLE_REMOTE_CONTROL = bool(REDIS_URL)  # so that it answers `gacc doctor`
CELERY_WORKER_PREFETCH_MULTIPLIER = 1  # or the minute task could wait behind a long import
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True  # no task of ours is acknowledged late
