from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime, timedelta
from decimal import Decimal

from django.db.models import F, Q
from django.db.models.functions import Coalesce

from dispatch.selectors.requests import assigned_to
from incidents.models import AcresReading, Incident
from incidents.selectors.families import last_parent
from incidents.selectors.incidents import active_incidents, area_incidents
from office.data.narrowing import among, ids
from office.data.reading import by_keys, only_row, share
from office.rules.times import show_time
from reporting.ics209.models import Ics209Mark, Ics209Settings
from reporting.ics209.rules.facts import Fire, LastReport, Mark, Report, Standard
from reporting.ics209.rules.owed import Owed
from reporting.ics209.rules.situation import Situation

# A report filed in the afternoon often runs to the end of the shift.
PERIOD_MAY_RUN_AHEAD = timedelta(hours=24)


def current_standard() -> Standard:
    return only_row(Ics209Settings).standard


def on_the_clock(standard: Standard, at: datetime) -> list[tuple[Incident, Situation]]:
    """Active incidents, and those entered here that went out with a report perhaps still owed."""
    marked = Ics209Mark.objects.filter(withdrawn_at=None).filter(
        Q(incident__ics209_filed_at=None) | Q(happened_at__gt=F("incident__ics209_filed_at"))
    )
    entered = Incident.objects.filter(origin=Incident.Origin.ENTERED)
    unreported = entered.filter(ics209_status="")
    unfinished = [
        entered.filter(ics209_status__in=[Report.INITIAL, Report.UPDATE]),
        entered.filter(pk__in=marked.values("incident_id")),
        unreported.filter(acres__gte=min(standard.timber_acres, standard.grass_acres)),
        unreported.filter(organization__in=standard.teams),
    ]
    if "uncontained" in standard.triggers:
        ended = unreported.alias(ended_at=Coalesce("contained_at", "controlled_at", "out_at"))
        unfinished.append(
            ended.filter(ended_at__gt=F("discovered_at") + timedelta(hours=standard.uncontained_hours))
        )
    active = active_incidents(at)
    keys = area_incidents().filter(among(*unfinished)).values_list("pk", flat=True)
    incidents = list(dict.fromkeys([*active, *share(by_keys(Incident, list(keys)), "center")]))
    return list(zip(incidents, situations(incidents, standard, at), strict=True))


def situations(incidents: Sequence[Incident], standard: Standard, at: datetime) -> list[Situation]:
    """One for each incident, in a fixed number of queries."""
    sizes: dict[int, list[tuple[datetime, Decimal]]] = defaultdict(list)
    keys = ids(each.pk for each in incidents)
    readings = AcresReading.objects.filter(incident__in=keys)
    merged: dict[int, list[tuple[datetime, Decimal]]] = defaultdict(list)
    for incident_id, happened_at, acres, brought in readings.values_list(
        "incident_id", "happened_at", "acres", "merged_acres"
    ):
        sizes[incident_id].append((happened_at, acres))
        if brought:
            merged[incident_id].append((happened_at, brought))
    marks: dict[int, list[tuple[datetime, Mark]]] = defaultdict(list)
    standing = Ics209Mark.objects.filter(incident__in=keys, withdrawn_at=None)
    for incident_id, happened_at, kind in standing.values_list("incident_id", "happened_at", "kind"):
        marks[incident_id].append((happened_at, Mark(kind)))
    fires = {each.pk: _fire(each, sizes[each.pk], merged[each.pk], marks[each.pk]) for each in incidents}
    if complexes := [each.pk for each in incidents if each.is_complex]:
        _add_from_members(fires, complexes, standard)
    if Mark.CRITICAL_RESOURCES in standard.triggers:
        _add_critical_resources(fires, complexes)
    return [Situation(fires[each.pk], standard, at) for each in incidents]


def _add_from_members(fires: dict[int, Fire], complexes: list[int], standard: Standard) -> None:
    """A complex answers for its members' events and teams, from when each joined."""
    events = Ics209Mark.objects.filter(incident__complex__in=complexes, withdrawn_at=None).exclude(
        kind__in=[Mark.GACC_CONCURS_FINAL, Mark.WEEKLY_ALLOWED]
    )
    for pk, joined_at, happened_at, kind in events.values_list(
        "incident__complex", "incident__joined_complex_at", "happened_at", "kind"
    ):
        mark = (max(happened_at, joined_at or happened_at), Mark(kind))
        fires[pk] = replace(fires[pk], marks=(*fires[pk].marks, mark))
    for member in Incident.objects.filter(
        complex__in=complexes, organization__in=standard.teams, merged_into=None
    ):
        if member.complex_id and not (fire := fires[member.complex_id]).organization:
            since = max(filter(None, (member.organization_since, member.joined_complex_at)), default=None)
            fires[member.complex_id] = replace(
                fire, organization=member.organization, organization_since=since
            )


