"""What one shift tells the next: what happened since a time, and what falls due in the 12 hours ahead."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from django.core.exceptions import ValidationError
from django.db.models import OuterRef

from dispatch.models import Resource, ResourceRequest, StatusChange
from dispatch.selectors.requests import in_inbox, in_outbox, open_requests
from gacc.obligations import in_order, obligations_at
from gacc.selectors.board import area_board
from gacc.selectors.due_bands import ONE_SHIFT
from gacc.selectors.happenings import Happening, IncidentNews, incident_news, office_news
from office.data.narrowing import has_any
from office.data.reading import sharing
from office.data.shared import shared
from office.models import Center
from office.rules.obligations import Deadline, Obligation
from office.selectors.area import every_center

LONGEST_LOOK_BACK = timedelta(days=7)


@dataclass(frozen=True)
class ShiftHandOver:
    since: datetime
    at: datetime
    due: list[Obligation]
    coming: list[Obligation]  # due within the shift, and not on the board yet
    open_requests: list[ResourceRequest]
    office: list[Happening]
    incidents: list[IncidentNews]
    resources: list[Resource]  # whose status changed

    @property
    def until(self) -> datetime:
        return self.at + ONE_SHIFT

    def of_incidents(self, keys: Collection[int]) -> "ShiftHandOver":
        """For an incident team."""
        return replace(
            self,
            due=[each for each in self.due if each.incident_id in keys],
            coming=[each for each in self.coming if each.incident_id in keys],
            open_requests=[each for each in self.open_requests if each.incident_id in keys],
            office=[],
            incidents=[each for each in self.incidents if each.incident.pk in keys],
            resources=[
                each
                for each in self.resources
                if each.assignment and each.assignment.request.incident_id in keys
            ],
        )


def check_shift_start(since: datetime, now: datetime) -> datetime:
    if since > now:
        raise ValidationError("That time has not come yet. Last night is like “yesterday 1800”.")
    if now - since > LONGEST_LOOK_BACK:
        raise ValidationError(f"A hand-over looks back {LONGEST_LOOK_BACK.days} days at most.")
    return since


def shift_hand_over(narrowed: Collection[Center], *, since: datetime | None, at: datetime) -> ShiftHandOver:
    """For some centers, or with none for the whole area. By default it looks back one shift."""
    centers = narrowed or every_center()
    since = since or (at - ONE_SHIFT).replace(second=0, microsecond=0)
    codes, waiting = {center.code for center in centers}, open_requests()
    earlier = StatusChange.objects.filter(resource=OuterRef("pk"), happened_at__lt=OuterRef("status_since"))
    moved = Resource.objects.filter(
        has_any(earlier), center__in=centers, status_since__gte=since
    )  # not just listed
    due, coming = shared(_falling_due)
    return ShiftHandOver(
        since,
        at,
        due=[each for each in due if each.center in codes],
        coming=[each for each in coming if each.center in codes],
        open_requests=list(waiting.filter(in_inbox(centers) | in_outbox(centers)) if narrowed else waiting),
        office=office_news(centers, since),
        incidents=incident_news(centers, since, at),
        resources=list(sharing(moved, "type", "center", "assignment__request__incident").order_by("name")),
    )


def _falling_due(at: datetime) -> tuple[list[Obligation], list[Obligation]]:
    """Some duties, such as tomorrow's morning status, are on no board yet. The shift's last minute shows them."""
    until = at + ONE_SHIFT
    standing = [
        each for each in shared(area_board).obligations if each.deadline.is_late(at) or each.due_at <= until
    ]
    known = {each.key for each in standing}
    return standing, in_order(each for each in _yet_to_come(at, until) if each.key not in known)


def _yet_to_come(at: datetime, until: datetime) -> Iterator[Obligation]:
    for each in obligations_at(until):
        # Past midnight, a daily duty has moved on to the next day's deadline.
        for due_at in filter(None, (each.deadline.last_missed_at, each.due_at)):
            if at < due_at <= until:
                yield replace(each, deadline=Deadline(due_at))
                break
