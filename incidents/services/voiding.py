from django.core.exceptions import ValidationError
from django.utils import timezone

from incidents.models import Incident
from incidents.services import membership, records
from incidents.services.derived import total_complexes
from incidents.services.facts import check
from incidents.signals import incident_restored, incident_voided
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action


def void_incident(*, by: User | None, incident_id: int, reason: str) -> Incident:
    """Take a record made in error off every board, total, export and clock. It keeps its number and history."""
    with write():
        incident = records.fresh(incident_id, as_it_stands=True)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if incident.voided_at:
            raise ValidationError(f"{incident} is void already.")
        records.refuse_while_merged(incident, "Undo that merge before voiding it.")
        if not reason.strip():
            raise ValidationError({"reason": "Say why the record is void."})
        now = timezone.now()
        membership.dissolve_ties(incident, by=by, at=now, reason=f"{incident.name} is void")
        incident.refresh_from_db()
        incident.voided_at, incident.void_reason = now, reason.strip()
        records.store(incident, by=by, reason="Voided")
        records.log(incident, f"Voided: {incident.void_reason}", by=by)
        incident_voided.send(Incident, incident=incident, by=by)
    return incident


def restore_incident(*, by: User | None, incident_id: int) -> Incident:
    with write():
        incident = records.fresh(incident_id, as_it_stands=True)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if not (voided_at := incident.voided_at):
            raise ValidationError(f"{incident} is not void.")
        if incident.duplicate_of:
            raise ValidationError(
                f"{incident} is a duplicate of {incident.duplicate_of}. Undo that under Review."
            )
        if "fire_code" in incident.local_fields:
            check(incident, ["fire_code"])  # another incident may have taken it meanwhile
        incident.voided_at, incident.void_reason = None, ""
        records.store(incident, by=by, reason="Restored")
        records.log(incident, "Restored: no longer void.", by=by)
        membership.renew_ties(incident_id, by=by, dissolved_at=voided_at)
        total_complexes(by=by, is_regrouped=True)
        incident.refresh_from_db()
        incident_restored.send(Incident, incident=incident, by=by)
    return incident
