"""A team that is assigned becomes its incident's organization, which is what makes a 209 owed."""

from datetime import datetime

from dispatch.models import Assignment
from dispatch.selectors.requests import assigned_to
from dispatch.services.journal import Journal
from incidents.models import Incident
from incidents.services import records
from incidents.services.editing import apply_changes

_RANK = {"type3_team": 1, "type2_team": 2, "type1_team": 2, "cimt": 2, "nimo": 2}


def team_comes(done: Journal, assignment: Assignment, at: datetime) -> None:
    """A smaller team that comes to take over does so only when the larger one is released."""
    if not (team := assignment.resource.type.organization):
        return
    incident = records.fresh(assignment.request.incident_id, as_it_stands=True)
    assignment.organization_before = incident.organization
    assignment.save()
    if _RANK.get(team, 0) >= _RANK.get(incident.organization, 0):
        _put_under(done, incident, team, at)


def team_goes(done: Journal, assignment: Assignment, at: datetime) -> None:
    """Call once it is released."""
    if not (team := assignment.resource.type.organization):
        return
    incident = records.fresh(assignment.request.incident_id, as_it_stands=True)
    _leave_its_complex(done, incident, team, at)
    if incident.organization != team:
        return
    others = assigned_to([incident.pk]).exclude(resource__type__organization="")
    staying = max(
        others.values_list("resource__type__organization", flat=True),
        key=lambda o: _RANK.get(o, 0),
        default="",
    )
    never_came = "" if assignment.arrived_at else assignment.organization_before
    _put_under(done, incident, staying or never_came, at)
    if not (staying or never_came or incident.out_at):
        done.warn(f"{incident.name} has no team now. Set who has it under Command.")


def _leave_its_complex(done: Journal, incident: Incident, team: str, at: datetime) -> None:
    """A complex and its fires may all name the one team that was ordered for any of them."""
    whole = incident if incident.is_complex else incident.complex
    if not whole or whole.organization != team:
        return
    family = [whole, *whole.members.all()]
    if assigned_to([each.pk for each in family]).filter(resource__type__organization=team).exists():
        return
    for each in family:
        has_its_own = each != whole and each.commander not in ("", whole.commander, incident.commander)
        if each != incident and each.organization == team and not has_its_own:
            _put_under(done, records.fresh(each.pk, as_it_stands=True), "", at)


def _put_under(done: Journal, incident: Incident, organization: str, at: datetime) -> None:
    if incident.is_open_to_change and organization != incident.organization:
        at = max(at, incident.discovered_at or at)
        apply_changes(
            incident, {"organization": organization}, by=done.by, happened_at=at, reason="From its orders"
        )
