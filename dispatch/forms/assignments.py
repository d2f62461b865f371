from typing import Any
from zoneinfo import ZoneInfo

from django import forms

from dispatch.forms.fields import ahead, text, tick, when
from dispatch.models import TravelLeg
from dispatch.rules.statuses import PERMISSIONS
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import TimeField

ZONES = {
    "America/Los_Angeles": "Pacific",
    "America/Denver": "Mountain",
    "America/Phoenix": "Arizona",
    "America/Chicago": "Central",
    "America/New_York": "Eastern",
    "America/Anchorage": "Alaska",
    "Pacific/Honolulu": "Hawaii",
    "America/Puerto_Rico": "Atlantic",
}


class StepForm(DeskForm):
    status = forms.ChoiceField(widget=forms.RadioSelect)
    happened_at = when()


class UndoStepForm(DeskForm):
    status = forms.CharField(widget=forms.HiddenInput)


class CommandForm(DeskForm):
    commander = forms.CharField(max_length=120)
    happened_at = when()


class ReleaseForm(DeskForm):
    shown_at = {"planned_at": "happened_at"}

    happened_at = when("Released")
    eta = ahead("ETA home")


class PlanReleaseForm(ChangesForm):
    planned_at = ahead("To be released", "tomorrow 1800", help_text="Blank calls a planned release off.")


class ReassignForm(DeskForm):
    to = forms.ChoiceField(label="To", widget=forms.Select({"data-choose": "An incident or an open request"}))
    home_center_permission = text(120)
    sending_gacc_permission = text(120)
    compact_permission = text(120)
    resource_permission = text(120)
    home_supervisor_permission = text(120)
    eta = ahead("ETA", help_text="In the time of the fire that it goes to.")
    happened_at = when()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for whose, words in PERMISSIONS.items():
            field = self.fields[f"{whose}_permission"]
            field.label, field.widget.attrs["placeholder"] = f"Permission of {words}", "Who gave it"


class LegForm(DeskForm):
    origin = text(120, "From")
    destination = text(120, "To")
    etd = ahead("ETD", required=True)
    eta = ahead("ETA", required=True)
    etd_time_zone = forms.ChoiceField(label="Time at the start")
    eta_time_zone = forms.ChoiceField(label="Time at the end")
    mode = forms.ChoiceField(choices=TravelLeg.Mode.choices)
    carrier = text(120, "Carrier and flight")
    is_homeward = tick("On the way home")
    is_first_reinforcement = tick("First reinforcements")

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """Each time is read on the clock chosen for its end."""
        super().__init__(*args, **kwargs)
        for end in ("etd", "eta"):
            name = f"{end}_time_zone"
            own, zones, time = self.initial[name], self.fields[name], self.fields[end]
            assert isinstance(zones, forms.ChoiceField)
            assert isinstance(time, TimeField)
            choices = ZONES | {own: ZONES.get(own, own)}
            zones.choices = list(choices.items())
            time.zone = ZoneInfo(self.data[name] if self.data.get(name) in choices else own)


class EditLegForm(ChangesForm, LegForm):
    pass
