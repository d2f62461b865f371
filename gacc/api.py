"""The API's routes, and the one that spans the apps: what is due."""

import re
from typing import Any

from django.urls import include, path
from django.utils import timezone
from drf_spectacular.utils import extend_schema
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework import routers, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from gacc.obligations import as_json, obligations_at
from incidents.api.checks import CategoryViewSet, CheckViewSet
from incidents.api.imports import ImportViewSet
from incidents.api.incidents import IncidentViewSet
from office.api.desk import AlertViewSet, LevelViewSet, TokenViewSet
from office.api.fields import CenterField, TimeField
from office.api.units import CenterViewSet, UnitRequestViewSet, UnitViewSet
from reporting.ics209.api import FilingViewSet, MarkViewSet


class ObligationQuerySerializer(serializers.Serializer[None]):
    at = TimeField(required=False, help_text="By default, now.")
    center = CenterField(required=False)
    kind = serializers.CharField(required=False)

    def to_internal_value(self, data: Any) -> Any:
        # An offset's plus sign arrives as a space when the address is not encoded.
        sent = {name: value for name, value in data.items() if value}
        if "at" in sent:
            sent["at"] = re.sub(r"(T[\d:.]+) (\d\d:?\d\d)$", r"\1+\2", sent["at"])
        return super().to_internal_value(sent)


class ObligationSerializer(serializers.Serializer[None]):
    key = serializers.CharField()
    kind = serializers.CharField()
    center = serializers.CharField()
    incident = serializers.CharField(allow_null=True)
    incident_id = serializers.IntegerField(allow_null=True)
    title = serializers.CharField()
    reasons = serializers.ListField(child=serializers.CharField())
    due_at = serializers.DateTimeField()
    is_late = serializers.BooleanField()
    missed_days = serializers.IntegerField()
    link = serializers.CharField()


class ObligationViewSet(viewsets.GenericViewSet[Any]):
    """What today's records leave open at a time."""

    serializer_class = ObligationSerializer
    filter_backends = []

    @extend_schema(parameters=[ObligationQuerySerializer])
    def list(self, request: Request) -> Response:
        query = ObligationQuerySerializer(data=request.query_params)
        query.is_valid(raise_exception=True)
        wanted = {name: str(value) for name, value in query.validated_data.items() if name != "at"}
        at = query.validated_data.get("at") or timezone.now()
        rows = [as_json(obligation, at) for obligation in obligations_at(at)]
        return self.get_paginated_response(
            self.paginate_queryset([row for row in rows if wanted.items() <= row.items()])
        )


router = routers.DefaultRouter()
router.include_format_suffixes = False
VIEWSETS: dict[str, Any] = {
    "incidents": IncidentViewSet,
    "obligations": ObligationViewSet,
    "ics209-filings": FilingViewSet,
    "ics209-marks": MarkViewSet,
    "imports": ImportViewSet,
    "checks": CheckViewSet,
    "categories": CategoryViewSet,
    "centers": CenterViewSet,
    "units": UnitViewSet,
    "unit-requests": UnitRequestViewSet,
    "levels": LevelViewSet,
    "alerts": AlertViewSet,
    "tokens": TokenViewSet,
}
for prefix, viewset in VIEWSETS.items():
    router.register(prefix, viewset, basename=f"api-{prefix}")

docs = SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api_docs.html")
vars(docs)["login_required"] = True  # it is a page, so a stranger is sent to sign in

urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("docs/", docs, name="api-docs"),
    path("", include(router.urls)),
]
