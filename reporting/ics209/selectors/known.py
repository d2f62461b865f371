"""What the product knows already about each block of a new report."""

from collections.abc import Sequence
from datetime import datetime
from typing import TypeVar

from django.db.models import Q, Sum

from incidents.models import Accident, Incident
from incidents.models.choices import TEAMS
from incidents.rules.accidents import Kind
from incidents.rules.locations import Point
from incidents.selectors.counties import state_and_county
from incidents.selectors.families import Member, centroid_of, last_parent, latest_perimeters
from incidents.selectors.incidents import current_shares
from incidents.wfigs.columns import folded
from office.rules.text import counted
from office.rules.times import show_time
from office.selectors.area import gacc_center
from reporting.ics209.rules.blocks import Shape
from reporting.ics209.rules.families import from_members
from reporting.ics209.rules.filling import MEMBER_FIGURES, total
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.lists import FUEL_MODELS
from reporting.ics209.selectors.reports import last_approved

# The form's items that are the incident's own fields, under the same name.
SAME_FIELDS = (
    "commander", "organization", "acres", "percent_contained", "cause", "full_suppression_percent", "ownership",
    "place", "cost", "personnel",
)  # fmt: skip
COMMAND_FIELDS = ("commander", "organization")
CASUALTY_FIELDS = {"injured": "injuries", "fatalities": "fatalities"}

Instant = TypeVar("Instant", datetime, datetime | None)


def to_the_minute(at: Instant) -> Instant:
    return at.replace(second=0, microsecond=0) if at else at


def shape_of(incident: Incident, members: Sequence[Member]) -> Shape:
    return Shape(
        is_fire=incident.category.kind != "AH",
        is_complex=incident.is_complex,
        has_members=bool(members),
        is_merged=incident.merged_at is not None,
    )


def fuel_model_of(incident: Incident) -> str:
    named = folded(incident.fuel_model)
    return next((number for number, name in FUEL_MODELS.items() if named in (number, folded(name))), "")


def on_record(
    incident: Incident, members: Sequence[Member], fires: Sequence[int], since: datetime | None
) -> Values:
    """`fires` are those that it reports for. `since` is when its last report here was approved."""
    unit, point = incident.protecting_unit, _point(incident, members)
    starts = [member.fire.discovered_at for member in members] or [incident.discovered_at]
    values = {name: getattr(incident, name) for name in SAME_FIELDS} | {
        "incident_name": incident.public_name,
        "incident_number": incident.unique_fire_id or incident.short_id,
        "incident_type": "Wildfire" if incident.is_complex else incident.category.name,
        "complexity": "Complex" if incident.is_complex else "Single incident",
        "started_at": to_the_minute(min(filter(None, starts), default=None)),
        "unit": f"{unit.code} {unit.name}" if unit else "",
        "position": str(point or ""),
        "fuel_model": fuel_model_of(incident),
        "members": [_member_row(member) for member in sorted(members, key=lambda each: each.fire.pk)],
        "shares": [
            {
                "protecting_unit": share.protecting_unit.code,
                "ownership": share.ownership,
                "acres": share.acres,
            }
            for share in current_shares(incident)
        ],
    }
    values |= {name: values[name] or getattr(_under_a_team(members), name, "") for name in COMMAND_FIELDS}
    # Accidents on record are responders', unless the filer moves them.
    accidents = Accident.objects.filter(
        Q(incident=incident) | Q(incident__complex=incident), withdrawn_at=None
    )
    if since:
        accidents = accidents.filter(
            Q(entered_at__gt=since)
            | (Q(incident__complex=incident) & Q(incident__joined_complex_at__gt=since))
        )
    people = dict(accidents.order_by().values_list("kind").annotate(Sum("people")))
    values |= {
        "responders_injured": people.get(Kind.SERIOUS_INJURY),
        "responders_fatalities": people.get(Kind.FATALITY),
    }
    perimeters = list(latest_perimeters(fires).defer("polygons"))
    if perimeters:
        mapped = counted(sum(each.mapped_acres for each in perimeters), "acre")
        newest = show_time(max(each.happened_at for each in perimeters), incident.center.zone)
        values["geospatial_data"] = f"Perimeter of {mapped}, as of {newest}"
    return values


def likely(incident: Incident, members: Sequence[Member], *, is_first: bool) -> Values:
    """Good guesses, which give way to the last report and to the record."""
    unit, point = incident.protecting_unit, _point(incident, members)
    state, county = state_and_county(point) if point else ("", "")
    values = {
        "state": state,
        "county": county,
        "jurisdiction": unit.name if unit else "",
        "sent_to": gacc_center().name,
        "size_unit": "acres",
    }
    if members and is_first:  # the largest speaks for the complex
        fires = [member.fire for member in members]
        its = {name: getattr(fires[0], name) for name in ("cause", "ownership", "place", "commander")}
        its["fuel_model"] = fuel_model_of(fires[0])
        values |= {name: value for name, value in its.items() if value}
        reports = last_approved([fire for fire in fires if not fire.merged_at])
        values |= from_members([reports[fire.pk].values for fire in fires if fire.pk in reports])
    return values


def personnel_of(incident: Incident, members: Sequence[Member], *, is_first: bool) -> int | None:
    """A new complex starts with the people whom its fires had."""
    if incident.personnel is not None or not is_first:
        return incident.personnel
    people: int | None = total(member.fire.personnel for member in members if not member.fire.merged_at)
    return people


def successor_of(incident: Incident) -> str:
    """The complex or parent that reports for it now, if there is one."""
    if incident.merged_at:
        return last_parent(incident).public_name
    if incident.complex:
        return incident.complex.public_name
    return incident.its_complex


def _under_a_team(members: Sequence[Member]) -> Incident | None:
    return next((each.fire for each in members if each.fire.organization in TEAMS), None)


def _point(incident: Incident, members: Sequence[Member]) -> Point | None:
    return centroid_of(members) if incident.is_complex else incident.point


def _member_row(member: Member) -> Values:
    fire = member.fire
    return {
        "incident": fire.pk,
        "name": fire.public_name + (" (merged)" if fire.merged_at else ""),
        "number": fire.short_id,
        "adds_its_acres": member.adds_its_acres,
        **{name: getattr(fire, name) for name in MEMBER_FIGURES},
    }
