"""What every app's forms are built on."""

from datetime import UTC, tzinfo
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from office.forms.fields import DayField, TimeField
from office.forms.merging import MergesChanges

_PLAIN_ERRORS = {
    "required": "Fill this in.",
    "min_value": "Give %(limit_value)s or more.",
    "max_value": "Give %(limit_value)s or less.",
    "max_length": "Keep it to %(limit_value)s characters; this has %(show_value)s.",
}


def style_fields(form: forms.BaseForm) -> None:
    for field in form.fields.values():
        widget = field.widget
        if isinstance(widget, forms.CheckboxInput | forms.RadioSelect | forms.CheckboxSelectMultiple):
            continue
        widget.attrs["class"] = "form-select" if isinstance(widget, forms.Select) else "form-control"


class DeskForm(forms.Form):
    template_name = "parts/fields.html"
    # Services name model fields in their errors. These are shown at another field of the form.
    shown_at: dict[str, str] = {}

    def __init__(
        self, *args: Any, zone: tzinfo = UTC, more_fields: dict[str, forms.Field] | None = None, **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= more_fields or {}
        self.set_zone(zone)
        style_fields(self)
        for field in self.fields.values():
            for code, words in _PLAIN_ERRORS.items():
                if field.error_messages.get(code) in (None, forms.Field.default_error_messages.get(code)):
                    field.error_messages[code] = words

    def set_zone(self, zone: tzinfo) -> None:
        for field in self.fields.values():
            if isinstance(field, TimeField | DayField):
                field.zone = zone

    @property
    def has_long_text(self) -> bool:
        return any(isinstance(field.widget, forms.Textarea) for field in self.fields.values())

    def show_refusal(self, error: ValidationError) -> None:
        """Put a service's refusal by the fields that it names."""
        by_field = error.message_dict if hasattr(error, "error_dict") else {"": error.messages}
        for name, texts in by_field.items():
            field = self.shown_at.get(name, name)
            for text in texts:
                self.add_error(field if field in self.fields else None, text)


class ChangesForm(MergesChanges, DeskForm):
    """Edits a record that has no version. Its view is marked `@edits`."""


class DayForm(DeskForm):
    """The day that a page's address asks for."""

    day = DayField(required=False)


def keep_fields(form: DeskForm, *names: str) -> None:
    form.fields = {name: form.fields[name] for name in names}


def drop_fields(form: DeskForm, *names: str) -> None:
    for name in names:
        form.fields.pop(name, None)


def changed(form: DeskForm) -> dict[str, Any]:
    return {name: form.cleaned_data[name] for name in form.changed_data}
