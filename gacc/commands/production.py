"""The processes of an office on PostgreSQL and Redis."""

import logging
import os
from argparse import Namespace
from typing import Any

from django.conf import settings
from django.core.management import CommandError
from django.core.wsgi import get_wsgi_application
from django.db import connections
from django.urls import get_resolver

from gacc.celery import app
from gacc.commands.office import require_office

WEB_THREADS = 4


def _prepare() -> None:
    if not settings.REDIS_URL:
        raise CommandError(
            "Set REDIS_URL. Without it, `gacc serve` runs the pages, the worker and the scheduler."
        )
    require_office()
    connections.close_all()  # forked processes must not share a connection


def web(options: Namespace) -> None:
    _prepare()
    from gunicorn.app.base import BaseApplication  # it does not exist on Windows

    chosen = {
        "bind": options.bind,
        "workers": options.workers,
        "threads": WEB_THREADS,
        "limit_request_line": 8190,  # above our own limit, whose refusal says why
        "control_socket_disable": True,
        "logconfig_dict": settings.LOGGING
        | {
            "loggers": {
                "gunicorn.error": {"level": "INFO", "propagate": True},
                "gunicorn.access": {"level": "ERROR"},  # ours leaves out secrets
                **settings.LOGGING["loggers"],  # type: ignore[dict-item]
            }
        },
    }
    # Loaded before the fork, so that a web process that dies is replaced at once.
    application = get_wsgi_application()
    _ = get_resolver().url_patterns

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in chosen.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return application

    Server().run()


def _celery(command: str, *arguments: str) -> None:
    _prepare()
    logging.captureWarnings(True)
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks load every page's code, which a task never runs
    app.start(["--quiet", command, f"--hostname={command}-{os.getpid()}@%h", *arguments])


def worker(options: Namespace) -> None:
    # Workers have nothing to tell each other: the database settles who does what.
    alone = ["--without-gossip", "--without-mingle", "--without-heartbeat"]
    _celery("worker", f"--concurrency={options.concurrency}", *alone)


def beat(options: Namespace) -> None:
    _celery("beat")
