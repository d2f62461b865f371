import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string

SECONDS_TO_WAIT = 5


def error_page(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status)
    if "HX-Request" in request.headers:
        return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
    words = {"title": title, "text": text}
    if status >= 500:  # without the request, whose person and messages are in the database
        return HttpResponse(render_to_string("error.html", words), status=status)
    return render(request, "error.html", words, status=status)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 403, "Not allowed", str(exception) or "Your role may not open this page.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return error_page(request, 404, "Not found", "There is nothing at this address.")


def too_many_tries(request: HttpRequest) -> HttpResponse:
    return error_page(request, 429, "Too many tries", "Wait a few minutes, and try again.")


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = "This form was opened under another sign-in, so nothing was saved. Copy your typing and reload it."
    return error_page(request, 403, "The form has expired", text)


def server_error(request: HttpRequest) -> HttpResponse:
    if not isinstance(sys.exception(), OperationalError | InterfaceError):
        text = "The error is in the server's log. Go back and try again, and tell your admin if it repeats."
        return error_page(request, 500, "Something went wrong", text)
    text = "The database is not answering. Try again in a moment, and tell your admin if it lasts."
    response = error_page(request, 503, "The database is away", text)
    response["Retry-After"] = SECONDS_TO_WAIT
    return response
