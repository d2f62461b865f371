"""Which centers have a hand in a request, an assignment or a resource."""

from dispatch.models import Assignment, Resource, ResourceRequest
from dispatch.selectors.requests import assignment_of
from incidents.selectors.incidents import incident_ids_under
from office.models import Center, User
from office.rules.roles import Action
from office.selectors.area import gacc_center


def orderers_of(request: ResourceRequest) -> list[Center]:
    incident = request.incident
    return [request.ordering_center, *([incident.center] if incident.in_area else [])]


def receivers_of(assignment: Assignment) -> list[Center]:
    """Who releases it. Another area's word comes to whoever sent it."""
    request = assignment.request
    return [*orderers_of(request), *([] if request.incident.in_area else [assignment.sending_center])]


def both_ends(assignment: Assignment) -> list[Center]:
    return [*orderers_of(assignment.request), assignment.sending_center]


def keepers_of(resource: Resource) -> list[Center]:
    return [resource.center, resource.home_center]


def concerned_with(request: ResourceRequest) -> list[Center]:
    assignment = assignment_of(request)
    sender = [assignment.sending_center] if assignment else []
    through = [gacc_center()] if request.came_through_gacc else []
    return [request.ordering_center, request.holder, *sender, *through]


def everyone_on(request: ResourceRequest) -> list[Center]:
    return [*orderers_of(request), *concerned_with(request)]


def may_keep_days(user: User | None, assignment: Assignment | None, *centers: Center) -> bool:
    """For any one of these centers, or as the team of the incident that it is on."""
    if user is None:
        return True
    is_own = assignment is not None and assignment.request.incident_id in incident_ids_under(user)
    return any(user.may(Action.KEEP_DAYS, center, own_incident=is_own) for center in centers)
