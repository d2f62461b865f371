"""Reading the public WFIGS layer through the ArcGIS REST query operation. Nothing here touches the database."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Any

import httpx

from incidents.wfigs.columns import LAYOUT
from office.rules.json_text import OverLimit, parse_json
from office.rules.text import quoted
from office.tables.features import read_json
from office.tables.layout import MAX_ROWS, FileRefused, Row, Table

PAGE_ROWS = 2000
MAX_PAGE_MEGABYTES = 50
ANSWER_SECONDS = 20.0
RUN_SECONDS = 120.0  # the embedded worker runs one task at a time, and alerts wait behind this one
PAUSES_SECONDS = (1.0, 3.0)  # before the second and the third try at a page
_MAX_STEPS_BACK = 3


class FeedError(Exception):
    def __init__(self, message: str, *, may_pass: bool = False, wait: timedelta = timedelta(0)) -> None:
        super().__init__(message)
        self.may_pass, self.wait = may_pass, wait


@dataclass(frozen=True)
class _Page:
    columns: set[str]
    rows: list[tuple[int, Row]]  # by OBJECTID
    has_more: bool


def where_clause(since: datetime | None, gacc_codes: Sequence[str]) -> str:
    """The first run asks for our area. Later ones ask for every change, to follow a fire that is handed over."""
    if since:
        return f"ModifiedOnDateTime_dt >= TIMESTAMP '{since.astimezone(UTC):%Y-%m-%d %H:%M:%S}'"
    codes = ", ".join("'{}'".format(code.replace("'", "''")) for code in (*gacc_codes, ""))
    return f"GACC IN ({codes}) OR GACC IS NULL"


def fetch_table(address: str, where: str) -> Table:
    """Every row that fits, each once, or a FeedError."""
    stop_at = time.monotonic() + RUN_SECONDS
    rows: dict[int, Row] = {}
    columns: set[str] = set()
    last_ids: list[int] = []
    offset, expects_overlap, steps_back = 0, False, 0
    with httpx.Client(headers={"User-Agent": "gacc-dispatch", "Accept-Encoding": "gzip"}) as client:
        while True:
            page = _page(client, address, where, offset, stop_at)
            ids = [object_id for object_id, _ in page.rows]
            # Each page starts on the last one's last row. If it starts further on, rows have left the
            # layer and the rest have slid forward, so step back rather than pass over some.
            if expects_overlap and (not ids or ids[0] > max(rows)):
                if (steps_back := steps_back + 1) > _MAX_STEPS_BACK:
                    raise FeedError("The service's pages do not follow on from each other.")
                offset = max(offset - PAGE_ROWS, 0)
                expects_overlap, last_ids = offset > 0, []
                continue
            rows.update(page.rows)
            columns |= page.columns
            if len(rows) > MAX_ROWS:
                raise FeedError(f"The service sent more than {MAX_ROWS:,} rows.")
            if not page.has_more:
                break
            if not ids or ids == last_ids:
                raise FeedError("The service says that it has more rows, but sends no new ones.")
            expects_overlap, last_ids = len(ids) > 1, ids
            offset += len(ids) - expects_overlap
    for number, row in enumerate(rows.values(), start=1):
        row.number = number
    return Table(columns, list(rows.values()))


def _page(client: httpx.Client, address: str, where: str, offset: int, stop_at: float) -> _Page:
    query: dict[str, str | int] = {
        "where": where,
        "outFields": "*",
        "returnGeometry": "true",
        "outSR": 4326,
        "orderByFields": "OBJECTID ASC",
        "resultOffset": offset,
        "resultRecordCount": PAGE_ROWS,
        "f": "json",
    }
    for pause in PAUSES_SECONDS:
        try:
            return _read(_download(client, address, query, stop_at))
        except FeedError as error:
            if not error.may_pass or time.monotonic() + pause > stop_at:
                raise
        time.sleep(pause)
    return _read(_download(client, address, query, stop_at))


def _download(client: httpx.Client, address: str, query: dict[str, str | int], stop_at: float) -> str:
    too_slow = FeedError(f"The service took more than {RUN_SECONDS:g} seconds in all.")
    if (left := stop_at - time.monotonic()) <= 0:
        raise too_slow
    body = bytearray()
    try:
        with client.stream("GET", address, params=query, timeout=min(ANSWER_SECONDS, left)) as response:
            if response.status_code != httpx.codes.OK:
                said = f"The service answered HTTP {response.status_code} {response.reason_phrase}".strip()
                raise _refusal(f"{said}.", response.status_code, response.headers.get("Retry-After", ""))
            # httpx unpacks each piece whole, which is bounded only for one layer of gzip.
            if response.headers.get("Content-Encoding", "").lower() not in ("", "identity", "gzip"):
                raise FeedError(
                    "The service's answer is packed in a way that was not asked for: only gzip is read."
                )
            for chunk in response.iter_bytes():
                body += chunk
                if len(body) > MAX_PAGE_MEGABYTES * 1_000_000:
                    raise FeedError(f"A page from the service is larger than {MAX_PAGE_MEGABYTES} MB.")
                if time.monotonic() > stop_at:  # a trickle never trips the timeout
                    raise too_slow
    except httpx.TimeoutException as error:
        raise FeedError(
            f"The service did not answer within {ANSWER_SECONDS:g} seconds.", may_pass=True
        ) from error
    except (httpx.InvalidURL, httpx.UnsupportedProtocol) as error:
        raise FeedError("GACC_FEED_URL is not an http or https address.") from error
    except httpx.HTTPError as error:
        raise FeedError(f"The connection to the service failed: {error}.", may_pass=True) from error
    return body.decode("utf-8-sig", "replace")


def _refusal(message: str, status: object, retry_after: str = "") -> FeedError:
    """Being told to slow down is not tried again within the run."""
    wait = timedelta(seconds=int(retry_after) if retry_after.isdecimal() and len(retry_after) < 7 else 0)
    return FeedError(message, may_pass=status in (500, 502, 503, 504) and not wait, wait=wait)


def _read(text: str) -> _Page:
    try:
        document: Any = parse_json(text)
    except OverLimit as error:
        raise FeedError(f"The service's answer was refused. {error}") from error
    except ValueError as error:
        raise FeedError("The service's answer is not JSON, or is cut short.", may_pass=True) from error
    if isinstance(document, dict) and (failure := document.get("error")):
        told = failure if isinstance(failure, dict) else {"message": failure}
        details = told["details"] if isinstance(told.get("details"), list) else []
        words = " ".join(quoted(part) for part in (told.get("message"), *details[:2]) if part)
        raise _refusal(f"The service answered with an error: {words or quoted(failure)}.", told.get("code"))
    try:
        ids = [int(feature["attributes"]["OBJECTID"]) for feature in document["features"]]
        table = read_json(text, LAYOUT)
        if ids and "ModifiedOnDateTime_dt" not in table.columns:
            raise FeedError(
                "The service's rows have no ModifiedOnDateTime_dt, so changes cannot be followed."
            )
        rows = list(zip(ids, table.rows, strict=True))
    except FileRefused as error:
        raise FeedError(str(error).replace("This file", "The service's answer")) from error
    except (LookupError, OverflowError, TypeError, ValueError) as error:
        raise FeedError("The service's answer is not a list of features, each with an OBJECTID.") from error
    return _Page(table.columns, rows, has_more=bool(document.get("exceededTransferLimit")))
