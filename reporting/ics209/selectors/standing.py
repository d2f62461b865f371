"""Where each reporting incident's 209 stands now."""

from dataclasses import dataclass
from datetime import datetime

from django.db.models import Q

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents, own_incident_ids
from office.models import User
from office.rules.obligations import Obligation
from office.rules.roles import Action
from reporting.ics209.models import Ics209Report
from reporting.ics209.obligations import ics209_obligations
from reporting.ics209.selectors.reports import reporting_incidents


@dataclass(frozen=True)
class Standing:
    incident: Incident
    owed: Obligation | None
    hand_over: Obligation | None
    is_late: bool
    has_draft: bool
    may_file: bool


def standings(user: User, at: datetime) -> list[Standing]:
    """Every incident with an open series, a draft or something due; what is due soonest first."""
    due = {(duty.incident_id, duty.kind): duty for duty in ics209_obligations(at) if duty.kind != "fuel"}
    drafted = set(
        Ics209Report.objects.filter(status=Ics209Report.Status.DRAFT).values_list("incident", flat=True)
    )
    listed = Q(pk__in=reporting_incidents(at).values("pk")) | Q(pk__in={*drafted, *(pk for pk, _ in due)})
    own = own_incident_ids(user)
    found = [
        Standing(
            incident,
            owed=(owed := due.get((incident.pk, "ics209"))),
            hand_over=due.get((incident.pk, "ics209_hand_over")),
            is_late=owed is not None and owed.deadline.is_late(at),
            has_draft=incident.pk in drafted,
            may_file=user.may(Action.FILE_ICS209, incident.center, own_incident=incident.pk in own),
        )
        for incident in area_incidents().filter(listed)
    ]
    return sorted(
        found, key=lambda s: (not s.is_late, not s.owed, not s.hand_over, s.incident.name.casefold())
    )
