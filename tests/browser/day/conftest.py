import pytest
import time_machine
from django.contrib.staticfiles.handlers import StaticFilesHandler
from django.http import HttpResponse
from django.utils.cache import patch_cache_control

from gacc.setup import load_area
from tests.browser.day.desk import Desk
from tests.helpers import person, t


@pytest.fixture
def clock():
    with time_machine.travel(t("2026-07-22 07:40-06"), tick=False) as traveller:
        yield traveller


@pytest.fixture
def office(transactional_db, clock, area_name):
    """Loaded this morning, as at a first start, so that today's reports are the first that it owes."""
    return load_area(area_name)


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


@pytest.fixture
def desk(open_as, clock, _static_files):
    admin = person("admin", username="admin")
    # Drawing is most of the test's time, and a control that fades in is drawn many times.
    options = {"reduced_motion": "reduce", "permissions": ["clipboard-read", "clipboard-write"]}
    return Desk(open_as(admin, "about:blank", **options), clock)
