from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify


def pdf_name(title: str) -> str:
    return f"{slugify(title)[:80]}.pdf"


def pdf_response(content: bytes, title: str) -> HttpResponse:
    disposition = content_disposition_header(False, pdf_name(title)) or ""
    return HttpResponse(content, content_type="application/pdf", headers={"Content-Disposition": disposition})
