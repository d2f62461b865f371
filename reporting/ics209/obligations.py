from collections.abc import Iterator
from datetime import datetime

from incidents.models import Incident
from incidents.obligations import obligation_about
from office.links import reverse
from office.reading import only_row
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import counted
from reporting.ics209.models import Ics209Settings
from reporting.ics209.rules.owed import fuel_question, report_owed
from reporting.ics209.rules.situation import Situation
from reporting.ics209.selectors.owed import incidents_on_the_clock, situations
from reporting.ics209.selectors.reports import awaiting_hand_over


def ics209_obligations(at: datetime) -> Iterator[Obligation]:
    settings = only_row(Ics209Settings)
    standard = settings.standard
    incidents = incidents_on_the_clock(standard, at)
    for incident, case in zip(incidents, situations(incidents, standard, at), strict=True):
        yield from obligations_of(incident, case)
    yield from hand_over_obligations(settings, at)


def hand_over_obligations(
    settings: Ics209Settings, at: datetime, incident: Incident | None = None
) -> Iterator[Obligation]:
    for report in awaiting_hand_over(at, incident) if settings.hand_over else ():
        assert report.approved_at
        yield obligation_about(report.incident)(
            key=f"ics209-hand-over:{report.pk}",
            kind="ics209_hand_over",
            title=f"Hand over {report}, {report.incident.public_name}",
            reasons=("Approved here, and not yet filed in the national SIT-209 program",),
            deadline=Deadline(settings.standard.first_due(report.approved_at, report.incident.center.zone)),
            link=reverse("ics209-hand-over", args=[report.pk]),
            button="Hand over",
            opens=Opens.PAGE,
            action=Action.FILE_ICS209,
        )


def obligations_of(incident: Incident, case: Situation) -> Iterator[Obligation]:
    obligation = obligation_about(incident)
    if owed := report_owed(case):
        yield obligation(
            key=f"ics209:{incident.pk}",
            kind="ics209",
            title=f"209 {owed.report}, {incident.public_name}",
            reasons=owed.reasons,
            deadline=owed.deadline,
            link=reverse("ics209-draft", args=[incident.pk]),
            button="File",
            opens=Opens.PAGE,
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
