"""A place in a text that comes in pieces. What lies behind it is let go."""

import re
from collections.abc import Iterable

_SPACES = re.compile(r"\s*")


class Cursor:
    def __init__(self, pieces: Iterable[str]) -> None:
        self._pieces, self._held, self._at = iter(pieces), "", 0
        self._characters_gone = self._lines_gone = self._line_start = 0

    def peek(self, size: int) -> str:
        """Shorter only at the end of the text."""
        if len(self._held) - self._at < size:
            self._fill(size)
        return self._held[self._at : self._at + size]

    def skip(self, size: int) -> None:
        self._at += size

    def past_spaces(self) -> str:
        """Move on to the next character that is not a space, and give it."""
        while (character := self.peek(1)).isspace():
            spaces = _SPACES.match(self._held, self._at)
            assert spaces
            self._at = spaces.end()
        return character

    def place(self, ahead: int) -> str:
        """In the words of the json module."""
        lines, line_start = self._lines_before(self._at + ahead)
        character = self._characters_gone + self._at + ahead
        return f"line {lines + 1} column {character - line_start + 1} (char {character})"

    def _lines_before(self, at: int) -> tuple[int, int]:
        """How many have ended, and where the last began."""
        if not (ends := self._held.count("\n", 0, at)):
            return self._lines_gone, self._line_start
        return self._lines_gone + ends, self._characters_gone + self._held.rindex("\n", 0, at) + 1

    def _fill(self, size: int) -> None:
        self._lines_gone, self._line_start = self._lines_before(self._at)
        self._characters_gone += self._at
        kept = [self._held[self._at :]]
        while (size := size - len(kept[-1])) > 0 and (piece := next(self._pieces, None)) is not None:
            kept.append(piece)
        self._held, self._at = "".join(kept), 0