def _add_critical_resources(fires: dict[int, Fire], complexes: list[int]) -> None:
    """National resources that fight fire. A team has a rule of its own, and a complex has its fires' too."""
    members = dict(Incident.objects.filter(complex__in=complexes).values_list("pk", "complex"))
    critical = assigned_to([*fires, *members]).filter(
        resource__type__is_national=True,
        resource__type__is_tactical=True,
        resource__type__organization="",
        resource__is_off_national_contract=False,
    )
    for pk, committed_at, name in critical.values_list("request__incident", "committed_at", "resource__name"):
        for each in fires.keys() & {pk, members.get(pk)}:
            on_it = (*fires[each].critical_resources, (committed_at, name))
            fires[each] = replace(fires[each], critical_resources=on_it)


def situation_of(incident: Incident, at: datetime) -> Situation | None:
    """None if no clock runs for the incident."""
    if not incident.in_area or incident.voided_at or incident.is_stale_at(at):
        return None
    return situations([incident], current_standard(), at)[0]


def _fire(
    incident: Incident,
    sizes: list[tuple[datetime, Decimal]],
    merged: list[tuple[datetime, Decimal]],
    marks: list[tuple[datetime, Mark]],
) -> Fire:
    known_at = incident.source_modified_at or incident.entered_at
    last_report = None
    if incident.ics209_status:
        period_to = incident.ics209_period_to or known_at
        filed_at = incident.ics209_filed_at or period_to
        last_report = LastReport(Report(incident.ics209_status), period_to, filed_at, incident.ics209_acres)
    return Fire(
        zone=incident.center.zone,
        discovered_at=incident.discovered_at or min([known_at, *(at for at, _ in sizes[:1])]),
        category=incident.category_id,
        sizes=() if incident.acres is None else tuple(sizes),
        fuel=incident.fuel_group,
        percent_contained=incident.percent_contained,
        percent_contained_since=incident.percent_contained_since,
        contained_at=incident.contained_at,
        controlled_at=incident.controlled_at,
        out_at=incident.out_at,
        organization=incident.organization,
        organization_since=incident.organization_since,
        full_suppression_percent=incident.full_suppression_percent,
        is_imported=incident.origin == Incident.Origin.IMPORTED,
        is_complex_member=incident.is_complex_member,
        joined_complex_at=incident.joined_complex_at,
        merged_at=incident.merged_at,
        on_its_own_at=incident.on_its_own_at,
        merged_acres=tuple(merged),
        last_report=last_report,
        marks=tuple(marks),
    )


def likely_report(incident: Incident, owed: Owed | None) -> Report:
    if incident.merged_at:
        return Report.FINAL
    if owed:
        return owed.report
    if incident.ics209_status == Report.FINAL and (incident.controlled_at or incident.out_at):
        return Report.FINAL
    return Report.UPDATE if incident.ics209_status else Report.INITIAL


def filing_faults(
    incident: Incident, report: str, *, period_to: datetime, filed_at: datetime, is_correction: bool = False
) -> dict[str, str]:
    """Why a report cannot stand, however it was made."""
    faults = {}
    has_ended = any(at and at <= period_to for at in (incident.controlled_at, incident.out_at))
    follows_final = incident.ics209_status == Report.FINAL and period_to >= (
        incident.ics209_period_to or period_to
    )
    if report != Report.FINAL and incident.merged_at and period_to > incident.merged_at:
        faults["report"] = f"A merged fire files only its Final. {last_parent(incident)} reports for it now."
    elif report != Report.FINAL and follows_final and has_ended and not is_correction:
        faults["report"] = "Once a fire with a Final is controlled or out, only a Final can follow."
    if period_to > filed_at + PERIOD_MAY_RUN_AHEAD:
        faults["period_to"] = "A report's period ends at most 24 hours after it is filed."
    elif incident.discovered_at and period_to < incident.discovered_at.replace(second=0, microsecond=0):
        discovery = show_time(incident.discovered_at, incident.center.zone)
        faults["period_to"] = f"That is before the discovery, {discovery}."
    return faults
