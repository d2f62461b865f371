from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime
from urllib.parse import urlencode

from incidents.models import Incident
from incidents.obligations import obligation_about
from incidents.rules.families import FEWEST_MEMBERS
from office.data.reading import only_row
from office.rules.obligations import Deadline, Obligation, Opens
from office.rules.roles import Action
from office.rules.text import counted
from office.web.links import reverse
from reporting.ics209.models import Ics209Settings
from reporting.ics209.rules.owed import fuel_question, is_large_together, report_owed
from reporting.ics209.rules.situation import Situation
from reporting.ics209.selectors.owed import on_the_clock
from reporting.ics209.selectors.reports import awaiting_hand_over

QUESTIONS = ("fuel", "missing_complex")  # kinds whose answer decides whether a report is owed


def ics209_obligations(at: datetime) -> Iterator[Obligation]:
    settings = only_row(Ics209Settings)
    unlinked = defaultdict(list)
    for incident, case in on_the_clock(settings.standard, at):
        yield from obligations_of(incident, case)
        if case.is_in_complex and case.has_clock and not (incident.complex_id or incident.merged_at):
            unlinked[incident.complex_name.casefold() or incident.pk].append((incident, case))
    for members in unlinked.values():
        yield from _missing_complex(members)
    yield from hand_over_obligations(settings, at)


def _missing_complex(members: Sequence[tuple[Incident, Situation]]) -> Iterator[Obligation]:
    """Their source puts them in a complex that is not on record, so nobody here is asked for its 209."""
    cases = [case for _, case in members]
    if not is_large_together(cases):
        return
    fires = sorted((fire for fire, _ in members), key=lambda fire: (-(fire.acres or 0), fire.pk))
    largest, case = fires[0], cases[0]
    size = f"{counted(len(fires), 'fire')} and {counted(sum(each.acres for each in cases), 'acre')}"
    since = min(case.now, *(fire.entered_at for fire in fires))
    can_be_made = len(fires) >= FEWEST_MEMBERS
    chosen = urlencode({"fires": [fire.pk for fire in fires], "name": largest.complex_name}, doseq=True)
    yield obligation_about(largest)(
        key=f"missing-complex:{min(fire.pk for fire in fires)}",
        kind="missing_complex",
        title=f"No record of {largest.complex_name or f'the complex of {largest.public_name}'}",
        reasons=(
            f"It reports for {size}",
            f"Import its record, or {'make it here' if can_be_made else 'withdraw the fire from it'}",
        ),
        deadline=case.hour.running(case.first_due(since), case.now),
        link=f"{reverse('incidents-complex')}?{chosen}" if can_be_made else largest.get_absolute_url(),
        button="Make the complex" if can_be_made else "Open",
        opens=Opens.PAGE,
        action=Action.GROUP_FIRES,
    )


def hand_over_obligations(
    settings: Ics209Settings, at: datetime, incident: Incident | None = None
) -> Iterator[Obligation]:
    for report in awaiting_hand_over(at, incident) if settings.hand_over else ():
        assert report.approved_at
        yield obligation_about(report.incident)(
            key=f"ics209-hand-over:{report.pk}",
            kind="ics209_hand_over",
            title=f"Hand over to SIT-209: {report.short_name}, {report.incident.public_name}",
            reasons=("Approved here, and not yet filed nationally",),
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
