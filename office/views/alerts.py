from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from office.selectors.alerts import alerts_for
from office.services.alerts import mark_alerts_read
from office.views.pages import Request, live, page_of


@live
def alert_list(request: Request) -> HttpResponse:
    return render(request, "office/alerts.html", {"page": page_of(request, alerts_for(request.user))})


@require_POST
def mark_read(request: Request) -> HttpResponse:
    mark_alerts_read(by=request.user)
    return redirect("alerts")


@live
def status(request: Request) -> HttpResponse:
    """The top bar alone, for pages that have nothing else to keep live."""
    return render(request, "parts/status.html")
