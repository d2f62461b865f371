"""The fields that every app's forms use."""

from datetime import UTC, date, datetime, tzinfo
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils import timezone

from office.rules.text import Unreadable, quoted
from office.rules.times import local_day, parse_day, parse_time, typed_time
from office.rules.unit_ids import parse_unit_id
from office.tables.values import Spelling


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
