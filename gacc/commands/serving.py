import ctypes
import os
import platform
import select
import signal
import socket
from argparse import Namespace
from contextlib import nullcontext, suppress

from django.conf import settings
from django.core.management import CommandError, call_command
from django.core.wsgi import get_wsgi_application
from django.db import connections
from waitress.server import create_server

from gacc.demo.day import build_demo
from gacc.embedded import embedded_celery
from gacc.operations.schema import upgrade
from gacc.setup import SHIPPED_AREAS, load_area
from office.models import Area, User
from office.rules.roles import Role
from office.services.people import add_user, new_password
from office.tables.layout import MAX_MEGABYTES
from office.web.arrivals import NotingChannel

WEB_THREADS = 8
_M_ARENA_MAX = -8


def serve(options: Namespace) -> None:
    listener = _listen(options.host, options.port)
    upgrade()
    if not Area.objects.exists():
        load_area(SHIPPED_AREAS[0])
    lines = [f"Data: {settings.DATA_DIR}"]
    if (
        not User.objects.filter(role=Role.ADMIN).exists()
        and not User.objects.filter(username__iexact="admin").exists()
    ):
        password = new_password()
        add_user(by=None, username="admin", role=Role.ADMIN, password=password)
        lines.append(f"Sign in as admin with the password {password}\nIt is shown only this once.")
    elif User.objects.filter(username="admin", last_login=None).exists():
        lines.append("Sign in as admin. To set a new password: gacc manage changepassword admin")
    if settings.REDIS_URL:
        lines.append("Alerts and imports need `gacc worker` and `gacc beat` running beside this.")
    _run(listener, options.host, lines)


def demo(options: Namespace) -> None:
    listener = _listen("127.0.0.1", options.port)
    call_command("migrate", run_syncdb=True, verbosity=0, interactive=False, skip_checks=True)
    call_command("createcachetable", verbosity=0)
    build_demo()
    _run(
        listener,
        "127.0.0.1",
        ["A practice office: pick a role to sign in. It is thrown away when you stop it."],
    )


def _listen(host: str, port: int) -> socket.socket:
    """Bound before anything is set up, so that a taken port does not cost the admin's one showing of a password."""
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise CommandError(
            f"Cannot serve on {host}:{port} ({error.strerror}). Choose another with --port."
        ) from error


def _keep_one_heap() -> None:
    """Or glibc gives each thread its own, and each keeps the room that its largest page took."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1)


def _run(listener: socket.socket, host: str, lines: list[str]) -> None:
    _keep_one_heap()
    is_everywhere = host in ("0.0.0.0", "::")
    name = "127.0.0.1" if is_everywhere else f"[{host}]" if ":" in host else host
    address = f"http://{name}:{listener.getsockname()[1]}"
    settings.ALLOWED_HOSTS += [name, socket.gethostname()]
    if "GACC_BASE_URL" not in os.environ:
        settings.BASE_URL = address
        if is_everywhere:
            lines.append("Set GACC_BASE_URL to the address that people will type: other names are refused.")
    server = create_server(
        get_wsgi_application(),
        sockets=[listener],
        threads=WEB_THREADS,
        connection_limit=1000,
        clear_untrusted_proxy_headers=not (
            settings.PROXIES or settings.DEMO
        ),  # the demo refuses a proxy by them
        asyncore_use_poll=hasattr(select, "poll"),
        # Room above the limit, so that a file a little too large gets our message and not a bare refusal.
        max_request_body_size=(MAX_MEGABYTES + 30) * 1_000_000,
    )
    server.channel_class = NotingChannel  # type: ignore[union-attr]
    title = f"GACC Dispatch for the {Area.objects.get().name} area: {address}/"
    connections.close_all()
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt), nullcontext() if settings.REDIS_URL else embedded_celery():
        print("", title, *lines, "Stop with Ctrl+C.", sep="\n", flush=True)
        server.run()
