import pytest
import time_machine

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
def desk(open_as, clock, _static_files):
    admin = person("admin", username="admin")
    # Drawing is most of the test's time, and a control that fades in is drawn many times.
    options = {"reduced_motion": "reduce", "permissions": ["clipboard-read", "clipboard-write"]}
    return Desk(open_as(admin, "about:blank", **options), clock)
