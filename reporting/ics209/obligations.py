from collections.abc import Iterator
from datetime import datetime

from django.urls import reverse

from incidents.models import Incident
from incidents.obligations import obligation_about
from office.rules.obligations import Obligation
from office.rules.roles import Action
from office.rules.text import counted
from reporting.ics209.rules.owed import fuel_question, report_owed
from reporting.ics209.rules.situation import Situation
from reporting.ics209.selectors import current_standard, incidents_on_the_clock, situations


def ics209_obligations(at: datetime) -> Iterator[Obligation]:
    standard = current_standard()
    incidents = incidents_on_the_clock(standard, at)
    for incident, case in zip(incidents, situations(incidents, standard, at), strict=True):
        yield from obligations_of(incident, case)


def obligations_of(incident: Incident, case: Situation) -> Iterator[Obligation]:
    obligation = obligation_about(incident)
    if owed := report_owed(case):
        yield obligation(
            key=f"ics209:{incident.pk}",
            kind="ics209",
            title=f"209 {owed.report}, {incident.public_name}",
            reasons=owed.reasons,
            deadline=owed.deadline,
            link=reverse("ics209-filed", args=[incident.pk]),
            button="Filed in SIT-209",
            action=Action.FILE_ICS209,
        )
    if deadline := fuel_question(case):
        limits = f"from {case.standard.timber_acres} in timber or slash, {case.standard.grass_acres} in grass or brush"
        yield obligation(
            key=f"fuel:{incident.pk}",
            kind="fuel",
            title=f"Which fuel, {incident.public_name}?",
            reasons=(f"{counted(case.acres, 'acre')} with no fuel set", f"A report is owed {limits}"),
            deadline=deadline,
            link=reverse("incident-fuel", args=[incident.pk]),
            button="Set fuel",
            action=Action.EDIT_INCIDENTS,
        )
