"""The FireCode or other code that an incident's requests are charged to."""

from django.core.exceptions import ValidationError

from dispatch.models.requests import funding_of
from dispatch.selectors.requests import all_requests
from dispatch.services.amending import change_request
from dispatch.services.journal import Journal, journal
from dispatch.services.requests import require_ordering_center
from incidents.models import Incident
from incidents.services import records
from incidents.services.editing import apply_changes
from incidents.services.facts import mended
from office.models import User


def set_fire_code(done: Journal, incident: Incident, fire_code: str) -> Incident:
    """Typed with an order, it goes on the incident."""
    changes = mended({"fire_code": fire_code})
    if not fire_code or changes["fire_code"] == incident.fire_code:
        return incident
    if incident.in_area and incident.fire_code:
        raise ValidationError({"fire_code": f"{incident.name} has the FireCode {incident.fire_code}."})
    done.warn(*apply_changes(incident, changes, by=done.by, happened_at=None).warnings)
    return records.fresh(incident.pk)


def give_code(*, by: User | None, incident_id: int, fire_code: str = "", charge_code: str = "") -> Journal:
    """For what rolled first: the FireCode, or a state or local agency's code on each request that lacks one."""
    with journal(by) as done:
        incident = records.fresh(incident_id)
        require_ordering_center(by, incident)
        incident = set_fire_code(done, incident, fire_code)
        if funding_of(incident, charge_code).lacks_fire_code:
            raise ValidationError(
                {"fire_code": "Give the FireCode. Only a state or local fire may use its own code."}
            )
        for request in all_requests().filter(incident=incident, awaits_code=True, charge_code="").reverse():
            if charge_code:
                change_request(done, request, {"charge_code": charge_code})
    return done
