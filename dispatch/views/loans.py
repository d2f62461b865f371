"""Lend/lease: the day's sheet, and each loan."""

from collections.abc import Callable
from datetime import date
from typing import Any

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from dispatch.forms.loans import EditLoanForm, EndLoanForm, LendForm, ValidateForm
from dispatch.selectors import loans
from dispatch.services import loans as services
from dispatch.views.acting import act
from office.data.writing import require
from office.forms.base import DayForm, DeskForm, changed
from office.rules.roles import Action
from office.rules.times import local_day
from office.views.pages import Request, bad_filters, edits, id_in, live, page_of, posted
from office.web.desk import desk_of
from office.web.files import table_download
from office.web.links import reverse


def _day(request: Request) -> tuple[DayForm, date]:
    desk = desk_of(request)
    form = DayForm(request.GET, zone=desk.zone)
    return form, (form.is_valid() and form.cleaned_data["day"]) or local_day(desk.now, desk.zone)


@live
def loan_list(request: Request) -> HttpResponse:
    desk, lender, (form, day) = desk_of(request), loans.Lender(request.user), _day(request)
    found = sorted(loans.loans_on(day, desk.zone, desk.now), key=lambda each: bool(each.ended_at))
    context = {
        "form": form,
        "day": day,
        "is_today": day == local_day(desk.now, desk.zone),
        "rows": [(each, lender.may(each.lender, each.borrower)) for each in found],
        "may_lend": request.user.may(Action.LEND_RESOURCES, own_incident=bool(lender.own)),
    }
    return render(request, "loans/list.html", context)


def sheet(request: Request, file_format: str) -> HttpResponseBase:
    desk, (form, day) = desk_of(request), _day(request)
    if form.errors:
        return bad_filters(form)
    rows = list(loans.sheet_rows(day, desk.zone, desk.now))
    return table_download(loans.SHEET_COLUMNS, rows, name=f"lend-lease-{day}", file_format=file_format)


def _found(pk: int) -> loans.Lending:
    return loans.lendings([get_object_or_404(loans.all_loans(), pk=pk)], timezone.now())[0]


@live
def loan_page(request: Request, pk: int) -> HttpResponse:
    lending = _found(pk)
    context = {
        "each": lending,
        "may_act": loans.Lender(request.user).may(lending.lender, lending.borrower),
        "page": page_of(request, loans.loan_history(lending)),
    }
    return render(request, "loans/loan.html", context)


def lend(request: Request) -> HttpResponse:
    desk, lender = desk_of(request), loans.Lender(request.user)
    require(request.user, Action.LEND_RESOURCES, own_incident=bool(lender.own))
    # One that is lent stays on the list, so that the refusal can say where it is.
    assignments = [each for each in loans.lendable(desk.now) if lender.may(each.request.incident)]
    form = LendForm(
        posted(request),
        zone=desk.zone,
        assignments=assignments,
        incidents=loans.team_incidents(desk.now).order_by("name"),
        initial={"assignment": id_in(request, "assignment")},
    )
    return act(
        request,
        form,
        lambda: services.lend(by=request.user, **form.loan())[1],
        title="Lend a resource",
        button="Lend",
        back=reverse("loans"),
        intro="It stays on its own incident's order, and no new order is made."
        if assignments
        else "You have nothing to lend: no resource is assigned to an incident of yours that has a team.",
    )


def _act(
    request: Request, lending: loans.Lending, form: DeskForm, service: Callable[[], object], **more: Any
) -> HttpResponse:
    services.require_lender(request.user, lending.lender, lending.borrower)
    form.set_zone(lending.zone)
    intro = f"Lent by {lending.lender.name} to {lending.borrower.name}."
    return act(request, form, service, back=lending.loan.get_absolute_url(), intro=intro, **more)


@edits
def edit(request: Request, pk: int) -> HttpResponse:
    lending = _found(pk)
    loan = lending.loan
    form = EditLoanForm(posted(request), initial={"purpose": loan.purpose, "agreed_by": loan.agreed_by})
    return _act(
        request,
        lending,
        form,
        lambda: services.update_loan(by=request.user, loan_id=pk, **changed(form)),
        title=str(loan),
        button="Save",
    )


def validate(request: Request, pk: int) -> HttpResponse:
    lending = _found(pk)
    last = lending.last_validation
    form = ValidateForm(posted(request), initial={"validated_by": last.validated_by if last else ""})
    return _act(
        request,
        lending,
        form,
        lambda: services.validate_loan(by=request.user, loan_id=pk, **form.cleaned_data),
        title=f"Validate the loan of {lending.loan.resource}",
        button="Validate",
        done="The loan is validated for the day.",
        cautions=[f"{lending.warning}."] if lending.warning else [],
    )


def end(request: Request, pk: int) -> HttpResponse:
    lending, form = _found(pk), EndLoanForm(posted(request))
    return _act(
        request,
        lending,
        form,
        lambda: services.end_loan(by=request.user, loan_id=pk, **form.cleaned_data),
        title=f"End the loan of {lending.loan.resource}",
        button="End it",
    )
