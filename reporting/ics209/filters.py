from typing import Any

import django_filters
from django.db.models import QuerySet

from incidents.filters import by_id
from incidents.models import Incident
from incidents.models.choices import ReportStatus
from incidents.selectors.search import matches
from office.filters import DeskFilterSet, Ordering, UnitIdFilter
from reporting.ics209.models import Ics209Report


class ReportFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Name or number", method="search")
    incident = by_id("incident_id")
    center = UnitIdFilter(field_name="incident__center__code", label="Center")
    report = django_filters.ChoiceFilter(
        field_name="filing__report", label="Version", choices=ReportStatus.choices, empty_label="Any"
    )
    status = django_filters.ChoiceFilter(choices=Ics209Report.Status.choices)
    ordering = Ordering(
        fields={"incident__name": "name", "filing__period_to": "period_to", "approved_at": "approved_at"}
    )

    def search(self, reports: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        return reports.filter(incident__in=Incident.objects.filter(matches(text)))
