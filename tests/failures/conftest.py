import logging

import pytest
from django.test import client

from tests.failures.walk import Faults
from tests.fuzz.operations import Operations
from tests.fuzz.run import Run


@pytest.fixture
def faults(monkeypatch):
    # The client would copy the context of every option of every list.
    keep = client.store_rendered_templates
    monkeypatch.setattr(
        client,
        "store_rendered_templates",
        lambda store, **sent: "widget" in sent["context"] or keep(store, **sent),
    )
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
