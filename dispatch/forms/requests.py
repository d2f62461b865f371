import re
from typing import Any

from django import forms

from dispatch.forms.fields import IdsField, TypeField, ahead, count, text, tick, when
from dispatch.models import Catalog, Resource, ResourceRequest, SpecialRoute
from dispatch.models.resources import MOST_PEOPLE
from dispatch.rules.numbers import MOST_AT_ONCE
from dispatch.services.requests import FOR_AIRCRAFT
from incidents.forms.fields import optional_choice
from incidents.models.choices import Gacc
from incidents.rules.charges import MAX_LENGTH as LONGEST_CODE
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import long_text

OTHER_AREAS = [choice for choice in Gacc.choices if choice[0] != Gacc.NICC]
FOR_SUPPLIES = ("nfes_number", "quantity")
_OF_ANY_TYPE = (
    "is_initial_attack", "needed_at", "fire_code", "charge_code", "deliver_to", "special_needs", "happened_at",
)  # fmt: skip


def left_out_of(catalog: str) -> list[str]:
    """The fields that a request in this catalog does not have."""
    return [*(FOR_AIRCRAFT * (catalog != Catalog.AIRCRAFT)), *(FOR_SUPPLIES * (catalog != Catalog.SUPPLIES))]


class NeedForm(DeskForm):
    description = text(200, "Item or position")
    nfes_number = text(12, "NFES number")
    quantity = count("Quantity", 1_000_000, 1, initial=1)
    needed_at = ahead("Needed", "now, or tomorrow 0600")
    deliver_to = text(255, "Report to", help_text="With the phone number for check-in.")
    special_needs = text(2000, widget=long_text(2))
    charge_code = text(LONGEST_CODE, help_text="If it is not the FireCode.")
    frequencies = text(500)
    contacts = text(500, "Air and ground contacts")
    hazards = text(500, "Hazards and other aircraft")
    flight_restriction = text(500)
    asks_neighbors = tick("The GACC should ask our neighbors too")

    def clean_nfes_number(self) -> str:
        return re.sub(r"(?i)^nfes[ #-]*", "", self.cleaned_data["nfes_number"])


class SearchForm(DeskForm):
    """What decides who is offered."""

    type = TypeField(label="What it needs", supplies_too=True)
    route = forms.ModelChoiceField(
        SpecialRoute.objects.all(), label="Special route", required=False, empty_label="None"
    )
    is_initial_attack = tick("Initial attack")


class OrderForm(SearchForm, NeedForm):
    shown_at = {"to": "place_with"}

    count = count("How many", MOST_AT_ONCE, 1, initial=1)
    fire_code = text(10, "FireCode")
    named = text(120, "Name request", help_text="The person or resource, by name.")
    gacc_approval = text(120, "The GACC's approval", help_text="Who gave it, to send a national resource.")
    happened_at = when("Ordered")
    place_with = text(60)
    resources = IdsField(widget=forms.CheckboxSelectMultiple)
    offer = text(60, widget=forms.TextInput)
    through_gacc = forms.ModelChoiceField(Resource.objects.all(), required=False)
    critical_need = text(200, widget=forms.HiddenInput)
    parent = forms.ModelChoiceField(ResourceRequest.objects.all(), required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        """Resources that are chosen before any type say what they are themselves."""
        super().__init__(*args, **kwargs)
        self.fields["type"].required = not self["resources"].field.clean(self["resources"].data)

    def chosen(self) -> dict[str, Any]:
        """As `order_chosen` takes it."""
        facts = {name: self.cleaned_data.get(name) for name in _OF_ANY_TYPE}
        given = {name: value for name, value in facts.items() if value is not None}
        return given | {"resource_ids": self.cleaned_data["resources"]}

    def order(self) -> dict[str, Any]:
        """As the service takes it. The button that takes up an offer sets the rest aside."""
        facts = {name: value for name, value in self.cleaned_data.items() if value is not None}
        for name in left_out_of(facts["type"].catalog):
            facts.pop(name, None)
        facts["resource_ids"] = facts.pop("resources")
        offer = facts.pop("offer")
        if wanted := facts.pop("through_gacc", None):
            offer, facts["wanted_id"] = "GACC", wanted.pk
        if facts["type"].is_supply:  # these have a quantity instead
            facts["count"] = 1
        if offer:
            facts |= {"place_with": offer, "count": max(facts.get("count", 1), len(facts["resource_ids"]))}
            facts["resource_ids"] = []
        parent = facts.pop("parent", None)
        return facts | {"parent_id": parent and parent.pk}


class EditRequestForm(ChangesForm, NeedForm):
    needed_at = ahead("Needed", required=True)
    quantity = count("Quantity", 1_000_000, 1, required=True)


class WhenForm(DeskForm):
    happened_at = when()


class ReasonForm(DeskForm):
    reason = text(400)
    happened_at = when()


class NoteForm(DeskForm):
    text = forms.CharField(label="Note", max_length=2000, widget=long_text(2))
    happened_at = when()


class PlaceForm(DeskForm):
    to = text(
        60,
        "Place with",
        widget=forms.TextInput({"list": "open-channels", "placeholder": "A unit ID, or click one below"}),
    )
    happened_at = when()
    wanted = forms.ModelChoiceField(Resource.objects.all(), required=False, widget=forms.HiddenInput)
    through_gacc = forms.ModelChoiceField(Resource.objects.all(), required=False)
    offer = text(60, widget=forms.TextInput)


class FillForm(DeskForm):
    shown_at = {"resource": "name"}

    filled_with = text(200, "From where, and how it is shipped")
    name = forms.CharField(label="Resource", max_length=80)
    outside_home = text(60, "Its home unit or center")
    other_gacc = optional_choice(OTHER_AREAS, label="Its area")
    provider = forms.ChoiceField(choices=Resource.Provider.choices)
    agency = text(20)
    head_count = count("Head count", MOST_PEOPLE)
    gacc_approval = text(
        120, "The sending GACC's approval", help_text="Who gave it. A national resource needs it."
    )
    etd = ahead("ETD", "now, or 1830")
    eta = ahead("ETA")
    happened_at = when("Filled")


class HandOverForm(ChangesForm):
    iroc_number = text(40, "IROC number")
    happened_at = when("Entered there")


class CodeForm(DeskForm):
    fire_code = text(10, "FireCode")
    charge_code = text(LONGEST_CODE, "Or the agency's own code", help_text="For a state or local fire.")


class CallForm(DeskForm):
    spoke_to = forms.CharField(label="Whom you reached", max_length=120)
    happened_at = when()
