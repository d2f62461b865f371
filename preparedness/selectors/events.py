"""Sections 3 and 4, counted from the incidents, the plans and the assignments."""

import re
from collections.abc import Sequence
from datetime import date, datetime, timedelta, tzinfo

from dispatch.models import Assignment
from incidents.models import Incident
from incidents.models.choices import Organization, ReportStatus
from incidents.rules.names import WILDFIRE
from incidents.selectors.incidents import had_not_ended
from office.data.reading import sharing
from office.rules.text import counted
from office.rules.times import local_day, show_day
from office.web.links import reverse
from preparedness.models import PlannedEvent, WorksheetSettings
from preparedness.rules.grid_counts import Found
from preparedness.rules.teams import CIMT, TEAMS, TYPE_3, Command, committed_teams
from preparedness.rules.worksheet import Counted, Record
from reporting.sit.models import PlannedBurn
from reporting.sit.selectors.burns import PRESCRIBED

LANDSCAPE_FOR = timedelta(hours=24)
_OPEN_209 = (ReportStatus.INITIAL, ReportStatus.UPDATE)
_READ = [
    "name", "name_is_unsuitable", "unique_fire_id", "irwin_id", "category", "acres", "organization", "commander",
    "discovered_at", "entered_at", "contained_at", "controlled_at", "out_at", "percent_contained",
    "percent_contained_since", "active_until", "merged_at", "voided_at", "ics209_status", "complex",
    "is_complex_member", "complex_name",
]  # fmt: skip


class Landscape:
    """The area's incidents that are not out, or were not a day ago."""

    def __init__(self, now: datetime) -> None:
        self.now, self.since = now, now - LANDSCAPE_FOR
        found = Incident.objects.filter(had_not_ended(self.since), in_area=True, voided_at=None).only(*_READ)
        self.incidents = {each.pk: each for each in found.order_by("name", "pk")}
        self.begun = [each for each in self.incidents.values() if self._has_begun(each)]

    def _has_begun(self, incident: Incident) -> bool:
        return min(incident.discovered_at or self.now, incident.entered_at) <= self.now

    def is_going(self, incident: Incident) -> bool:
        return incident.status_at(self.now) == "uncontained"

    def has_open_209(self, incident: Incident) -> bool:
        is_active = incident.status_at(self.now) in ("uncontained", "contained", "controlled")
        return is_active and incident.ics209_status in _OPEN_209

    def why_on_it(self, fire: Incident) -> str:
        if fire.discovered_at and fire.discovered_at > self.since:
            return "New"
        if fire.merged_at:
            return ""
        if self.is_going(fire):
            return "Uncontained"
        if self.has_open_209(fire):
            return "Its 209 is open"
        since = fire.percent_contained_since
        was_going = fire.status_at(self.since) == "uncontained" or (
            fire.percent_contained == 100 and since is not None and since > self.since
        )
        return "Burning within the last 24 hours" if was_going else ""


def _record(incident: Incident, note: str) -> Record:
    size = "" if incident.acres is None else f", {counted(incident.acres, 'acre')}"
    return Record(incident.public_name, f"{note}{size}. {incident.short_id}", incident.get_absolute_url())


def _found(records: Sequence[Record], source: str) -> Found:
    return Counted(len(records), source=source), list(records)


def _command(incident: Incident, organization: str, team: str = "") -> Command:
    its_complex = incident.pk if incident.is_complex else incident.complex_id
    named_complex = incident.complex_name.casefold() if incident.is_complex_member else ""
    return Command(
        incident.pk,
        incident.public_name,
        organization,
        team,
        # The name on the record is the larger team's, where two overlap.
        commander=incident.commander if organization == incident.organization else "",
        complex=str(its_complex or named_complex),
        is_on_the_complex=incident.is_complex,
    )


