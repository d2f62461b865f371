import os
import subprocess
import sys

import pytest

from tests.access.signing_in import is_in
from tests.routes import all_routes


@pytest.fixture
def demo(settings, admin):
    settings.ROOT_URLCONF, settings.DEMO = "gacc.demo.urls", True
    settings.ALLOWED_HOSTS = ["127.0.0.1", "desk.example.org", "testserver"]


def lets_in(client, user, **how):
    client.post("/demo/", {"username": user.username}, **{"HTTP_HOST": "127.0.0.1:8000", **how})
    return is_in(client)


def test_a_real_office_has_no_view_of_the_demos():
    assert [route.pattern for route in all_routes() if route.view.__module__.startswith("gacc.demo")] == []


def test_one_click_signs_in_at_this_machine(demo, client, admin):
    assert lets_in(client, admin)


def test_the_demos_routes_do_nothing_under_real_settings(demo, client, admin, settings):
    settings.DEMO = False
    assert not lets_in(client, admin)


@pytest.mark.parametrize(
    "how",
    [
        {"REMOTE_ADDR": "192.0.2.1"},
        {"HTTP_HOST": "desk.example.org"},
        {"HTTP_X_FORWARDED_FOR": "127.0.0.1"},
        {"HTTP_X_FORWARDED_PROTO": "https"},
        {"HTTP_X_REAL_IP": "192.0.2.1"},
        {"HTTP_FORWARDED": "for=192.0.2.1"},
        {"HTTP_VIA": "1.1 proxy"},
    ],
)
def test_it_does_not_from_elsewhere_or_through_a_proxy(demo, client, admin, how):
    assert not lets_in(client, admin, **how)


@pytest.mark.parametrize("variable", ["DATABASE_URL", None])
def test_the_demos_settings_refuse_a_real_database(tmp_path, variable):
    environment = {**os.environ, "GACC_DATA_DIR": str(tmp_path), "DATABASE_URL": ""}
    if variable:
        environment[variable] = f"sqlite:///{tmp_path}/elsewhere.sqlite3"
    else:
        (tmp_path / "gacc.sqlite3").touch()
    command = [sys.executable, "-c", "import gacc.demo.settings"]
    assert (
        "not for a real office"
        in subprocess.run(command, env=environment, capture_output=True, text=True).stderr
    )
