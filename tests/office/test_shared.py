import socket
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier
from unittest.mock import Mock

import pytest
from django.test import Client

from office.data import shared as sharing
from office.data.reading import reading
from office.data.shared import shared, standing
from office.data.writing import write
from office.web.arrivals import arrived
from reporting.ics209.services.filings import record_filing
from tests.helpers import fire, person, t, words

pytestmark = pytest.mark.usefixtures("evening")


def as_a_page(select, since=None):
    with reading(since):
        return shared(select)


def something_written():
    with write():
        pass


def test_readers_share_one_answer_until_a_write_or_the_next_minute(office, evening):
    select = Mock(side_effect=["first", "after the write", "after the minute"])
    assert [as_a_page(select), as_a_page(select)] == ["first", "first"]
    something_written()
    assert as_a_page(select) == "after the write"
    evening.shift(60)
    assert as_a_page(select) == "after the minute"


def test_a_write_neither_takes_a_shared_answer_nor_leaves_one(office):
    select = Mock(side_effect=["before", "inside"])
    as_a_page(select)
    with reading(), write():
        assert shared(select) == "inside"
    assert [kept.found for kept in sharing._kept.values()] == ["before"]


def test_requests_of_one_queue_share_an_answer_but_none_misses_a_write_before_it(office):
    select, queued_at = Mock(side_effect=["one write", "two writes"]), time.monotonic()
    something_written()
    assert as_a_page(select, queued_at) == "one write"
    with reading():
        tag = standing()
    something_written()
    with reading(queued_at):
        assert (shared(select), standing()) == ("one write", tag), "its ETag must bring the browser back"
    assert as_a_page(select, time.monotonic()) == "two writes"


def test_readers_who_come_together_wait_for_one_answer(monkeypatch):
    monkeypatch.setattr(sharing, "change_count", lambda: 7)
    together, select = Barrier(6), Mock(side_effect=lambda _: time.sleep(0.05) or "the answer")

    def read(_):
        together.wait()
        return as_a_page(select)

    with ThreadPoolExecutor(6) as threads:
        assert set(threads.map(read, range(6))) == {"the answer"}
    assert select.call_count == 1


def test_an_answer_that_failed_is_asked_for_again(office):
    select = Mock(side_effect=[OSError, "mended"])
    with pytest.raises(OSError):  # noqa: PT011
        as_a_page(select)
    assert as_a_page(select) == "mended"


def test_the_board_drops_a_line_as_soon_as_it_is_answered_and_shows_each_their_own(desk, dispatcher):
    incident = fire("Ohio", acres=400, discovered_at=t("2026-07-22 12:00-06"))
    viewer, neighbor = Client(), Client()
    viewer.force_login(person("viewer"))
    neighbor.force_login(person("dispatcher", "NV-EIC"))
    line, button = "209 initial, Ohio", b'aria-label="File: 209 initial, Ohio"'
    own, watched, next_door = (client.get("/") for client in (desk, viewer, neighbor))
    assert [line in words(page) for page in (own, watched, next_door)] == [True, True, False]
    assert [button in page.content for page in (own, watched)] == [True, False]
    record_filing(by=dispatcher, incident_id=incident.pk)
    assert line not in words(desk.get("/"))


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells")
def test_a_request_under_gunicorn_is_dated_by_when_its_last_byte_came():
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        socket.create_connection(listener.getsockname()) as client,
        listener.accept()[0] as served,
    ):
        time.sleep(0.1)  # a browser may connect long before it asks
        sent_at = time.monotonic()
        client.sendall(b"GET")
        time.sleep(0.2)
        turn_at = time.monotonic()
        served.recv(3)
        assert sent_at <= arrived({"gunicorn.socket": served}) < turn_at
    assert arrived({}) is None
