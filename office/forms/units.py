from django import forms

from office.forms.base import DeskForm
from office.forms.fields import UnitIdField, long_text
from office.models import UnitRequest
from office.selectors.area import area_centers


class UnitRequestForm(DeskForm):
    change = forms.ChoiceField(choices=UnitRequest.Change.choices, initial="add", widget=forms.RadioSelect)
    code = UnitIdField(label="Unit ID", help_text="Like UT-UWF.")
    new_code = UnitIdField(label="New unit ID", required=False, help_text="Only if the ID itself is wrong.")
    name = forms.CharField(label="Unit name", max_length=200, required=False)
    agency = forms.CharField(max_length=20, required=False, help_text="Like BLM, USFS or State.")
    center = forms.ModelChoiceField(
        area_centers(), label="To be served by", required=False, empty_label="No further center"
    )
    reason = forms.CharField(
        max_length=4000,
        widget=long_text(),
        help_text="Say what is needed, and who in the agency approved it.",
    )
