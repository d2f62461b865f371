"""The real Celery worker and beat, as threads of the web process."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from celery.beat import Scheduler, Service

from gacc.celery import app

SECONDS_TO_STOP = 3


@contextmanager
def embedded_celery() -> Iterator[None]:
    app.loader.import_default_modules()
    worker: Any = app.WorkController(
        pool_cls="solo", concurrency=1, without_gossip=True, without_mingle=True, without_heartbeat=True
    )
    beat = Service(app, max_interval=1, scheduler_cls=Scheduler)
    for name, start in (("celery-worker", worker.start), ("celery-beat", beat.start)):
        threading.Thread(target=start, name=name, daemon=True).start()
    try:
        yield
    finally:
        beat.stop(wait=False)
        # The worker waits for its running task, which may be a long import. That is safe to cut off.
        stopping = threading.Thread(target=worker.stop, daemon=True)
        stopping.start()
        stopping.join(SECONDS_TO_STOP)
