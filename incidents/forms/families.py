"""Forms that pick fires: for a complex, a merge or a duplicate."""

from collections.abc import Sequence
from typing import Any

from django import forms

from incidents.forms.fields import FireField, FiresField, PerimeterField, UnitSelect
from incidents.models import Incident
from incidents.models.choices import ChargeMethod
from incidents.rules.names import MAX_LENGTH
from incidents.services.merges import Child
from office.forms.base import DeskForm
from office.forms.fields import NumberField, TimeField, long_text
from office.models import Center
from office.selectors.area import area_centers


class FiresForm(DeskForm):
    shown_at = {"name": "fires"}

    fires = FiresField()


class MembersForm(FiresForm):
    happened_at = TimeField(label="Joined", required=False, placeholder="now")


class ComplexForm(MembersForm):
    shown_at = {}

    name = forms.CharField(
        max_length=255,
        widget=forms.TextInput({"maxlength": MAX_LENGTH, "autofocus": True}),
        help_text="With the word Complex, and not named after one of its fires.",
    )
    charge_method = forms.ChoiceField(
        choices=ChargeMethod.choices,
        initial=ChargeMethod.MEMBERS,
        widget=forms.RadioSelect({"class": "stacked"}),
    )
    fire_code = forms.CharField(label="The complex's FireCode", max_length=10, required=False)
    charge_reason = forms.CharField(
        label="The method, and why", max_length=2000, required=False, widget=long_text(2)
    )
    center = forms.ModelChoiceField(
        Center.objects.none(), to_field_name="code", required=False, empty_label="That of its largest fire"
    )
    protecting_unit = forms.CharField(
        widget=UnitSelect(), max_length=40, required=False, help_text="Blank gives that of its largest fire."
    )
    local_number = forms.CharField(label="CAD number", max_length=20, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["center"].queryset = area_centers()  # type: ignore[attr-defined]
        self.fields["happened_at"].label = "Established"

    @property
    def more_is_open(self) -> bool:
        more = [self[name] for name in ("center", "protecting_unit", "local_number", "happened_at")]
        return any(field.errors or field.value() for field in more)


class WithdrawForm(DeskForm):
    reason = forms.CharField(max_length=500, required=False)
    happened_at = TimeField(label="Withdrawn", required=False, placeholder="now")


class OtherRecordForm(DeskForm):
    other = FireField(label="The other record")


class PerimeterForm(DeskForm):
    perimeter = PerimeterField()


class MergeForm(DeskForm):
    """`previewed` holds the sizes that the preview showed, so that nobody confirms a sum they have not seen."""

    previewed = forms.CharField(widget=forms.HiddenInput, required=False)
    administrator = forms.CharField(
        label="Agency administrator who decided", max_length=120, widget=forms.TextInput({"autofocus": True})
    )
    happened_at = TimeField(label="Merged", required=False, placeholder="now")

    def __init__(self, *args: Any, children: Sequence[Incident], **kwargs: Any) -> None:
        self.children = children
        its: dict[str, forms.Field] = {}
        for child in children:
            its[f"acres_{child.pk}"] = NumberField(
                label="Final acres", initial=child.acres, required=False, min_value=0
            )
            its[f"perimeter_{child.pk}"] = PerimeterField(label="Final perimeter", required=False)
        super().__init__(*args, more_fields=its, **kwargs)

    @property
    def child_fields(self) -> list[tuple[Incident, forms.BoundField, forms.BoundField]]:
        return [(child, self[f"acres_{child.pk}"], self[f"perimeter_{child.pk}"]) for child in self.children]

    def chosen_children(self) -> list[Child]:
        typed = self.cleaned_data
        return [
            Child(c.pk, typed.get(f"acres_{c.pk}"), typed.get(f"perimeter_{c.pk}")) for c in self.children
        ]
