"""The reference lists' forms in the admin."""

import re
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from dispatch.models import ResourceType
from dispatch.rules.ics209_types import RESOURCE_TYPES
from dispatch.rules.type_names import TypeNames
from office.rules.text import listed, quoted


class CodesField(forms.Field):
    """A list, typed as CR1, CR2."""

    def to_python(self, value: Any) -> list[str]:
        return re.findall(r"\w+", str(value or "").upper())

    def prepare_value(self, value: Any) -> Any:
        return ", ".join(value) if isinstance(value, list) else value


class TypeCodesField(CodesField):
    def validate(self, value: Any) -> None:
        super().validate(value)
        if unknown := sorted({*value} - {*ResourceType.objects.values_list("code", flat=True)}):
            raise ValidationError(f"The catalog has no type {listed(unknown)}.")


class SettingsForm(forms.ModelForm[Any]):
    types_told_to_gacc = TypeCodesField(
        label="Types told to the GACC", required=False, help_text="It hears of every order for these."
    )

    def clean_days_off_by_agency(self) -> Any:
        return self.cleaned_data["days_off_by_agency"] or {}


class DrawdownRowForm(forms.ModelForm[Any]):
    types = TypeCodesField(help_text="The types that it counts, like CR1, CR2IA.")
    states = CodesField(required=False, help_text="To count each of these states apart, like ID, NV.")


class SpecialRouteForm(forms.ModelForm[Any]):
    states = CodesField(required=False, help_text="Whose incidents may use it, like ID, NV. Empty is all.")


class ResourceTypeForm(forms.ModelForm[Any]):
    ics209_type = forms.ChoiceField(
        label="Type on the 209",
        required=False,
        choices=[("", "None: its people are overhead"), *RESOURCE_TYPES.items()],
    )

    def clean(self) -> None:
        """A name must lead a spreadsheet or a 209 to one type."""
        others = ResourceType.objects.filter(is_active=True).exclude(pk=self.instance.pk)
        taken = TypeNames({each.code: each.names for each in others})
        for field in ("code", "name", "other_names") if self.cleaned_data.get("is_active") else ():
            for name in filter(None, map(str.strip, self.cleaned_data.get(field, "").split(";"))):
                if code := taken.exactly(name):
                    self.add_error(field, f"{quoted(name)} names the type {code} already.")
