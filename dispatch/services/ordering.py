"""A dispatcher's order: the requests, and their first step, in one action."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any, Unpack

from dispatch.models import Resource, ResourceRequest
from dispatch.services.codes import set_fire_code
from dispatch.services.filling import fill, refuse_reserve, refuse_unless_free
from dispatch.services.guards import fresh_resource
from dispatch.services.journal import Journal, journal
from dispatch.services.placing import party_meant, place
from dispatch.services.requests import Need, make_requests, require_ordering_center
from incidents.services import records
from office.models import User


def order_resources(
    *,
    by: User | None,
    incident_id: int,
    count: int = 1,
    resource_ids: Sequence[int] = (),
    place_with: str = "",
    wanted_id: int | None = None,
    parent_id: int | None = None,
    fire_code: str = "",
    gacc_approval: str = "",
    happened_at: datetime | None = None,
    **need: Unpack[Need],
) -> Journal:
    """One request for each chosen resource, and more to make up `count`. All of it is done, or none.

    The center's own resources are committed, and another center is asked for its own. The other requests are
    placed with `place_with`, or else wait in the center's inbox.
    `wanted_id` is a resource to ask for with the first of those.
    """
    with journal(by) as done:
        incident = records.fresh(incident_id)
        center = require_ordering_center(by, incident)
        incident = set_fire_code(done, incident, fire_code)
        chosen = [fresh_resource(pk) for pk in dict.fromkeys(resource_ids)]
        count = max(count, len(chosen)) if chosen else count
        made = make_requests(
            done, incident, center, count=count, parent_id=parent_id, happened_at=happened_at, **need
        )
        for request, resource in zip(made, chosen, strict=False):
            ask_for(done, request, resource, gacc_approval=gacc_approval)
        others = made[len(chosen) :]
        if wanted_id and others and not others[0].named:
            others[0].wanted = fresh_resource(wanted_id)
            others[0].save()
        for request in others:
            to = party_meant(place_with, request) if place_with else center.code
            if to != center.code:
                place(done, request, to, request.stands_since)
    return done


def order_chosen(
    *, by: User | None, incident_id: int, resource_ids: Sequence[int], fire_code: str = "", **need: Any
) -> Journal:
    """One request for each resource, of its own type. `need` is what `order_resources` takes for all of them."""
    with journal(by) as done:
        incident = records.fresh(incident_id)
        center = require_ordering_center(by, incident)
        incident = set_fire_code(done, incident, fire_code)
        for resource in map(fresh_resource, dict.fromkeys(resource_ids)):
            [request] = make_requests(done, incident, center, type=resource.type, **need)
            ask_for(done, request, resource)
    return done


def ask_for(done: Journal, request: ResourceRequest, resource: Resource, *, gacc_approval: str = "") -> None:
    """Fill a new request with the center's own resource, or place it with the center that has this one."""
    if resource.center == request.holder:
        fill(done, request, resource, request.stands_since, gacc_approval=gacc_approval)
        return
    refuse_unless_free(resource)
    refuse_reserve(done, resource, request)
    request.wanted = resource
    place(done, request, resource.center.code, request.stands_since)
