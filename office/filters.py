from collections.abc import Mapping
from functools import cached_property, partial
from typing import Any

import django_filters
from django.db.models import F, OrderBy, Q, QuerySet, Value
from django.db.models.functions import Replace
from django.forms import Form, ModelChoiceField

from office.data.reading import short_list
from office.forms.base import style_fields
from office.forms.fields import DayField, UnitIdField
from office.models import Alert, Unit
from office.rules.text import Unreadable
from office.rules.unit_ids import compact, parse_unit_id
from office.selectors.area import every_center

_forms: dict[type, type[Form]] = {}


class UnitIdFilter(django_filters.CharFilter):
    field_class = UnitIdField


class CenterFilter(UnitIdFilter):
    """By the center's key, so that an index which begins with it can give the order too."""

    def filter(self, qs: QuerySet[Any], value: Any) -> QuerySet[Any]:
        if not value:
            return qs
        center = next((each for each in every_center() if each.code == value), None)
        return qs.filter(Q((str(self.field_name), center))) if center else qs.none()


class DayFilter(django_filters.Filter):
    field_class = DayField


class Ordering(django_filters.OrderingFilter):
    """Blanks sort last on either database, and ties keep one order from page to page.

    `indexed` gives the terms of an index for an order that is often asked for.
    """

    def __init__(self, *, indexed: Mapping[str, OrderBy] | None = None, **options: Any) -> None:
        super().__init__(**options)
        self.indexed = indexed or {}

    def filter(self, qs: QuerySet[Any], value: Any) -> QuerySet[Any]:
        terms = [
            self.indexed.get(key) or OrderBy(F(key.lstrip("-")), descending=key[0] == "-", nulls_last=True)
            for key in map(self.get_ordering_value, filter(None, value or ()))
        ]
        return qs.order_by(*terms, "-pk") if terms else qs


class DeskFilterSet(django_filters.FilterSet):
    """One of these serves a list's page, its API and its export."""

    def get_form_class(self) -> type[Form]:
        """Made once. Each form copies its fields."""
        if type(self) not in _forms:
            _forms[type(self)] = super().get_form_class()
        return _forms[type(self)]

    @cached_property
    def form(self) -> Form:
        form = super().form
        style_fields(form)
        for field in form.fields.values():
            if isinstance(field, ModelChoiceField) and _is_a_whole_short_list(field.queryset):
                field.widget.choices = partial(_options, field)
        return form


def _is_a_whole_short_list(rows: Any) -> bool:
    return hasattr(rows.model, "is_a_short_list") and not rows.query.has_filters()


def _options(field: Any) -> list[tuple[Any, str]]:
    """From what the page has read already."""
    rows = short_list(field.queryset.model)
    return [("", field.empty_label), *((field.prepare_value(each), str(each)) for each in rows)]


def units_matching(units: QuerySet[Unit], text: str) -> QuerySet[Unit]:
    try:
        code = compact(parse_unit_id(text))
    except Unreadable:
        code = compact(text)
    return units.alias(compact=Replace("code", Value("-"))).filter(
        Q(compact__contains=code) | Q(name__icontains=text.strip())
    )


class UnitFilter(DeskFilterSet):
    q = django_filters.CharFilter(label="ID or name", method="search")
    code = UnitIdFilter()
    center = UnitIdFilter(field_name="centers__code", label="Served by")
    agency = django_filters.CharFilter(lookup_expr="iexact", label="Agency")
    is_active = django_filters.BooleanFilter(label="Active")
    is_provisional = django_filters.BooleanFilter(label="Provisional")
    ordering = Ordering(fields=["code", "name", "agency"])

    class Meta:
        model = Unit
        fields: list[str] = []

    def search(self, units: QuerySet[Unit], name: str, text: str) -> QuerySet[Unit]:
        return units_matching(units, text)


class AlertFilter(DeskFilterSet):
    class Meta:
        model = Alert
        fields = ["kind", "stage", "is_open"]
