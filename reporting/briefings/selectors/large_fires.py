"""The fires of a briefing, in the GACC's order of priority."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal

from incidents.models import AcresReading, Incident
from incidents.selectors.incidents import area_incidents, is_active, with_earlier_size
from office.data.reading import by_keys, share, sharing
from office.models import Center
from office.rules.times import day_ended_by, local_day, start_of
from reporting.briefings.rules.large_fires import LargeFire
from reporting.ics209.models import Ics209Filing, Ics209Report
from reporting.ics209.rules.filling import other_measure
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.owed import report_owed
from reporting.ics209.selectors.known import SAME_FIELDS, fuel_model_of
from reporting.ics209.selectors.owed import current_standard, on_the_clock
from reporting.ics209.selectors.reports import REPORTS_FOR_ITSELF, last_approved, reporting_incidents
from reporting.priorities.selectors import worksheet


def large_fires(gacc: Center, day: date, now: datetime) -> list[LargeFire]:
    """Open series, and those that closed on `day` or since. Changes are from the last report before that day."""
    began_at = start_of(day, gacc.zone)
    reporting = sharing(reporting_incidents(now, ended_since=began_at - timedelta(hours=2)), "category")
    standing_alone = reporting.filter(REPORTS_FOR_ITSELF)
    incidents = [
        incident
        for incident in with_earlier_size(standing_alone, began_at)
        if incident.ics209_status != "final" or _is_since(incident.ics209_period_to, day, incident)
    ]
    order = [each.incident.pk for each in worksheet(gacc, local_day(now, gacc.zone), now).candidates]
    places = {pk: place for place, pk in enumerate(order)}
    incidents.sort(
        key=lambda incident: (places.get(incident.pk, len(places)), -(incident.acres or 0), incident.pk)
    )
    latest, earlier = last_approved(incidents), last_approved(incidents, before=day)
    filings = defaultdict(list)
    for filing in Ics209Filing.objects.filter(incident__in=incidents, withdrawn_at=None).order_by(
        "period_to", "pk"
    ):
        filings[filing.incident_id].append(filing)
    merges = defaultdict(list)
    for merge in AcresReading.objects.filter(incident__in=incidents).exclude(merged_acres=0):
        merges[merge.incident_id].append(merge)
    return [
        _large_fire(
            each, latest.get(each.pk), earlier.get(each.pk), filings[each.pk], merges[each.pk], day, began_at
        )
        for each in incidents
    ]


def unreported(now: datetime) -> list[Incident]:
    """Those that owe their first 209, the largest first."""
    cases = on_the_clock(current_standard(), now)
    owing = (fire for fire, case in cases if not (fire.ics209_status or fire.merged_at) and report_owed(case))
    return sorted(owing, key=lambda fire: (-(fire.acres or 0), fire.pk))


def _merged_between(
    merges: Sequence[AcresReading],
    earlier: Ics209Report | None,
    latest: Ics209Report | None,
    began_at: datetime,
) -> Decimal:
    """What merges added between the two sizes compared, which is no growth. A report holds those entered by then."""

    def holds(report: Ics209Report, merge: AcresReading) -> bool:
        return report.filing is not None and merge.entered_at <= report.filing.entered_at

    since = (m for m in merges if (not holds(earlier, m) if earlier else m.happened_at > began_at))
    return sum((merge.merged_acres for merge in since if not latest or holds(latest, merge)), Decimal(0))


def _is_since(period_to: datetime | None, day: date, incident: Incident) -> bool:
    return period_to is not None and day_ended_by(period_to, incident.center.zone) >= day


def _large_fire(
    incident: Incident,
    latest: Ics209Report | None,
    earlier: Ics209Report | None,
    filings: Sequence[Ics209Filing],
    merges: Sequence[AcresReading],
    day: date,
    began_at: datetime,
) -> LargeFire:
    zone, unit = incident.center.zone, incident.protecting_unit
    last_day = day_ended_by(incident.ics209_period_to, zone) if incident.ics209_period_to else day
    is_ours = latest is not None and _is_since(latest.values["period_to"], last_day, incident)
    has_news = _is_since(incident.ics209_period_to, day, incident)
    before = earlier.values if earlier and is_ours else {"acres": vars(incident)["earlier_acres"]}
    merged = _merged_between(merges, *((earlier, latest) if is_ours else (None, None)), began_at)
    began_here = filings and (
        filings[0].report == "initial" or (filings[0].report == "final" and _is_lone(filings[0], incident))
    )
    return LargeFire(
        name=incident.public_name,
        unit=unit.code if unit else "",
        unit_name=", ".join(filter(None, (unit.name, unit.agency))) if unit else "",
        report=latest.values if latest and is_ours else _from_record(incident),
        is_fire=incident.category.kind != "AH",
        is_new=_is_since(filings[0].period_to, day, incident)
        if began_here
        else has_news and incident.ics209_status == "initial",
        has_news=has_news,
        acres_before=None
        if before["acres"] is None or other_measure(before)
        else round(before["acres"] + merged, 4),
        personnel_before=before.get("personnel"),
        fuel_group=incident.fuel_group,
    )


def _is_lone(final: Ics209Filing, incident: Incident) -> bool:
    return bool(final.period_from and incident.discovered_at and final.period_from <= incident.discovered_at)


def _from_record(incident: Incident) -> Values:
    """For a report that was made in the national program, of which the record holds a part."""
    names = (*SAME_FIELDS, "structures_destroyed", "structures_threatened")
    return {name: getattr(incident, name) for name in names} | {
        "report": incident.ics209_status,
        "fuel_model": fuel_model_of(incident),
        "incident_type": incident.category.name,
    }


def teams_committed(now: datetime) -> int:
    """As the board counts them."""
    keys = area_incidents().filter(is_active(now), organization="cimt").values_list("pk", flat=True)
    with_team = share(by_keys(Incident, list(keys)), "complex")
    return sum(incident.commits_a_cimt and incident.status_at(now) == "uncontained" for incident in with_team)
