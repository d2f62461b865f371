"""Zip archives from outside, whose headers may lie about what they unpack to."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from copy import copy

from office.tables.layout import FileRefused

MAX_PARTS = 10_000
MAX_PACKING = 200  # tables and maps pack to a fifth or a twentieth
_FREELY_UNPACKED = 25_000_000
_CHUNK = 1 << 22

DAMAGE = (EOFError, OSError, OverflowError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)


class Archive:
    """Raises FileRefused at a limit, and one of DAMAGE if the file is not a sound archive."""

    def __init__(self, content: bytes, *, most_megabytes: int, too_large: str) -> None:
        if content.count(b"PK\x01\x02") > MAX_PARTS:  # the mark of an entry in its list
            raise FileRefused(f"This archive has over {MAX_PARTS:,} parts. Save only what is needed.")
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self.parts = self._zip.infolist()
        self._left, self._too_large = most_megabytes * 1_000_000, too_large
        if (by_packing := max(len(content) * MAX_PACKING, _FREELY_UNPACKED)) < self._left:
            self._left = by_packing
            self._too_large = (
                f"This file unpacks to over {MAX_PACKING} times its size. Save it again, or as CSV."
            )

    def chunks(self, part: zipfile.ZipInfo) -> Iterator[bytes]:
        """Counted as they come, over all the parts that are read."""
        if part.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile unpacks the other methods with no bound.
            raise FileRefused("This archive is packed in an unusual way. Only plain zip (deflate) is read.")
        if part.file_size > self._left:
            raise FileRefused(self._too_large)
        # zipfile stops at the stated size, and other readers do not.
        unstated = copy(part)
        unstated.file_size = self._left + 2 * _CHUNK
        with self._zip.open(unstated) as file:
            while chunk := file.read(_CHUNK):
                self._left -= len(chunk)
                if self._left < 0:
                    raise FileRefused(self._too_large)
                yield chunk
