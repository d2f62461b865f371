"""Forms about an assignment's days: corrections, extensions, teams, and the calculator."""

from collections.abc import Iterable
from datetime import date
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.text import capfirst

from dispatch.forms.fields import count, text, tick, when
from dispatch.models import Approval, DispatchSettings
from dispatch.rules.calculator import calculate
from dispatch.rules.extensions import REASONS, Step
from dispatch.rules.lengths import MOST_DAYS_OFF, STANDARD, Count, Employer, Impossible
from incidents.models.choices import Organization
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import DayField, long_text


class DaysOrDayField(DayField):
    """A number of days, or the last of them."""

    def to_python(self, value: Any) -> Any:
        typed = str(value or "").strip()
        if typed.removeprefix("-").isdecimal() and len(typed) < 6:
            return int(typed)
        try:
            return super().to_python(typed)
        except ValidationError as error:
            raise ValidationError(f"{error.messages[0]} Or give a number of days.") from error


class DatesForm(ChangesForm):
    first_day = DayField(label="Day 1", required=False, help_text="Blank takes it from its arrival.")
    length = count("Days it can work", 10_000, help_text=f"Up to {STANDARD}. More takes an extension.")
    worked_through = DayField(label="Last day worked", required=False)
    return_travel = DayField(label="Home on", required=False, help_text="The last day of its return travel.")
    days_off = count("Days off at home", MOST_DAYS_OFF, help_text="Blank takes them from the rule.")
    reason = forms.CharField(max_length=400)

    def corrections(self) -> dict[str, Any]:
        return {name: self.cleaned_data[name] for name in {*self.changed_data, "reason"}}


class OwnFirstDayForm(ChangesForm):
    first_day = DayField(
        label="Their day 1", required=False, help_text="Blank takes it from when they joined the roster."
    )


class SignedForm(DeskForm):
    """With a box for the name under each of the steps `to_sign`, for a form that comes in writing."""

    def __init__(self, *args: Any, to_sign: Iterable[Step] = (), **kwargs: Any) -> None:
        boxes: dict[str, forms.Field] = {
            f"signed_{step.key}": text(120, capfirst(step.who)) for step in to_sign
        }
        super().__init__(*args, more_fields=boxes, **kwargs)
        self.signatures = [self[name] for name in boxes]

    @property
    def signed(self) -> dict[str, str]:
        names = {box.name.removeprefix("signed_"): (box.data or "").strip() for box in self.signatures}
        return {step: name for step, name in names.items() if name}

    @property
    def own_names(self) -> list[str]:
        return [name for name in self.fields if not name.startswith("signed_")]


class ExtensionForm(SignedForm):
    shown_at = {"days_off": "first_day_off"}

    length = DaysOrDayField(label="Extend to", is_ahead=True, placeholder="21, 30 or 7/22")
    asked_by = text(120, help_text="The section chief or IC.")
    reason = forms.ChoiceField(
        choices=REASONS.items(),
        widget=forms.RadioSelect({"class": "stacked"}),
        error_messages={"required": "Choose one. The standard allows no other reason."},
    )
    justification = text(2000, widget=long_text(2))
    first_day_off = DayField(
        label="First day off",
        required=False,
        help_text="Only past 21 days, which takes two days off by day 21.",
    )
    second_day_off = DayField(label="Second day off", required=False)

    def terms(self, names: Any) -> dict[str, Any]:
        terms = {name: self.cleaned_data[name] for name in names if not name.endswith("_day_off")}
        if len(terms) < len(names):
            terms["days_off"] = [
                day for name in ("first", "second") if (day := self.cleaned_data[f"{name}_day_off"])
            ]
        return terms


class EditExtensionForm(ChangesForm, ExtensionForm):
    pass


class AnswerForm(SignedForm):
    length = forms.IntegerField(widget=forms.HiddenInput, required=False)
    name = forms.CharField(label="Who gave it", max_length=120)
    agrees = forms.TypedChoiceField(
        label="Their answer",
        choices=[("yes", "Yes"), ("no", "No")],
        coerce=lambda answer: answer == "yes",
        initial="yes",
        widget=forms.RadioSelect,
    )
    way = forms.ChoiceField(
        label="How", choices=Approval.Way.choices, initial="phone", widget=forms.RadioSelect
    )
    remark = text(400)
    happened_at = when()


