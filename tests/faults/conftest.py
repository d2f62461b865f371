from contextlib import ExitStack, contextmanager

import pytest

from tests.faults import audit
from tests.faults.production import Production
from tests.faults.writers import Writers


@pytest.fixture(scope="package")
def set_up_once(tmp_path_factory):
    with ExitStack() as closing:
        yield Production(tmp_path_factory.mktemp("production"), closing)


@pytest.fixture
def production(set_up_once):
    set_up_once.put_right()
    return set_up_once


@pytest.fixture
def at_work(production, request):
    """Dispatchers write before, during and after the block, and then everything is checked."""

    @contextmanager
    def shift(*, wait_for_beat=False):
        before = audit.totals(production)
        writers = Writers(production)
        request.addfinalizer(writers.stopping.set)
        writers.go_on()
        yield writers
        writers.go_on()
        writers.stop()
        audit.check_records(production.postgres.rows, writers)
        audit.check_alerts_and_email(production, writers, wait_for_beat=wait_for_beat)
        added = audit.totals(production) - before
        print(
            f"\n{request.node.name}: {writers.confirmed} writes confirmed, "
            f"{writers.unanswered.total()} tries unanswered, {added['alerts']} alerts, "
            f"{added['emails']} emails, {added['copies']} sent twice"
        )

    return shift
