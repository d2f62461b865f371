"""Where each reporting incident's 209 stands now."""

from dataclasses import dataclass, replace
from datetime import datetime

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents, own_incident_ids
from office.data.narrowing import ids
from office.data.reading import by_keys, only_row, share
from office.data.shared import shared
from office.models import User
from office.rules.obligations import Obligation
from office.rules.roles import Action
from reporting.ics209.models import Ics209Report, Ics209Settings
from reporting.ics209.obligations import hand_over_obligations
from reporting.ics209.rules.owed import Owed, report_owed
from reporting.ics209.selectors.owed import on_the_clock
from reporting.ics209.selectors.reports import reporting_incidents


@dataclass(frozen=True)
class Standing:
    incident: Incident
    owed: Owed | None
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
    settings = only_row(Ics209Settings)
    owing = {
        fire.pk: owed for fire, case in on_the_clock(settings.standard, at) if (owed := report_owed(case))
    }
    to_hand_over = {each.incident_id or 0: each for each in hand_over_obligations(settings, at)}
    drafted = set(
        Ics209Report.objects.filter(status=Ics209Report.Status.DRAFT)
        .order_by()
        .values_list("incident", flat=True)
    )
    listed = {*reporting_incidents(at).values_list("pk", flat=True), *drafted, *owing, *to_hand_over}
    keys = area_incidents().filter(pk__in=ids(listed)).values_list("pk", flat=True)
    found = [
        Standing(
            incident,
            owed=(owed := owing.get(incident.pk)),
            hand_over=to_hand_over.get(incident.pk),
            is_late=owed is not None and owed.deadline.is_late(at),
            has_draft=incident.pk in drafted,
        )
        for incident in share(by_keys(Incident, list(keys)), "center")
    ]
    return sorted(
        found, key=lambda s: (not s.is_late, not s.owed, not s.hand_over, s.incident.name.casefold())
    )
