from django import forms

from dispatch.forms.fields import CenterField, TypeField, ahead, count, text
from dispatch.forms.requests import OTHER_AREAS
from dispatch.models import Withdrawal
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import DayField, UnitIdField


class CenterWithdrawalForm(DeskForm):
    center = CenterField()
    starts_at = ahead("From", "now")
    ends_at = ahead("Until", "7/25 0800", required=True)
    reason = text(500)


class TacticalWithdrawalForm(DeskForm):
    ground = forms.ChoiceField(choices=Withdrawal.Ground.choices, widget=forms.RadioSelect)
    group_approval = forms.CharField(
        label="The coordinating group's approval", max_length=120, help_text="Who gave it."
    )
    starts_at = ahead("From", "now")
    ends_at = ahead("Until", "further notice")
    reason = text(500, "Remark")


class DecisionForm(DeskForm):
    decision = forms.ChoiceField(
        choices=[("approve", "Approve"), ("decline", "Decline")], widget=forms.RadioSelect
    )


class KeepForm(DeskForm):
    reason = text(500)


class AgreementForm(DeskForm):
    center = CenterField(label="Our center")
    outside_center = UnitIdField(label="Adjoining center", help_text="Its unit ID, like OR-VAC.")
    other_gacc = forms.ChoiceField(label="Its area", choices=[("", ""), *OTHER_AREAS])
    document = forms.CharField(max_length=255, help_text="Its title, and where the signed copy is kept.")
    first_date = DayField(label="First day")
    last_date = DayField(label="Last day", is_ahead=True, required=False, placeholder="none")


class EditAgreementForm(ChangesForm, AgreementForm):
    pass


class LocalDrawdownForm(DeskForm):
    center = CenterField()
    type = TypeField()
    keep = count("How many to keep", 500, required=True, help_text="0 takes the line away.")
    reason = text(500)
