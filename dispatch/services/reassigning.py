"""Sending a resource on from one incident to another, with the permissions that it takes."""

from collections.abc import Mapping
from datetime import datetime

from django.core.exceptions import ValidationError
from django.utils import timezone

from dispatch.models import Assignment, Resource, ResourceRequest
from dispatch.models.requests import funding_of
from dispatch.rules.channels import Channel, Order, Way, channel
from dispatch.rules.lengths import LONGEST, Employer
from dispatch.rules.statuses import PERMISSIONS, Reassignment, permissions_needed
from dispatch.selectors.cautions import days_left
from dispatch.selectors.hands import concerned_with, receivers_of
from dispatch.selectors.neighborhood import may_order, neighborhood
from dispatch.services.counting import carry_count, drop_waiting_extension
from dispatch.services.filling import adjoining_center, check_fit, commit
from dispatch.services.guards import (
    WrongChannel,
    fresh_assignments,
    held_request,
    refuse_if_ended,
    require_any,
    step_time,
)
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.placing import allowed_channel, refuse_while_outside
from dispatch.services.requests import Need, make_requests, require_ordering_center
from dispatch.services.teams import team_goes
from dispatch.services.travel import add_trip, moment_of
from incidents.services import records
from office.models import User
from office.rules.times import local_day
from office.selectors.area import gacc_center


def permissions_to_ask(
    by: User | None, assignment: Assignment, *, leaves_the_area: bool = False
) -> list[str]:
    """Nobody asks their own center."""
    resource, incident = assignment.resource, assignment.request.incident
    case = Reassignment(
        is_away_from_home=assignment.is_across_a_boundary,
        is_across_areas=bool(resource.other_gacc) or not incident.in_area or leaves_the_area,
        is_under_compact=resource.provider == Resource.Provider.COMPACT,
        is_extended=assignment.tour.is_extended,
    )
    is_ours = by is not None and not resource.outside_home
    own = {
        "home_center": is_ours and by and by.works_for(assignment.sending_center),
        "sending_gacc": is_ours and by and by.works_at_gacc,
    }
    return [whose for whose in permissions_needed(case) if not own.get(whose)]