def teams_in(landscape: Landscape) -> list[Command]:
    assignments = sharing(
        Assignment.objects.filter(
            ended_at=None,
            released_at=None,
            resource__type__organization__in=TEAMS,
            request__incident__in_area=True,
            request__incident__voided_at=None,
        ),
        "resource__type",
        "request__incident",
    )
    assigned = [
        _command(each.request.incident, each.resource.type.organization, each.resource.name)
        for each in assignments
    ]
    named = [
        _command(each, each.organization)
        for each in landscape.begun
        if each.organization in TEAMS and landscape.is_going(each)
    ]
    return committed_teams(assigned, named)


def has_cimt(teams: Sequence[Command]) -> bool:
    return any(team.organization == CIMT for team in teams)


def count_unplanned(landscape: Landscape, teams: Sequence[Command]) -> dict[str, Found]:
    fires = [
        _record(fire, why)
        for fire in landscape.begun
        if fire.category_id == WILDFIRE and (why := landscape.why_on_it(fire))
    ]
    reporting = {each.pk: each for each in landscape.begun if landscape.has_open_209(each)}
    type_3 = [
        _record(each, each.get_organization_display())
        for each in reporting.values()
        if each.organization in TYPE_3 and each.complex_id not in reporting  # its complex speaks for it
    ]

    def team_records(*, is_grouped: bool) -> list[Record]:
        return [
            Record(
                team.incident,
                team.team or f"{Organization(team.organization).label}, by the incident's record",
                reverse("incident", args=[team.incident_id]),
            )
            for team in teams
            if team.is_grouped == is_grouped
        ]

    return {
        "type3_incidents": _found(
            type_3, "Incidents under a Type 3 commander or team whose 209 is not final"
        ),
        "teams": _found(
            team_records(is_grouped=False), "Teams assigned, or named on an uncontained incident"
        ),
        "complex_teams": _found(
            team_records(is_grouped=True), "Teams with a complex, or with several fires under one commander"
        ),
        "fires": _found(fires, "Wildfires that are new, were burning within 24 hours, or have an open 209"),
    }


def _words(name: str) -> frozenset[str]:
    """Ash Creek RX is the burn that was planned as Ash Creek."""
    return frozenset(re.findall(r"\w+", name.casefold())) - {"rx"}


def count_planned(landscape: Landscape, settings: WorksheetSettings, zone: tzinfo) -> dict[str, Found]:
    today, span = local_day(landscape.now, zone), timedelta(days=settings.plan_days)

    def shown(day: date) -> str:
        return show_day(day, this_year=today.year)

    plans = PlannedBurn.objects.filter(
        planned_date__gt=today - span, planned_date__lt=today + span, is_cancelled=False
    )
    ahead = [plan for plan in sharing(plans, "center") if plan.planned_date >= today or not plan.is_broadcast]
    burns = [
        Record(
            plan.name,
            f"Planned for {shown(plan.planned_date)}, {counted(plan.acres, 'acre')}. {plan.center}",
            reverse("sit-sheet", args=[plan.center.code]),
        )
        for plan in ahead
        if plan.is_broadcast
    ]
    planned = {_words(plan.name) for plan in ahead}
    burns += [
        _record(each, "Prescribed fire")
        for each in landscape.incidents.values()
        if each.category_id == PRESCRIBED
        and landscape.is_going(each)
        and abs(local_day(each.discovered_at or each.entered_at, zone) - today) < span
        and _words(each.name) not in planned
        and not _words(each.name) & {"pile", "piles"}
    ]
    coming = PlannedEvent.objects.filter(
        last_date__gte=today, first_date__lt=today + span, is_cancelled=False
    )
    events = [
        Record(each.name, f"{shown(each.first_date)} to {shown(each.last_date)}", reverse("planned-events"))
        for each in coming
    ]
    listed = {_words(each.name) for each in coming}
    events += [
        _record(each, "Incident")
        for each in landscape.begun
        if each.category_id in settings.event_categories and landscape.is_going(each)
        if _words(each.name) not in listed
    ]
    days = counted(settings.plan_days, "day")
    return {
        "broadcast_rx": _found(
            burns, f"Broadcast burns planned within {days}, and prescribed fires under way"
        ),
        "planned_events": _found(events, f"Events under way or planned within {days}"),
    }
