"""Filling a request, with a listed resource, one from outside, or supplies."""

import re
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime

from django.core.exceptions import NON_FIELD_ERRORS, PermissionDenied, ValidationError
from django.db.models import Max
from django.utils import timezone

from dispatch.models import Assignment, BorderAgreement, Notice, Resource, ResourceRequest, Tour
from dispatch.rules.channels import NICC, held_in_reserve
from dispatch.rules.statuses import Status
from dispatch.selectors.available import caution_for
from dispatch.selectors.cautions import owed_rest
from dispatch.selectors.drawdown import drawdown
from dispatch.selectors.hands import concerned_with
from dispatch.selectors.neighborhood import agreement_for, may_order
from dispatch.selectors.resources import spelled_like, whereabouts
from dispatch.selectors.rotation import out_of_turn, rotation_for
from dispatch.selectors.tours import days_off_in_words
from dispatch.services.counting import recount
from dispatch.services.guards import (
    WrongChannel,
    check_fields,
    fresh_resource,
    held_request,
    step_time,
    time_after,
)
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.notices import give_notice
from dispatch.services.placing import allowed_channel, place, refuse_while_outside
from dispatch.services.resources import check_resource, list_resource
from dispatch.services.statuses import set_status
from dispatch.services.teams import team_comes
from dispatch.services.travel import add_trip
from incidents.models.choices import Gacc
from office.data.writing import save
from office.models import Center, User
from office.rules.text import Unreadable
from office.rules.unit_ids import UNIT_ID_PATTERN, parse_unit_id
from office.selectors.area import gacc_center


@dataclass(frozen=True)
class Visitor:
    """What an outside party says it is sending."""

    name: str
    outside_home: str = ""
    other_gacc: str = ""
    head_count: int | None = None
    provider: str = Resource.Provider.AGENCY
    agency: str = ""


def fill_request(
    *,
    by: User | None,
    request_id: int,
    resource_id: int | None = None,
    visitor: Visitor | None = None,
    filled_with: str = "",
    gacc_approval: str = "",
    etd: datetime | None = None,
    eta: datetime | None = None,
    happened_at: datetime | None = None,
) -> Journal:
    """`filled_with` says where supplies come from. `gacc_approval` names who let a national resource cross a border."""
    with journal(by) as done:
        request = held_request(by, request_id)
        at = step_time(request, happened_at)
        done.requests.append(request)
        if request.type.is_supply:
            _ship(done, request, filled_with, at)
            return done
        if bool(resource_id) == bool(visitor):
            raise ValidationError(
                {"resource": "Choose one resource, or name the one that comes from outside."}
            )
        resource = (
            _take_in(done, request, visitor) if visitor else _listed(done, request, resource_id or 0, at)
        )
        assignment = fill(done, request, resource, at, gacc_approval=gacc_approval)
        add_trip(done, assignment, etd=etd, eta=eta, at=at)
    return done


def _ship(done: Journal, request: ResourceRequest, source: str, at: datetime) -> None:
    if not request.outside_party:
        allowed_channel(request, request.holder.code)
    mark_filled(done, request, source.strip() or f"supplies from {request.is_with}", at)
    if request.type.is_national and not request.outside_party:
        text = f"{request.need} is committed to {request.incident.public_name}"
        give_notice(done, Notice.Kind.NATIONAL, text, center=request.holder, at=at, request=request)


def _listed(done: Journal, request: ResourceRequest, resource_id: int, at: datetime) -> Resource:
    """The GACC fills from any center, and the trail shows it placed there first."""
    refuse_while_outside(request)
    resource = fresh_resource(resource_id)
    if resource.center != request.holder:
        allowed_channel(request, resource.center.code)
        if not may_order(done.by, resource.center, gacc_center()):
            raise PermissionDenied(f"{resource} is for {resource.center} to send. Place {request} with them.")
        place(done, request, resource.center.code, at)
    return resource


def _take_in(done: Journal, request: ResourceRequest, visitor: Visitor) -> Resource:
    """Listed for as long as it is here. Met again, it is the same resource, and so still in one place."""
    party = request.outside_party
    if not (party or request.route):
        raise ValidationError(
            {"name": f"{request} is with {request.holder}, which fills it from its own list."}
        )
    agreed = {each.outside_center: each.other_gacc for each in BorderAgreement.objects.all()}
    other_gacc = (
        visitor.other_gacc or agreed.get(party) or (party if party in Gacc.values and party != NICC else "")
    )
    home = visitor.outside_home.strip() or ("" if party in Gacc.values else party or str(request.route))
    is_another_areas = party == NICC or re.match(UNIT_ID_PATTERN, party)
    if not home or (is_another_areas and not other_gacc):
        field = "other_gacc" if home else "outside_home"
        raise ValidationError({field: "Say where it comes from: its home unit or center, and its area."})
    home = _as_unit_id(home)
    facts = vars(visitor) | {"type": request.type, "outside_home": home, "other_gacc": other_gacc}
    facts["name"] = " ".join(visitor.name.split())
    known = spelled_like(facts["name"], Resource.objects.filter(outside_home__iexact=home))
    if not known:
        out = Resource.objects.filter(type=request.type).exclude(assignment=None)
        if namesake := spelled_like(facts["name"], out):
            done.warn(f"{namesake} ({namesake.home}) {whereabouts(namesake)}. Check that this is another.")
        return list_resource(by=done.by, home_center=request.holder, is_visitor=True, **facts)
    if known.is_visitor and not known.assignment:
        here = {"home_center": request.holder, "center": request.holder, "is_active": True}
        for name, value in (facts | here).items():
            if value is not None:
                setattr(known, name, value)
        check_resource(known)
        save(known, by=done.by, reason="Here again")
    return known


