"""The 209 on paper: numbered boxes in the form's order. A box grows with its text, over pages if it must."""

import textwrap
from collections.abc import Iterator, Sequence
from datetime import tzinfo
from typing import Any

from reportlab.lib import colors
from reportlab.platypus import CondPageBreak, Flowable, Spacer, Table

from office import pdf
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.blocks import Block, Shape, sections_for
from reporting.ics209.rules.items import Item, Kind, Values, is_blank, shown
from reporting.ics209.selectors.drafts import Draft

# The blocks that share a row, as on the printed form. Any other has a row to itself.
_ROWS = (
    ("1", "2"), ("3", "4", "5", "6"), ("7", "8a", "8b"), ("9", "10", "11"), ("12", "13", "14", "15"),
    ("16", "17", "18"), ("19", "20", "21"), ("22", "23", "24"), ("25", "26", "27"), ("31", "32"), ("42", "43", "44"),
    ("45", "46"), ("50", "51"),
)  # fmt: skip
_ROW_OF = {number: row for row in _ROWS for number in row}
_PADDING = 4
_PADDED: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("LEFTPADDING", (0, 0), (-1, -1), _PADDING),
    ("RIGHTPADDING", (0, 0), (-1, -1), _PADDING),
]
_SIZE = 8.5
_LONGEST_PARAGRAPH = 6000


def approved_pdf(report: Ics209Report) -> bytes:
    notes = [f"Revision {report.revision}"] if report.revision > 1 else []
    if report.status != Ics209Report.Status.APPROVED:
        notes.append(f"{report.get_status_display().upper()}: this no longer stands")
    return _form(report.values_to_publish, report.shape, report.incident.center.zone, ". ".join(notes))


def unapproved_pdf(draft: Draft) -> bytes:
    return _form(draft.values, draft.shape, draft.around.zone, "DRAFT, not approved")


def _form(values: Values, shape: Shape, zone: tzinfo, standing: str) -> bytes:
    heading = "INCIDENT STATUS SUMMARY (ICS 209)"
    story: list[Flowable] = [pdf.paragraph(heading, 14, bold=True, alignment=pdf.CENTER, spaceAfter=4)]
    if standing:
        story.append(pdf.paragraph(standing, 10, bold=True, alignment=pdf.CENTER, spaceAfter=4))
    for section in sections_for(shape):
        story += [
            CondPageBreak(220 if section.blocks[0].row_labels else 70),
            Spacer(0, 5),
            pdf.paragraph(section.title, 10, bold=True, spaceAfter=2),
        ]
        rows: dict[Sequence[str], list[Block]] = {}
        for block in section.blocks:
            rows.setdefault(_ROW_OF.get(block.number, (block.number,)), []).append(block)
        for blocks in rows.values():
            story += _row(blocks, values, zone)
    name = f"{values['incident_name']}, {values['incident_number']}"
    version = f"{str(values['report']).capitalize()} #{values['number']}"
    return pdf.build(story, title=f"ICS 209, {name}", footer=f"ICS 209 {version}. {name}. {standing}")


def _row(blocks: list[Block], values: Values, zone: tzinfo) -> Iterator[Flowable]:
    width = pdf.WIDTH / len(blocks)
    cells = [list(_box(block, values, zone, width - 2 * _PADDING)) for block in blocks]
    has_grid = any(block.row_labels for block in blocks)
    yield CondPageBreak(36)  # a title is not left alone at the foot of a page
    if len(blocks) > 1 or has_grid:
        yield Table(
            [cells], [width] * len(blocks), style=[*_PADDED, _line("GRID")], splitInRow=0 if has_grid else 12
        )
    else:
        yield from _tall_box(cells[0])
    for item in (item for block in blocks for item in block.items):
        if item.kind is Kind.ROWS and values[item.name]:
            yield _table(item, values[item.name], zone)


def _line(where: str) -> tuple[Any, ...]:
    return (where, (0, 0), (-1, -1), 0.6, colors.black)


def _tall_box(content: list[Flowable]) -> Iterator[Flowable]:
    """One box to the eye, and a table for each paragraph: a single table is laid out whole again for every page."""
    pieces = [content[:2], *([each] for each in content[2:])]
    for piece in pieces:
        style = [*_PADDED, _line("LINEBEFORE"), _line("LINEAFTER")]
        style.append(_line("LINEABOVE") if piece is pieces[0] else ("TOPPADDING", (0, 0), (-1, -1), 0))
        style.append(_line("LINEBELOW") if piece is pieces[-1] else ("BOTTOMPADDING", (0, 0), (-1, -1), 0))
        yield Table([[piece]], [pdf.WIDTH], style=style, splitInRow=12)


def _box(block: Block, values: Values, zone: tzinfo, width: float) -> Iterator[Flowable]:
    yield pdf.paragraph(f"{block.number}. {block.title}", 7.5, bold=True, spaceAfter=2)
    if block.row_labels:
        yield _grid(block, values, zone, width)
    written = [i for i in block.loose_items if i.kind is not Kind.ROWS and not is_blank(values[i.name])]
    for item in written:
        text = shown(item, values[item.name], zone)
        if item.is_derived and item.hint and item.name != "submitted_at":
            text += f" ({item.hint.lower()})"
        lead = "" if item.label == block.title else f"{item.label}: "
        for place, line in enumerate(_paragraphs(text)):
            yield pdf.paragraph(line or "\N{NO-BREAK SPACE}", _SIZE, lead="" if place else lead)
    if not written and not block.row_labels:
        yield Spacer(0, _SIZE if all(is_blank(values[item.name]) for item in block.items) else 0)


def _paragraphs(text: str) -> Iterator[str]:
    """One that would fill a page is set as several."""
    for line in pdf.drawable(text).split("\n"):
        yield from textwrap.wrap(line, _LONGEST_PARAGRAPH, break_on_hyphens=False) or [""]


def _grid(block: Block, values: Values, zone: tzinfo, width: float) -> Table:
    rows = [[label, *(shown(item, values[item.name], zone) for item in items)] for label, items in block.grid]
    column = min(width / 5.6, 100)
    widths = [width - column * len(block.column_labels), *[column] * len(block.column_labels)]
    return _ruled(["", *block.column_labels], rows, widths, figures_from=1, size=7.5)


def _table(item: Item, rows: list[Values], zone: tzinfo) -> Table:
    columns = [column for column in item.columns if column.label]
    cells = [[shown(column, row[column.name], zone) for column in columns] for row in rows]
    head = [column.label for column in columns]
    if item.name != "resources":
        head[0] = f"{item.label}: {head[0].lower()}"
    rest = (pdf.WIDTH - 270) / (len(columns) - 2)
    return _ruled(head, cells, [150, 120, *[rest] * (len(columns) - 2)], figures_from=2, size=8)


def _ruled(
    head: list[str], rows: list[list[str]], widths: list[float], *, figures_from: int, size: float
) -> Table:
    cells = [
        [
            pdf.paragraph(
                text, size, bold=row is head, alignment=pdf.RIGHT if n >= figures_from else pdf.LEFT
            )
            for n, text in enumerate(row)
        ]
        for row in (head, *rows)
    ]
    tight: list[Any] = [(f"{side}PADDING", (0, 0), (-1, -1), 1.5) for side in ("TOP", "BOTTOM")]
    style = [
        *_PADDED,
        *tight,
        ("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE),
        ("GRID", (0, 0), (-1, -1), 0.4, pdf.GREY),
    ]
    return Table(cells, widths, style=style, repeatRows=1)
