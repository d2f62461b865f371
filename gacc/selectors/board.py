"""What the home board shows, for some centers at one time. It is the same for every reader."""

from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from dispatch.selectors.requests import assigned_counts
from gacc.obligations import obligations_at
from incidents.models import Incident
from incidents.rules.names import WILDFIRE
from incidents.selectors.families import centroid_of, in_command, members_by_complex
from incidents.selectors.incidents import (
    active_incidents,
    with_earlier_size,
)
from incidents.selectors.markers import marker
from incidents.selectors.review import to_review
from office.data.narrowing import ids
from office.models import Center
from office.rules.obligations import Obligation
from office.rules.times import day_ended_by, local_day
from office.selectors.area import current_area
from preparedness.models import Worksheet
from preparedness.selectors.worksheets import stored_summary
from reporting.ics209.rules.facts import Standard
from reporting.ics209.selectors.owed import current_standard

ACTIVE_ROWS_SHOWN = 100
NEW_FOR = timedelta(hours=24)


@dataclass(frozen=True)
class ActiveLine:
    incident: Incident
    status: str
    is_new: bool
    is_large: bool
    change: Decimal | None  # acres in the last 24 hours
    owes_report: bool
    filed_today: bool
    organization: str
    resources: int = 0
    assigned_people: int = 0

    @property
    def people(self) -> int | None:
        """As last reported, unless more than that are assigned."""
        return max(self.incident.personnel or 0, self.assigned_people) or self.incident.personnel


@dataclass(frozen=True)
class Board:
    obligations: list[Obligation]
    active: list[ActiveLine]
    merged: list[ActiveLine]  # off the list, since their parents report for them
    markers: list[dict[str, Any]]
    worksheet: Worksheet | None
    to_review: dict[str, int]

    @property
    def wildfires(self) -> list[ActiveLine]:
        return [line for line in self.active if line.incident.category_id == WILDFIRE]

    @property
    def figures(self) -> dict[str, Any]:
        fires = self.wildfires
        return {
            "new": sum(line.is_new for line in (*fires, *self.merged)),
            "active": len(fires),
            "large": sum(line.is_large and line.status == "uncontained" for line in fires),
            "teams": sum(
                line.incident.commits_a_cimt for line in self.active if line.status == "uncontained"
            ),
            "acres": sum(line.incident.acres or 0 for line in fires if not line.incident.merged_at),
        }

    @property
    def rows(self) -> list[ActiveLine]:
        return self.active[:ACTIVE_ROWS_SHOWN]

    def of_incidents(self, keys: Collection[int]) -> "Board":
        pages = {line.incident.get_absolute_url() for line in self.active if line.incident.pk in keys}
        return replace(
            self,
            active=[line for line in self.active if line.incident.pk in keys],
            merged=[line for line in self.merged if line.incident.merged_into_id in keys],
            markers=[each for each in self.markers if each["url"] in pages],
        )


@dataclass(frozen=True)
class AreaBoard:
    obligations: list[Obligation]
    lines: list[ActiveLine]
    markers: dict[int, dict[str, Any]]  # by incident
    worksheet: Worksheet | None
    to_review: dict[str, list[tuple[int, ...]]]
    _parts: dict[frozenset[Center], Board] = field(default_factory=dict)

    def of(self, centers: Collection[Center]) -> Board:
        if (key := frozenset(centers)) not in self._parts:
            self._parts[key] = self._narrowed({each.pk for each in key}, {each.code for each in key})
        return self._parts[key]

    def _narrowed(self, keys: set[int], codes: set[str]) -> Board:
        lines = [line for line in self.lines if line.incident.center_id in keys]
        active = [line for line in lines if line.status != "merged"]
        return Board(
            [each for each in self.obligations if each.center in codes],
            active=active,
            merged=[line for line in lines if line.status == "merged"],
            markers=[self.markers[line.incident.pk] for line in active if line.incident.pk in self.markers],
            worksheet=self.worksheet,
            to_review={
                what: sum(not keys.isdisjoint(its) for its in found) for what, found in self.to_review.items()
            },
        )


def area_board(at: datetime) -> AreaBoard:
    obligations, incidents = obligations_at(at), active_incidents(at)
    owing = {each.incident_id for each in obligations if each.kind == "ics209"}
    grown = growth_since(incidents, at - NEW_FOR)
    standard, assigned = current_standard(), _with_complexes(assigned_counts(), incidents)
    members = members_by_complex([each.pk for each in incidents if each.is_complex])
    lines = [
        _active_line(
            each,
            standard,
            at,
            organization=in_command(each, members.get(each.pk, [])).get_organization_display(),
            change=grown.get(each.pk),
            owes_report=each.pk in owing,
            **assigned.get(each.pk, {}),
        )
        for each in incidents
    ]
    lines = _in_families(lines)
    centroids = {pk: centroid_of(its) for pk, its in members.items()}
    markers = {
        line.incident.pk: marker(line.incident, line.status, line.owes_report, at=point)
        for line in lines
        if (point := line.incident.point or centroids.get(line.incident.pk))
    }
    return AreaBoard(obligations, lines, markers, stored_summary(at, current_area().zone), to_review())


def _with_complexes(
    assigned: dict[int, dict[str, int]], incidents: list[Incident]
) -> dict[int, dict[str, int]]:
    """A complex reports for what is assigned to its fires too."""
    totals = defaultdict(Counter, {pk: Counter(counts) for pk, counts in assigned.items()})
    for fire in incidents:
        if fire.complex_id:
            totals[fire.complex_id].update(assigned.get(fire.pk, {}))
    return {pk: dict(counts) for pk, counts in totals.items()}


def _in_families(lines: list[ActiveLine]) -> list[ActiveLine]:
    """Uncontained ones first, then by size, with a complex's fires under it."""
    places = {
        line.incident.pk: (line.status != "uncontained", -(line.incident.acres or 0), line.incident.pk)
        for line in lines
    }

    def place(line: ActiveLine) -> tuple[Any, ...]:
        own, its_complex = places[line.incident.pk], places.get(line.incident.complex_id or 0)
        return (its_complex, own) if its_complex else (own,)

    return sorted(lines, key=place)


def growth_since(incidents: Collection[Incident], since: datetime) -> dict[int, Decimal]:
    """Acres, for each that had a size by then. A merge is not growth."""
    sized = with_earlier_size(Incident.objects.filter(pk__in=ids(each.pk for each in incidents)), since)
    return {
        pk: round(acres - earlier - (merged or 0), 4)
        for pk, acres, earlier, merged in sized.values_list("pk", "acres", "earlier_acres", "merged_acres")  # type: ignore[misc]
        if None not in (acres, earlier)
    }


def _active_line(incident: Incident, standard: Standard, at: datetime, **more: Any) -> ActiveLine:
    zone = incident.center.zone
    period_to = incident.ics209_period_to
    return ActiveLine(
        incident,
        status=incident.status_at(at),
        is_new=incident.discovered_at is not None and at - NEW_FOR < incident.discovered_at,
        is_large=(incident.acres or 0) >= standard.large_from(incident.fuel_group),
        filed_today=period_to is not None and day_ended_by(period_to, zone) >= local_day(at, zone),
        **more,
    )
