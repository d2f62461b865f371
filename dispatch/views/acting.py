"""A form that calls one service: as a page, in a dialog, or sent by a button in a list."""

from collections import defaultdict
from collections.abc import Callable, Mapping
from http import HTTPStatus
from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render

from dispatch.models import ResourceRequest
from dispatch.services.guards import WrongChannel
from dispatch.services.journal import Journal
from office.forms.base import DeskForm
from office.rules.text import listed
from office.views.pages import Request, form_page, tell

LONGEST_MESSAGE = 300


def act(
    request: Request,
    form: DeskForm,
    service: Callable[[], object],
    *,
    title: str,
    button: str,
    back: str,
    done: str = "Saved.",
    onward: Callable[[], str] | None = None,
    template: str = "orders/form.html",
    **context: Any,
) -> HttpResponse:
    """A service that returns a journal has said itself what was done. A refusal's offer becomes a button."""
    refused: dict[str, str] = {}

    def carry_out() -> tuple[str, list[str]]:
        try:
            result = service()
        except WrongChannel as refusal:
            refused["offer"] = refusal.offer
            raise
        if isinstance(result, Journal):
            return _in_short(result) or done, result.warnings
        return done, []

    def save() -> str:
        tell(request, *carry_out())
        return onward() if onward else back

    if "X-Quick" in request.headers and form.is_bound:
        return _answer_quickly(request, form, carry_out, refused)
    shown = {"refused": refused, **context}
    return form_page(
        request, form, save=save, title=title, button=button, back=back, template=template, context=shown,
        leads_on=onward is not None,
    )  # fmt: skip


def _in_short(done: Journal) -> str:
    if len(done.summary) <= LONGEST_MESSAGE:
        return done.summary
    touched: dict[str, dict[ResourceRequest, None]] = defaultdict(dict)
    for step in done.steps:
        touched[step.request.incident.name][step.request] = None
    said = "; ".join(f"{listed(requests)} on {name}" for name, requests in touched.items())
    return f"Done: {said}. The log has each step."


def _answer_quickly(
    request: Request,
    form: DeskForm,
    carry_out: Callable[[], tuple[str, list[str]]],
    refused: Mapping[str, str],
) -> HttpResponse:
    if form.is_valid():
        try:
            said, warnings = carry_out()
            return render(request, "orders/told.html", {"said": said, "warnings": warnings})
        except ValidationError as error:
            form.show_refusal(error)
    faults = [text for texts in form.errors.values() for text in texts]
    context = {"faults": faults, "refused": refused}
    return render(request, "orders/told.html", context, status=HTTPStatus.UNPROCESSABLE_ENTITY)
