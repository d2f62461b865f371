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
from incidents.api.charges import ChargeActivityViewSet, ChargeCodeViewSet
from incidents.api.checks import CategoryViewSet, CheckViewSet
from incidents.api.complexes import ComplexViewSet
from incidents.api.events import AccidentViewSet, BorderFireViewSet
from incidents.api.imports import ImportViewSet
from incidents.api.incidents import IncidentViewSet
from incidents.api.review import DifferenceViewSet, DuplicateViewSet
from office.api.desk import AlertViewSet, TokenViewSet
from office.api.units import CenterViewSet, UnitRequestViewSet, UnitViewSet
from preparedness.api.routes import VIEWSETS as PREPAREDNESS_VIEWSETS
from preparedness.api.what_if import WhatIfView
from reporting.briefings.api import BriefingViewSet
from reporting.ics209.api.filings import FilingViewSet, MarkViewSet
from reporting.ics209.api.reports import ReportViewSet
from reporting.priorities.api import RankingViewSet
from reporting.sit.api.planning import FrequencyViewSet, PlannedBurnViewSet
from reporting.sit.api.reports import LineViewSet, SitViewSet

router = routers.DefaultRouter()
router.include_format_suffixes = False
VIEWSETS: dict[str, Any] = {
    "incidents": IncidentViewSet,
    "complexes": ComplexViewSet,
    "merges": MergeViewSet,
    "duplicates": DuplicateViewSet,
    "import-differences": DifferenceViewSet,
    "accidents": AccidentViewSet,
    "border-fires": BorderFireViewSet,
    "charge-codes": ChargeCodeViewSet,
    "charge-activities": ChargeActivityViewSet,
    **DISPATCH_VIEWSETS,
    "obligations": ObligationViewSet,
    "ics209": ReportViewSet,
    "ics209-filings": FilingViewSet,
    "ics209-marks": MarkViewSet,
    "sit": SitViewSet,
    "sit-lines": LineViewSet,
    "sit-frequency": FrequencyViewSet,
    "planned-burns": PlannedBurnViewSet,
    "priorities": RankingViewSet,
    "briefings": BriefingViewSet,
    **PREPAREDNESS_VIEWSETS,
    "imports": ImportViewSet,
    "checks": CheckViewSet,
    "categories": CategoryViewSet,
    "centers": CenterViewSet,
    "units": UnitViewSet,
    "unit-requests": UnitRequestViewSet,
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
    path("checks/assignment/", CalculatorView.as_view(), name="api-checks-assignment"),
    path("checks/worksheet/", WhatIfView.as_view(), name="api-checks-worksheet"),
    path("hand-over/", ShiftHandOverView.as_view(), name="api-shift-hand-over"),
    path("start/", FirstRunView.as_view(), name="api-first-run"),
    path("feed/", include("incidents.api.feed")),
    path("", include(router.urls)),
]
