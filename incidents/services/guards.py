"""Changes that are never made to an incident, by a person or from an import, and what to do instead."""

from collections.abc import Mapping
from typing import Any

from django.core.exceptions import ValidationError

from incidents.models import Incident
from incidents.rules.names import COMPLEX
from incidents.services import records
from incidents.services.derived import SUMMED_FIELDS
from office.rules.text import listed
from office.rules.times import show_time

NEVER_CONVERTED = "A fire never becomes a complex, nor a complex a fire: each has its own record."
ONLY_FOR_A_COMPLEX = "Only a complex has a charge method. Give a fire its FireCode."
OF_ITS_FIRES = (*SUMMED_FIELDS, "structures_destroyed")


def refuse_forbidden(incident: Incident, changes: Mapping[str, Any]) -> None:
    """`incident` is as it stands, before the changes."""
    if "center" in changes and changes["center"] is None:
        raise ValidationError({"center": "An incident needs a center."})
    if "category" in changes and COMPLEX in (incident.category_id, changes["category"].code):
        instead = (
            "If this complex was made in error, void it."
            if incident.is_complex
            else "Make a new complex from this fire and at least one other."
        )
        raise ValidationError({"category": f"{NEVER_CONVERTED} {instead}"})
    if incident.is_complex:
        _refuse_on_complex(changes)
    elif changes.keys() & {"charge_method", "charge_reason"}:
        raise ValidationError({"charge_method": ONLY_FOR_A_COMPLEX})
    if "acres" in changes and changes["acres"] is None:
        raise ValidationError({"acres": "A size cannot be taken back. Enter the right one, or 0."})
    for name in changes.keys() & {"category", "other_gacc"}:
        records.refuse_while_merged(incident, "Undo that merge first.", field=name)
        if incident.complex or (incident.is_complex and incident.members.exists()):
            tied = "Withdraw it from its complex" if incident.complex else "Withdraw its fires"
            raise ValidationError({name: f"A complex holds wildfires of its own area. {tied} first."})
    if out_at := changes.get("out_at"):
        if burning := listed(fire.name for fire in incident.members.filter(out_at=None)):
            raise ValidationError(
                {"out_at": f"It still reports for {burning}. Call each out, or withdraw it, first."}
            )
        later = incident.children.filter(merged_at__gt=out_at + records.MINUTE).first()
        if later and later.merged_at:
            when = show_time(later.merged_at, incident.center.zone)
            raise ValidationError({"out_at": f"That is before it took in {later.name}, {when}."})


def _refuse_on_complex(changes: Mapping[str, Any]) -> None:
    if "discovered_at" in changes:
        raise ValidationError({"discovered_at": "A complex has no start time of its own: its fires do."})
    for name in OF_ITS_FIRES:
        if name in changes:
            raise ValidationError({name: "A complex takes this from its fires. Enter it on the fire."})