class WithdrawForm(DeskForm):
    reason = text(400)


class DirectionsForm(ChangesForm):
    mac_concurs = tick("The MAC group concurs in single resources' extensions")
    nicc_agrees = tick("NICC agrees to teams' extensions")


class TransferForm(DeskForm):
    to_team = forms.TypedChoiceField(label="To the team", coerce=int, empty_value=None, required=False)
    commander = text(120, "New commander")
    organization = forms.ChoiceField(
        label="Now under",
        choices=[("", ""), *Organization.choices],
        required=False,
        help_text="If it is no team above.",
    )
    happened_at = when()


class NmacForm(ChangesForm):
    available_on = DayField(
        label="Available on", is_ahead=True, required=False, help_text="Blank takes a request back."
    )
    asked_by = text(120, "Who at NMAC asks")
    reason = text(250)


class RotationForm(ChangesForm):
    def __init__(self, *args: Any, teams: dict[int, str], **kwargs: Any) -> None:
        places: dict[str, forms.Field] = {
            f"team_{pk}": count(name, len(teams), 1, required=True) for pk, name in teams.items()
        }
        now = {name: place for place, name in enumerate(places, 1)}
        super().__init__(*args, more_fields=places | {"reason": text(200)}, initial=now, **kwargs)

    def order(self) -> list[int]:
        """A team that is given another's place goes in there, and the rest close up."""

        def place(name: str) -> tuple[int, int]:
            return self.cleaned_data[name], self.cleaned_data[name] - self.initial[name]

        return [
            int(name.removeprefix("team_")) for name in sorted(self.fields.keys() - {"reason"}, key=place)
        ]


class CalculatorForm(DeskForm):
    """For the page and the API alike."""

    first_day = DayField(label="Day 1", is_ahead=True, help_text="The first full day after travel.")
    length = DaysOrDayField(
        required=False, is_ahead=True, placeholder="14", help_text="Days, or the last day."
    )
    kind = forms.ChoiceField(choices=[("crew", "Crew or other"), ("cimt", "CIMT")], required=False)
    employer = forms.ChoiceField(
        choices=[
            ("federal", "Federal"),
            ("cooperator", "State, local or cooperator"),
            ("contract", "Contract"),
        ],
        required=False,
    )
    return_travel = DaysOrDayField(
        required=False,
        is_ahead=True,
        placeholder="1",
        help_text="The days that it takes, or the last of them.",
    )
    days_off = count("Days off at home", MOST_DAYS_OFF, help_text="Blank takes them from the rule.")
    first_day_off = DayField(
        required=False, is_ahead=True, placeholder="", help_text="Within a long assignment."
    )
    second_day_off = DayField(required=False, is_ahead=True, placeholder="")

    def clean_first_day(self) -> date:
        for field in self.fields.values():
            if isinstance(field, DayField):
                field.near = self.cleaned_data["first_day"]
        return cast(date, self.cleaned_data["first_day"])

    def result(self) -> tuple[Count, list[str]] | None:
        """None, with errors by their fields, for what is not allowed."""
        if not self.is_valid():
            return None
        asked = self.cleaned_data
        employer = Employer(asked["employer"] or Employer.FEDERAL)
        inside: list[date] = [day for day in (asked["first_day_off"], asked["second_day_off"]) if day]
        try:
            return calculate(
                first_day=asked["first_day"],
                length=STANDARD if asked["length"] is None else asked["length"],
                is_cimt=asked["kind"] == "cimt",
                employer=employer,
                usual_days_off=DispatchSettings.current().days_off_for(employer, ""),
                days_off=asked["days_off"],
                return_travel=asked["return_travel"],
                days_off_inside=tuple(inside),
            )
        except Impossible as error:
            self.add_error({"days_off_inside": "first_day_off"}.get(error.field, error.field), str(error))
            return None
