import codecs

import charset_normalizer

from office.tables.layout import FileRefused

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# What spreadsheets on Windows and on older Macs save. The first wins a tie.
_CODE_PAGES = ["cp1252", "mac_roman"]
_NOT_TABLES = (b"%PDF", b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"\x1f\x8b", b"SQLite format")


def decode(content: bytes) -> tuple[str, list[str]]:
    """The file's text, and a warning if its encoding had to be guessed."""
    head = content[:2000]
    encoding = next((name for mark, name in _MARKS if head.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 3:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if head.startswith(_NOT_TABLES) or (encoding is None and head.count(0) > 4):
        raise FileRefused("This file holds no table. Save it as CSV, Excel (.xlsx) or GeoJSON.")
    try:
        return content.decode(encoding or "utf-8").lstrip("\ufeff"), []
    except UnicodeDecodeError:
        encoding = encoding or _code_page(content)
    warning = f"The file is not UTF-8, and was read as {encoding}. Check names that have accents."
    return content.removeprefix(codecs.BOM_UTF8).decode(encoding, errors="replace"), [warning]


def _code_page(content: bytes) -> str:
    accented = b"\n".join([line for line in content.splitlines() if not line.isascii()][:200])
    guesses = charset_normalizer.from_bytes(accented, cp_isolation=_CODE_PAGES)
    mess = {name: guess.chaos for guess in guesses for name in guess.could_be_from_charset}
    return min(_CODE_PAGES, key=lambda name: mess.get(name, 1.0))
