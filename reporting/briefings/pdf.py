from collections.abc import Iterator
from typing import Any

from reportlab.platypus import CondPageBreak, Flowable, Spacer, Table

from office import pdf
from reporting.briefings.rules.document import Document, Part

_PADDING = 3


def briefing_pdf(document: Document) -> bytes:
    story: list[Flowable] = [
        pdf.paragraph(document.title, 16, bold=True),
        pdf.paragraph(document.subtitle, 9.5, textColor=pdf.GREY, spaceAfter=8),
        *(flowable for part in document.parts for flowable in _drawn(part)),
    ]
    return pdf.build(story, title=document.title, footer=f"{document.title}. {document.subtitle}")


def _drawn(part: Part) -> Iterator[Flowable]:
    if part.kind == "heading":
        yield CondPageBreak(90)
        yield pdf.paragraph(part.text, 11.5, bold=True, spaceBefore=8, spaceAfter=4)
    elif part.kind == "figures":
        labels = [pdf.paragraph(label, 7.5, textColor=pdf.GREY) for label, _ in part.rows]
        figures = [pdf.paragraph(figure, 15, bold=True) for _, figure in part.rows]
        style: list[Any] = [
            ("BACKGROUND", (0, 0), (-1, -1), pdf.SHADE),
            ("BOTTOMPADDING", (0, 0), (-1, 0), 0),
        ]
        room = [max(len(label), 16) for label, _ in part.rows]
        yield Table([labels, figures], [pdf.WIDTH * n / sum(room) for n in room], style=style, spaceAfter=10)
    elif part.kind == "table":
        yield CondPageBreak(70)
        yield _table(part)
        yield Spacer(0, 5)
    elif part.kind == "note":
        yield pdf.paragraph(part.text, 7.5, textColor=pdf.GREY, spaceAfter=4)
    else:
        yield pdf.paragraph(part.text, 9.5, lead=part.lead, spaceAfter=7)


def _table(part: Part) -> Table:
    size = 7.5 if len(part.head) > 11 else 8.5
    cells = [
        [
            pdf.paragraph(
                text,
                size,
                bold=n in (-1, *part.totals),
                alignment=pdf.RIGHT if place >= part.word_columns else pdf.LEFT,
            )
            for place, text in enumerate(row)
        ]
        for n, row in enumerate((part.head, *part.rows), -1)
    ]
    style: list[Any] = [
        ("GRID", (0, 0), (-1, -1), 0.4, pdf.GREY),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        *((f"{side}PADDING", (0, 0), (-1, -1), _PADDING) for side in ("LEFT", "RIGHT")),
        *(("BACKGROUND", (0, n + 1), (-1, n + 1), pdf.SHADE) for n in (-1, *part.totals)),
    ]
    return Table(cells, _widths(part, size), style=style, repeatRows=1)


def _widths(part: Part, size: float) -> list[float]:
    """A figure never wraps. The widest column of words gives up room if there is too little."""
    widths = [
        max(pdf.text_width(text, size, bold=True) for text in (*title.split(), *cells, "")) + 2 * _PADDING + 1
        for title, *cells in zip(part.head, *part.rows, strict=True)
    ]
    spare = pdf.WIDTH - sum(widths)
    if spare < 0:
        widest = max(range(part.word_columns), key=lambda place: widths[place])
        widths[widest] = max(widths[widest] + spare, 50)
    return [width * pdf.WIDTH / sum(widths) for width in widths]
