from collections.abc import Callable
from http import HTTPStatus
from typing import Any

from django.contrib import auth, messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseBase
from django.http.response import HttpResponseRedirectBase
from django.utils import timezone

from office.desk import desk_of
from office.signin import ACCESS_ENDED

MAX_ADDRESS_LENGTH = 4000
LARGEST_ID = 2**63 - 1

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
        if not refusal and any(
            isinstance(value, int) and value > LARGEST_ID for value in view_kwargs.values()
        ):
            raise Http404  # SQLite could not even be asked
        return refusal
