from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone

from incidents.models import Category, Incident
from incidents.selectors.incidents import is_active, matches
from office.filters import DeskFilterSet, Ordering, UnitIdFilter

STATUSES = [("active", "Active"), ("out", "Out"), ("stale", "Stale"), ("void", "Void")]
AREAS = [("ours", "This area"), ("other", "Other areas")]


class IncidentFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Name or number", method="search")
    status = django_filters.ChoiceFilter(
        label="Status", choices=STATUSES, method="by_status", empty_label="All but void"
    )
    center = UnitIdFilter(field_name="center__code", label="Center")
    protecting_unit = UnitIdFilter(field_name="protecting_unit__code", label="Unit")
    category = django_filters.ModelChoiceFilter(queryset=Category.objects.all(), empty_label="Any")
    year = django_filters.NumberFilter(
        label="Year", method="by_year", min_value=1900, max_value=2199, decimal_places=0
    )
    min_acres = django_filters.NumberFilter(
        field_name="acres", lookup_expr="gte", label="Acres from", max_digits=12
    )
    area = django_filters.ChoiceFilter(label="Area", choices=AREAS, method="by_area", empty_label="Any")
    unique_fire_id = django_filters.CharFilter(lookup_expr="iexact")
    ordering = Ordering(
        fields={
            "name": "name",
            "unique_fire_id": "unique_fire_id",
            "center__code": "center",
            "discovered_at": "discovered_at",
            "acres": "acres",
            "percent_contained": "percent_contained",
        }
    )

    class Meta:
        model = Incident
        fields: list[str] = []

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        wants_void = self.form.cleaned_data.get("status") == "void"
        return super().filter_queryset(queryset.filter(voided_at__isnull=not wants_void))

    def search(self, incidents: QuerySet[Incident], name: str, text: str) -> QuerySet[Incident]:
        return incidents.filter(matches(text))

    def by_status(self, incidents: QuerySet[Incident], name: str, status: str) -> QuerySet[Incident]:
        now = timezone.now()
        is_out = Q(out_at__lte=now)
        conditions = {"active": is_active(now), "out": is_out, "stale": Q(active_until__lt=now) & ~is_out}
        return incidents.filter(conditions.get(status, Q()))

    def by_year(self, incidents: QuerySet[Incident], name: str, year: int) -> QuerySet[Incident]:
        """The identifier's year, which is the local year of discovery."""
        return incidents.filter(unique_fire_id__startswith=f"{int(year)}-")

    def by_area(self, incidents: QuerySet[Incident], name: str, area: str) -> QuerySet[Incident]:
        return incidents.filter(in_area=area == "ours")
