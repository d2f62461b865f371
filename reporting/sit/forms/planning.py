"""What lies ahead: planned burns, and how often the report is due."""

from decimal import Decimal

from django import forms

from incidents.forms.fields import UnitSelect
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import DayField, NumberField, UnitIdField
from reporting.sit.models import FREQUENCIES


class PlanForm(ChangesForm):
    name = forms.CharField(max_length=120)
    unit = UnitIdField(widget=UnitSelect())
    planned_date = DayField(label="Planned for", is_ahead=True)
    acres = NumberField(min_value=Decimal(0))
    is_broadcast = forms.BooleanField(label="A broadcast burn, and not piles", required=False, initial=True)


class PlanChangeForm(PlanForm):
    is_cancelled = forms.BooleanField(label="Cancelled", required=False)


class FrequencyForm(DeskForm):
    frequency = forms.ChoiceField(label="Reports are", choices=FREQUENCIES, widget=forms.RadioSelect)
    from_date = DayField(label="From", required=False, is_ahead=True, placeholder="today")
    reason = forms.CharField(
        max_length=500, required=False, help_text="Every local center is told, with this."
    )
