import codecs
import re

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


def decode(content: bytes) -> tuple[str, list[str]]:
    """The file's text, and a warning if its encoding had to be guessed."""
    head = content[:2000]
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if head.startswith(_NOT_TABLES) or (encoding is None and head.count(0) > 4):
        raise FileRefused("This file holds no table. Save it as CSV or Excel (.xlsx).")
    try:
        return content.decode(encoding or "utf-8").lstrip("\ufeff"), []
    except UnicodeDecodeError:
        if encoding:
            return content.decode(encoding, "replace"), [
                f"Some of the file is not valid {encoding}. Check its names."
            ]
    # Files pasted together mix encodings, so what is good UTF-8 is kept and only the other bytes are guessed.
    code_page = _code_page(content)
    stray_bytes = {0xDC00 + byte: bytes([byte]).decode(code_page, "replace") for byte in range(0x80, 0x100)}
    text = content.decode("utf-8-sig", "surrogateescape").translate(stray_bytes)
    return text, [
        f"The file is not all UTF-8, and the rest was read as {code_page}. Check names that have accents."
    ]


def _code_page(content: bytes) -> str:
    """Windows, unless the file has an old Mac's line ends or accents. A few names are too little for statistics."""
    is_mac = _MAC_ACCENTS.search(content) or (b"\r" in content and b"\n" not in content)
    return "mac_roman" if is_mac else "cp1252"
