from typing import Any

from django import forms

from incidents.models.choices import ReportStatus
from office.forms import DeskForm, TimeField
from reporting.ics209.rules.facts import MARK_WORDS, Mark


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
