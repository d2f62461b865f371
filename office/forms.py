"""The form base and the fields that every app's forms use."""

from datetime import UTC, date, datetime, tzinfo
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.forms.renderers import TemplatesSetting
from django.utils import timezone

from office.drawing import jinja
from office.merging import MergesChanges
from office.rules.text import Unreadable, quoted
from office.rules.times import local_day, parse_day, parse_time, typed_time
from office.rules.unit_ids import parse_unit_id
from office.tables.values import Spelling

_PLAIN_ERRORS = {
    "required": "Fill this in.",
    "min_value": "Give %(limit_value)s or more.",
    "max_value": "Give %(limit_value)s or less.",
    "max_length": "Keep it to %(limit_value)s characters; this has %(show_value)s.",
}
_IN_JINJA = {
    "parts/field.jinja": "parts/field.jinja",
    "django/forms/widgets/select.html": "widgets/select.jinja",
    "django/forms/widgets/textarea.html": "widgets/textarea.jinja",
    **{
        f"django/forms/widgets/{name}.html": "widgets/input.jinja"
        for name in ("checkbox", "hidden", "number", "text")
    },
}


class DeskRenderer(TemplatesSetting):
    field_template_name = "parts/field.jinja"

    def get_template(self, template_name: str) -> Any:
        if template_name in _IN_JINJA:
            return jinja().get_template(_IN_JINJA[template_name])
        return super().get_template(template_name)


class TimeField(forms.Field):
    """A time as dispatchers type it, read in the form's zone."""

    zone: tzinfo = UTC

    def __init__(
        self, *, is_ahead: bool = False, placeholder: str = "now, 1430 or 7/22 1430", **kwargs: Any
    ) -> None:
        super().__init__(widget=forms.TextInput({"placeholder": placeholder}), **kwargs)
        self.is_ahead = is_ahead

    def prepare_value(self, value: Any) -> Any:
        return typed_time(value, self.zone) if isinstance(value, datetime) else value

    def to_python(self, value: Any) -> datetime | None:
        if not value or not value.strip():
            return None
        try:
            return parse_time(value, zone=self.zone, now=timezone.now(), is_ahead=self.is_ahead)
        except Unreadable as error:
            raise ValidationError(str(error)) from error

    def has_changed(self, initial: Any, data: Any) -> bool:
        # The form shows no seconds, so an untouched time must be told by its text.
        return bool((self.prepare_value(initial) or "") != (data or "").strip())


class DayField(forms.Field):
    """A date as dispatchers type it. One that `is_ahead` is a plan, so 10/31 means the coming one."""

    zone: tzinfo = UTC
    near: date | None = None  # what a date with no year lies near, if not today

    def __init__(self, *, is_ahead: bool = False, placeholder: str = "7/22", **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput({"placeholder": placeholder}), **kwargs)
        self.is_ahead = is_ahead

    def prepare_value(self, value: Any) -> Any:
        return f"{value.month}/{value.day}/{value.year}" if isinstance(value, date) else value

    def to_python(self, value: Any) -> date | None:
        if not value or not value.strip():
            return None
        try:
            return parse_day(
                value, today=self.near or local_day(timezone.now(), self.zone), is_ahead=self.is_ahead
            )
        except Unreadable as error:
            raise ValidationError(str(error)) from error


class NumberField(forms.DecimalField):
    """Takes 1,200 and .25, which a browser's own number box would drop or refuse."""

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(widget=forms.TextInput({"inputmode": "decimal"}), **kwargs)

    def prepare_value(self, value: Any) -> Any:
        return f"{value.normalize():f}" if isinstance(value, Decimal) else value

    def to_python(self, value: Any) -> Any:
        if value is None or not str(value).strip():
            return None
        try:
            return Spelling().number(str(value).strip())
        except Unreadable as error:
            raise ValidationError(f"{quoted(value)} is not a number. Type it like 0.25 or 1,200.") from error


class UnitIdField(forms.CharField):
    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        try:
            return parse_unit_id(text) if text else ""
        except Unreadable as error:
            raise ValidationError(str(error)) from error


def long_text(rows: int = 3, **attrs: str) -> forms.Textarea:
    return forms.Textarea({"rows": rows, **attrs})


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
