from django import forms

from incidents.forms.fields import UnitSelect
from incidents.models.choices import Ownership
from incidents.services.log import MAX_ENTRY_LENGTH
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import NumberField, TimeField, long_text
from office.models import User
from office.rules.roles import Role


class LogForm(DeskForm):
    text = forms.CharField(label="Log entry", max_length=MAX_ENTRY_LENGTH, widget=long_text(2))
    happened_at = TimeField(label="When", required=False, placeholder="now")


class StrikeForm(DeskForm):
    reason = forms.CharField(max_length=500, required=False)


class ReasonForm(DeskForm):
    reason = forms.CharField(max_length=500)


class ShareForm(DeskForm):
    ownership = forms.ChoiceField(choices=[("", ""), *Ownership.choices])
    protecting_unit = forms.CharField(widget=UnitSelect(), max_length=40)
    acres = NumberField(label="Acres there so far", min_value=0, help_text="0 takes the line away.")
    happened_at = TimeField(label="As of", required=False, placeholder="now")


class TeamForm(ChangesForm):
    accounts = forms.ModelMultipleChoiceField(
        User.objects.filter(role=Role.INCIDENT_TEAM, is_active=True),
        required=False,
        widget=forms.CheckboxSelectMultiple({"class": "stacked"}),
        help_text="An admin adds accounts with the role Incident team.",
    )


class UploadForm(DeskForm):
    file = forms.FileField(label="WFIGS export")
    all_areas = forms.BooleanField(label="Bring in other areas' incidents too", required=False)