def reassign(
    *,
    by: User | None,
    assignment_id: int,
    incident_id: int | None = None,
    request_id: int | None = None,
    permissions: Mapping[str, str] | None = None,
    eta: datetime | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """To an open request, or to an incident under a new one. `permissions` names who gave each, by whose it is."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        on_its_way_home = [assignment.sending_center] if assignment.released_at else []
        require_any(by, *receivers_of(assignment), *on_its_way_home)
        refuse_if_ended(assignment)
        at = moment_of(assignment, happened_at)
        target = _target(done, assignment, incident_id, request_id, at)
        at = step_time(target, at) if happened_at else max(at, target.stands_since)
        following = send_on(done, assignment, target, at, permissions=permissions or {})
        add_trip(done, following, etd=None, eta=eta, at=at)
    return done


def _target(
    done: Journal, assignment: Assignment, incident_id: int | None, request_id: int | None, at: datetime
) -> ResourceRequest:
    if bool(incident_id) == bool(request_id):
        raise ValidationError({"to": "Choose one incident, or one open request."})
    if request_id:
        target = held_request(done.by, request_id)
        refuse_while_outside(target)
        allowed_channel(target, target.holder.code)
        done.requests.append(target)
        return target
    incident = records.fresh(incident_id or 0)
    center = require_ordering_center(done.by, incident)
    # A formal order stays one.
    stays_formal = not assignment.request.is_initial_attack or assignment.request.handed_over_at
    is_initial_attack = False if stays_formal and not funding_of(incident).lacks_fire_code else None
    need: Need = {"type": assignment.resource.type, "is_initial_attack": is_initial_attack}
    return make_requests(done, incident, center, happened_at=at, **need)[0]


def send_on(
    done: Journal,
    assignment: Assignment,
    target: ResourceRequest,
    at: datetime,
    *,
    permissions: Mapping[str, str],
) -> Assignment:
    """The caller has checked the person's own permission."""
    old, resource = assignment.request, assignment.resource
    if target.incident_id == old.incident_id and not assignment.released_at:
        raise ValidationError({"to": f"{resource} is on {old.incident.name} already."})
    _refuse_past_the_longest(assignment, at)
    _check_reach(done, assignment, target)
    check_fit(done, target, resource)
    asked = permissions_to_ask(done.by, assignment, leaves_the_area=not target.incident.in_area)
    if lacking := [whose for whose in asked if not permissions.get(whose, "").strip()]:
        raise ValidationError(
            {
                f"{whose}_permission": f"Reassigning needs the permission of {PERMISSIONS[whose]}. Say who gave it."
                for whose in lacking
            }
        )
    given = "".join(f" Permission of {PERMISSIONS[whose]}: {permissions[whose].strip()}." for whose in asked)
    drop_waiting_extension(done, assignment, at, because="It was reassigned")
    following = hand_on(done, assignment, target, at, said=given)
    if not resource.is_visitor:
        following.adjoining_center = adjoining_center(target)
    commit(done, following, target, resource, at, said=f" Reassigned from {old.incident.public_name}, {old}.")
    team_goes(done, assignment, at)
    done.warn(days_left(following))
    return following


def hand_on(
    done: Journal, assignment: Assignment, target: ResourceRequest, at: datetime, *, said: str
) -> Assignment:
    """End this assignment, and give back the unsaved one that follows it on the same trip."""
    old = assignment.request
    carry_count(done, assignment, at)
    assignment.released_at, assignment.ended_at = assignment.released_at or at, at
    assignment.save()
    if old.state == ResourceRequest.State.FILLED:
        old.state, old.stands_since = ResourceRequest.State.REASSIGNED, at
        old.save()
    told = [*concerned_with(old), *([gacc_center()] if assignment.is_across_a_boundary else [])]
    text = f"{assignment.resource} is reassigned to {target.incident.public_name}, {target}.{said}"
    done.record(old, Kind.REASSIGNED, text, at, tell=told)
    return Assignment(
        follows=assignment,
        tour=assignment.tour,
        sending_center=assignment.sending_center,
        mobilized_at=assignment.mobilized_at,
        crossed_at=(assignment.crossed_at or assignment.committed_at)
        if assignment.is_across_a_boundary
        else None,
        adjoining_center=assignment.adjoining_center,
    )


def _refuse_past_the_longest(assignment: Assignment, at: datetime) -> None:
    """A cooperator follows its own agency's policy, and is only warned."""
    tour = assignment.tour
    if not ((count := tour.count) and count.has_limit) or count.employer == Employer.COOPERATOR:
        return
    if (day := count.number_of(local_day(at, tour.zone))) > LONGEST:
        raise ValidationError(
            f"Length of assignment: it may not exceed {LONGEST} days, and this is day {day} of "
            f"{assignment.resource}. Send it home, or correct its dates."
        )


def _check_reach(done: Journal, assignment: Assignment, target: ResourceRequest) -> None:
    gacc, resource, incident = gacc_center(), assignment.resource, target.incident
    limit, crossing_to = assignment.adjoining_center, adjoining_center(target)
    # Ours is free again once it is back in the area.
    goes_to = incident.center.code if incident.in_area else crossing_to
    if limit and goes_to != limit and (resource.outside_home or not incident.in_area):
        refusal = f"Border agreement: {resource} goes no further than {limit}. Release it, and order through the GACC."
        raise WrongChannel(Channel(Way.REFUSED, refusal))
    if crossing_to and assignment.sending_center != target.holder:
        refusal = f"Border agreement: it covers the resources of {target.holder} alone. The rest go through the GACC."
        raise WrongChannel(Channel(Way.REFUSED, refusal))
    stays_with_its_center = target.ordering_center == assignment.request.ordering_center
    if stays_with_its_center or target.came_through_gacc or may_order(done.by, gacc):
        return
    direct = Order(target.ordering_center.code, target.ordering_center.code, target.type.is_tactical)
    found = channel(
        neighborhood(timezone.now()),
        direct,
        assignment.resource.outside_home or assignment.sending_center.code,
    )
    if not found.is_allowed:
        raise WrongChannel(Channel(Way.REFUSED, found.refusal))
