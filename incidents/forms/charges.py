from itertools import groupby
from typing import Any

from django import forms

from incidents.models import ChargeActivity
from incidents.rules import charges
from incidents.selectors.charges import check_code
from office.forms.base import DeskForm


class ChargeCodeForm(DeskForm):
    """A code is either built from an activity and its parts, or typed whole."""

    activity = forms.TypedChoiceField(label="Agency and activity", coerce=int, required=False)
    code = forms.CharField(
        label="Code",
        required=False,
        widget=forms.TextInput({"placeholder": "P4AB12 0419", "spellcheck": "false"}),
    )

    def __init__(self, *args: Any, meant_for: charges.Charged, **kwargs: Any) -> None:
        self.meant_for = meant_for
        parts: dict[str, forms.Field] = {
            name: forms.CharField(label=part.label[0].upper() + part.label[1:], max_length=40, required=False)
            for name, part in charges.PARTS.items()
        }
        super().__init__(*args, more_fields=parts, **kwargs)
        active = sorted(ChargeActivity.objects.filter(is_active=True), key=lambda each: each.agency)
        self.activities = {each.pk: each.rule for each in active}
        self.fields["activity"].choices = [  # type: ignore[attr-defined]
            ("", "Check a code that I have"),
            *((agency, [(a.pk, str(a)) for a in its]) for agency, its in groupby(active, lambda a: a.agency)),
        ]
        self.fields["fire_code"].widget.attrs["placeholder"] = meant_for.fire_code

    @property
    def chosen(self) -> charges.Activity | None:
        self.is_valid()
        return self.activities.get(getattr(self, "cleaned_data", {}).get("activity", 0))

    @property
    def part_fields(self) -> list[forms.BoundField]:
        if not (activity := self.chosen):
            return [self["code"]]
        for name, is_required in activity.parts.items():
            self.fields[name].help_text = self[name].help_text = (
                f"{'' if is_required else 'Optional: '}{charges.PARTS[name].how}."
            )
        return [self[name] for name in activity.parts]

    @property
    def result(self) -> charges.CodeCheck | None:
        activity, typed = self.chosen, getattr(self, "cleaned_data", {})
        if activity:
            return charges.build(
                activity, {name: typed.get(name, "") for name in activity.parts}, self.meant_for
            )
        return check_code(typed["code"], self.meant_for) if typed.get("code") else None
