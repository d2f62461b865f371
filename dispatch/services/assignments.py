"""Word that passes to and from assigned resources."""

from datetime import datetime

from django.core.exceptions import ValidationError

from dispatch.selectors.requests import assigned_to
from dispatch.services.guards import fresh_assignments, require_any
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.requests import require_ordering_center
from dispatch.services.travel import moment_of
from incidents.services import records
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
