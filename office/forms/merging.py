"""Two people's changes to one record: a form sends back what it showed, and is merged field by field."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.choices import flatten_choices

from office.rules.text import listed

NO_VERSION = "This form does not say which version it edits. Nothing was saved: send it again."


class MergesChanges(forms.BaseForm):
    """`initial` is the record as it is now, and `changed_data` is this person's typing alone.

    A box that they left alone takes the record's value. One that both changed is refused once.
    """

    data: Any

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.data = self.data.copy()
        self.remember_what_is_shown()

    def remember_what_is_shown(self) -> None:
        for field in self.fields.values():
            field.show_hidden_initial = not field.disabled

    def merged_fields(self) -> Iterable[forms.BoundField]:
        return [self[name] for name in self.fields if name in self.initial and not self.fields[name].disabled]

    def has_moved(self, field: forms.BoundField) -> bool:
        """Whether the record no longer holds what the form showed."""
        return not all(
            _same(texts, self.data.getlist(name))
            for name, texts in _as_sent(field, field.html_initial_name).items()
        )

    def who_changed(self, field: forms.BoundField) -> str:
        """Blank, where the form does not know its record's history."""
        return ""

    def full_clean(self) -> None:
        faults = self._merge() if self.is_bound else {}
        super().full_clean()
        for name, fault in faults.items():
            self.add_error(name, fault)

    def _merge(self) -> dict[str | None, str]:
        fields, typed = list(self.merged_fields()), self.changed_data
        # An empty list sends nothing, so only a single box can be missed.
        has_boxes = any(
            not isinstance(each.field.hidden_widget(), forms.MultipleHiddenInput) for each in fields
        )
        if has_boxes and not any(name.startswith("initial-") for name in self.data):
            for field in fields:
                self._take_from_record(field, field.html_initial_name)
            return {None: NO_VERSION}
        faults: dict[str | None, str] = {}
        for field in filter(self.has_moved, fields):
            if field.name not in typed:
                self._take_from_record(field, field.html_name)
            elif self._differs(field):
                faults[field.name] = (
                    f"{self.who_changed(field) or 'Someone'} changed this to {_in_words(field)} while you were typing. "
                    "Save again to put yours in its place."
                )
            self._take_from_record(field, field.html_initial_name)
        return faults

    def _differs(self, field: forms.BoundField) -> bool:
        sent = _as_sent(field, field.html_name).items()
        is_same_text = all(_same(texts, self.data.getlist(name)) for name, texts in sent)
        return not is_same_text and field.field.has_changed(field.initial, field.data)

    def _take_from_record(self, field: forms.BoundField, name: str) -> None:
        for part, texts in _as_sent(field, name).items():
            self.data.setlist(part, texts)


def _as_sent(field: forms.BoundField, name: str) -> dict[str, list[str]]:
    """The record's value as a browser would send it. A list has several texts, and a date and time two names."""
    widget = field.field.hidden_widget().get_context(name, field.field.prepare_value(field.initial), {})[
        "widget"
    ]
    sent: dict[str, list[str]] = {}
    for part in widget.get("subwidgets", [widget]):
        sent.setdefault(part["name"], []).append(part["value"] or "")
    return sent or {name: []}


def _same(one: list[str], other: list[str]) -> bool:
    def plain(texts: list[str]) -> set[tuple[str, ...]]:
        return {tuple(text.splitlines()) for text in texts if text}  # browsers rewrite line ends

    return plain(one) == plain(other)


def _in_words(field: forms.BoundField) -> str:
    if isinstance(field.field, forms.BooleanField):
        return "ticked" if field.initial else "not ticked"
    choices: Iterable[tuple[Any, Any]] = flatten_choices(getattr(field.field.widget, "choices", ()))
    labels = {str(key): str(label) for key, label in choices}
    texts = [text for its in _as_sent(field, field.html_name).values() for text in its if text]
    return listed(f"“{labels.get(text, text)}”" for text in texts) or "blank"
