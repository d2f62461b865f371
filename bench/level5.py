"""A level 5 day: 200 open boards poll as browsers do, while 10 writes a second arrive."""

import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from http import HTTPStatus
from http.client import HTTPException
from itertools import cycle, islice
from statistics import median, quantiles

from bench.client import Answer, Client
from bench.offices import Office
from bench.sites import EMBEDDED, peak_megabytes, scratch_site
from bench.targets import judge
from bench.writes import Written, next_write

SECONDS, WRITES_A_SECOND, SECONDS_BETWEEN_POLLS = 120, 10, 4
IDLE_WRITES, WRITERS = 100, 100
TIMES_IDLE, MEGABYTES = 5, 250


@dataclass
class Tally:
    polls: list[float] = field(default_factory=list)
    writes: list[float] = field(default_factory=list)
    written: list[Written] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)

    @contextmanager
    def counting_errors(self) -> Iterator[None]:
        try:
            yield
        except (OSError, HTTPException, ValueError, KeyError) as error:
            self.errors.append(repr(error))

    def add(self, times: list[float], answer: Answer, *, waited: float = 0) -> None:
        times.append(1000 * (waited + answer.seconds))
        if answer.status >= HTTPStatus.MULTIPLE_CHOICES and answer.status != HTTPStatus.NOT_MODIFIED:
            self.errors.append(f"{answer.status} {answer.body[:200]!r}")


class Board:
    def __init__(self, port: int, session: str) -> None:
        self.client, self.etag = Client(port, session=session), ""

    def poll(self, tally: Tally) -> None:
        with tally.counting_errors():
            answer = self.client.poll("/", self.etag)
            self.etag = answer.etag
            tally.add(tally.polls, answer)


def measure_level_5(kind: str, ten: Office) -> None:
    for workers in (1,) if kind == EMBEDDED else (1, 2):
        title = kind if kind == EMBEDDED else f"{kind} with {workers} worker{'s' * (workers > 1)}"
        with (
            scratch_site(kind, like=ten.site) as site,
            site.serving(workers=workers, with_scheduler=True) as server,
        ):
            office = replace(ten, site=site)
            boards = [Board(server.port, session) for session in office.facts["boards"]]
            for board in boards:
                board.poll(Tally())
            idle = _one_at_a_time(office, server.port, boards)
            busy = _all_at_once(office, server.port, boards)
            peak = peak_megabytes(server.pid)
            reader = office.client(server.port)
            _show(
                title,
                idle,
                busy,
                lost=sum(not each.is_kept(reader) for each in busy.written),
            )
        if kind == EMBEDDED:
            print(
                f"  at most {peak:.0f} MB resident{judge('embedded: MB at level 5', peak, at_most=MEGABYTES)}"
            )


def _write(office: Office, port: int, turn: int, tally: Tally, due: float) -> None:
    """Timed from when it was due, so that a server that falls behind cannot hide it."""
    with tally.counting_errors():
        waited, client = time.perf_counter() - due, office.client(port)
        written = next_write(client, office.facts, turn)
        client.connection.close()
        tally.add(tally.writes, written.answer, waited=waited)
        tally.written.append(written)


def _one_at_a_time(office: Office, port: int, boards: list[Board]) -> Tally:
    """The same requests in the same proportion, with the server otherwise idle."""
    tally, in_turn = Tally(), cycle(boards)
    for turn in range(IDLE_WRITES):
        _write(office, port, turn, tally, time.perf_counter())
        for board in islice(in_turn, len(boards) // SECONDS_BETWEEN_POLLS // WRITES_A_SECOND):
            board.poll(tally)
    return tally


def _all_at_once(office: Office, port: int, boards: list[Board]) -> Tally:
    tally, began = Tally(), time.perf_counter()

    def stay_open(place: int) -> None:
        time.sleep(SECONDS_BETWEEN_POLLS * place / len(boards))
        while time.perf_counter() < began + SECONDS:
            boards[place].poll(tally)
            time.sleep(SECONDS_BETWEEN_POLLS)

    with ThreadPoolExecutor(len(boards)) as browsers, ThreadPoolExecutor(WRITERS) as writers:
        jobs = [browsers.submit(stay_open, place) for place in range(len(boards))]
        for turn in range(SECONDS * WRITES_A_SECOND):
            due = began + turn / WRITES_A_SECOND
            time.sleep(max(0, due - time.perf_counter()))
            jobs.append(writers.submit(_write, office, port, IDLE_WRITES + turn, tally, due))
        for job in jobs:
            job.result()
    return tally


def _p95(times: list[float]) -> float:
    return quantiles(times, n=20)[-1]


def _show(title: str, idle: Tally, busy: Tally, *, lost: int) -> None:
    errors = idle.errors + busy.errors
    mark = judge(f"{title}: errors and lost writes at level 5", len(errors) + lost, at_most=0)
    print(f"\nA level 5 day at ten seasons on {title}, for {SECONDS} s")
    print(
        f"  {len(busy.polls):,} polls, {len(busy.writes):,} writes, {len(errors)} errors, {lost} lost{mark}"
    )
    for error in errors[:3]:
        print(f"    {error}")
    print(f"  {'ms':<8}{'idle p50':>10}{'idle p95':>10}{'busy p50':>10}{'busy p95':>10}{'x idle':>8}")
    for name, alone, together in (
        ("all", idle.polls + idle.writes, busy.polls + busy.writes),
        ("polls", idle.polls, busy.polls),
        ("writes", idle.writes, busy.writes),
    ):
        ratio = _p95(together) / _p95(alone)
        mark = judge(f"{title}: level 5, times idle", ratio, at_most=TIMES_IDLE) if name == "all" else ""
        times = "".join(f"{of(each):10.0f}" for each in (alone, together) for of in (median, _p95))
        print(f"  {name:<8}{times}{ratio:8.1f}{mark}", flush=True)
