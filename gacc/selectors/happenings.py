"""What happened since a time, read from the records that each app keeps anyway."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from decimal import Decimal

from django.db.models import Q

from dispatch.models import StatusCheck
from gacc.selectors.board import growth_since
from incidents.models import Incident, LogEntry
from incidents.models.incident import LAST_MOVED
from incidents.selectors.incidents import all_incidents
from office.data.narrowing import among, ids
from office.data.reading import sharing
from office.models import Center, LevelChange, User
from office.web.links import reverse
from preparedness.models import Worksheet
from reporting.models import Briefing, Ranking, SitReport

MOST_AUTOMATIC_LINES = 20  # of one incident. What people typed is all shown.


@dataclass(frozen=True)
class Happening:
    at: datetime
    text: str
    by: User | None
    link: str


@dataclass(frozen=True)
class IncidentNews:
    incident: Incident
    status: str
    is_new: bool
    change: Decimal | None  # in acres
    entries: list[LogEntry]
    left_out: int  # earlier automatic lines
    entered_late: int  # entries made in the period, of things that happened before it

    @property
    def has_notes(self) -> bool:
        return not all(entry.is_automatic for entry in self.entries)


def office_news(centers: Collection[Center], since: datetime) -> list[Happening]:
    """The centers' own reports, and what concerns the whole area."""
    return sorted([*_of_the_area(since), *_of_centers(centers, since)], key=lambda each: each.at)


def _of_the_area(since: datetime) -> Iterator[Happening]:
    for change in sharing(LevelChange.objects.filter(effective_at__gte=since), "entered_by").reverse():
        whose = "The national level" if change.scope == LevelChange.Scope.NATIONAL else "The level"
        text = f"{whose} went to {change.level}{': ' if change.reason else ''}{change.reason}"
        yield Happening(change.effective_at, text, change.entered_by, reverse("levels"))
    signed = Worksheet.objects.filter(signed_at__gte=since, day__gte=since.date() - timedelta(days=1)).only(
        "day", "points", "level", "signed_at", "signed_by"
    )
    for sheet in sharing(signed, "signed_by"):
        text = f"{sheet} signed: {sheet.points} points, level {sheet.level}"
        yield Happening(sheet.signed_at or since, text, sheet.signed_by, sheet.get_absolute_url())
    for issue in sharing(Briefing.objects.filter(issued_at__gte=since).defer("document"), "issued_by"):
        yield Happening(issue.issued_at, f"{issue} issued", issue.issued_by, issue.get_absolute_url())


def _of_centers(centers: Collection[Center], since: datetime) -> Iterator[Happening]:
    sits = SitReport.objects.filter(Q(submitted_at__gte=since) | Q(revised_at__gte=since), center__in=centers)
    for sit in sharing(sits, "center", "submitted_by"):
        text = f"{sit} {'revised' if sit.revised_at else 'submitted'}"
        yield Happening(sit.read_at, text, sit.submitted_by, sit.get_absolute_url())
    rankings = Ranking.objects.filter(ranked_at__gte=since, center__in=centers)
    for ranking in sharing(rankings, "center", "ranked_by"):
        link = f"{reverse('priorities')}?center={ranking.center}"
        yield Happening(ranking.ranked_at, f"{ranking} set", ranking.ranked_by, link)
    checks = StatusCheck.objects.filter(happened_at__gte=since, center__in=centers)
    for check in sharing(checks, "center", "entered_by"):
        text = f"Morning status, {check.center}: {check.available} available, {check.unavailable} unavailable"
        yield Happening(
            check.happened_at, text, check.entered_by, f"{reverse('resources')}?center={check.center}"
        )


def incident_news(centers: Collection[Center], since: datetime, at: datetime) -> list[IncidentNews]:
    """Those on which people wrote come first, then the largest.

    An imported fire has no log, and is news if it is new or its size changed.
    """
    logs = defaultdict(list)
    entered = LogEntry.objects.filter(entered_at__gte=since, struck_at=None)
    for entry in sharing(entered.filter(incident__center__in=centers), "entered_by"):
        logs[entry.incident_id].append(entry)
    moved = Incident.objects.alias(at=LAST_MOVED).filter(at__gte=since)
    stirred = all_incidents().filter(among(moved, Incident.objects.filter(pk__in=ids(logs))))
    found = list(stirred.filter(center__in=centers, voided_at=None))
    grown = growth_since(found, since)
    news = [_news_of(incident, logs[incident.pk], grown.get(incident.pk), since, at) for incident in found]
    told = [each for each in news if each.is_new or each.change or each.entries or each.entered_late]
    return sorted(told, key=lambda each: (not each.has_notes, -(each.incident.acres or 0), each.incident.pk))


def _news_of(
    incident: Incident, log: list[LogEntry], change: Decimal | None, since: datetime, at: datetime
) -> IncidentNews:
    entries = [entry for entry in log if entry.happened_at >= since]
    left_out = {entry.pk for entry in [each for each in entries if each.is_automatic][:-MOST_AUTOMATIC_LINES]}
    return IncidentNews(
        incident,
        status=incident.status_at(at),
        is_new=incident.discovered_at is not None and incident.discovered_at >= since,
        change=change,
        entries=[entry for entry in entries if entry.pk not in left_out],
        left_out=len(left_out),
        entered_late=len(log) - len(entries),
    )
