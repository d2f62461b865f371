from django import forms

from office.forms.base import DeskForm
from office.forms.fields import TimeField


class HandOverForm(DeskForm):
    filed_at = TimeField(label="Filed there", required=False, placeholder="now")


class SitHandOverForm(HandOverForm):
    revision = forms.IntegerField(widget=forms.HiddenInput, required=False)
