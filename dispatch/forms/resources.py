from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from dispatch.forms.fields import CenterField, HourField, TypeField, count, text, tick, when
from dispatch.forms.requests import OTHER_AREAS
from dispatch.models import Resource
from dispatch.models.resources import MOST_PEOPLE
from incidents.forms.fields import PositionField, UnitSelect, optional_choice
from incidents.rules.locations import Point
from office.forms.base import ChangesForm, DeskForm
from office.forms.fields import DayField, long_text
from office.models import Unit
from office.rules.text import Unreadable
from office.selectors.units import find_by_code

MOST_PASTED = 100
_PASTED = ("name", "position", "body_pounds", "pack_pounds", "web_gear_pounds")


class ResourceForm(DeskForm):
    shown_at = {"latitude": "position"}

    name = forms.CharField(max_length=80)
    type = TypeField()
    home_center = CenterField()
    home_unit = text(40, widget=UnitSelect())
    provider = forms.ChoiceField(choices=Resource.Provider.choices)
    head_count = count("Head count", MOST_PEOPLE, help_text="Blank takes the usual one for its type.")
    station = text(120)
    position = PositionField(
        label="Where the station is", required=False, help_text="Blank is its center's town."
    )
    is_initial_attack = tick("An initial attack resource, confirmed each morning")
    start_time = HourField(required=False)
    equipment_pounds = count("Equipment (lb)", 30_000)
    agency = text(20, help_text="If it is not its home unit's.")
    outside_home = text(60, "Home outside the area", help_text="For one that is only hosted here.")
    other_gacc = optional_choice(OTHER_AREAS, label="Its area")
    is_off_national_contract = tick("Of a national type, but a state's or hired when needed")
    remarks = text(4000, widget=long_text(2))

    def clean_home_unit(self) -> Unit | None:
        try:
            return find_by_code(Unit, typed) if (typed := self.cleaned_data["home_unit"]) else None
        except Unreadable as error:
            raise ValidationError(str(error)) from error

    def facts(self, names: Any) -> dict[str, Any]:
        facts = {name: self.cleaned_data[name] for name in names}
        if "position" in facts:
            point: Point | None = facts.pop("position")
            facts |= {"latitude": point and point.latitude, "longitude": point and point.longitude}
        if "equipment_pounds" in facts:
            facts["equipment_pounds"] = facts["equipment_pounds"] or 0
        if facts.get("head_count", 0) is None:
            facts["head_count"] = self.cleaned_data["type"].head_count
        return facts


class EditResourceForm(ChangesForm, ResourceForm):
    is_active = tick("Active")

    @classmethod
    def values_of(cls, resource: Resource) -> dict[str, Any]:
        values = {name: getattr(resource, name) for name in cls.base_fields if name != "position"}
        has_point = resource.latitude is not None and resource.longitude is not None
        point = Point(resource.latitude or 0, resource.longitude or 0) if has_point else None
        return values | {
            "position": point,
            "home_unit": resource.home_unit.code if resource.home_unit else "",
        }


class AvailabilityForm(DeskForm):
    status = forms.ChoiceField(
        choices=[("available", "Available"), ("unavailable", "Unavailable")], widget=forms.RadioSelect
    )
    note = text(200)
    available_on = DayField(
        label="Available again on",
        required=False,
        is_ahead=True,
        help_text="If you know. It is then free by itself.",
    )
    happened_at = when("Since")


class MoveForm(ChangesForm):
    center = CenterField(label="Dispatched by")


class ReserveForm(DeskForm):
    in_ready_reserve = tick("Hold it in ready reserve")


class MemberForm(DeskForm):
    name = forms.CharField(max_length=120)
    position = text(40)
    body_pounds = count("Body weight (lb)", 600)
    pack_pounds = count("Pack (lb)", 600)
    web_gear_pounds = count("Web gear (lb)", 600)
    joined_at = when("Joined")
    may_carry_extra = tick("Named to carry the team's extra weight")


class AddMembersForm(MemberForm):
    """One person, or rows pasted from a spreadsheet."""

    name = text(120)
    pasted = text(
        20_000,
        "Or paste several",
        widget=long_text(3),
        help_text="Rows from a spreadsheet, without its header: name, position, and the three weights.",
    )

    def clean_pasted(self) -> list[dict[str, Any]]:
        """Only tabs part the cells, since a name may hold a comma."""
        lines, people = self.cleaned_data["pasted"].splitlines(), []
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            cells = line.rstrip().split("\t")
            if len(cells) > len(_PASTED):
                raise ValidationError(f"Line {number} has {len(cells)} cells. Paste at most {len(_PASTED)}.")
            person = MemberForm(dict(zip(_PASTED, cells, strict=False)))
            for name, faults in person.errors.items():
                raise ValidationError(f"Line {number}, {person[name].label}: {faults[0]}")
            people.append({name: person.cleaned_data[name] for name in _PASTED})
        if len(people) > MOST_PASTED:
            raise ValidationError(f"Paste at most {MOST_PASTED} people at once.")
        return people

    def clean(self) -> None:
        if not (self.cleaned_data.get("name") or self.cleaned_data.get("pasted") or self.errors):
            self.add_error("name", "Fill this in.")

    def people(self) -> list[dict[str, Any]]:
        typed = {name: value for name, value in self.cleaned_data.items() if name != "pasted"}
        pasted = [each | {"joined_at": typed["joined_at"]} for each in self.cleaned_data["pasted"]]
        return [typed, *pasted] if typed["name"] else pasted


class EditMemberForm(ChangesForm, MemberForm):
    pass
