"""The admin's page for adding a whole shift at once."""

from collections import defaultdict
from functools import cached_property
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import admin
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone

from office.admin.base import CenterChoice
from office.data.writing import require
from office.models import Center, User
from office.rules.people_lists import read_person
from office.rules.roles import CENTER_STAFF, Action, Role
from office.rules.text import Unreadable, counted
from office.rules.times import local_day
from office.selectors.area import area_centers, current_area
from office.selectors.units import find_by_code
from office.services.people import MOST_AT_ONCE, Newcomer, add_people
from office.views.pages import posted

WORK_OF = {
    Role.VIEWER: "reads the whole area, as everyone does",
    Role.DISPATCHER: "enters fires, orders and reports in their centers",
    Role.CENTER_MANAGER: "dispatches, merges fires and keeps run cards",
    Role.INCIDENT_TEAM: "files the 209s of its own incidents",
    Role.INTEL_COORDINATOR: "keeps every 209 and SIT, and ranks fires",
    Role.METEOROLOGIST: "keeps the PSA grid and the outlooks",
    Role.GACC_COORDINATOR: "works every center's orders",
    Role.GACC_MANAGER: "coordinates, and declares the level",
    Role.DATA_CUSTODIAN: "edits unit IDs and answers requests",
    Role.ADMIN: "does everything, in every center",
}
ROLES = [(role.value, f"{role.label}: {WORK_OF[role]}") for role in Role]
EXAMPLE = """First Last, dispatcher, UT-NUC, first.last@example.org
Day Manager, center manager, UT-NUC
Visiting Dispatcher, dispatcher, NV-EIC, 8/15
Night Intel, intel coordinator"""


class PeopleForm(forms.Form):
    people = forms.CharField(
        max_length=20_000,
        strip=False,  # or the lines would be misnumbered
        widget=forms.Textarea({"rows": 14, "placeholder": EXAMPLE, "autofocus": True, "spellcheck": "false"}),
        help_text="One on each line, typed or pasted from a spreadsheet. The name comes first. "
        "Then, in any order: role, centers by ID or town, email address, and a visitor's last day.",
    )
    role = forms.ChoiceField(
        choices=[("", "As each line says"), *ROLES],
        required=False,
        help_text="For the lines that give none.",
    )
    center = CenterChoice(
        area_centers(),
        required=False,
        empty_label="As each line says",
        help_text="For the dispatchers and center managers whose lines give none.",
    )

    def clean(self) -> None:
        if self.errors:
            return
        lines = [
            (n, line) for n, line in enumerate(self.cleaned_data["people"].splitlines(), 1) if line.strip()
        ]
        if not 0 < len(lines) <= MOST_AT_ONCE:
            raise ValidationError({"people": f"List from 1 to {MOST_AT_ONCE} people at a time."})
        self.newcomers = []
        for number, line in lines:
            try:
                self.newcomers.append(self._newcomer(line))
            except Unreadable as error:
                self.add_error("people", f"Line {number}: {error}")

    @cached_property
    def towns(self) -> dict[str, str]:
        """A town with two centers names neither."""
        codes = defaultdict(list)
        for center in area_centers():
            codes[center.town.lower()].append(center.code)
        return {town: its[0] for town, its in codes.items() if len(its) == 1}

    def _newcomer(self, line: str) -> Newcomer:
        listed = read_person(line, today=local_day(timezone.now(), current_area().zone), towns=self.towns)
        if not (role := listed.role or self.cleaned_data["role"]):
            raise Unreadable(f"Give {listed.full_name} a role, or choose one below.")
        centers = [find_by_code(Center, code) for code in listed.centers]
        if not centers and role in CENTER_STAFF and self.cleaned_data["center"]:
            centers = [self.cleaned_data["center"]]
        user = User(
            username=listed.username,
            full_name=listed.full_name,
            email=listed.email,
            role=str(role),
            last_access_date=listed.last_access_date,
        )
        return Newcomer(user, centers)


def add_several(request: Any) -> HttpResponse:
    """The passwords are in this answer alone: a redirect would have to store them."""
    require(request.user, Action.ADMINISTER)
    form = PeopleForm(posted(request))
    context = admin.site.each_context(request) | {"opts": User._meta, "title": "Add several people"}
    if form.is_valid():
        try:
            added = add_people(by=request.user, people=form.newcomers, batch=request.POST.get("submission"))
        except ValidationError as error:
            form.add_error("people", error)
        else:
            context |= {"title": f"{counted(len(added), 'account')} added", "address": settings.BASE_URL}
            return render(request, "admin/office/user/slips.html", context | {"added": added})
    return render(request, "admin/office/user/add_several.html", context | {"form": form, "roles": ROLES})
