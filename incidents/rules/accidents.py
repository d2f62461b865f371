"""Who must be told of an entrapment, a fatality or a serious injury, and by when."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from enum import StrEnum


class Kind(StrEnum):
    ENTRAPMENT = "entrapment"
    FATALITY = "fatality"
    SERIOUS_INJURY = "serious_injury"


@dataclass(frozen=True)
class Notice:
    field: str  # the accident's field that holds when it was given
    duty: str
    done: str
    how: str
    is_the_gaccs: bool = False
    within: timedelta = timedelta(0)


CALL_GACC = Notice("gacc_called_at", "Call the GACC", "GACC called", "The GACC is told at once, by telephone")
TELL_ADMINISTRATORS = Notice(
    "administrators_told_at",
    "Tell agency administrators",
    "Agency administrators told",
    "The GACC tells the state or regional agency administrators",
    is_the_gaccs=True,
)
TELL_NICC = Notice(
    "nicc_told_at", "Tell NICC", "NICC told", "The GACC passes it on to NICC", is_the_gaccs=True
)
SEND_REPORT = Notice(
    "report_sent_at",
    "Initial report to NICC",
    "Initial report sent to NICC",
    "The Wildland Fire Fatality and Entrapment Initial Report is emailed to NICC's coordinator on duty",
    within=timedelta(hours=24),
)
NOTICES = (CALL_GACC, TELL_ADMINISTRATORS, TELL_NICC, SEND_REPORT)


def notices_for(kind: str) -> tuple[Notice, ...]:
    return (CALL_GACC, TELL_NICC) if kind == Kind.SERIOUS_INJURY else NOTICES


def open_notices(
    kind: str, happened_at: datetime, given: Mapping[str, datetime | None], *, now: datetime
) -> Iterator[tuple[Notice, datetime]]:
    """Each notice still owed, with its due time. The GACC's own begin when it is called."""
    done = {field: at for field, at in given.items() if at and at <= now}
    for notice in notices_for(kind):
        since = done.get(CALL_GACC.field) if notice.is_the_gaccs else happened_at
        if since and since <= now and notice.field not in done:
            yield notice, since + notice.within
