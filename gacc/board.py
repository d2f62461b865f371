"""What the home board shows, for some centers at one time."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import datetime, timedelta
from decimal import Decimal
from typing import Any

from dispatch.selectors.requests import assigned_counts
from gacc.obligations import obligations_at
from incidents.models import Incident
from incidents.rules.names import WILDFIRE
from incidents.selectors.families import centroid_of, members_by_complex
from incidents.selectors.incidents import (
    active_incidents,
    incident_ids_under,
    own_incident_ids,
    with_earlier_size,
)
from incidents.selectors.markers import marker
from incidents.selectors.review import to_review
from office.links import reverse
from office.models import Center, User
from office.narrowing import ids
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import listed
from office.rules.times import day_ended_by, local_day
from office.selectors import current_area
from preparedness.models import Worksheet
from preparedness.selectors.sheets import stored_summary
from reporting.ics209.rules.facts import Standard
from reporting.ics209.selectors.owed import current_standard

ACTIVE_ROWS_SHOWN = 100
MOST_UNFOLDED = 3
# By kind: the title of many centers' lines, and the page that lists them.
_FOLDED = {
    "sit": ("SIT", "sit-overview"),
    "sit_hand_over": ("Hand over SIT", "sit-overview"),
    "status_check": ("Morning status", "status-checks"),
}
NEW_FOR = timedelta(hours=24)


@dataclass(frozen=True)
class DueLine:
    obligation: Obligation
    is_late: bool
    is_soon: bool
    may_answer: bool


@dataclass(frozen=True)
class ActiveLine:
    incident: Incident
    status: str
    is_new: bool
    is_large: bool
    change: Decimal | None  # acres in the last 24 hours
    owes_report: bool
    filed_today: bool
    resources: int = 0
    assigned_people: int = 0

    @property
    def people(self) -> int | None:
        """As last reported, unless more than that are assigned."""
        return max(self.incident.personnel or 0, self.assigned_people) or self.incident.personnel


@dataclass(frozen=True)
class AreaBoard:
    """What is the same for every reader."""

    obligations: list[Obligation]
    lines: list[ActiveLine]
    markers: dict[int, dict[str, Any]]  # by incident
    worksheet: Worksheet | None
    to_review: dict[str, list[tuple[int, ...]]]


@dataclass(frozen=True)
class Board:
    due: list[DueLine]
    active: list[ActiveLine]
    merged: list[ActiveLine]  # off the list, since their parents report for them
    markers: list[dict[str, Any]]
    to_review: dict[str, int]

    @property
    def level_proposals(self) -> list[DueLine]:
        return [line for line in self.due if line.obligation.kind == "level" and line.may_answer]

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


def due_lines(
    obligations: Sequence[Obligation],
    *,
    user: User,
    centers: Collection[Center],
    at: datetime,
    soon: timedelta,
) -> list[DueLine]:
    by_code = {center.code: center for center in centers}
    own, under = own_incident_ids(user), incident_ids_under(user)
    return [
        DueLine(
            obligation,
            is_late=obligation.deadline.is_late(at),
            is_soon=obligation.due_at - at <= soon,
            may_answer=user.may(
                obligation.action,
                by_code[obligation.center],
                own_incident=obligation.incident_id
                in (under if obligation.action == Action.KEEP_DAYS else own),
            ),
        )
        for obligation in obligations
        if obligation.center in by_code
    ]


def folded(lines: Sequence[DueLine]) -> list[DueLine]:
    """Many centers' daily lines become one, and so do one fire's many last days, so that they bury nothing."""
    alike: dict[object, list[DueLine]] = defaultdict(list)
    for line in lines:
        duty = line.obligation
        if duty.kind == "last_day":
            alike[duty.incident_id, duty.center, line.is_late].append(line)
        else:
            alike[(duty.kind, line.is_late) if duty.kind in _FOLDED else id(line)].append(line)
    return [
        shown
        for group in alike.values()
        for shown in (group if len(group) <= MOST_UNFOLDED else [_one(group)])
    ]


def _one(group: Sequence[DueLine]) -> DueLine:
    first = group[0]
    if first.obligation.kind == "last_day":
        return _timing_out(group)
    title, page = _FOLDED[first.obligation.kind][0], reverse(_FOLDED[first.obligation.kind][1])
    codes = sorted(line.obligation.center for line in group)
    obligation = replace(
        first.obligation,
        key=f"{first.obligation.kind}:all:{first.is_late}",
        center="",
        title=f"{title}, {len(group)} centers",
        reasons=(listed(codes if len(codes) <= 8 else [*codes[:6], f"{len(codes) - 6} more"]),),
        deadline=Deadline(first.obligation.due_at),
        page=page,
        link=page,
        button="See who",
        opens=Opens.PAGE,
    )
    return replace(first, obligation=obligation, may_answer=any(line.may_answer for line in group))


def _timing_out(group: Sequence[DueLine]) -> DueLine:
    first, titles = group[0].obligation, [line.obligation.title for line in group]
    page = f"{reverse('assignments')}?incident={first.incident_id}"
    obligation = replace(
        first,
        key=f"last-day:all:{first.incident_id}:{first.center}:{group[0].is_late}",
        title=f"{len(group)} {'are past their last day' if group[0].is_late else 'time out'} on {first.incident_name}",
        reasons=("; ".join(titles if len(titles) <= 5 else [*titles[:4], f"and {len(titles) - 4} more"]),),
        page=page,
        link=page,
        button="Glide path",
        opens=Opens.PAGE,
    )
    return replace(group[0], obligation=obligation)


def area_board(at: datetime) -> AreaBoard:
    obligations, incidents = obligations_at(at), active_incidents(at)
    owing = {each.incident_id for each in obligations if each.kind == "ics209"}
    sized = with_earlier_size(
        Incident.objects.filter(pk__in=ids(each.pk for each in incidents)), at - NEW_FOR
    )
    # A merge is not growth.
    earlier = {
        pk: acres + (merged or 0)
        for pk, acres, merged in sized.values_list("pk", "earlier_acres", "merged_acres")  # type: ignore[misc]
        if acres is not None
    }
    standard, assigned = current_standard(), assigned_counts()
    lines = [
        _active_line(
            each,
            standard,
            at,
            earlier.get(each.pk),
            owes_report=each.pk in owing,
            **assigned.get(each.pk, {}),
        )
        for each in incidents
    ]
    lines.sort(key=lambda line: (line.status != "uncontained", -(line.incident.acres or 0), line.incident.pk))
    members = members_by_complex([each.pk for each in incidents if each.is_complex])
    centroids = {pk: centroid_of(its) for pk, its in members.items()}
    markers = {
        line.incident.pk: marker(line.incident, line.status, line.owes_report, at=point)
        for line in lines
        if (point := line.incident.point or centroids.get(line.incident.pk))
    }
    return AreaBoard(obligations, lines, markers, stored_summary(at, current_area().zone), to_review())


def build_board(
    area: AreaBoard, *, user: User, centers: Collection[Center], at: datetime, soon: timedelta
) -> Board:
    theirs = {center.pk for center in centers}
    lines = [line for line in area.lines if line.incident.center_id in theirs]
    active = [line for line in lines if line.status != "merged"]
    return Board(
        folded(due_lines(area.obligations, user=user, centers=centers, at=at, soon=soon)),
        active=active,
        merged=[line for line in lines if line.status == "merged"],
        markers=[area.markers[line.incident.pk] for line in active if line.incident.pk in area.markers],
        to_review={
            what: sum(not theirs.isdisjoint(its) for its in found) for what, found in area.to_review.items()
        },
    )


def _active_line(
    incident: Incident, standard: Standard, at: datetime, earlier: Decimal | None, **more: Any
) -> ActiveLine:
    zone = incident.center.zone
    period_to = incident.ics209_period_to
    return ActiveLine(
        incident,
        status=incident.status_at(at),
        is_new=incident.discovered_at is not None and at - NEW_FOR < incident.discovered_at,
        is_large=(incident.acres or 0) >= standard.large_from(incident.fuel_group),
        change=None if earlier is None or incident.acres is None else round(incident.acres - earlier, 4),
        filed_today=period_to is not None and day_ended_by(period_to, zone) >= local_day(at, zone),
        **more,
    )
