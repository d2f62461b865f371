"""A request as a line of a list: where it stands, and what this person may do with it."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from dispatch.models import Assignment, ResourceRequest, TravelLeg
from dispatch.selectors.hands import both_ends, orderers_of, receivers_of
from dispatch.selectors.neighborhood import may_order
from dispatch.selectors.requests import assignment_of, last_legs, on_the_move
from office.models import User


@dataclass(frozen=True)
class RequestLine:
    request: ResourceRequest
    assignment: Assignment | None  # until it is home or reassigned
    leg: TravelLeg | None
    is_late: bool
    leads_others: bool  # it has subordinates that can take its next step with it
    may_answer: bool
    may_change: bool
    may_recall: bool
    may_move: bool
    may_release: bool


def request_lines(requests: Iterable[ResourceRequest], user: User, at: datetime) -> list[RequestLine]:
    out = {each: _still_out(each) for each in requests}
    assignments = [assignment for assignment in out.values() if assignment]
    legs, leaders = last_legs(assignments), _leaders_among(assignments)
    return [
        _line(
            each, assignment, legs.get(assignment.pk) if assignment else None, assignment in leaders, user, at
        )
        for each, assignment in out.items()
    ]


def _leaders_among(assignments: list[Assignment]) -> set[Assignment]:
    if not (moving := [each for each in assignments if each.next_steps]):
        return set()
    under = on_the_move({each.request.incident_id for each in moving}).exclude(request__parent=None)
    return {
        each
        for other in under
        for each in moving
        if other.request.is_under(each.request) and other.can_move_with(each)
    }


def _still_out(request: ResourceRequest) -> Assignment | None:
    assignment = assignment_of(request)
    return assignment if assignment and not assignment.ended_at else None


def _line(
    request: ResourceRequest,
    assignment: Assignment | None,
    leg: TravelLeg | None,
    leads_others: bool,
    user: User,
    at: datetime,
) -> RequestLine:
    # Through the GACC, only the GACC takes it back from where it went on to.
    placer = (
        request.holder
        if request.outside_party
        else None
        if request.came_through_gacc
        else request.ordering_center
    )
    may_recall = may_order(user, placer) if placer else user.works_at_gacc and may_order(user, request.holder)
    return RequestLine(
        request,
        assignment,
        leg,
        is_late=leg.eta < at if leg else request.is_open and request.happened_at < request.needed_at < at,
        leads_others=leads_others,
        may_answer=request.is_open and may_order(user, request.holder),
        may_change=may_order(user, *orderers_of(request)),
        may_recall=request.is_open and request.is_placed and may_recall,
        may_move=assignment is not None and may_order(user, *both_ends(assignment)),
        may_release=assignment is not None and may_order(user, *receivers_of(assignment)),
    )
