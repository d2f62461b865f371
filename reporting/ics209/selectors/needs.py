"""A report's critical resource needs, each beside the requests that answer it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from urllib.parse import urlencode

from django.utils import timezone

from dispatch.models import ResourceRequest, ResourceType
from dispatch.rules.numbers import MOST_AT_ONCE
from dispatch.rules.type_names import Need
from office.data.reading import sharing
from office.rules.times import typed_time
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.items import Values
from reporting.ics209.rules.lists import HORIZONS
from reporting.ics209.selectors.drafts import draft_of
from reporting.ics209.selectors.resources import needs_in, orderable_types

_HOURS = {"12h": 12, "24h": 24, "48h": 48, "72h": 72, "later": 96}


@dataclass(frozen=True)
class CriticalNeed:
    report: Ics209Report
    horizon: str
    need: Need
    type: ResourceType | None  # if the words leave no doubt
    requests: list[ResourceRequest]
    needed_at: datetime

    @property
    def horizon_words(self) -> str:
        return HORIZONS[self.horizon]

    @property
    def as_query(self) -> str:
        """For the order form."""
        needed_at = typed_time(self.needed_at, self.report.incident.center.zone)
        text = self.need.text
        return urlencode(
            {"critical_need": text, "special_needs": text, "count": self.need.count, "needed_at": needed_at}
        )


def critical_needs(report: Ics209Report | None, values: Values | None = None) -> list[CriticalNeed]:
    """`values` are a draft's, if they are at hand. A need that is repeated, later or tomorrow, is the same need."""
    if not report or report.status not in (Ics209Report.Status.DRAFT, Ics209Report.Status.APPROVED):
        return []
    if values is None:
        values = (
            report.values
            if report.approved_at
            else draft_of(report.incident, by=None, now=timezone.now()).values
        )
    if not (said := {horizon: text for horizon in HORIZONS if (text := values.get(f"needs_{horizon}"))}):
        return []
    ends_at = values["period_to"] or timezone.now()
    types = orderable_types()
    fires = [report.incident_id, *(row["incident"] for row in values.get("members", ()))]
    ordered = ResourceRequest.objects.filter(incident__in=fires, state__in=["open", "filled"])
    answering = list(sharing(ordered.filter(critical_need__gt="")))
    found: dict[str, CriticalNeed] = {}
    for horizon, text in said.items():
        for need in needs_in(text):
            its = [each for each in answering if each.critical_need.casefold() == need.text.casefold()]
            its_type = types.get(need.type_code) if need.count <= MOST_AT_ONCE else None
            needed_at = ends_at + timedelta(hours=_HOURS[horizon])
            found.setdefault(
                need.text.casefold(), CriticalNeed(report, horizon, need, its_type, its, needed_at)
            )
    return list(found.values())
