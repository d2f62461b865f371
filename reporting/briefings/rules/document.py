"""A briefing's content, with no looks. The page, the PDF and the email are each drawn from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal


@dataclass(frozen=True)
class Part:
    kind: Literal["heading", "figures", "paragraph", "note", "table"]
    text: str = ""
    lead: str = ""  # a paragraph's first words, in bold
    head: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    word_columns: int = 1  # a table's first columns hold words, and the rest figures
    totals: Sequence[int] = ()  # the rows that add up others


@dataclass(frozen=True)
class Document:
    title: str
    subtitle: str
    parts: Sequence[Part]

    @classmethod
    def from_json(cls, stored: Mapping[str, Any]) -> "Document":
        return cls(stored["title"], stored["subtitle"], [Part(**part) for part in stored["parts"]])

    def as_text(self) -> str:
        return "\n\n".join([f"{self.title}\n{self.subtitle}", *map(_as_text, self.parts)])


def _as_text(part: Part) -> str:
    if part.kind == "figures":
        return "\n".join(f"{label}: {figure}" for label, figure in part.rows)
    if part.kind != "table":
        return part.text.upper() if part.kind == "heading" else part.lead + part.text
    rows = [part.head, *part.rows]
    widths = [min(max(map(len, column)), 40) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            cell.ljust(width) if place < part.word_columns else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        ).rstrip()
        for row in rows
    )
