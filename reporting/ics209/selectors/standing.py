"""Where each reporting incident's 209 stands now."""

from dataclasses import dataclass, replace
from datetime import datetime

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents, own_incident_ids
from office.models import User
from office.narrowing import ids
from office.reading import by_keys, share
from office.rules.obligations import Obligation
from office.rules.roles import Action
from office.shared import shared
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
    may_file: bool = False


def standings(user: User) -> list[Standing]:
    """Every incident with an open series, a draft or something due; what is due soonest first."""
    own = own_incident_ids(user)
    return [
        replace(
            each,
            may_file=user.may(Action.FILE_ICS209, each.incident.center, own_incident=each.incident.pk in own),
        )
        for each in shared(_standings)
    ]


def _standings(at: datetime) -> list[Standing]:
    due = {(duty.incident_id, duty.kind): duty for duty in ics209_obligations(at) if duty.kind != "fuel"}
    drafted = set(
        Ics209Report.objects.filter(status=Ics209Report.Status.DRAFT)
        .order_by()
        .values_list("incident", flat=True)
    )
    listed = {*reporting_incidents(at).values_list("pk", flat=True), *drafted, *(pk for pk, _ in due if pk)}
    keys = area_incidents().filter(pk__in=ids(listed)).values_list("pk", flat=True)
    found = [
        Standing(
            incident,
            owed=(owed := due.get((incident.pk, "ics209"))),
            hand_over=due.get((incident.pk, "ics209_hand_over")),
            is_late=owed is not None and owed.deadline.is_late(at),
            has_draft=incident.pk in drafted,
        )
        for incident in share(by_keys(Incident, list(keys)), "center")
    ]
    return sorted(
        found, key=lambda s: (not s.is_late, not s.owed, not s.hand_over, s.incident.name.casefold())
    )
