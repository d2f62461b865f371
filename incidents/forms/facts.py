"""The new-start form, and the edit forms, which show some of the same fields."""

from collections.abc import Mapping, Sequence
from typing import Any, cast

from django import forms
from django.db.models import Q
from django.utils import timezone

from incidents.forms.fields import PositionField, UnitSelect, optional_choice
from incidents.models import Category, Incident, choices
from incidents.rules.names import COMPLEX, MAX_LENGTH, WILDFIRE
from incidents.services.facts import Facts
from office.forms.base import DeskForm
from office.forms.fields import NumberField, TimeField, long_text
from office.models import Center, User
from office.rules.roles import Action
from office.rules.times import CLOCK_SLACK, show_time
from office.selectors.area import current_area, our_centers


class FactsForm(DeskForm):
    shown_at = {"latitude": "position", "longitude": "position"}

    name = forms.CharField(max_length=255, widget=forms.TextInput({"spellcheck": "false"}))
    protecting_unit = forms.CharField(
        widget=UnitSelect(),
        max_length=40,
        error_messages={"required": "Choose a unit, or type its ID like UT-WDD."},
    )
    center = forms.ModelChoiceField(Center.objects.none(), to_field_name="code")
    category = forms.ModelChoiceField(Category.objects.none(), empty_label=None)
    position = PositionField(label="Point of origin", required=False)
    discovered_at = TimeField(label="Discovered", required=False)
    acres = NumberField(required=False, min_value=0)
    fuel_group = optional_choice(choices.FuelGroup.choices, "Not known", label="Fuel")
    cause = optional_choice(choices.Cause.choices, "Not set")
    ownership = optional_choice(choices.Ownership.choices, "Not known", label="Ownership at origin")
    place = forms.CharField(max_length=255, required=False, help_text="Like 9 miles SE of Ely.")
    commander = forms.CharField(max_length=120, required=False)
    fire_code = forms.CharField(label="FireCode", max_length=10, required=False)
    unprotected_reason = optional_choice(
        choices.UnprotectedReason.choices,
        "No, it is protected",
        label="On unprotected land",
        help_text="If so, the responding unit is the protecting unit.",
    )
    other_gacc = optional_choice(
        choices.Gacc.choices,
        "This area",
        label="Area",
        help_text="Another area's incident starts no clock here.",
    )

    def offer_choices(self, user: User, centers: Sequence[Center], category: str) -> None:
        if "center" in self.fields:
            self.choice("center").queryset = Center.objects.filter(pk__in=[center.pk for center in centers])
        if "category" in self.fields:
            usable = Q(is_active=True) & ~Q(code=COMPLEX)
            if self.data.get("category") == COMPLEX:  # never offered, but the service says what to do instead
                usable |= Q(code=COMPLEX)
            self.choice("category").queryset = Category.objects.filter(usable | Q(pk=category))
        if "protecting_unit" in self.fields:
            self.fields["protecting_unit"].widget.first_centers = {
                center.code for center in user.home_centers
            }
        if "other_gacc" in self.fields:
            field, ours = cast(forms.ChoiceField, self.fields["other_gacc"]), current_area().gacc_codes
            current = self.initial.get("other_gacc") or ""
            areas = {current: current, "": "This area"} | dict(choices.Gacc.choices)
            field.choices = [(code, name) for code, name in areas.items() if code not in ours]

    def choice(self, name: str) -> "forms.ModelChoiceField[Any]":
        return cast("forms.ModelChoiceField[Any]", self.fields[name])

    def clean(self) -> None:
        # Only a prescribed fire is known ahead. For anything else it is a slip of the date.
        at, category = self.cleaned_data.get("discovered_at"), self.cleaned_data.get("category")
        is_planned = category is not None and category.code == "RX"
        if (
            at
            and at > timezone.now() + CLOCK_SLACK
            and "discovered_at" in self.changed_data
            and not is_planned
        ):
            ahead = show_time(at, cast(TimeField, self.fields["discovered_at"]).zone)
            self.add_error(
                "discovered_at",
                f"{ahead} is in the future. Check the day: last night is like “yesterday 2130”.",
            )

    def facts(self, names: Sequence[str]) -> Facts:
        values = {name: self.cleaned_data[name] for name in names if name in Facts.__annotations__}
        if "position" in names:
            point = self.cleaned_data["position"]
            values |= {"latitude": point and point.latitude, "longitude": point and point.longitude}
        return cast(Facts, values)


