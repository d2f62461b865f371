"""The tables and boxes that the printed forms are made of."""

import textwrap
from collections.abc import Iterable, Sequence
from datetime import datetime, tzinfo
from typing import Any

from django.utils import timezone
from reportlab.platypus import Flowable, Table

from dispatch.exports.requests import Entries
from office import pdf
from office.rules.times import show_time

_SIZE = 8
LINES: list[Any] = [("GRID", (0, 0), (-1, -1), 0.4, pdf.GREY), ("VALIGN", (0, 0), (-1, -1), "TOP")]


def table(columns: dict[str, float], rows: Iterable[Sequence[str]], *, is_ruled: bool = False) -> Table:
    """A row of one cell runs the whole width, and belongs to the row above it."""
    cells, style = [[pdf.paragraph(title, _SIZE, bold=True) for title in columns]], [*LINES]
    for place, row in enumerate(rows, 1):
        cells.append([pdf.paragraph(text, _SIZE) for text in (*row, *[""] * (len(columns) - len(row)))])
        whole_row = ((0, place), (-1, place))
        style += (
            [("SPAN", *whole_row)] if len(row) == 1 else [("LINEABOVE", *whole_row, 1.1, pdf.GREY)] * is_ruled
        )
    shaded = ("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE)
    return Table(
        cells, [share * pdf.WIDTH for share in columns.values()], style=[*style, shaded], repeatRows=1
    )


def boxes(entries: Entries) -> Table:
    cells = [
        [pdf.paragraph(label, 7, textColor=pdf.GREY), pdf.paragraph(text or " ", 8.5)]
        for label, text in entries
    ]
    cells += [[]] * (-len(cells) % 4)
    return Table(
        [cells[start : start + 4] for start in range(0, len(cells), 4)], [pdf.WIDTH / 4] * 4, style=LINES
    )


def when(at: datetime, zone: tzinfo) -> str:
    """The footer gives this year."""
    return show_time(at, zone, this_year=timezone.now().astimezone(zone).year)


def heading(text: str) -> Flowable:
    return pdf.paragraph(text, 11, bold=True, spaceBefore=10, spaceAfter=4, keepWithNext=True)


def in_pieces(text: str) -> list[list[str]]:
    """A row cannot break across pages, so a long text becomes several."""
    return [[piece] for piece in textwrap.wrap(text, 1500)]
