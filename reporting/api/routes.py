"""This app's routes, by their first word."""

from typing import Any

from reporting.briefings.api import BriefingViewSet
from reporting.ics209.api.filings import FilingViewSet, MarkViewSet
from reporting.ics209.api.reports import ReportViewSet
from reporting.priorities.api import RankingViewSet
from reporting.sit.api.planning import FrequencyViewSet, PlannedBurnViewSet
from reporting.sit.api.reports import LineViewSet, SitViewSet

VIEWSETS: dict[str, Any] = {
    "ics209": ReportViewSet,
    "ics209-filings": FilingViewSet,
    "ics209-marks": MarkViewSet,
    "sit": SitViewSet,
    "sit-lines": LineViewSet,
    "sit-frequency": FrequencyViewSet,
    "planned-burns": PlannedBurnViewSet,
    "priorities": RankingViewSet,
    "briefings": BriefingViewSet,
}
