"""The API's routes."""

from typing import Any

from django.urls import include, path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework import routers

from dispatch.api.counts import CalculatorView
from dispatch.api.routes import VIEWSETS as DISPATCH_VIEWSETS
from gacc.api.first_run import FirstRunView
from gacc.api.merges import MergeViewSet
from gacc.api.obligations import ObligationViewSet
from gacc.api.shift import ShiftHandOverView
from incidents.api.routes import VIEWSETS as INCIDENTS_VIEWSETS
from office.api.routes import VIEWSETS as OFFICE_VIEWSETS
from preparedness.api.routes import VIEWSETS as PREPAREDNESS_VIEWSETS
from preparedness.api.what_if import WhatIfView
from reporting.api.routes import VIEWSETS as REPORTING_VIEWSETS

router = routers.DefaultRouter()
router.include_format_suffixes = False
VIEWSETS: dict[str, Any] = {
    "obligations": ObligationViewSet,
    "merges": MergeViewSet,
    **INCIDENTS_VIEWSETS,
    **DISPATCH_VIEWSETS,
    **REPORTING_VIEWSETS,
    **PREPAREDNESS_VIEWSETS,
    **OFFICE_VIEWSETS,
}
for prefix, viewset in VIEWSETS.items():
    router.register(prefix, viewset, basename=f"api-{prefix}")

docs = SpectacularSwaggerSplitView.as_view(url_name="api-schema", template_name="api_docs.html")
vars(docs)["login_required"] = True  # it is a page, so a stranger is sent to sign in

urlpatterns = [
    path("schema/", SpectacularAPIView.as_view(), name="api-schema"),
    path("docs/", docs, name="api-docs"),
    path("checks/assignment/", CalculatorView.as_view(), name="api-checks-assignment"),
    path("checks/worksheet/", WhatIfView.as_view(), name="api-checks-worksheet"),
    path("hand-over/", ShiftHandOverView.as_view(), name="api-shift-hand-over"),
    path("start/", FirstRunView.as_view(), name="api-first-run"),
    path("feed/", include("incidents.api.feed")),
    path("", include(router.urls)),
]
