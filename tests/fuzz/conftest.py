import logging

import pytest
from django.db import connection

from tests.fuzz.effort import SEED
from tests.fuzz.run import Run


@pytest.fixture
def run(full_office, capsys):
    logging.disable(logging.ERROR)  # or else pytest would keep a line, with its request, for each refusal
    run = Run(full_office)
    yield run
    logging.disable(logging.NOTSET)
    if SEED:
        with capsys.disabled():
            print(f"\nSeed {SEED} on {connection.display_name}: {run.summary()}")
