import logging

import pytest

from tests.failures.walk import Faults
from tests.fuzz.operations import Operations
from tests.fuzz.run import Run


@pytest.fixture
def faults():
    logging.disable(logging.WARNING)  # or else pytest would keep a line for each refusal
    yield Faults()
    logging.disable(logging.NOTSET)


@pytest.fixture
def operations(full_office):
    """Readies the full office for an operation of the API."""
    return Operations(Run(full_office))


@pytest.fixture
def chief(operations):
    """The admin's client, for pages and the API."""
    return operations.run.client
