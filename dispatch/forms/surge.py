from collections.abc import Mapping
from datetime import datetime
from typing import Any

from django import forms
from django.db.models import Case, Q, QuerySet, When
from django.http import QueryDict
from django.utils.html import escape

from dispatch.forms.fields import IdsField, ahead, count, text, tick, when
from dispatch.forms.rows import RowsForm, choice_of
from dispatch.models import Catalog, Resource, SurgeStop
from dispatch.models.resources import free_at
from dispatch.rules.statuses import PERMISSIONS
from dispatch.rules.surge import MOST_DAYS, MOST_MEMBERS, MOST_STOPS
from dispatch.selectors.resources import resources_matching
from incidents.rules.charges import MAX_LENGTH as LONGEST_CODE
from incidents.selectors.incidents import all_incidents, is_active
from office.data.reading import sharing
from office.forms.base import DeskForm
from office.rules.text import listed

USUAL_STAY = 5
MOST_FOUND = 30


def _fitting(resources: QuerySet[Resource], words: str, at: datetime) -> QuerySet[Resource]:
    """By name, type or center. With no words, those that are available, crews first."""
    for word in words.replace(",", " ").split():
        of_its_type = Q(type__name__icontains=word) | Q(type__other_names__icontains=word)
        resources = resources.filter(resources_matching(word) | of_its_type | Q(center__code__icontains=word))
    crews_first = Case(When(type__catalog=Catalog.CREWS, then=0), default=1)
    return resources.filter(Q() if words else free_at(at)).order_by(crews_first, "type__position", "name")


class PackageForm(RowsForm):
    name = forms.CharField(max_length=80)
    objective = text(500)
    # The second class keeps off the box that narrows a whole list.
    resources = IdsField(widget=forms.CheckboxSelectMultiple({"class": "fire-list found-by-search"}))

    def __init__(
        self,
        *args: Any,
        stops: list[SurgeStop],
        members: list[Resource],
        asked: QueryDict,
        at: datetime,
        **kwargs: Any,
    ) -> None:
        """`asked` has what is ticked so far, and the words to `find` others by."""
        burning = is_active(at) & Q(in_area=True, voided_at=None, merged_into=None)
        incidents = all_incidents().filter(burning | Q(pk__in=[stop.incident_id for stop in stops]))
        self.stops, self.incidents = stops, {str(each.pk): each for each in incidents.order_by("name")}
        super().__init__(
            *args, rows=[(stop.incident_id, stop.days) for stop in stops], most=MOST_STOPS, **kwargs
        )
        listed_now = sharing(Resource.objects.filter(is_active=True), "type", "center")
        ticked = self.fields["resources"].clean(asked.getlist("resources"))[: 2 * MOST_MEMBERS]
        self.find = asked.get("find", "").replace("\0", "")[:80]
        found = list(_fitting(listed_now, self.find, at)[: MOST_FOUND + 1])
        self.has_more = len(found) > MOST_FOUND
        shown = (*members, *listed_now.filter(pk__in=ticked), *found[:MOST_FOUND])
        self.listed = {each.pk: each for each in shown}
        is_search = "find" in asked and not self.is_bound
        self.initial["resources"] = ticked if is_search else [each.pk for each in members]
        self.fields["resources"].widget.choices = [
            (pk, f"{each}, {each.type} ({each.center}): {each.get_status_display().lower()}")
            for pk, each in self.listed.items()
        ]

    def row_fields(self, place: int) -> tuple[forms.Field, forms.Field]:
        stop = self.stops[place] if place < len(self.stops) else None
        choices = [(pk, f"{each.name} ({each.center})") for pk, each in self.incidents.items()]
        has_begun, has_ended = bool(stop and stop.began_at), bool(stop and stop.ended_at)
        days = count("Days", MOST_DAYS, 1, disabled=has_ended)
        days.widget.attrs["placeholder"] = str(USUAL_STAY)
        return choice_of(
            f"Incident {place + 1}", choices, "Its name", required=False, disabled=has_begun
        ), days

    def package(self) -> dict[str, Any]:
        stops = [(self.incidents[pk], days) for pk, days in self.filled_rows(USUAL_STAY)]
        return {
            **{name: self.cleaned_data[name] for name in ("name", "objective")},
            "version": self.version_to_check,
            "resources": [self.listed[pk] for pk in self.cleaned_data["resources"] if pk in self.listed],
            "stops": stops if self.rows_are_typed else None,
        }


class MoveForm(DeskForm):
    incident_id = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(
        self, *args: Any, needed: Mapping[str, list[Resource]], split_off: list[Resource], **kwargs: Any
    ) -> None:
        """`needed` is whose permission it could take, were every member gathered."""
        fields: dict[str, forms.Field] = {}
        if split_off:
            fields["gathers"] = tick(f"Bring {listed(split_off)} too")
        for whose, its in needed.items():
            hint = f"For {listed(f'{each} ({each.home})' for each in its)}."
            fields[f"{whose}_permission"] = text(
                120, f"Permission of {PERMISSIONS[whose]}", help_text=escape(hint)
            )
            fields[f"{whose}_permission"].widget.attrs["placeholder"] = "Who gave it"
        fields |= {"charge_code": text(LONGEST_CODE), "eta": ahead("ETA"), "happened_at": when()}
        super().__init__(*args, more_fields=fields, **kwargs)

    def move(self) -> dict[str, Any]:
        facts = dict(self.cleaned_data)
        given = {whose: facts.pop(f"{whose}_permission", "") for whose in PERMISSIONS}
        return {"permissions": given, **facts}
