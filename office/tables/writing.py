"""Exports. Text stays text: a spreadsheet never runs a name as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from office.tables.sheet_writer import Value as Value
from office.tables.sheet_writer import xlsx_chunks as xlsx_chunks

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "geojson": "application/geo+json",
}
_FORMULA = re.compile(r"'*[=+\-@]|[\t\r\n]")
_CHUNK = 64_000


def csv_chunks(header: Sequence[str], rows: Iterable[Sequence[Value]]) -> Iterator[bytes]:
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in chain([header], rows):
        writer.writerow([_csv_cell(value) for value in row])
        if buffer.tell() > _CHUNK:
            yield buffer.getvalue().encode()
            buffer.seek(0)
            buffer.truncate()
    yield buffer.getvalue().encode()


def _csv_cell(value: Value) -> Value:
    if isinstance(value, Decimal):
        return f"{value.normalize():f}"
    return f"'{value}" if isinstance(value, str) and _FORMULA.match(value) else value


TABLE_WRITERS = {"csv": csv_chunks, "xlsx": xlsx_chunks}


def download(chunks: Iterable[bytes], *, name: str, file_format: str) -> StreamingHttpResponse:
    if file_format == "csv":  # without the mark, Excel garbles accents
        chunks = chain([b"\xef\xbb\xbf"], chunks)
    disposition = content_disposition_header(True, f"{name}.{file_format}") or ""
    return StreamingHttpResponse(
        chunks, content_type=CONTENT_TYPES[file_format], headers={"Content-Disposition": disposition}
    )
