import os
import shutil

import pytest
from django.conf import settings
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.http import HttpResponse
from django.test import Client
from django.utils.cache import patch_cache_control
from playwright.sync_api import expect

from tests.areas import loaded_area
from tests.helpers import person, skip_or_fail

expect.set_options(timeout=20_000)


@pytest.fixture(scope="session")
def browser_type_launch_args():
    # The headless build takes a third less time.
    names = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    chromium = os.environ.get("GACC_CHROMIUM") or next(filter(None, map(shutil.which, names)), None)
    return {"executable_path": chromium or skip_or_fail("Chromium is not installed")}


@pytest.fixture(scope="session")
def _area_dropped(kept_area, django_db_blocker):
    with django_db_blocker.unblock():
        kept_area.drop()


@pytest.fixture(scope="session")
def playwright(_area_dropped, playwright):
    """Under Playwright's event loop Django opens another connection, which the kept area would lock out."""
    return playwright


@pytest.fixture
def office(transactional_db):
    return loaded_area("great-basin")


@pytest.fixture
def open_as(browser, live_server, office):
    """A page signed in as a person. Any script error or breach of the security policy fails the test."""
    contexts, faults = [], []

    def open_page(user, address="/", **options):
        client = Client()
        client.force_login(user)
        context = browser.new_context(base_url=live_server.url, **options)
        name = settings.SESSION_COOKIE_NAME
        context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": live_server.url}])
        context.on("weberror", lambda error: faults.append(error.error.stack))
        context.on("console", lambda line: "Content Security" in line.text and faults.append(line.text))
        context.on(
            "request",
            lambda sent: sent.url.startswith((live_server.url, "data:", "blob:")) or faults.append(sent.url),
        )
        contexts.append(context)
        page = context.new_page()
        page.goto(address)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


@pytest.fixture
def colleague(office):
    return person("dispatcher", "UT-NUC", username="colleague")


@pytest.fixture
def scripts_left_out():
    return ()


@pytest.fixture
def _static_files(monkeypatch, scripts_left_out):
    """Cached, as in use. Or else Chromium would fetch them all again for each of two hundred pages."""
    serve = StaticFilesHandler.serve

    def serve_to_keep(handler, request):
        is_left_out = request.path.endswith(scripts_left_out)
        response = HttpResponse(content_type="text/javascript") if is_left_out else serve(handler, request)
        patch_cache_control(response, max_age=10**9)  # it is counted from the story's date
        return response

    monkeypatch.setattr(StaticFilesHandler, "serve", serve_to_keep)
