import re
from typing import Any

import django_filters
from django.db.models import F, Q, QuerySet
from django.utils import timezone

from incidents.models import Accident, BorderFire, Category, DuplicatePair, Incident
from incidents.models.incident import LARGEST_FIRST
from incidents.selectors.incidents import is_active
from incidents.selectors.review import is_open_pair
from incidents.selectors.search import matches
from office.data.narrowing import begins_with
from office.filters import CenterFilter, DeskFilterSet, Ordering, UnitIdFilter

STATUSES = [
    ("active", "Active"),
    ("out", "Out"),
    ("stale", "Stale"),
    ("merged", "Merged"),
    ("void", "Void"),
    ("duplicate", "Duplicate"),
]
CIRCUMSTANCES = [
    ("complex", "In a complex"),
    ("border", "Border fire"),
    ("unprotected", "Unprotected land"),
    ("accident", "Accident"),
]
AREAS = [("ours", "This area"), ("other", "Other areas")]


def by_id(field_name: str) -> django_filters.NumberFilter:
    return django_filters.NumberFilter(field_name=field_name, max_digits=18, decimal_places=0)


class ByIncident(django_filters.FilterSet):
    incident = by_id("incident_id")


class IncidentFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="Name or number", method="search")
    status = django_filters.ChoiceFilter(
        label="Status", choices=STATUSES, method="by_status", empty_label="All but void"
    )
    center = CenterFilter(field_name="center", label="Center")
    protecting_unit = UnitIdFilter(field_name="protecting_unit__code", label="Unit")
    category = django_filters.ModelChoiceFilter(queryset=Category.objects.all(), empty_label="Any")
    year = django_filters.NumberFilter(
        label="Year", method="by_year", min_value=1900, max_value=2199, decimal_places=0
    )
    min_acres = django_filters.NumberFilter(
        field_name="acres", lookup_expr="gte", label="Acres from", max_digits=12
    )
    area = django_filters.ChoiceFilter(label="Area", choices=AREAS, method="by_area", empty_label="Any")
    circumstance = django_filters.ChoiceFilter(
        label="Only", choices=CIRCUMSTANCES, method="by_circumstance", empty_label="Any"
    )
    complex = by_id("complex_id")
    merged_into = by_id("merged_into_id")
    unique_fire_id = django_filters.CharFilter(method="by_identifier")
    ordering = Ordering(
        fields={
            "name": "name",
            "unique_fire_id": "unique_fire_id",
            "center__code": "center",
            "discovered_at": "discovered_at",
            "acres": "acres",
            "percent_contained": "percent_contained",
        },
        indexed={"-acres": LARGEST_FIRST, "name": F("name").asc()},
    )

    class Meta:
        model = Incident
        fields: list[str] = []

    def filter_queryset(self, queryset: QuerySet[Any]) -> QuerySet[Any]:
        wants_void = self.form.cleaned_data.get("status") in ("void", "duplicate")
        return super().filter_queryset(queryset.filter(voided_at__isnull=not wants_void))

    def search(self, incidents: QuerySet[Incident], name: str, text: str) -> QuerySet[Incident]:
        return incidents.filter(matches(text))

    def by_status(self, incidents: QuerySet[Incident], name: str, status: str) -> QuerySet[Incident]:
        now = timezone.now()
        is_out = Q(out_at__lte=now)
        conditions = {
            "active": is_active(now) & Q(merged_into=None),
            "out": is_out,
            "stale": Q(active_until__lt=now, merged_into=None) & ~is_out,
            "merged": Q(merged_into__isnull=False),
            "void": Q(duplicate_of=None),
            "duplicate": Q(duplicate_of__isnull=False),
        }
        return incidents.filter(conditions[status])

    def by_circumstance(
        self, incidents: QuerySet[Incident], name: str, circumstance: str
    ) -> QuerySet[Incident]:
        conditions = {
            "complex": Q(is_complex_member=True),
            "border": Q(pk__in=BorderFire.objects.filter(ended_at=None).values("incident")),
            "unprotected": ~Q(unprotected_reason=""),
            "accident": Q(pk__in=Accident.objects.filter(withdrawn_at=None).values("incident")),
        }
        return incidents.filter(conditions[circumstance])

    def by_identifier(self, incidents: QuerySet[Incident], name: str, text: str) -> QuerySet[Incident]:
        """A former identifier, or a duplicate's, leads to the record that has it now."""
        return incidents.filter(
            Q(unique_fire_id__iexact=text) | Q(former_fire_ids__iregex=rf"(^| ){re.escape(text)}( |$)")
        )

    def by_year(self, incidents: QuerySet[Incident], name: str, year: int) -> QuerySet[Incident]:
        """The identifier's year, which is the local year of discovery."""
        return incidents.filter(begins_with("unique_fire_id", f"{int(year)}-"))

    def by_area(self, incidents: QuerySet[Incident], name: str, area: str) -> QuerySet[Incident]:
        return incidents.filter(in_area=area == "ours")


class PairFilter(DeskFilterSet):
    decision = django_filters.ChoiceFilter(choices=DuplicatePair.Decision.choices, method="by_decision")
    center = UnitIdFilter(method="by_center")
    incident = django_filters.NumberFilter(method="by_incident", max_digits=18, decimal_places=0)

    def by_decision(
        self, pairs: QuerySet[DuplicatePair], name: str, decision: str
    ) -> QuerySet[DuplicatePair]:
        return pairs.filter(
            is_open_pair() if decision == DuplicatePair.Decision.OPEN else Q(decision=decision)
        )

    def by_center(self, pairs: QuerySet[DuplicatePair], name: str, code: str) -> QuerySet[DuplicatePair]:
        return pairs.filter(Q(first__center__code=code) | Q(second__center__code=code))

    def by_incident(self, pairs: QuerySet[DuplicatePair], name: str, pk: int) -> QuerySet[DuplicatePair]:
        return pairs.filter(Q(first=int(pk)) | Q(second=int(pk)))


class DifferenceFilter(DeskFilterSet):
    center = UnitIdFilter(field_name="incident__center__code")
    incident = by_id("incident_id")
    field = django_filters.CharFilter()
