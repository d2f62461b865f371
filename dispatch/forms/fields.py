import re
from datetime import time
from itertools import groupby
from typing import Any

from django import forms
from django.utils import timezone

from dispatch.models import ResourceType
from office.forms.fields import TimeField
from office.models import Center, User
from office.rules.roles import Action
from office.selectors.area import area_centers, our_centers


class TypeSelect(forms.Select):
    """The catalog as a type-ahead, which also knows each type's code and other names."""

    def __init__(self) -> None:
        super().__init__({"data-choose": "Engine 3, hotshots, SEAT…"})
        self.types = ResourceType.objects.filter(is_active=True)

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> Any:
        types = sorted(self.types.all(), key=lambda each: "ECAOS".index(each.catalog))
        self.names = {each.code: each.other_names for each in types}
        by_catalog = groupby(types, lambda each: each.get_catalog_display())
        self.choices = [
            ("", ""),
            *((label, [(each.code, each.name) for each in its]) for label, its in by_catalog),
        ]
        return super().optgroups(name, value, attrs)

    def create_option(self, name: str, value: Any, *args: Any, **kwargs: Any) -> dict[str, Any]:
        option = super().create_option(name, value, *args, **kwargs)
        option["attrs"]["data-names"] = self.names.get(value, "")
        return option


class TypeField(forms.ModelChoiceField[ResourceType]):
    def __init__(self, *, supplies_too: bool = False, **kwargs: Any) -> None:
        types = ResourceType.objects.exclude(catalog="" if supplies_too else "S")
        super().__init__(types, widget=TypeSelect(), error_messages={"required": "Choose a type."}, **kwargs)
        self.widget.types = types.filter(is_active=True)


class CenterField(forms.ModelChoiceField[Center]):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(area_centers(), to_field_name="code", **{"empty_label": None, **kwargs})

    def label_from_instance(self, center: Center) -> str:
        return f"{center.code} {center.town or center.name}"


def centers_of(user: User, action: Action = Action.ORDER_RESOURCES) -> Any:
    """Those for which this person may act."""
    return area_centers().filter(pk__in=[center.pk for center in our_centers() if user.may(action, center)])


class HourField(forms.TimeField):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(
            input_formats=["%H", "%H%M", "%H:%M", "%I:%M %p", "%I %p"],
            widget=forms.TextInput({"placeholder": "0900"}),
            error_messages={"invalid": "Type an hour like 0900."},
            **kwargs,
        )

    def prepare_value(self, value: Any) -> Any:
        return f"{value:%H%M}" if isinstance(value, time) else value


def text(most: int, label: str | None = None, **kwargs: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=most, required=False, **kwargs)


def tick(label: str, **kwargs: Any) -> forms.BooleanField:
    return forms.BooleanField(label=label, required=False, **kwargs)


class CountField(forms.IntegerField):
    def to_python(self, value: Any) -> int | None:
        is_grouped = isinstance(value, str) and re.fullmatch(r"\d{1,3}(,\d{3})+", value.strip())
        return super().to_python(value.replace(",", "") if is_grouped else value)


def count(label: str, most: int, least: int = 0, **kwargs: Any) -> forms.IntegerField:
    widget = forms.TextInput({"inputmode": "numeric"})
    return CountField(
        label=label, min_value=least, max_value=most, widget=widget, **{"required": False, **kwargs}
    )


def when(label: str = "When") -> TimeField:
    return TimeField(label=label, required=False, placeholder="now")


def ahead(label: str, placeholder: str = "1830 or tomorrow 0600", **kwargs: Any) -> TimeField:
    return TimeField(label=label, is_ahead=True, placeholder=placeholder, **{"required": False, **kwargs})


def on_the_clock_of(form: forms.Form, name: str, center: Center) -> None:
    """Each end of a trip has its own time."""
    field = form.fields[name]
    assert isinstance(field, TimeField)
    field.zone = center.zone
    field.help_text = f"In {timezone.now().astimezone(center.zone):%Z}, the time at {center}."


class IdsField(forms.Field):
    """Ids that a page chose from a list which may have changed since."""

    hidden_widget = forms.MultipleHiddenInput

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(**{"required": False, "widget": forms.MultipleHiddenInput, **kwargs})

    def to_python(self, value: Any) -> list[int]:
        return [int(each) for each in value or () if str(each).isdecimal() and len(str(each)) < 19]

    def has_changed(self, initial: Any, data: Any) -> bool:
        return {*self.to_python(initial)} != {*self.to_python(data)}


def ticks(label: str, rows: dict[int, str], ticked: list[int]) -> IdsField:
    widget = forms.CheckboxSelectMultiple({"class": "fire-list"}, choices=list(rows.items()))
    return IdsField(label=label, widget=widget, initial=ticked)
