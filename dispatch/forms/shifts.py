from collections.abc import Iterable, Sequence
from typing import Any

from django import forms

from dispatch.forms.fields import count, tick
from dispatch.models import Catalog, Resource, RosterMember, Shift
from dispatch.services.shifts import MOST_DAYS_AT_ONCE
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import TimeField, long_text
from office.rules.times import end_meant, show_time


class JustificationForm(ChangesForm):
    justified_by = forms.CharField(
        max_length=120, help_text="The incident commander or agency administrator."
    )
    justification = forms.CharField(label="Why the hours were needed", max_length=2000, widget=long_text(2))
    mitigation = forms.CharField(label="What was done against fatigue", max_length=2000, widget=long_text(2))
    also = forms.TypedMultipleChoiceField(
        label="It also justifies",
        coerce=int,
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "stacked"}),
    )

    def __init__(self, *args: Any, others: Sequence[Shift], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["also"].choices = [  # type: ignore[attr-defined]
            (each.pk, f"{each}, {show_time(each.began_at, each.zone)}. {each.fault}") for each in others
        ]
        self.fields["also"].initial = [each.pk for each in others]
        if not others:
            del self.fields["also"]


class HoursForm(DeskForm):
    shown_at = {"member": "member_id"}

    began_at = TimeField(label="Began", placeholder="yesterday 0600", help_text="Travel counts as work.")
    ended_at = TimeField(label="Ended", placeholder="2200")
    member_id = forms.TypedChoiceField(label="Who", coerce=int, empty_value=None, required=False)
    is_for_pilots = tick("Pilots, who are exempt")

    def __init__(
        self, *args: Any, resource: Resource, members: Iterable[RosterMember], **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        choices = [(member.pk, member.name) for member in members]
        self.fields["member_id"].choices = [("", f"All of {resource}"), *choices]  # type: ignore[attr-defined]
        if not choices:
            del self.fields["member_id"]
        if resource.type.catalog != Catalog.AIRCRAFT:
            del self.fields["is_for_pilots"]

    def clean_ended_at(self) -> Any:
        ended_at, began_at = self.cleaned_data["ended_at"], self.cleaned_data.get("began_at")
        zone = self.fields["ended_at"].zone  # type: ignore[attr-defined]
        return began_at and end_meant(self.data["ended_at"], ended_at, began_at=began_at, zone=zone)


class ShiftForm(HoursForm):
    days = count(
        "Days in a row", MOST_DAYS_AT_ONCE, 1, initial=1, help_text="With these hours, from that day on."
    )

    def clean_days(self) -> int:
        return self.cleaned_data["days"] or 1


class EditShiftForm(ChangesForm, HoursForm):
    pass


class WhoseShiftForm(DeskForm):
    resource = forms.TypedChoiceField(coerce=int, widget=forms.Select({"data-choose": "Its name"}))
