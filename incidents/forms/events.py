"""Accidents and border fires."""

from typing import Any

from django import forms

from incidents.forms.fields import optional_choice
from incidents.models import Accident, BorderFire, Incident
from incidents.models.choices import Gacc
from incidents.services.accidents import MAX_PEOPLE
from incidents.services.borders import CONCURRENCES, BorderFacts
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import TimeField, UnitIdField
from office.models import Center
from office.selectors.area import current_area


class AccidentFactsForm(ChangesForm):
    people = forms.IntegerField(label="How many people", initial=1, min_value=1, max_value=MAX_PEOPLE)
    care = optional_choice(Accident.Care.choices, "None, or not known", label="Transport or admission")
    happened_at = TimeField(label="When it happened", required=False, placeholder="now")


class AccidentForm(AccidentFactsForm):
    field_order = ["kind"]

    kind = forms.ChoiceField(label="What happened", choices=Accident.KINDS, widget=forms.RadioSelect)
    gacc_called_at = TimeField(label="GACC called", required=False, placeholder="not yet")


class NoticeForm(DeskForm):
    at = TimeField(label="When", required=False, placeholder="now")


class NoticeCorrectionForm(ChangesForm):
    at = TimeField(label="When", required=False, placeholder="not yet")


class BorderForm(ChangesForm):
    shown_at = {"neighbor_gacc": "neighbor", "neighbor_center": "neighbor"}

    record = forms.IntegerField(widget=forms.HiddenInput, required=False, min_value=0, max_value=2**62)
    neighbor = forms.ChoiceField(label="Boundary with")
    has_crossed = forms.TypedChoiceField(
        label="The fire",
        choices=[(False, "Threatens it within two burning periods"), (True, "Has crossed it")],
        coerce=lambda text: text == "True",
        initial=False,
        widget=forms.RadioSelect,
    )
    ordering_point = UnitIdField(required=False, help_text="The one center that orders for it, like UT-NUC.")
    originating_concurred_at = TimeField(
        label="Its own GACC concurred", required=False, placeholder="not yet"
    )
    neighbor_concurred_at = TimeField(label="The other GACC concurred", required=False, placeholder="not yet")
    nicc_concurred_at = TimeField(label="NICC concurred", required=False, placeholder="not yet")
    happened_at = TimeField(label="A border fire since", required=False, placeholder="now")

    def __init__(self, *args: Any, incident: Incident, border: BorderFire | None) -> None:
        super().__init__(*args, zone=incident.center.zone)
        own = ("NICC", incident.other_gacc or current_area().gacc_code)
        centers = Center.objects.filter(kind=Center.Kind.LOCAL).exclude(pk=incident.center_id)
        self.centers = {center.code: center for center in centers} if incident.in_area else {}
        self.fields["neighbor"].choices = [  # type: ignore[attr-defined]
            ("", ""),
            ("Another area", [(code, name) for code, name in Gacc.choices if code not in own]),
            (
                "A center of this area",
                [(code, f"{code} {center.town}") for code, center in self.centers.items()],
            ),
        ]
        if border:
            del self.fields["happened_at"]
            self.initial = {
                name: getattr(border, name) for name in ("has_crossed", "ordering_point", *CONCURRENCES)
            }
            self.initial["record"] = border.pk
            self.initial["neighbor"] = border.neighbor_gacc or str(border.neighbor_center)

    def facts(self) -> BorderFacts:
        typed = self.cleaned_data
        facts: Any = {name: typed[name] for name in self.changed_data if name in BorderFacts.__annotations__}
        if "neighbor" in self.changed_data:
            center = self.centers.get(typed["neighbor"])
            facts |= {"neighbor_center": center, "neighbor_gacc": "" if center else typed["neighbor"]}
        return BorderFacts(**facts)  # type: ignore[typeddict-item]
