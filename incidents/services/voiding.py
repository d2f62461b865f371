from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Incident
from incidents.services import records
from incidents.services.facts import check
from incidents.signals import incident_restored, incident_voided
from office.models import User
from office.rules.roles import Action
from office.writing import require, write


def void_incident(*, by: User | None, incident_id: int, reason: str) -> Incident:
    """Take a record made in error off every board, total, export and clock. It keeps its number and history."""
    with write():
        incident = records.fresh(incident_id, void_too=True)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if incident.voided_at:
            raise ValidationError(f"{incident} is void already.")
        if not reason.strip():
            raise ValidationError({"reason": "Say why the record is void."})
        incident.voided_at, incident.void_reason = timezone.now(), reason.strip()
        records.store(incident, by=by, reason="Voided")
        records.log(incident, f"Voided: {incident.void_reason}", by=by)
        incident_voided.send(Incident, incident=incident, by=by)
    return incident


def restore_incident(*, by: User | None, incident_id: int) -> Incident:
    with write():
        incident = records.fresh(incident_id, void_too=True)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if not incident.voided_at:
            raise ValidationError(f"{incident} is not void.")
        if "fire_code" in incident.local_fields:
            check(incident, ["fire_code"])  # another incident may have taken it meanwhile
        incident.voided_at, incident.void_reason = None, ""
        records.store(incident, by=by, reason="Restored")
        records.log(incident, "Restored: no longer void.", by=by)
        incident_restored.send(Incident, incident=incident, by=by)
    return incident
