from ipaddress import ip_address

from django.conf import settings
from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.http.request import split_domain_port
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from gacc import urls
from gacc.demo.people import PEOPLE
from office.models import User

_PROXY_HEADERS = {"forwarded", "via", "x-real-ip"}


def _is_from_this_machine(request: HttpRequest) -> bool:
    """A proxy or a tunnel connects from loopback too, but gives itself away by its headers or by the host."""
    headers = {name.lower() for name in request.headers}
    return (
        ip_address(request.META["REMOTE_ADDR"]).is_loopback
        and split_domain_port(request.get_host())[0] in ("127.0.0.1", "localhost", "[::1]")
        and not any(name in _PROXY_HEADERS or name.startswith("x-forwarded-") for name in headers)
    )


@login_not_required
def roles(request: HttpRequest) -> HttpResponse:
    if not (settings.DEMO and _is_from_this_machine(request)):
        raise Http404
    if request.method == "POST":
        login(request, get_object_or_404(User, username=request.POST.get("username")))
        return redirect("board")
    return render(request, "demo_roles.html", {"people": PEOPLE})


handler400, handler403, handler404 = urls.handler400, urls.handler403, urls.handler404
handler429, handler500 = urls.handler429, urls.handler500
urlpatterns = [path("demo/", roles, name="demo-roles"), *urls.urlpatterns]
