import django_filters
from django.db.models import QuerySet

from incidents.filters import by_id
from incidents.models.choices import Ownership
from office.filters import DeskFilterSet, UnitIdFilter
from reporting.sit.models import CAUSES, SitLine
from reporting.sit.selectors.burns import reported_from


class SitFilter(DeskFilterSet):
    center = UnitIdFilter(field_name="center__code")
    day = django_filters.DateFilter()
    since = django_filters.DateFilter(field_name="day", lookup_expr="gte")
    until = django_filters.DateFilter(field_name="day", lookup_expr="lte")


class LineFilter(DeskFilterSet):
    center = UnitIdFilter(field_name="report__center__code")
    report = by_id("report_id")
    incident = by_id("incident_id")
    year = django_filters.NumberFilter(min_value=1900, max_value=2200, decimal_places=0, method="by_year")
    until = django_filters.DateFilter(field_name="report__day", lookup_expr="lte")
    protecting_unit = UnitIdFilter(field_name="protecting_unit__code")
    has_no_unit = django_filters.BooleanFilter(field_name="protecting_unit", lookup_expr="isnull")
    ownership = django_filters.ChoiceFilter(
        choices=[*Ownership.choices, ("unknown", "Not known")], method="by_owner"
    )
    cause = django_filters.ChoiceFilter(choices=CAUSES)

    def by_year(self, lines: QuerySet[SitLine], name: str, year: int) -> QuerySet[SitLine]:
        return lines.filter(reported_from(int(year)), year=int(year))

    def by_owner(self, lines: QuerySet[SitLine], name: str, ownership: str) -> QuerySet[SitLine]:
        return lines.filter(ownership="" if ownership == "unknown" else ownership)


class PlanFilter(DeskFilterSet):
    center = UnitIdFilter(field_name="center__code")
    since = django_filters.DateFilter(field_name="planned_date", lookup_expr="gte")
