"""Reports made here, as they stand."""

from collections.abc import Collection
from datetime import date, datetime

from django.db.models import F, Q, QuerySet

from incidents.models import Incident
from incidents.selectors.incidents import area_incidents
from office.data.narrowing import among, ids
from office.data.reading import by_keys, share, sharing
from office.rules.times import day_ended_by
from reporting.ics209.models import Ics209Report
from reporting.ics209.models.reports import NEWEST_FIRST
from reporting.ics209.rules.facts import Report

OPEN_SERIES = Q(ics209_status__in=[Report.INITIAL, Report.UPDATE])
# A complex or a parent stands for its fires from its own first report on.
REPORTS_FOR_ITSELF = (Q(complex=None) | Q(complex__ics209_status="")) & (
    Q(merged_into=None) | Q(merged_into__ics209_status="", merged_into__merged_into=None)
)


def all_reports() -> QuerySet[Ics209Report]:
    related = ("incident__center", "incident__category", "incident__protecting_unit", "filing", "approver")
    return sharing(Ics209Report.objects, *related, "handed_over_by").order_by(*NEWEST_FIRST)


def approved_reports() -> QuerySet[Ics209Report]:
    """Each report's standing revision, oldest first."""
    approved = sharing(Ics209Report.objects.filter(status=Ics209Report.Status.APPROVED), "filing")
    return approved.order_by("filing__period_to", "filing_id")


def neighbors_of(report: Ics209Report) -> tuple[Ics209Report | None, Ics209Report | None]:
    """The reports before and after an approved one."""
    assert report.filing
    series, end = approved_reports().filter(incident=report.incident_id), report.filing.period_to
    is_earlier = Q(filing__period_to__lt=end) | Q(filing__period_to=end, filing__lt=report.filing)
    return series.filter(is_earlier).last(), series.exclude(is_earlier).exclude(filing=report.filing).first()


def last_approved(incidents: Collection[Incident], *, before: date | None = None) -> dict[int, Ics209Report]:
    """By incident, its last report, or its last for a day before that. Three queries, however long the series."""
    zones, last = {incident.pk: incident.center.zone for incident in incidents}, {}
    series = (
        approved_reports().filter(incident__in=ids(zones)).values_list("incident", "pk", "filing__period_to")
    )
    for incident_id, pk, period_to in series:
        if before is None or (period_to and day_ended_by(period_to, zones[incident_id]) < before):
            last[incident_id] = pk
    return {
        report.incident_id: report for report in share(by_keys(Ics209Report, list(last.values())), "filing")
    }


def reporting_incidents(at: datetime, *, ended_since: datetime | None = None) -> QuerySet[Incident]:
    """Those with an open series, and perhaps a recent Final. An import that is out or stale reports no more."""
    series = OPEN_SERIES | (Q(ics209_period_to__gt=ended_since) if ended_since else Q())
    is_fresh = Q(active_until=None) | Q(active_until__gte=at)
    lapsed = Q(origin=Incident.Origin.IMPORTED, out_at__lte=ended_since or at)
    return area_incidents().filter(among(Incident.objects.filter(series)), is_fresh).exclude(lapsed)


def awaiting_hand_over(at: datetime, incident: Incident | None = None) -> list[Ics209Report]:
    """At most one for each incident."""
    its = Q(incident=incident) if incident else Q()
    kept_here = Ics209Report.objects.filter(its, status=Ics209Report.Status.APPROVED, handed_over_at=None)
    waiting = all_reports().filter(
        among(kept_here),
        approved_at__lte=at,
        incident__voided_at=None,
        incident__ics209_filed_at__lte=F("approved_at"),
    )
    return list(
        {report.incident_id: report for report in waiting.reverse() if report.awaits_hand_over}.values()
    )
