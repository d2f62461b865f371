import django_filters

from office.filters import DeskFilterSet
from office.forms import DayField
from reporting.briefings.models import Product


class DayFilter(django_filters.Filter):
    field_class = DayField


class BriefingFilter(DeskFilterSet):
    product = django_filters.ChoiceFilter(label="Product", choices=Product.choices, empty_label="Any")
    day = DayFilter(label="Issued on")
