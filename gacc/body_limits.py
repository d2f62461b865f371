"""Bodies are refused by their stated length, before any is read. gunicorn has no limit, and Django none for files."""

from contextlib import suppress
from http import HTTPStatus

from django.conf import settings
from django.core.exceptions import RequestDataTooBig, TooManyFieldsSent, TooManyFilesSent
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.urls import Resolver404, resolve

from dispatch.spreadsheets import layout as resource_sheets
from incidents import perimeter_files
from office.services import unit_import
from office.tables import layout as tables
from office.views.errors import error_page
from office.web.middleware import Handler
from preparedness import boundary_files

ORDINARY_BYTES = 2_500_000
MERGE_MEGABYTES = 100  # a final perimeter for each fire

# The routes that take files, by name.
UPLOAD_MEGABYTES = {
    name: megabytes
    for megabytes, names in (
        (tables.MAX_MEGABYTES, ("imports", "api-imports-list")),
        (unit_import.LIMITS.megabytes, ("office_unit_import", "api-units-import-list")),
        (resource_sheets.LIMITS.megabytes, ("resource-import", "api-resources-import-sheet")),
        (boundary_files.MAX_MEGABYTES, ("boundaries", "api-psas-import-file")),
        (perimeter_files.MAX_MEGABYTES, ("incident-perimeter", "api-incidents-perimeters")),
        (MERGE_MEGABYTES, ("incidents-merge", "api-merges-list", "api-merges-preview")),
    )
    for name in names
}


def refuse_large_bodies(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        response = _refusal(request) or get_response(request)
        if settings.PROXIES:
            _discard_the_rest(request)
        return response

    return middleware


def _discard_the_rest(request: HttpRequest) -> None:
    """A proxy that is cut off while it sends a body gives up our answer for a 502. Its own limit bounds this."""
    with suppress(OSError):
        while request.read(1 << 20):
            pass


def _refusal(request: HttpRequest) -> HttpResponse | None:
    try:
        length = int(request.META.get("CONTENT_LENGTH") or 0)
    except ValueError:
        return None  # Django reads none of it
    if length <= ORDINARY_BYTES:
        return None
    if not (megabytes := _upload_megabytes(request)):
        return _too_large(request, f"This request is larger than {ORDINARY_BYTES / 1e6} MB.")
    if length > megabytes * 1_000_000 + ORDINARY_BYTES:  # room for the form around the file
        return _too_large(request, f"This upload is larger than {megabytes} MB.")
    # The API asks who it is before it reads. On a page, the CSRF check would spool the body first.
    if not request.path.startswith("/api/") and not request.user.is_authenticated:
        return error_page(request, HTTPStatus.UNAUTHORIZED, "Signed out", "Sign in, and send the file again.")
    return None


def _upload_megabytes(request: HttpRequest) -> int | None:
    if request.content_type != "multipart/form-data":
        return None
    try:
        return UPLOAD_MEGABYTES.get(resolve(request.path_info).url_name or "")
    except Resolver404:
        return None


def _too_large(request: HttpRequest, text: str) -> HttpResponse:
    return error_page(request, HTTPStatus.REQUEST_ENTITY_TOO_LARGE, "Too large", f"{text} Nothing was saved.")


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django's own limits, by name. No page is drawn, since a refused host has no session."""
    causes: dict[type, str] = {
        TooManyFieldsSent: f"This request has over {settings.DATA_UPLOAD_MAX_NUMBER_FIELDS:,} fields.",
        TooManyFilesSent: f"This request has over {settings.DATA_UPLOAD_MAX_NUMBER_FILES} files.",
        RequestDataTooBig: f"The text of this request is larger than {ORDINARY_BYTES / 1e6} MB.",
    }
    text = causes.get(type(exception), "This request cannot be read.")
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=HTTPStatus.BAD_REQUEST)
    return HttpResponseBadRequest(text, content_type="text/plain; charset=utf-8")
