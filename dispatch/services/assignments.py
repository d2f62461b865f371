"""Word that passes to and from assigned resources."""

from datetime import datetime

from django.core.exceptions import ValidationError

from dispatch.rules.statuses import Status
from dispatch.selectors.hands import concerned_with, receivers_of
from dispatch.selectors.requests import assigned_to
from dispatch.selectors.resources import commander_of
from dispatch.services.guards import fresh_assignments, require_any, require_days
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.requests import require_ordering_center
from dispatch.services.rotation import incoming_teams, transfer_command
from dispatch.services.travel import moment_of
from incidents.services import records
from incidents.services.editing import apply_changes
from office.models import User
from office.rules.text import counted
from office.writing import write


def ask_formal_order(*, by: User | None, assignment_id: int, happened_at: datetime | None = None) -> Journal:
    """The sender's request, which makes it due at once. A sender outside the area asks through the receiver."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        request = assignment.request
        require_any(by, assignment.sending_center)
        done.requests.append(request)
        if not assignment.needs_formal_order:
            raise ValidationError(f"{assignment.resource} is not across a boundary on initial attack alone.")
        if not assignment.formal_order_asked_at:
            at = assignment.formal_order_asked_at = moment_of(assignment, happened_at)
            assignment.save()
            said = f"{assignment.resource.home} asks for a formal order."
            done.record(request, Kind.NOTED, said, at, tell=[request.ordering_center])
    return done


def take_command(
    *, by: User | None, assignment_id: int, commander: str = "", happened_at: datetime | None = None
) -> Journal:
    """A team on scene takes over its incident. From a team that came before it, this is that team's transfer."""
    with journal(by) as done:
        [assignment] = fresh_assignments([assignment_id])
        require_days(by, assignment, *receivers_of(assignment))
        request, team = assignment.request, assignment.resource
        if not team.type.organization or assignment.status != Status.ON_SCENE:
            raise ValidationError(f"{team} is not a team on scene.")
        if assignment.command_passed_at:
            raise ValidationError(f"{team} has transferred command to {assignment.command_passed_to}.")
        at, commander = moment_of(assignment, happened_at), commander.strip() or commander_of(team)
        if outgoing := [each for each in incoming_teams(assignment) if each.pk < assignment.pk]:
            transfer = transfer_command(
                by=by, assignment_id=outgoing[-1].pk, to_team_id=team.pk, commander=commander, happened_at=at
            )
            done.warn(*transfer.warnings)
        _name_commander(done, request.incident_id, commander, team.type.organization, at)
        assignment.commander_told = commander
        assignment.save()
        under = "" if commander == team.name else f", under {commander}"
        done.record(request, Kind.NOTED, f"{team} takes command{under}.", at, tell=concerned_with(request))
        done.requests.append(request)
    return done


def _name_commander(done: Journal, incident_id: int, commander: str, organization: str, at: datetime) -> None:
    incident, facts = records.fresh(incident_id), {"commander": commander, "organization": organization}
    # Even a name that stays is marked as given now, since that is what answers the board's line.
    records.mark_local(incident, ["commander"], by=done.by)
    changes = {name: value for name, value in facts.items() if value != getattr(incident, name)}
    apply_changes(incident, changes, by=done.by, happened_at=at, reason="Transfer of command")


def announce_commander(
    *, by: User | None, incident_id: int, commander: str, happened_at: datetime | None = None
) -> int:
    """Record that assigned and incoming resources have heard. `commander` is the name that they were given."""
    with write():
        incident = records.fresh(incident_id)
        require_ordering_center(by, incident)
        if commander != incident.commander:
            raise ValidationError(
                f"The commander is now {incident.commander or 'not named'}, and not {commander}."
            )
        at = records.time_in_life(incident, happened_at)
        if (
            told := assigned_to([incident_id])
            .exclude(commander_told=commander)
            .update(commander_told=commander)
        ):
            text = f"{commander} is announced as commander to {counted(told, 'resource')}."
            records.log(incident, text, by=by, happened_at=at)
    return told
