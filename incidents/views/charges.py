from functools import partial

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render

from incidents.forms.charges import ChargeCodeForm
from incidents.models import ChargeCode
from incidents.selectors.charges import charged, charged_to
from incidents.services.charges import Coded, add_charge_code, withdraw_charge_code
from incidents.views.acting import act, chosen_incidents, permitted
from office.forms.base import DeskForm
from office.models import User
from office.views.pages import Request, posted


def builder(request: Request) -> HttpResponse:
    """Builds or checks a code, and saves nothing. The forms also ask it for their parts as someone types."""
    incident = next(iter(chosen_incidents(request, "incident")), None)
    form = ChargeCodeForm(request.GET, meant_for=charged_to(incident) if incident else charged())
    template = "charges/parts.html" if request.htmx else "charges/builder.html"
    return render(request, template, {"form": form, "incident": incident})


def code_add(request: Request, pk: int) -> HttpResponse:
    incident = permitted(request, pk)
    form = ChargeCodeForm(posted(request), meant_for=charged_to(incident))

    def add(*, by: User, **typed: object) -> Coded:
        if not (result := form.result) or result.errors:
            raise ValidationError("Mend the code first." if result else "Type a code, or choose an activity.")
        try:
            return add_charge_code(by=by, incident_id=pk, code=result.code)
        except ValidationError as error:  # the field for a whole code may not be showing
            raise ValidationError(error.messages) from error

    return act(
        request, incident, form, add, title="Charge code", button="Add the code", done="The code is added.",
        template="charges/add.html",
    )  # fmt: skip


def code_withdraw(request: Request, pk: int) -> HttpResponse:
    charge = get_object_or_404(ChargeCode, pk=pk)
    return act(
        request,
        permitted(request, charge.incident_id),
        DeskForm(posted(request)),
        partial(withdraw_charge_code, charge_id=pk),
        title="Remove a charge code",
        button="Remove",
        done=f"{charge} is removed.",
        intro=f"{charge} is no longer offered for this incident. It stays in the log.",
    )
