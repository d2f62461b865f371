"""A report arranged for its pages: boxes to type in, or lines to read and copy."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import tzinfo
from typing import Any

from reporting.hand_over.copying import ToCopy
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.blocks import Block, sections_for
from reporting.ics209.rules.checks import FILL_THIS_IN, Finding
from reporting.ics209.rules.filling import STATUS_COUNTS, changed_since
from reporting.ics209.rules.items import Item, Kind, Values, as_typed, is_blank, shown, to_paste
from reporting.ics209.rules.lists import REPORTS
from reporting.ics209.selectors.drafts import Draft


@dataclass(frozen=True)
class Box:
    item: Item
    text: Any  # as it is typed; for a derived item, as it reads
    findings: list[Finding]
    is_missing: bool
    was: str | None
    over: str  # what the record says now, as JSON for the page to send back with its typing
    choices: Mapping[str, str]

    @property
    def has_error(self) -> bool:
        return any(not finding.warning for finding in self.findings)

    @property
    def rows(self) -> list[list[tuple[Item, Any]]]:
        return [[(column, row[column.name]) for column in self.item.columns] for row in self.text]

    @property
    def blank_row(self) -> list[tuple[Item, Any]]:
        return [(column, "") for column in self.item.columns]


@dataclass(frozen=True)
class Panel:
    block: Block
    is_required: bool
    grid: list[tuple[str, list[Box]]]
    loose: list[Box]

    @property
    def in_grid(self) -> list[Box]:
        return [box for _, row in self.grid for box in row]

    @property
    def boxes(self) -> list[Box]:
        return [*self.in_grid, *self.loose]

    @property
    def needs_work(self) -> bool:
        return any(box.is_missing or box.has_error for box in self.boxes)

    @property
    def is_changed(self) -> bool:
        return any(box.was is not None for box in self.boxes)

    @property
    def width(self) -> str:
        if self.grid:
            return "half" if len(self.grid) > 6 else "full"
        kinds = {box.item.kind for box in self.loose}
        if kinds & {Kind.NARRATIVE, Kind.ROWS, Kind.CHOICES} or len(self.loose) > 3:
            return "full"
        return "half" if len(self.loose) > 1 or self.block.number in ("25", "27") else "quarter"


@dataclass(frozen=True)
class Stop:
    """A section, with what its place on the progress rail says."""

    title: str
    panels: list[Panel]

    @property
    def to_do(self) -> int:
        return sum(panel.needs_work for panel in self.panels)

    @property
    def changed(self) -> int:
        return sum(panel.is_changed for panel in self.panels)


def stops_of(draft: Draft) -> list[Stop]:
    def panel(block: Block) -> Panel:
        grid = [(label, [_box(draft, item) for item in items]) for label, items in block.grid]
        loose = [_box(draft, item) for item in block.loose_items]
        return Panel(block, block.key in draft.around.required, grid, loose)

    return [Stop(each.title, [panel(block) for block in each.blocks]) for each in sections_for(draft.shape)]


def _box(draft: Draft, item: Item) -> Box:
    zone, value, over = draft.around.zone, draft.values[item.name], draft.start[item.name]
    if item.is_derived:
        text = shown(item, value, zone)
    elif unread := draft.report.unread.get(item.name):
        # It is shown as it was typed, so it has not followed the record since.
        text, over = unread["text"], draft.typed_over(item.name)
    else:
        text = as_typed(item, value, zone)
    found = [finding for finding in draft.findings if finding.item == item.name]
    last = draft.compared_with.values if draft.compared_with else {}
    return Box(
        item,
        text,
        findings=[finding for finding in found if finding.text != FILL_THIS_IN],
        over=json.dumps(as_typed(item, over, zone)) if item.kind is not Kind.NARRATIVE else "",
        is_missing=any(finding.text == FILL_THIS_IN for finding in found),
        was=_was(item, last, zone, is_correction=bool(draft.report.corrects))
        if item.name in draft.changed
        else None,
        choices=_versions(draft) if item.name == "report" else item.choices,
    )


def _versions(draft: Draft) -> dict[str, str]:
    """Those that could be approved, and the one that is chosen."""
    next_one = "update" if draft.around.follows_a_report else "initial"
    possible = ("final", draft.values["report"], *(() if draft.shape.is_merged else (next_one,)))
    return {value: label for value, label in REPORTS.items() if value in possible}


def _was(item: Item, last: Values, zone: tzinfo, *, is_correction: bool = False) -> str:
    is_for_one_period = item.name in STATUS_COUNTS and not is_correction
    was = "" if is_for_one_period else shown(item, last.get(item.name), zone)
    return was.replace("\n", "; ") if item.kind is Kind.ROWS else was


def listing_of(
    report: Ics209Report, last: Ics209Report | None
) -> list[tuple[str, list[tuple[Block, list[ToCopy]]]]]:
    """Every block in order, by section, with the entries that are not blank or have just become so."""
    zone, values = report.incident.center.zone, report.values_to_publish
    before = last.values_to_publish if last else {}
    changed = changed_since(before, values) if last else []

    def lines(block: Block) -> Iterator[ToCopy]:
        for item in block.items:
            value, label = values[item.name], "" if item.label == block.title else item.label
            was = _was(item, before, zone) if item.name in changed else None
            if item.kind is Kind.ROWS:
                yield from _cells(item, value, before.get(item.name, []) if last else value, zone)
            elif not is_blank(value):
                note = f" ({item.hint.lower()})" if item.is_derived and "fires" in item.hint else ""
                yield ToCopy(label, shown(item, value, zone) + note, to_paste(item, value, zone), was)
            elif was is not None:
                yield ToCopy(label, "", "", was)

    return [
        (s.title, [(block, list(lines(block))) for block in s.blocks]) for s in sections_for(report.shape)
    ]


def _cells(item: Item, rows: list[Values], last: list[Values], zone: tzinfo) -> Iterator[ToCopy]:
    """A table's first two columns name its row."""
    first, second, *figures = (column for column in item.columns if column.label)
    earlier = {(row[first.name], row[second.name]): row for row in last}
    for row in rows:
        name = f"{shown(first, row[first.name], zone)}, {shown(second, row[second.name], zone)}"
        for column in figures:
            value, old = (
                row[column.name],
                earlier.get((row[first.name], row[second.name]), {}).get(column.name),
            )
            if value is not None:
                was = None if old == value else shown(column, old, zone)
                yield ToCopy(
                    f"{name}: {column.label.lower()}",
                    shown(column, value, zone),
                    to_paste(column, value, zone),
                    was,
                )
