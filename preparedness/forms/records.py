"""Narrative outlooks, planned events, activations and their rosters."""

from collections.abc import Sequence
from typing import Any

from django import forms

from office.forms.base import ChangesForm
from office.forms.fields import DayField, TimeField, long_text
from office.models import Center
from preparedness.models import Activation, Outlook


class OutlookForm(ChangesForm):
    kind = forms.ChoiceField(choices=Outlook.Kind.choices, widget=forms.RadioSelect)
    headline = forms.CharField(max_length=200)
    text = forms.CharField(max_length=20_000, widget=long_text(12))
    issued_date = DayField(label="Issued", required=False, placeholder="today")
    last_date = DayField(
        label="Holds through",
        required=False,
        is_ahead=True,
        placeholder="",
        help_text="If blank: a week for fire behavior, the month's end, or four months for a seasonal outlook.",
    )
    is_withdrawn = forms.BooleanField(label="Withdrawn: keep it out of the morning brief", required=False)


class EventForm(ChangesForm):
    name = forms.CharField(max_length=120)
    first_date = DayField(label="First day", is_ahead=True)
    last_date = DayField(label="Last day", is_ahead=True, required=False, placeholder="the same day")
    is_cancelled = forms.BooleanField(label="Cancelled", required=False)


class SpellForm(ChangesForm):
    starts_at = TimeField(label="From", required=False, is_ahead=True)
    ends_at = TimeField(label="Until", required=False, is_ahead=True, placeholder="further notice")
    location = forms.CharField(max_length=200, required=False)
    reason = forms.CharField(max_length=500, required=False)


class ActivateForm(SpellForm):
    what = forms.ChoiceField(label="What")
    field_order = ["what"]
    shown_at = {"center": "what"}

    def __init__(self, *args: Any, centers: Sequence[Center], **kwargs: Any) -> None:
        """`centers` are those that this person may act for."""
        super().__init__(*args, **kwargs)
        self.offered = {
            f"{kind}:{center}": Activation(kind=kind, center=center)
            for kind in Activation.Kind
            for center in centers
            if kind == Activation.Kind.EXPANDED or center.kind == Center.Kind.GACC
        }
        self.fields["what"].choices = [(key, str(each)) for key, each in self.offered.items()]  # type: ignore[attr-defined]


class SeatForm(ChangesForm):
    name = forms.CharField(max_length=120)
    position = forms.CharField(max_length=60, help_text="Like MAC coordinator, EDSP or EDSD.")
    phone = forms.CharField(max_length=40, required=False)
    first_date = DayField(
        label="First day", required=False, is_ahead=True, placeholder="as it begins, or today"
    )
    last_date = DayField(label="Last day", required=False, is_ahead=True, placeholder="")
    is_removed = forms.BooleanField(label="Entered by mistake", required=False)
