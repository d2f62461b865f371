from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from office.filters import AlertFilter
from office.selectors.alerts import alerts_for
from office.services.alerts import mark_alerts_read
from office.views.pages import Request, bad_filters, live, page_of


@live
def alert_list(request: Request) -> HttpResponse:
    filters = AlertFilter(request.GET, alerts_for(request.user))
    if not filters.is_valid():
        return bad_filters(filters.form)
    context = {"page": page_of(request, filters.qs), "asked": filters.form.cleaned_data}
    return render(request, "office/alerts.html", context)


@require_POST
def mark_read(request: Request) -> HttpResponse:
    mark_alerts_read(by=request.user)
    return redirect("alerts")


@live
def status(request: Request) -> HttpResponse:
    """The top bar alone, for pages that have nothing else to keep live."""
    return render(request, "parts/status.html")
