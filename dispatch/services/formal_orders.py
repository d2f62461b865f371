from datetime import datetime

from django.core.exceptions import ValidationError

from dispatch.services.guards import fresh_assignments, require_any
from dispatch.services.journal import Journal, Kind, journal
from dispatch.services.travel import moment_of
from office.models import User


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
