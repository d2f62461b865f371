from typing import Any

from django import forms

from office.forms import DeskForm, TimeField, UnitIdField

WHOLE_AREA = "all"


class ViewedAtForm(DeskForm):
    at = TimeField(required=False)


class BoardForm(ViewedAtForm):
    center = forms.CharField(required=False)

    def clean_center(self) -> Any:
        typed = self.cleaned_data["center"]
        return typed if typed == WHOLE_AREA else UnitIdField(required=False).clean(typed)