class NewIncidentForm(FactsForm):
    MORE = (
        "place",
        "commander",
        "fire_code",
        "local_number",
        "unprotected_reason",
        "other_gacc",
    )

    local_number = forms.CharField(
        label="CAD number", max_length=20, required=False, help_text="Blank gives the center's next number."
    )

    is_different = forms.BooleanField(required=False)  # than the likely duplicates, which it is shown with

    def __init__(self, *args: Any, user: User, carried: Mapping[str, Any], **kwargs: Any) -> None:
        centers = [center for center in our_centers() if user.may(Action.EDIT_INCIDENTS, center)]
        initial = {"category": WILDFIRE, "center": centers[0] if len(centers) == 1 else None, **carried}
        super().__init__(*args, initial=initial, **kwargs)
        self.offer_choices(user, centers, WILDFIRE)
        self.fields["name"].widget.attrs |= {"maxlength": MAX_LENGTH, "autofocus": True}
        self.fields["discovered_at"].widget.attrs["placeholder"] = "now"
        self.choice("center").required = False
        self.choice("center").empty_label = None if len(centers) == 1 else "The unit's center"
        self.asks_center = len(centers) != 1

    @property
    def more(self) -> list[forms.BoundField]:
        return [self[name] for name in self.MORE]

    @property
    def more_is_open(self) -> bool:
        return any(field.errors or field.value() for field in self.more)


class EditForm(FactsForm):
    """Shows `names` of the incident as it was at `version`, and sends on only what the person changed."""

    version = forms.IntegerField(
        widget=forms.HiddenInput,
        min_value=1,
        max_value=2**31 - 1,
        error_messages={
            "required": "This form does not say which version it edits. Nothing was saved: send it again."
        },
    )
    name_is_unsuitable = forms.BooleanField(
        label="The name is unsuitable: show the identifier in what leaves the office", required=False
    )
    contained_at = TimeField(label="Contained", required=False)
    controlled_at = TimeField(label="Controlled", required=False)
    out_at = TimeField(label="Out", required=False)
    percent_contained = forms.IntegerField(min_value=0, max_value=100, required=False)
    organization = optional_choice(choices.Organization.choices)
    full_suppression_percent = forms.IntegerField(
        label="Percent full suppression", min_value=0, max_value=100, required=False
    )
    personnel = forms.IntegerField(min_value=0, required=False)
    cost = NumberField(label="Cost to date, in dollars", required=False, min_value=0)
    fatalities = forms.IntegerField(
        min_value=0, required=False, help_text="Recording one under More counts it here."
    )
    injuries = forms.IntegerField(min_value=0, required=False)
    structures_destroyed = forms.IntegerField(min_value=0, required=False)
    structures_threatened = forms.IntegerField(min_value=0, required=False)
    charge_method = optional_choice(choices.ChargeMethod.choices)
    charge_reason = forms.CharField(
        label="If another method: which, and why", max_length=2000, required=False
    )
    is_abcd_misc = forms.BooleanField(label="A shared Forest Service ABCD Misc code", required=False)
    remarks = forms.CharField(max_length=20_000, required=False, widget=long_text(4))
    happened_at = TimeField(
        label="As of",
        required=False,
        placeholder="now",
        help_text="When it was so, if you enter it afterwards.",
    )

    def __init__(
        self, *args: Any, user: User, incident: Incident, names: Sequence[str], **kwargs: Any
    ) -> None:
        super().__init__(*args, initial=self.values_of(incident), zone=incident.center.zone, **kwargs)
        self.fields = {name: self.fields[name] for name in (*names, "version")}
        self.offer_choices(
            user, [*our_centers(), incident.center] if "center" in names else [], incident.category_id
        )
        if "protecting_unit" in self.fields:
            self.fields["protecting_unit"].required = incident.protecting_unit is not None
        if tuple(names) == ("fuel_group",):
            self.fields["fuel_group"] = forms.ChoiceField(
                label="Main fuel", choices=choices.FuelGroup.choices, widget=forms.RadioSelect
            )

    @classmethod
    def values_of(cls, incident: Incident) -> dict[str, Any]:
        values = {name: getattr(incident, name) for name in cls.base_fields if hasattr(incident, name)}
        unit = incident.protecting_unit
        return values | {"position": incident.point, "protecting_unit": unit.code if unit else ""}

    def changes(self) -> Facts:
        # Browsers send a text area's line ends as CR LF, which is no change.
        same = (
            {"remarks"}
            if self.cleaned_data.get("remarks", "").split() == self.initial["remarks"].split()
            else set()
        )
        return self.facts([name for name in self.changed_data if name not in same])
