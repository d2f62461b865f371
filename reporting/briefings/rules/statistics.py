"""Tables of fires and acres."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from office.rules.text import whole
from reporting.briefings.rules.document import Part
from reporting.sit.rules.burned import Cause
from reporting.sit.rules.ledger import Tally

PROTECTORS = ("BIA", "BLM", "FWS", "NPS", "ST/OT", "USFS")
_SPELLINGS = {"FS": "USFS", "USFWS": "FWS"}
_CAUSE_HEAD = (
    "Human fires", "Human acres", "Lightning fires", "Lightning acres", "Total fires", "Total acres", "RX fires",
    "RX acres",
)  # fmt: skip


@dataclass(frozen=True)
class Figure:
    center: str
    unit: str
    agency: str  # of the unit
    ownership: str  # in words
    cause: Cause
    tally: Tally

    @property
    def protector(self) -> str:
        """A provisional unit has no agency yet, so the land's owner stands in."""
        agency = (self.agency or self.ownership).upper()
        agency = _SPELLINGS.get(agency, agency)
        return agency if agency in PROTECTORS else "ST/OT"


def wildfires(figures: Iterable[Figure]) -> Tally:
    return sum((each.tally for each in figures if each.cause is not Cause.PRESCRIBED), Tally())


def by_protector(periods: Mapping[str, Sequence[Figure]]) -> Part:
    rows = []
    for period, figures in periods.items():
        tallies = [
            *(wildfires(f for f in figures if f.protector == name) for name in PROTECTORS),
            wildfires(figures),
        ]
        rows.append([f"Fires, {period}", *(whole(tally.fires) for tally in tallies)])
        rows.append([f"Acres, {period}", *(whole(tally.acres) for tally in tallies)])
    return Part("table", head=("By protection", *PROTECTORS, "Total"), rows=rows)


def by_cause(
    figures: Sequence[Figure], head: Sequence[str], key: Callable[[Figure], tuple[str, ...]]
) -> Part:
    if not figures:
        return Part("paragraph", "No fires and no acres.")
    groups = defaultdict(list)
    for figure in figures:
        groups[key(figure)].append(figure)
    lines = [*sorted(groups.items()), (("Total", *[""] * (len(head) - 1)), list(figures))]
    rows = [[*labels, *_cells(its)] for labels, its in lines]
    return Part(
        "table", head=(*head, *_CAUSE_HEAD), rows=rows, word_columns=len(head), totals=[len(rows) - 1]
    )


def _cells(figures: Sequence[Figure]) -> list[str]:
    human, lightning, prescribed = (
        sum((f.tally for f in figures if f.cause is cause), Tally()) for cause in Cause
    )
    return [
        whole(n)
        for tally in (human, lightning, human + lightning, prescribed)
        for n in (tally.fires, tally.acres)
    ]
