import threading
from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib import auth, messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseBase
from django.http.response import HttpResponseRedirectBase
from django.utils import timezone
from django.utils.deprecation import MiddlewareMixin

from office.data.reading import reading
from office.signin import ACCESS_ENDED
from office.views.errors import not_found
from office.web.arrivals import arrived
from office.web.desk import desk_of

MAX_ADDRESS_LENGTH = 4000
SECONDS_FOR_A_TURN = 1

Handler = Callable[[HttpRequest], HttpResponse]


def refuse_unreadable_requests(get_response: Handler) -> Handler:
    """Stop addresses that no database could be asked about, before any view tries."""

    def middleware(request: HttpRequest) -> HttpResponse:
        query = request.META.get("QUERY_STRING", "")
        if len(request.path) + len(query) > MAX_ADDRESS_LENGTH:
            problem = f"The address is longer than {MAX_ADDRESS_LENGTH:,} characters."
        elif "\x00" in request.path or "%00" in query:
            problem = "The address holds a NUL character."
        else:
            return get_response(request)
        return HttpResponseBadRequest(problem, content_type="text/plain")

    return middleware


def take_polls_in_turn(get_response: Handler) -> Handler:
    """Python runs one thread at a time, and threads that take it from each other all finish later."""
    turn = threading.Lock()

    def middleware(request: HttpRequest) -> HttpResponse:
        # A slow poll must not hold up the others for long.
        has_its_turn = "X-Live" in request.headers and turn.acquire(timeout=SECONDS_FOR_A_TURN)
        try:
            return get_response(request)
        finally:
            if has_its_turn:
                turn.release()

    return middleware


def read_once_for_each_get(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.method != "GET":
            return get_response(request)
        with reading(arrived(request.META)):
            return get_response(request)

    return middleware


class HugeIdsAreNotFound(MiddlewareMixin):
    """Asked for an id over 64 bits, PostgreSQL finds nothing. SQLite's driver raises, in joins and in lists."""

    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        is_huge = isinstance(error, OverflowError) and "SQLite INTEGER" in str(error)
        return not_found(request, error) if is_huge else None


def show_admin_in_local_time(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if not (request.path.startswith("/admin/") and request.user.is_authenticated):
            return get_response(request)
        with timezone.override(desk_of(request).zone):
            return get_response(request)

    return middleware


class SignInRequired(LoginRequiredMiddleware):
    """Every page needs a signed-in person whose access has not ended."""

    def process_view(
        self,
        request: HttpRequest,
        view_func: Callable[..., HttpResponseBase],
        view_args: Any,
        view_kwargs: Any,
    ) -> HttpResponseBase | None:
        if request.user.is_authenticated and not request.user.has_access():
            auth.logout(request)
            messages.error(request, ACCESS_ENDED)
        refusal: HttpResponseRedirectBase | None = super().process_view(  # type: ignore[assignment]
            request, view_func, view_args, view_kwargs
        )
        # A script must not swap the sign-in page over what someone is typing.
        if refusal and ("HX-Request" in request.headers or "X-Live" in request.headers):
            return HttpResponse(status=HTTPStatus.UNAUTHORIZED)
        return refusal
