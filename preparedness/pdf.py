"""The worksheet as its printed form."""

from collections.abc import Iterator
from datetime import tzinfo
from typing import Any

from reportlab.platypus import Flowable, Spacer, Table

from office import pdf
from office.rules.times import show_day, show_time
from preparedness.models import Declaration, Worksheet
from preparedness.rules.scoring import COLUMNS
from preparedness.rules.worksheet import Line, Sheet
from preparedness.selectors.levels import level_as_day_ended

_SIZE = 8.5
_COLUMN, _FIGURE = 43, 46
_WIDTHS = [pdf.WIDTH - COLUMNS * _COLUMN - 2 * _FIGURE, *[_COLUMN] * COLUMNS, _FIGURE, _FIGURE]
_GRID: list[Any] = [
    ("GRID", (0, 0), (-1, -1), 0.4, pdf.GREY),
    ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
    *((f"{side}PADDING", (0, 0), (-1, -1), 3) for side in ("LEFT", "RIGHT")),
    *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
]


def worksheet_pdf(worksheet: Worksheet, *, center: str, zone: tzinfo) -> bytes:
    sheet, title = worksheet.sheet, f"{center}: preparedness level worksheet"
    if worksheet.signed_at:
        standing = (
            f"Signed by {worksheet.signed_by or 'the command line'}, {show_time(worksheet.signed_at, zone)}."
        )
    else:
        standing = f"Not signed. As of {show_time(worksheet.calculated_at, zone)}."
    story: list[Flowable] = [
        pdf.paragraph(title, 14, bold=True),
        pdf.paragraph(
            f"{sheet.day:%A}, {show_day(sheet.day)}. {standing}", 9.5, textColor=pdf.GREY, spaceAfter=6
        ),
        *(pdf.paragraph(caution, 9.5, bold=True, spaceAfter=4) for caution in sheet.cautions),
        _scored(sheet),
        Spacer(0, 6),
        _availability(sheet),
        Spacer(0, 6),
        _levels(sheet),
        Spacer(0, 6),
        *_remarks(worksheet, sheet, zone),
    ]
    return pdf.build(story, title=title, footer=f"{worksheet}. {standing}")


def _cells(*texts: object, bold: bool = False) -> list[Flowable]:
    return [
        pdf.paragraph(str(text), _SIZE, bold=bold, alignment=pdf.CENTER if place else pdf.LEFT)
        for place, text in enumerate(texts)
    ]


def _count(line: Line) -> str:
    return (
        "Missing" if line.count is None else f"{line.count}{'+' * line.is_partial}{' *' * bool(line.remark)}"
    )


def _mark(column: int, row: int) -> list[Any]:
    return [("BOX", (column, row), (column, row), 1.6, "black")]


def _scored(sheet: Sheet) -> Table:
    rows: list[list[Flowable]] = []
    style = list(_GRID)
    for section in sheet.sections:
        style += [
            ("BACKGROUND", (0, len(rows)), (-1, len(rows)), pdf.SHADE),
            ("SPAN", (0, len(rows)), (-3, len(rows))),
        ]
        rows.append(
            _cells(f"{section.number}. {section.title}", *[""] * COLUMNS, "Count", "Points", bold=True)
        )
        for headings, lines in section.runs:
            rows.append(_cells("Points", *headings, "", "", bold=True))
            for line in lines:
                for place, (_, is_chosen) in enumerate(line.columns, 1):
                    style += _mark(place, len(rows)) if is_chosen else []
                points = f"{line.points}{'+' * line.is_incomplete}"
                rows.append(
                    _cells(line.input.label, *(text for text, _ in line.columns), _count(line), points)
                )
    style += [("BACKGROUND", (0, -1), (-1, -1), pdf.SHADE), ("SPAN", (0, -1), (-2, -1))]
    rows.append(
        _cells("Total", *[""] * (COLUMNS + 1), f"{sheet.points}{'+' * sheet.is_lower_bound}", bold=True)
    )
    return Table(rows, _WIDTHS, style=style)


def _availability(sheet: Sheet) -> Table:
    answers = {True: "Yes", False: "No", None: ""}
    rows = [
        _cells(
            line.input.label,
            answers[line.answer],
            _count(line),
            line.advice or "No change" * (not line.is_missing),
        )
        for line in sheet.availability
    ]
    head = _cells("5. Resource availability", "Yes or no", "Count", "Advice", bold=True)
    widths = [_WIDTHS[0], _FIGURE, _FIGURE, COLUMNS * _COLUMN]
    return Table([head, *rows], widths, style=[*_GRID, ("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE)])


def _levels(sheet: Sheet) -> Table:
    spans = sheet.table.level_spans
    levels = (
        f"{n}{' or higher' * (sheet.is_lower_bound and n == sheet.level)}" for n in range(1, len(spans) + 1)
    )
    rows = [_cells("Total points", *spans), _cells("Indicated level", *levels, bold=True)]
    widths = [_WIDTHS[0], *[(pdf.WIDTH - _WIDTHS[0]) / len(spans)] * len(spans)]
    return Table(rows, widths, style=[*_GRID, ("BOX", (sheet.level, 0), (sheet.level, 1), 1.6, "black")])


def _remarks(worksheet: Worksheet, sheet: Sheet, zone: tzinfo) -> Iterator[Flowable]:
    if in_force := level_as_day_ended(worksheet.day, zone):
        since = f", since {show_time(in_force.effective_at, zone)}."
        yield pdf.paragraph(since, 9, lead=f"Level {in_force.level} is in force", spaceAfter=4)
    for each in Declaration.objects.filter(day=worksheet.day).reverse():
        said = [
            show_time(each.entered_at, zone),
            each.concurred_by and f"{each.concurred_by} concurs",
            each.reason,
        ]
        yield pdf.paragraph(". ".join(filter(None, said)), 9, lead=f"{each}. ", spaceAfter=4)
    for line in sheet.lines.values():
        if line.remark and not line.is_missing:
            yield pdf.paragraph(line.remark, 7.5, lead=f"* {line.input.label}. ", textColor=pdf.GREY)
    if worksheet.notes:
        yield pdf.paragraph(worksheet.notes, 9, lead="Manager's notes: ", spaceBefore=4)
