"""The floor and the two offices that are read and written to: one season, and ten with the same active day."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any

from bench.client import Client
from bench.sample import write_sample
from bench.sites import Site, scratch_site

FLOOR_ROWS = 100_000


@dataclass(frozen=True)
class Office:
    site: Site
    facts: dict[str, Any]  # as `bench.seasons` describes it

    def client(self, port: int, name: str = "admin") -> Client:
        return Client(port, **self.facts["people"][name])


@contextmanager
def filled_floor(kind: str) -> Iterator[Office]:
    with scratch_site(kind, is_floor=True) as site:
        write_sample(path := site.folder / "rows.csv", FLOOR_ROWS, ours=1, seasons=10)
        site.run("bench.floor", "init")
        site.run("bench.floor", "upsert", str(path))
        site.vacuum()
        yield Office(site, {"people": {"admin": json.loads(site.run("bench.floor", "sign-in"))}})


@contextmanager
def one_season_and_ten(kind: str) -> Iterator[tuple[Office, Office]]:
    with scratch_site(kind) as one:
        one.run("bench.seasons", "open")
        with scratch_site(kind, like=one) as ten:
            now = datetime.now(UTC).isoformat()
            yield _filled(one, 1, now), _filled(ten, 10, now)


def _filled(site: Site, seasons: int, now: str) -> Office:
    office = Office(site, json.loads(site.run("bench.seasons", "add", str(seasons), now)))
    site.vacuum()
    rows = ", ".join(f"{count:,} {name}" for name, count in office.facts["rows"].items())
    print(f"{seasons} season{'s' * (seasons > 1)}: {rows}", flush=True)
    return office
