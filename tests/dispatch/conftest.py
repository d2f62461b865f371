import pytest

from tests.dispatch.days import at


@pytest.fixture
def clock(office, evening):
    """It stands on the afternoon of July 1, 2026, until a test moves it."""
    evening.move_to(at(1, "15:00"))
    return evening
