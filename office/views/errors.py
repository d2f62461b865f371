from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render


def _error(request: HttpRequest, status: int, title: str, text: str) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": text}, status=status)
    if "HX-Request" in request.headers:
        return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
    return render(request, "error.html", {"title": title, "text": text}, status=status)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 403, "Not allowed", str(exception) or "Your role may not open this page.")


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    return _error(request, 404, "Not found", "There is nothing at this address.")


def form_expired(request: HttpRequest, reason: str = "") -> HttpResponse:
    text = "This form was opened under another sign-in, so nothing was saved. Copy your typing and reload it."
    return _error(request, 403, "The form has expired", text)
