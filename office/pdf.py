"""What every PDF shares: the page, the type, and text that stays text."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

from font_roboto import font_files
from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import LETTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import BaseDocTemplate, Flowable, Frame, PageTemplate, Paragraph, Table

MARGIN = 40
WIDTH = LETTER[0] - 2 * MARGIN
FONT, BOLD = "Roboto", "RobotoBold"
SHADE = colors.HexColor("#e4ebf3")
GREY = colors.HexColor("#4a5566")
LEFT, CENTER, RIGHT = TA_LEFT, TA_CENTER, TA_RIGHT


@cache
def _glyphs() -> frozenset[int]:
    """Registers the type. A PDF's built-in fonts hold Western European letters alone."""
    fonts = [TTFont(name, font_files[name]) for name in (FONT, BOLD)]
    for font in fonts:
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(FONT, normal=FONT, bold=BOLD)
    return frozenset(fonts[0].face.charToGlyph)


def drawable(text: str) -> str:
    """A character that the type lacks is named by its number, and never dropped."""
    glyphs = _glyphs()
    return "".join(
        c if c == "\n" or ord(c) in glyphs else " " if c.isspace() else f"[U+{ord(c):04X}] " for c in text
    )


def marked_up(text: str) -> str:
    return escape(drawable(text)).replace("\n", "<br/>")


def paragraph(text: str, size: float = 9, *, lead: str = "", bold: bool = False, **style: Any) -> Paragraph:
    """`lead` is set in bold before the text."""
    _glyphs()
    looks = ParagraphStyle("", fontName=BOLD if bold else FONT, fontSize=size, leading=size * 1.25, **style)
    return Paragraph((f"<b>{marked_up(lead)}</b>" if lead else "") + marked_up(text), looks)


def text_width(text: str, size: float, *, bold: bool = False) -> float:
    return pdfmetrics.stringWidth(drawable(text), BOLD if bold else FONT, size)


class _Document(BaseDocTemplate):
    def filterFlowables(self, flowables: list[Flowable]) -> None:
        """A table that did not fit on the last page may break inside a row, which can be taller than any page."""
        if isinstance(table := flowables[0], Table) and hasattr(table, "_postponed"):
            vars(table)["splitInRow"] = 12


def build(story: Sequence[Flowable], *, title: str, footer: str) -> bytes:
    def add_footer(canvas: Canvas, document: BaseDocTemplate) -> None:
        canvas.setFont(FONT, 7.5)
        canvas.setFillColor(GREY)
        canvas.drawString(MARGIN, MARGIN - 16, drawable(footer)[:130])
        canvas.drawRightString(MARGIN + WIDTH, MARGIN - 16, f"Page {document.page}")

    _glyphs()
    out = io.BytesIO()
    frame = Frame(MARGIN, MARGIN, WIDTH, LETTER[1] - 2 * MARGIN, 0, 0, 0, 0)
    page = PageTemplate(frames=[frame], onPage=add_footer)
    _Document(out, pagesize=LETTER, pageTemplates=[page], title=title, author="", lang="en-US").build(
        list(story)
    )
    return out.getvalue()
