import codecs
import io
import re
from collections.abc import Iterator
from itertools import chain, count
from typing import IO

from office.tables.layout import FileRefused

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Accented letters on a Mac, which on Windows are unassigned or rare inside a word.
_MAC_ACCENTS = re.compile(rb"[A-Za-z][\x81\x83\x87-\x89\x8d-\x90\x9d\x9f]")
_NOT_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"SQLite format")
_CHUNK = 1 << 18


class Text:
    """A file's text, a piece at a time and as often as it is asked for, so that it is never held whole."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.warnings: list[str] = []  # if its encoding had to be guessed
        self._errors, self._stray_bytes = "strict", dict[int, str]()
        head = next(self._content(), b"")[:2000]
        encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
        if encoding is None and head.count(0) > len(head) / 3:
            encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
        if head.startswith(_NOT_TABLES) or (encoding is None and head.count(0) > 4):
            raise FileRefused("This file holds no table. Save it as CSV or Excel (.xlsx).")
        self._encoding = encoding or "utf-8"
        try:
            for _ in self:
                pass
        except UnicodeDecodeError:
            self._make_do()

    def __iter__(self) -> Iterator[str]:
        decoder, has_begun = codecs.getincrementaldecoder(self._encoding)(self._errors), False
        for content in chain(self._content(), [b""]):
            piece = decoder.decode(content, final=not content)
            if piece := piece if has_begun else piece.lstrip("\ufeff"):
                has_begun = True
                yield piece.translate(self._stray_bytes) if self._stray_bytes else piece

    def _content(self) -> Iterator[bytes]:
        for at in count(0, _CHUNK):
            self._file.seek(at)
            if not (content := self._file.read(_CHUNK)):
                return
            yield content

    def _make_do(self) -> None:
        if self._encoding != "utf-8":
            self._errors = "replace"
            self.warnings.append(f"Some of the file is not valid {self._encoding}. Check its names.")
            return
        # Files pasted together mix encodings, so what is good UTF-8 is kept and only the other bytes are guessed.
        code_page, self._errors = self._code_page(), "surrogateescape"
        self._stray_bytes = {
            0xDC00 + byte: bytes([byte]).decode(code_page, "replace") for byte in range(0x80, 0x100)
        }
        self.warnings.append(
            f"The file is not all UTF-8, and the rest was read as {code_page}. Check names that have accents."
        )

    def _code_page(self) -> str:
        """Windows, unless the file has an old Mac's line ends or accents. A few names are too little for statistics."""
        ends, last = set[bytes](), b""
        for content in self._content():
            if _MAC_ACCENTS.search(last + content):
                return "mac_roman"
            ends.update(end for end in (b"\r", b"\n") if end in content)
            last = content[-1:]
        return "mac_roman" if ends == {b"\r"} else "cp1252"


def decode(content: bytes) -> tuple[str, list[str]]:
    """The file's text, and a warning if its encoding had to be guessed."""
    text = Text(io.BytesIO(content))
    return "".join(text), text.warnings
