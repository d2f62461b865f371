"""Dispatchers who go on entering fires and ordering, and send again whatever got no answer."""

import itertools
import threading
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import httpx

from tests.processes.office import eventually

WRITERS = 3
SECONDS_BETWEEN_WRITES = 0.2
_serials = itertools.count(1)


class Writers:
    def __init__(self, production):
        self.production, self.stopping, self.pool = (
            production,
            threading.Event(),
            ThreadPoolExecutor(WRITERS + 4),
        )
        self.fires, self.large_fires, self.orders, self.unanswered = {}, [], {}, Counter()
        self.wanted, self.turn = 0, threading.Lock()
        with production.script() as api:
            self.shared_fire = self.enter_fire(api)["id"]  # so that all draw on one series of request numbers
        self.at_work = [self.pool.submit(self._work) for _ in range(WRITERS)]

    @property
    def confirmed(self):
        return len(self.fires) + len(self.orders)

    def go_on(self, writes=12):
        """Have that many more confirmed at full speed."""
        self.wanted = self.confirmed + writes
        eventually(lambda: self.confirmed >= self.wanted or any(w.done() for w in self.at_work), seconds=180)
        for writer in self.at_work:
            assert not writer.done(), writer.exception()

    def stop(self):
        self.stopping.set()
        for writer in self.at_work:
            writer.result(180)

    def _work(self):
        with self.production.script() as api:
            for step in itertools.cycle([self.enter_fire, self.order, self.enter_large_fire, self.order]):
                step(api)
                # A slow pace while a test only waits, to leave the machine to the other tests.
                for _ in range(15):
                    if self.stopping.wait(SECONDS_BETWEEN_WRITES):
                        return
                    if self.confirmed < self.wanted:
                        break

    def send(self, api, route, body):
        key = {"Idempotency-Key": str(uuid.uuid4())}
        for _ in range(400):
            try:
                answer = api.post(route, json=body, headers=key)
            except httpx.TransportError as error:
                outcome = type(error).__name__
            else:
                if answer.status_code == 201:
                    return answer.json()
                outcome = answer.status_code
                assert outcome in (502, 503), answer.text
            with self.turn:
                self.unanswered[outcome] += 1
            time.sleep(0.3)
        raise AssertionError("the office never came back")

    def enter_fire(self, api, name=None, **facts):
        name = name or f"Spruce {next(_serials)}"
        fire = self.send(api, "incidents/", {"name": name, "protecting_unit": "UT-UWF", **facts})
        self.fires[name] = fire["unique_fire_id"]
        return fire

    def enter_large_fire(self, api):
        """Its first 209 is days overdue, so it is owed an alert and an email at once."""
        found = (datetime.now(UTC) - timedelta(days=3)).isoformat()
        self.large_fires.append(self.enter_fire(api, acres=500, discovered_at=found)["name"])

    def order(self, api):
        place = f"Gate {next(_serials)}"
        need = {"incident": self.shared_fire, "type": "ENG3", "place_with": "NV-EIC", "charge_code": "P4ASH1"}
        self.orders[place] = self.send(api, "requests/", need | {"deliver_to": place})["number"]
