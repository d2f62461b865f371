from ipaddress import ip_address

from django.contrib.auth import login
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import path

from gacc import urls
from gacc.demo.people import PEOPLE
from office.models import User


@login_not_required
def roles(request: HttpRequest) -> HttpResponse:
    if not ip_address(request.META["REMOTE_ADDR"]).is_loopback:
        raise Http404
    if request.method == "POST":
        login(request, get_object_or_404(User, username=request.POST.get("username")))
        return redirect("board")
    return render(request, "demo_roles.html", {"people": PEOPLE})


handler403, handler404 = urls.handler403, urls.handler404
urlpatterns = [path("demo/", roles, name="demo-roles"), *urls.urlpatterns]
