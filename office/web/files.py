from collections.abc import Iterable, Sequence

from django.http import Http404, HttpResponse, HttpResponseBase
from django.utils.http import content_disposition_header
from django.utils.text import slugify

from office.tables.writing import Value, csv_chunks, download, xlsx_chunks


def pdf_name(title: str) -> str:
    return f"{slugify(title)[:80]}.pdf"


def pdf_response(content: bytes, title: str) -> HttpResponse:
    disposition = content_disposition_header(False, pdf_name(title)) or ""
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})


def table_download(
    header: Sequence[str], rows: Iterable[Sequence[Value]], *, name: str, file_format: str
) -> HttpResponseBase:
    if not (write := {"csv": csv_chunks, "xlsx": xlsx_chunks}.get(file_format)):
        raise Http404
    return download(write(header, rows), name=name, file_format=file_format)
