from collections.abc import Sequence

from django.core.exceptions import ValidationError

from incidents.models import Incident
from incidents.services import records
from office.data.writing import require, write
from office.models import User
from office.rules.roles import Action, Role


def set_team_accounts(*, by: User | None, incident_id: int, accounts: Sequence[User]) -> Incident:
    """Name the incident team accounts that may report on this incident."""
    with write():
        incident = records.fresh(incident_id)
        require(by, Action.EDIT_INCIDENTS, incident.center)
        if others := [account.username for account in accounts if account.role != Role.INCIDENT_TEAM]:
            raise ValidationError({"accounts": f"{others[0]} is not an incident team account."})
        if set(accounts) == set(incident.team_accounts.all()):
            return incident
        incident.team_accounts.set(accounts)
        records.store(incident, by=by)
        records.log(incident, f"Team accounts: {', '.join(map(str, accounts)) or 'none'}.", by=by)
    return incident
