from collections.abc import Sequence
from typing import Any, cast

from django import forms

from office.forms.base import DeskForm
from office.forms.fields import TimeField
from office.models import LevelChange
from office.rules.times import show_time
from preparedness.rules.inputs import HIGHEST_LEVEL


class LevelForm(DeskForm):
    warnings: list[str] = []

    level = forms.TypedChoiceField(
        choices=[(n, n) for n in range(1, HIGHEST_LEVEL + 1)], coerce=int, widget=forms.RadioSelect
    )
    reason = forms.CharField(max_length=500, required=False)
    effective_at = TimeField(label="In force from", required=False)
    is_for_the_record = forms.BooleanField(label="Enter it for the record", required=False)

    def __init__(self, *args: Any, in_force: LevelChange | None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.in_force = in_force

    def clean(self) -> None:
        """A slip in the date would rewrite the season, and leave today's level as it was."""
        at, is_meant = (
            self.cleaned_data.get("effective_at"),
            self.cleaned_data.pop("is_for_the_record", False),
        )
        if at and self.in_force and at < self.in_force.effective_at:
            when = show_time(at, cast(TimeField, self.fields["effective_at"]).zone)
            self.warnings = [f"It is on record from {when}. Level {self.in_force.level} stays in force."]
            if not is_meant:
                self.add_error(
                    "is_for_the_record",
                    f"{when} is before the last change, so level {self.in_force.level} would stay in force. "
                    "Mend the time, or tick this.",
                )


class DeclareForm(LevelForm):
    conditions = forms.MultipleChoiceField(
        label="To step down, confirm", required=False, widget=forms.CheckboxSelectMultiple
    )
    concurred_by = forms.CharField(
        label="Who concurred",
        max_length=120,
        required=False,
        help_text="The coordinating group's chair, by name.",
        widget=forms.TextInput({"list": "chairs"}),
    )
    field_order = ["level", "conditions", "concurred_by", "reason", "effective_at"]

    def __init__(self, *args: Any, conditions: Sequence[str], needs_concurrence: bool, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not needs_concurrence:
            del self.fields["concurred_by"]
        if conditions:
            self.fields["conditions"].choices = [(each, each) for each in conditions]  # type: ignore[attr-defined]
        else:
            del self.fields["conditions"]


class NoteForm(DeskForm):
    note = forms.CharField(label="What was done or decided", max_length=500, required=False)
    is_declined = forms.BooleanField(label="It was considered, and is not needed", required=False)
