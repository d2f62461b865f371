import django_filters

from office.filters import DayFilter, DeskFilterSet, UnitIdFilter
from preparedness.models import Activation, Outlook


class DaysFilter(DeskFilterSet):
    """For worksheets and grids."""

    day = DayFilter()
    since = DayFilter(field_name="day", lookup_expr="gte")
    until = DayFilter(field_name="day", lookup_expr="lte")


class OutlookFilter(DeskFilterSet):
    kind = django_filters.ChoiceFilter(label="Kind", choices=Outlook.Kind.choices, empty_label="Any")
    q = django_filters.CharFilter(label="Words in the text", field_name="text", lookup_expr="icontains")


class ActivationFilter(DeskFilterSet):
    kind = django_filters.ChoiceFilter(label="Kind", choices=Activation.Kind.choices, empty_label="Any")
    center = UnitIdFilter(field_name="center__code", label="Center")
