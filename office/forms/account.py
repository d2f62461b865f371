from django import forms

from office.forms.base import DeskForm


class TokenForm(DeskForm):
    label = forms.CharField(label="What it is for", max_length=80, required=False)
