from typing import Any

from django import forms
from django.http import QueryDict

from incidents.models.choices import ReportStatus
from office.forms.base import DeskForm
from office.forms.fields import TimeField
from reporting.ics209.rules.facts import MARK_WORDS, Mark
from reporting.ics209.selectors.drafts import Draft


class FilingForm(DeskForm):
    report = forms.ChoiceField(choices=ReportStatus.choices, widget=forms.RadioSelect)
    filed_at = TimeField(label="Filed", required=False, placeholder="now")
    period_to = TimeField(
        label="Its period ends",
        required=False,
        placeholder="when it was filed",
        help_text="A report counts for the day on which its period ends.",
    )


class MarkForm(DeskForm):
    kind = forms.ChoiceField(label="What", widget=forms.RadioSelect({"class": "stacked"}))
    remark = forms.CharField(max_length=500, required=False, help_text="Never name an injured person.")
    happened_at = TimeField(label="When", required=False)

    def __init__(self, *args: Any, marks: list[Mark], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kind = self.fields["kind"]
        assert isinstance(kind, forms.ChoiceField)
        kind.choices = [(mark.value, MARK_WORDS[mark]) for mark in marks]


class ApprovalForm(DeskForm):
    """Approves the report as the dialog showed it, and no other."""

    CHANGED = "The report changed while you were reading this. Here it is as it stands: check it, and approve again."

    fingerprint = forms.CharField(widget=forms.HiddenInput)

    def __init__(self, data: QueryDict | None, *, draft: Draft) -> None:
        tick = forms.BooleanField(
            label="I have read the warnings",
            error_messages={"required": "Tick this, or go back and mend them."},
        )
        self.has_moved = data is not None and data.get("fingerprint") != draft.fingerprint
        if data is not None and self.has_moved:
            data = data.copy()
            data["fingerprint"], data["acknowledged"] = draft.fingerprint, ""
        fields: dict[str, forms.Field] = {"acknowledged": tick} if draft.warnings and not draft.errors else {}
        super().__init__(data, initial={"fingerprint": draft.fingerprint}, more_fields=fields)

    def clean(self) -> None:
        if self.has_moved:
            raise forms.ValidationError(self.CHANGED)
