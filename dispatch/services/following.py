"""Requests follow their incident through a merge, to the record that is kept of two, and to another center."""

from datetime import datetime

from django.utils import timezone

from dispatch.models import Assignment, Extension, Resource, ResourceRequest, SpecialRoute
from dispatch.selectors.hands import concerned_with
from dispatch.selectors.neighborhood import ordering_center_for
from dispatch.selectors.requests import all_requests, assignment_of, by_number
from dispatch.services.counting import follow_its_incident, recount
from dispatch.services.journal import Journal, Kind, keep_active
from dispatch.services.numbering import next_number, under_a_new_number
from dispatch.services.reassigning import hand_on
from dispatch.services.teams import team_comes
from incidents.models import Incident
from incidents.services import records
from office.data.writing import save
from office.models import User

State = ResourceRequest.State


def live_requests(incident: Incident) -> list[ResourceRequest]:
    """Open, or with a resource still assigned. Parents come before their subordinates."""
    standing = all_requests().filter(incident=incident, state__in=(State.OPEN, State.FILLED))
    return by_number(each for each in standing if each.is_open or assignment_of(each))


def carry_to_parent(done: Journal, child: Incident, parent: Incident, merged_at: datetime) -> None:
    """Under the parent's numbers. The old ones stay on the child, and each resource stays as it is."""
    copies: dict[int | None, ResourceRequest] = {}
    for old in live_requests(child):
        assignment = assignment_of(old)
        at = max(merged_at, assignment.last_step_at if assignment else old.stands_since)
        new = copies[old.pk] = under_a_new_number(done, old, parent, parent=copies.get(old.parent_id), at=at)
        _pass_to_its_center(new)
        # The parent's own code applies from here, and a formal order stays one.
        new.charge_code = "" if parent.fire_code else old.charged_to
        new.is_initial_attack = old.is_initial_attack and not old.handed_over_at
        new.awaits_code = new.funding.lacks_fire_code
        new.save()
        came = f"{new.need}, carried from {child.public_name} {old} by the merge."
        done.record(new, Kind.ORDERED, came, at, tell=concerned_with(new))
        if assignment:
            _carry_assignment(done, assignment, new, at)
        else:
            old.state, old.stands_since = State.REASSIGNED, at
            old.save()
            done.record(old, Kind.REASSIGNED, f"Carried to {parent.public_name}, {new}, by the merge.", at)


def _carry_assignment(done: Journal, assignment: Assignment, request: ResourceRequest, at: datetime) -> None:
    following = hand_on(done, assignment, request, at, said=" The fires merged.")
    following.request, following.resource, following.committed_at = request, assignment.resource, at
    following.departed_at, following.arrived_at = assignment.departed_at and at, assignment.arrived_at and at
    for name in (
        "release_planned_at",
        "release_told_at",
        "formal_order_asked_at",
        "commander_told",
        "command_passed_at",
        "command_passed_to",
        "commander_before",
    ):
        setattr(following, name, getattr(assignment, name))
    following.save()
    Resource.objects.filter(pk=assignment.resource_id).update(assignment=following)
    ahead = assignment.legs.filter(is_homeward=True) if assignment.arrived_at else assignment.legs.all()
    ahead.update(assignment=following)
    recount(following)
    following.tour.extensions.filter(state=Extension.State.WAITING).update(assignment=following)
    team_comes(done, following, at)


def _pass_to_its_center(request: ResourceRequest) -> None:
    """The new incident's center is the one that ordered it now."""
    center = ordering_center_for(None, request.incident) or request.ordering_center
    if request.is_open and not request.is_placed:
        request.holder = center
    request.ordering_center = center
    request.came_through_gacc &= request.holder != center


def move_to_kept(done: Journal, duplicate: Incident, kept: Incident) -> None:
    """All its requests, closed ones too. Each takes the next of the kept record's numbers."""
    moved: dict[int | None, ResourceRequest] = {}
    taken = set(kept.requests.exclude(iroc_number="").values_list("iroc_number", flat=True))
    for request in by_number(all_requests().filter(incident=duplicate)):
        was = {"number": request.number, "iroc_number": request.iroc_number}
        request.former_numbers |= {str(duplicate.pk): was}
        said = f"Moved from the duplicate {duplicate.short_id}, where it was {request}."
        request.incident, request.moved_from_id = kept, request.moved_from_id or duplicate.pk
        request.number = next_number(kept, request.type.catalog, moved.get(request.parent_id))
        request.iroc_number = "" if request.iroc_number in taken else request.iroc_number
        _move(done, request, said)
        moved[request.pk] = request
    keep_active(duplicate.pk, by=done.by)


def move_back(done: Journal, duplicate: Incident, kept: Incident) -> None:
    """Under the numbers that they had. Subordinates that were added since stay."""
    for request in by_number(records.entries_from(duplicate, all_requests().filter(incident=kept))):
        said = f"Moved back from {kept.short_id}, where it was {request}."
        was = request.former_numbers.pop(str(duplicate.pk))
        request.number, request.iroc_number = was["number"], request.iroc_number or was["iroc_number"]
        request.incident = duplicate
        request.moved_from_id = None if request.moved_from_id == duplicate.pk else request.moved_from_id
        _move(done, request, said)
    kept.requests.filter(parent__incident=duplicate).update(parent=None)
    keep_active(kept.pk, by=done.by)


def _move(done: Journal, request: ResourceRequest, said: str) -> None:
    was_with = request.holder
    _pass_to_its_center(request)
    request.save()
    if (out := assignment_of(request)) and not out.ended_at:
        follow_its_incident(out)
    if request.holder != was_with:
        said += f" It is now for {request.holder} to fill or place."
    is_live = request.state in (State.OPEN, State.FILLED)
    done.record(request, Kind.NOTED, said, timezone.now(), tell=concerned_with(request) if is_live else ())


def pass_to_new_center(done: Journal, incident: Incident) -> None:
    """An incident that is handed to another center takes its orders along."""
    for request in live_requests(incident):
        was = request.ordering_center
        if ordering_center_for(None, incident) not in (None, was):
            _move(done, request, f"Handed from {was} to {incident.center} with the incident.")


def follow_unit_id(former: str, code: str, *, by: User | None) -> None:
    """Left with a center's old ID, a special route would lead to an outside party."""
    for route in SpecialRoute.objects.filter(through=former):
        route.through = code
        save(route, by=by, reason="The center's unit ID was corrected")
    Assignment.objects.filter(adjoining_center=former, ended_at=None).update(adjoining_center=code)
