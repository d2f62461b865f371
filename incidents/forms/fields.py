from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.template.loader import render_to_string

from incidents.models import Incident
from incidents.perimeter_files import MAX_BYTES, MAX_MEGABYTES, read_perimeter
from incidents.rules.locations import Point, parse_point
from incidents.rules.perimeters import Polygon
from incidents.selectors.nearby import Nearby
from office.models import Unit
from office.rules.text import Unreadable
from office.selectors.units import units_in_use


class PositionField(forms.Field):
    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput({"placeholder": "40 45.65 111 53.46"}), **kwargs)

    def to_python(self, value: Any) -> Point | None:
        try:
            return parse_point(value) if value and value.strip() else None
        except Unreadable as error:
            raise ValidationError(str(error)) from error

    def has_changed(self, initial: Any, data: Any) -> bool:
        return bool(str(initial or "") != (data or "").strip())


class UnitSelect(forms.Select):
    """The area's units as a type-ahead. It also takes an ID that is not among them."""

    def __init__(self) -> None:
        super().__init__({"data-type-ahead": "unit"})
        self.first_centers: set[str] = set()

    def _nearness(self, unit: Unit) -> tuple[bool, bool, bool]:
        """The person's own units first, then other served ones, their own state's before the rest."""
        serving = {center.code for center in unit.centers.all()}
        states = {code[:2] for code in self.first_centers}
        return serving.isdisjoint(self.first_centers), not serving, unit.code[:2] not in states

    def optgroups(self, name: str, value: list[str], attrs: dict[str, Any] | None = None) -> Any:
        units = sorted(units_in_use(), key=self._nearness)
        labels = {unit.code: f"{unit.code} {unit.name}" for unit in units}
        self.choices = [("", ""), *({code: code for code in value if code} | labels).items()]
        return super().optgroups(name, value, attrs)


def optional_choice(choices: Any, blank: str = "", **kwargs: Any) -> forms.ChoiceField:
    return forms.ChoiceField(choices=[("", blank), *choices], required=False, **kwargs)


class _NearbyFires(forms.ModelChoiceField[Incident]):
    """Lists some incidents to choose from, and takes any."""

    def offer(self, fires: Sequence[Nearby]) -> None:
        self.widget.choices = [
            (each.incident.pk, render_to_string("incidents/choice.html", vars(each))) for each in fires
        ]


class FiresField(_NearbyFires, forms.ModelMultipleChoiceField[Incident]):
    def __init__(self) -> None:
        super().__init__(
            Incident.objects.all(),
            widget=forms.CheckboxSelectMultiple({"class": "fire-list"}),
            error_messages={"required": "Choose the fires."},
        )


class FireField(_NearbyFires):
    def __init__(self, *, label: str) -> None:
        super().__init__(
            Incident.objects.all(),
            label=label,
            widget=forms.RadioSelect({"class": "fire-list"}),
            error_messages={"required": "Choose one."},
        )


class PerimeterField(forms.FileField):
    def __init__(self, **kwargs: Any) -> None:
        # A browser cannot put a chosen file back into a form that was refused, so the input itself is kept.
        widget = forms.FileInput({"accept": ".geojson,.json,.kml,.kmz", "hx-preserve": True})
        super().__init__(widget=widget, help_text=f"GeoJSON, KML or KMZ, up to {MAX_MEGABYTES} MB.", **kwargs)

    def clean(self, data: Any, initial: Any = None) -> list[Polygon] | None:
        file = super().clean(data, initial)
        try:
            return read_perimeter(file.read(MAX_BYTES + 1)) if file else None
        except Unreadable as error:
            raise ValidationError(str(error)) from error
