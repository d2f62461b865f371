from django import forms
from django.http import HttpResponse
from django.shortcuts import get_object_or_404

from dispatch.services.requests import require_ordering_center
from dispatch.views.acting import act
from dispatch.views.ordering import noting_the_unplaced
from office.forms.base import DeskForm
from office.views.pages import Request, posted
from reporting.ics209.models import Ics209Report
from reporting.ics209.services.needs import order_need


def order(request: Request, pk: int) -> HttpResponse:
    report = get_object_or_404(Ics209Report, pk=pk)
    require_ordering_center(request.user, report.incident)
    form = DeskForm(posted(request), more_fields={"need": forms.CharField(max_length=200)})
    return act(
        request,
        form,
        lambda: noting_the_unplaced(order_need(by=request.user, report_id=pk, **form.cleaned_data)),
        title=f"Order a critical need: {report.incident.name}",
        button="Order",
        back=report.incident.get_absolute_url(),
    )
