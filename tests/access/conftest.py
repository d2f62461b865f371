import pytest

from tests.helpers import person


@pytest.fixture
def night(office, evening):
    return person("dispatcher", "UT-NUC", username="night", email="Night@example.org")
