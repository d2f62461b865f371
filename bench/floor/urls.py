from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import path
from django.views.decorators.http import etag
from rest_framework import generics, serializers

from bench.floor.models import Fire

FIRES = Fire.objects.select_related("unit", "center").order_by("-pk")


def newest(request: HttpRequest) -> str:
    return str(Fire.objects.order_by("-pk").values_list("pk", flat=True).first())


def fire_list(request: HttpRequest) -> HttpResponse:
    return render(request, "list.html", {"page": Paginator(FIRES, 50).get_page(request.GET.get("page"))})


def fire_page(request: HttpRequest, pk: int) -> HttpResponse:
    return render(request, "fire.html", {"fire": get_object_or_404(FIRES, pk=pk)})


class FireSerializer(serializers.ModelSerializer[Fire]):
    class Meta:
        model = Fire
        fields = "__all__"


urlpatterns = [
    path("fires/", login_required(fire_list)),
    path("fires/<int:pk>/", login_required(fire_page), name="fire"),
    path("live/", login_required(etag(newest)(fire_list))),
    path("api/fires/", generics.ListCreateAPIView.as_view(queryset=FIRES, serializer_class=FireSerializer)),
]
