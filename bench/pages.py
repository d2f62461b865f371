"""Each read in turn from the floor, from one season and from ten, so that all three meet the same noise."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from http import HTTPStatus
from statistics import median
from urllib.parse import urlsplit
from uuid import uuid4

from bench import reads, writes
from bench.client import Answer, Client
from bench.offices import Office
from bench.sites import EMBEDDED, peak_megabytes
from bench.targets import judge

WARM_UPS, ROUNDS = 2, 11
AFTER = ", first after a write"
AT_TEN_SEASONS, CREATE, POLL, MEGABYTES = 1.5, 3, 1.5, 250

Ask = Callable[[], Answer]


@dataclass(frozen=True)
class Desk:
    office: Office
    admin: Client
    dispatcher: Client
    writer: Client

    def read(self, path: str) -> Answer:
        client = self.dispatcher if path.startswith(reads.AS_A_DISPATCHER) else self.admin
        return client.get(path.removeprefix(reads.AS_A_DISPATCHER).format(**self.office.facts["ids"]))

    def read_after_a_write(self, path: str) -> Answer:
        """Any write ends all that the server shares between its readers."""
        _milliseconds("A write", partial(self.writer.send, "POST", "/api/v1/alerts/read/", {}))
        return self.read(path)


def measure_pages(kind: str, floor: Office, one: Office, ten: Office) -> None:
    with floor.site.serving() as bare, one.site.serving() as small, ten.site.serving() as large:
        reader = floor.client(bare.port)
        desks = [
            Desk(office, *(office.client(server.port, name) for name in ("admin", "nuc", "manager")))
            for office, server in ((one, small), (ten, large))
        ]
        api = [urlsplit(url).path for url in desks[0].read("/api/v1/").json.values()]
        for group in (reads.LISTS, reads.DETAILS, reads.WORK, reads.api_lists(api)):
            _heading(kind, group.title)
            its_floor = partial(reader.get, group.floor_path)
            for path in group.paths:
                again = _medians(path, its_floor, *(partial(desk.read, path) for desk in desks))
                first = _medians(path, its_floor, *(partial(desk.read_after_a_write, path) for desk in desks))
                shown = (
                    _judged(kind, path, group.at_most, again),
                    _judged(kind, path, group.at_most, first, AFTER),
                )
                print(f"  {path:<40}", *shown, flush=True)
        _heading(kind, "A poll and a write")
        polls = (_unchanged_poll(desk.admin, "/") for desk in desks)
        poll = _medians("A poll", _unchanged_poll(reader, "/live/"), *polls)
        print(f"  {'unchanged poll':<40}", _judged(kind, "unchanged poll", POLL, poll))
        create = _medians("A create", _floor_create(reader), *map(_create, desks))
        print(f"  {'API create':<40}", _judged(kind, "API create", CREATE, create, is_a_read=False))
        if kind == EMBEDDED:
            peak = peak_megabytes(large.pid)
            mark = judge("embedded: server's MB", peak, at_most=MEGABYTES)
            print(f"\nThe embedded server at ten seasons had at most {peak:.0f} MB resident{mark}")


def _heading(kind: str, title: str) -> None:
    columns = f"{'floor ms':>9}{'one ms':>8}{'ten ms':>8}{'x floor':>9}{'ten/one':>9}"
    print(f"\n{title} on {kind}, medians of {ROUNDS}: read again, and first after a write. * is a miss.")
    print(f"  {'':<40}", columns, columns)


def _medians(what: str, *asks: Ask) -> list[float]:
    rounds = [[_milliseconds(what, ask) for ask in asks] for _ in range(WARM_UPS + ROUNDS)]
    return [median(times) for times in zip(*rounds[WARM_UPS:], strict=True)]


def _judged(
    kind: str, what: str, at_most: float, times: list[float], when: str = "", *, is_a_read: bool = True
) -> str:
    (floor, one, ten), what = times, f"{kind}: {what}{when}"
    slow = judge(f"{what}, times the floor", one / floor, at_most=at_most)
    grows = is_a_read and judge(f"{what}, ten seasons to one", ten / one, at_most=AT_TEN_SEASONS)
    return f"{floor:9.1f}{one:8.1f}{ten:8.1f}{one / floor:8.2f}{' *'[bool(slow)]}{ten / one:8.2f}{' *'[bool(grows)]}"


def _milliseconds(what: str, ask: Ask) -> float:
    answer = ask()
    if answer.status not in (
        HTTPStatus.OK,
        HTTPStatus.CREATED,
        HTTPStatus.NO_CONTENT,
        HTTPStatus.NOT_MODIFIED,
    ):
        raise SystemExit(f"{what} answered {answer.status}: {answer.body[:300]!r}")
    return 1000 * answer.seconds


def _unchanged_poll(client: Client, path: str) -> Ask:
    etag = ""

    def ask() -> Answer:
        nonlocal etag
        for _ in range(5):  # the minute may turn, and the scheduler write
            answer = client.poll(path, etag)
            etag = answer.etag
            if answer.status == HTTPStatus.NOT_MODIFIED:
                return answer
        raise SystemExit(f"{path} never answered a poll with 304.")

    return ask


def _floor_create(client: Client) -> Ask:
    row = client.get("/api/fires/").json["results"][0]
    row |= {name: "x" for name, value in row.items() if value == ""}
    return lambda: client.send("POST", "/api/fires/", row | {"irwin_id": str(uuid4())})


def _create(desk: Desk) -> Ask:
    turns = iter(range(WARM_UPS + ROUNDS))
    return lambda: writes.new_start(desk.admin, desk.office.facts, next(turns)).answer
