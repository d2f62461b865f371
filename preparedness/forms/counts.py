from collections.abc import Iterable
from datetime import date
from typing import Any

from django import forms

from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import long_text
from preparedness.rules.inputs import INPUTS, impossible
from preparedness.rules.scoring import Table
from preparedness.rules.worksheet import Line, Sheet, what_if


class CountField(forms.IntegerField):
    """A browser's own number box would send what it cannot read as a blank, and a blank means missing."""

    default_error_messages = {"invalid": "Give a whole number, like 12."}

    def __init__(self, *, placeholder: str = "", **kwargs: Any) -> None:
        widget = forms.TextInput({"inputmode": "numeric", "placeholder": placeholder})
        super().__init__(widget=widget, required=False, **kwargs)

    def to_python(self, value: Any) -> int | None:
        return super().to_python(value.strip() if isinstance(value, str) else value)


def _from_the_records(line: Line) -> str:
    return "Missing" if line.counted.count is None else f"{line.counted.count}, as counted"


class CountsForm(ChangesForm):
    """Holds only what people typed, so a blank leaves the count to the records."""

    reason = forms.CharField(
        max_length=500, required=False, help_text="Needed to differ from today's records."
    )
    is_meant = forms.BooleanField(label="Yes, that count is meant", required=False)

    def __init__(self, *args: Any, lines: Iterable[Line]) -> None:
        fields: dict[str, forms.Field] = {}
        typed = {}
        for line in lines:
            fields[line.input.key] = CountField(label=line.input.label, placeholder=_from_the_records(line))
            typed[line.input.key] = line.typed.count if line.typed else None
        super().__init__(*args, more_fields=fields, initial=typed)
        self.order_fields([*fields, "is_meant", "reason"])

    @property
    def changed_counts(self) -> dict[str, int | None]:
        return {key: self.cleaned_data[key] for key in self.changed_data if key in INPUTS}


class WhatIfForm(DeskForm):
    def __init__(self, *args: Any, table: Table) -> None:
        super().__init__(*args, more_fields={key: CountField(label=INPUTS[key].label) for key in table.rows})
        self.table = table

    def clean(self) -> None:
        for key, fault in impossible(self.cleaned_data, psas=self.table.psas).items():
            self.add_error(key, fault)

    def sheet(self, day: date) -> Sheet:
        """A count that is refused is left out."""
        self.is_valid()
        return what_if(day, self.table, self.cleaned_data)


class SignForm(DeskForm):
    points = forms.IntegerField(widget=forms.HiddenInput, required=False)
    notes = forms.CharField(
        label="Manager's notes",
        max_length=4000,
        required=False,
        widget=long_text(),
        help_text="Optional. Ctrl+Enter signs.",
    )
