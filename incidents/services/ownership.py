from collections.abc import Mapping

from incidents.services import records
from incidents.services.editing import update_incident
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action


def fill_in_ownerships(*, by: User | None, ownerships: Mapping[int, str]) -> list[str]:
    """Give each fire its ownership at origin, all or none. One that has another by now keeps it, with a warning."""
    warnings = []
    with write():
        for incident_id, ownership in ownerships.items():
            fire = records.fresh(incident_id)
            require(by, Action.EDIT_INCIDENTS, fire.center)
            if not fire.ownership:
                saved = update_incident(
                    by=by, incident_id=incident_id, version=fire.version, ownership=ownership
                )
                warnings += saved.warnings
            elif fire.ownership != ownership:
                theirs = fire.get_ownership_display()
                warnings.append(f"{fire.name} was set to {theirs} while you were typing, and stays so.")
    return warnings
