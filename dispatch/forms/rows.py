from collections.abc import Iterable, Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from office.forms.base import ChangesForm, style_fields

SPARE_ROWS = 4


class RowsForm(ChangesForm):
    """Edits a list whole, as rows of a choice and a number. The rows merge as one field does."""

    version = forms.IntegerField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, rows: Sequence[tuple[Any, int]], most: int, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        sent = sum(f"what_{place}" in self.data for place in range(most))
        self.places = range(max(min(len(rows) + SPARE_ROWS, most), sent))
        for place in self.places:
            self.fields[f"what_{place}"], self.fields[f"number_{place}"] = self.row_fields(place)
        for place, (what, number) in enumerate(rows):
            self.initial.update({f"what_{place}": what, f"number_{place}": number})
        style_fields(self)
        self.remember_what_is_shown()

    def merged_fields(self) -> Iterable[forms.BoundField]:
        # A row's place means nothing once someone has put another above it.
        apart = {"version", *(box.name for row in self.rows for box in row)}
        return [field for field in super().merged_fields() if field.name not in apart]

    @property
    def rows_are_typed(self) -> bool:
        is_new = not self.cleaned_data["version"]
        return is_new or any(box.name in self.changed_data for row in self.rows for box in row)

    @property
    def version_to_check(self) -> int | None:
        """None if the rows are not in dispute."""
        have_moved = any(self.has_moved(box) for row in self.rows for box in row if not box.field.disabled)
        return (self.cleaned_data["version"] or 0) if self.rows_are_typed and have_moved else None

    def row_fields(self, place: int) -> tuple[forms.Field, forms.Field]:
        raise NotImplementedError

    @property
    def rows(self) -> list[tuple[forms.BoundField, forms.BoundField]]:
        return [(self[f"what_{place}"], self[f"number_{place}"]) for place in self.places]

    def filled_rows(self, usual: int) -> list[tuple[str, int]]:
        typed = ((self.cleaned_data[f"what_{n}"], self.cleaned_data[f"number_{n}"]) for n in self.places)
        return [(what, number or usual) for what, number in typed if what]

    def show_refusal(self, error: ValidationError) -> None:
        if getattr(error, "code", "") == "changed":
            self.data["version"] = self.initial["version"]
        super().show_refusal(error)


def choice_of(label: str, choices: Any, hint: str, **kwargs: Any) -> forms.ChoiceField:
    """A type-ahead."""
    errors = {"required": "Choose one.", "invalid_choice": "That is no longer on the list. Choose again."}
    widget = forms.Select({"data-choose": hint})
    return forms.ChoiceField(
        label=label, choices=[("", ""), *choices], widget=widget, error_messages=errors, **kwargs
    )