def _as_unit_id(home: str) -> str:
    """A word like Boise stays a word."""
    with suppress(Unreadable):
        if not (home.isalpha() and home.istitle()):
            return parse_unit_id(home)
    return home


def refuse_unless_free(resource: Resource, *, field: str = NON_FIELD_ERRORS) -> None:
    if not resource.is_free:
        sooner = (
            " Sooner needs a recorded NMAC request."
            if resource.is_resting and resource.type.organization == "cimt"
            else ""
        )
        raise ValidationError({field: f"{resource} {whereabouts(resource)}.{sooner}"})


def refuse_reserve(done: Journal, resource: Resource, request: ResourceRequest) -> None:
    if resource.in_ready_reserve and not (request.came_through_gacc or may_order(done.by, gacc_center())):
        raise WrongChannel(held_in_reserve(gacc_center().code))


def fill(
    done: Journal, request: ResourceRequest, resource: Resource, at: datetime, *, gacc_approval: str = ""
) -> Assignment:
    """The caller has checked permission."""
    refuse_unless_free(resource, field="resource")
    if not request.outside_party:
        allowed_channel(request, request.holder.code)
    refuse_reserve(done, resource, request)
    check_fit(done, request, resource)
    if last_home_at := resource.assignments.aggregate(at=Max("ended_at"))["at"]:
        at = time_after(
            at, last_home_at, resource.center.zone, what=f"{resource} was home from its last assignment"
        )
        if resting := days_off_in_words(resource, at):
            if not resource.is_visitor:
                raise ValidationError({"resource": resting})
            done.warn(resting)  # its own area has the say
    adjoining = adjoining_center(request)
    approved = _approval_to_cross(resource, gacc_approval) if adjoining else ""
    if not resource.is_visitor:
        done.warn(*drawdown(timezone.now()).warnings_for(resource, request), caution_for(resource, request))
        done.warn(out_of_turn(resource, rotation_for(request)), *owed_rest(resource, at))
    if resource.in_ready_reserve:
        resource.in_ready_reserve = False
        save(resource, by=done.by, reason="Sent from ready reserve")
    assignment = Assignment(sending_center=resource.center, mobilized_at=at, adjoining_center=adjoining)
    assignment.tour = Tour(resource=resource, began_at=at)
    commit(done, assignment, request, resource, at, said=approved)
    return assignment


def check_fit(done: Journal, request: ResourceRequest, resource: Resource) -> None:
    if resource.type.catalog != request.type.catalog:
        raise ValidationError(
            {"resource": f"{request} is for {request.type}, and {resource} is {resource.type}."}
        )
    if request.wanted and request.named and resource != request.wanted:
        raise ValidationError(
            {"resource": f"Name requests: {request} is for {request.named}. If they cannot go, send it back."}
        )
    if request.named and request.named.casefold() != resource.name.casefold():
        done.warn(f"{request} is a name request for {request.named}. Check that {resource} is who was meant.")
    if resource.type != request.type:
        done.warn(f"{request} asks for {request.type}, and {resource} is {resource.type}.")


def adjoining_center(request: ResourceRequest) -> str:
    """If the resource crosses the area's border under an agreement: the center that it may not go beyond."""
    if request.holder != request.ordering_center or request.holder.kind == Center.Kind.GACC or request.route:
        return ""
    if request.outside_party:
        return "" if request.outside_party in Gacc.values else request.holder.code
    agreement = None if request.incident.in_area else agreement_for(request.incident, request.holder)
    return agreement.outside_center if agreement else ""


def _approval_to_cross(resource: Resource, approver: str) -> str:
    if not resource.is_national:
        return ""
    if not approver.strip():
        raise ValidationError(
            {
                "gacc_approval": "Border agreement: a national resource crosses only with the sending GACC's approval."
            }
        )
    return f" The sending GACC approved: {approver.strip()}."


def commit(
    done: Journal,
    assignment: Assignment,
    request: ResourceRequest,
    resource: Resource,
    at: datetime,
    *,
    said: str = "",
) -> None:
    assignment.request, assignment.resource, assignment.committed_at = request, resource, at
    # It is told who commands as it is sent.
    assignment.commander_told = request.incident.commander
    recount(assignment)
    assignment.save()
    mark_filled(done, request, f"{resource} ({resource.home})", at, said=said)
    set_status(done, resource, Status.COMMITTED, at, assignment=assignment)
    team_comes(done, assignment, at)


def mark_filled(
    done: Journal, request: ResourceRequest, source: str, at: datetime, *, said: str = ""
) -> None:
    request.state, request.filled_with, request.stands_since = ResourceRequest.State.FILLED, source, at
    request.came_back = ""
    check_fields(request)
    request.save()
    done.record(request, Kind.FILLED, f"Filled with {source}.{said}", at, tell=concerned_with(request))
