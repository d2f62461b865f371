"""The three kinds of page: one that stays live, a list, and a form."""

from collections.abc import Callable, Mapping
from functools import wraps
from http import HTTPStatus
from typing import Any, Concatenate, ParamSpec

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Page
from django.db import transaction
from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, HttpResponseBadRequest, HttpResponseNotModified, QueryDict
from django.shortcuts import redirect, render
from django_htmx.http import HttpResponseClientRedirect, HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from office.data.shared import standing
from office.data.writing import write
from office.forms.base import DeskForm
from office.models import User
from office.services.submissions import carry_out_once, fingerprint_of
from office.web.paging import ROWS_ON_A_PAGE, Pages

Arguments = ParamSpec("Arguments")


class Request(HttpRequest):
    """A request that the middleware has let through."""

    user: User
    htmx: HtmxDetails


def live(
    view: Callable[Concatenate[Request, Arguments], HttpResponse],
) -> Callable[Concatenate[Request, Arguments], HttpResponse]:
    """Answer a poll with 304 until something is written or the minute turns."""

    @wraps(view)
    def wrapper(request: Request, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> HttpResponse:
        etag = '"{}-{}-{}"'.format(*standing(), request.user.pk)
        vars(request)["live_etag"] = etag
        unchanged = etag in request.headers.get("If-None-Match", "")
        response = HttpResponseNotModified() if unchanged else view(request, *args, **kwargs)
        response["ETag"], response["Cache-Control"] = etag, "no-store"
        return response

    return wrapper


def edits(
    view: Callable[Concatenate[Request, Arguments], HttpResponse],
) -> Callable[Concatenate[Request, Arguments], HttpResponse]:
    """Take the write lock before reading the record, so that no change slips in between the merge and the save."""

    @wraps(view)
    def wrapper(request: Request, /, *args: Arguments.args, **kwargs: Arguments.kwargs) -> HttpResponse:
        if posted(request) is None:
            return view(request, *args, **kwargs)
        with write():
            response = view(request, *args, **kwargs)
            if response.status_code >= HTTPStatus.BAD_REQUEST:
                transaction.set_rollback(True)
            return response

    return wrapper


def page_of(request: HttpRequest, rows: Any) -> Page[Any]:
    return Pages(rows, ROWS_ON_A_PAGE).get_page(request.GET.get("page"))


def bad_filters(form: BaseForm) -> HttpResponse:
    return HttpResponseBadRequest(form.errors.as_text(), content_type="text/plain; charset=utf-8")


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: Request,
    form: DeskForm,
    *,
    save: Callable[[], str],
    title: str,
    button: str,
    back: str,
    template: str = "form.html",
    context: Mapping[str, Any] | None = None,
    leads_on: bool = False,
) -> HttpResponse:
    """Show a form as a page or in a dialog, and carry it out once.

    `save` calls the service and returns the address to go on to. A dialog goes back to the page under it,
    unless it `leads_on`.
    """
    in_dialog = bool(request.htmx) and (request.htmx.target == "dialog-body" or "in_dialog" in request.POST)

    def show(status: int) -> HttpResponse:
        layout = "bare" if request.htmx else "page"
        own = {"form": form, "title": title, "button": button, "back": back, "in_dialog": in_dialog}
        shown = {**own, "layout": f"layouts/{layout}.html", **(context or {})}
        response = render(request, template, shown, status=status)
        response["Cache-Control"] = "no-store"
        return response

    def carry_out() -> HttpResponse:
        if not form.is_valid():
            return show(HTTPStatus.UNPROCESSABLE_ENTITY)
        try:
            onward = save()
        except ValidationError as error:
            form.show_refusal(error)
            return show(HTTPStatus.UNPROCESSABLE_ENTITY)
        if in_dialog and not leads_on:
            return HttpResponseClientRefresh()
        return HttpResponseClientRedirect(onward) if request.htmx else redirect(onward)

    if not form.is_bound:
        return show(HTTPStatus.OK)
    if "submission" not in request.POST:
        return carry_out()
    # Other typing under the same key is a new entry, as after the Back button.
    typed = sorted(pair for pair in request.POST.lists() if pair[0] != "csrfmiddlewaretoken")
    key = fingerprint_of(request.path, typed)
    return carry_out_once(user=request.user, key=key, fingerprint=key, carry_out=carry_out)


def tell(request: HttpRequest, done: str, warnings: list[str] | None = None) -> None:
    messages.success(request, done)
    for warning in warnings or ():
        messages.warning(request, warning)


def as_id(typed: str) -> int:
    """0, which no record has, for what is no id."""
    return int(typed) if typed.isdecimal() and len(typed) < 19 else 0


def id_in(request: Request, name: str) -> int:
    return as_id(request.GET.get(name, ""))
