"""One person's action on requests. However many it touches, it leaves one log line and one alert for each center."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from uuid import uuid4

from django.utils import timezone

from dispatch.models import RequestStep, ResourceRequest
from dispatch.selectors.requests import left_on
from incidents.models import Incident
from incidents.services import records
from office.data.writing import write
from office.models import Center, User
from office.rules.text import listed
from office.selectors.alerts import ORDER_NEWS
from office.services.alerts import announce

Kind = RequestStep.Kind


@dataclass
class Journal:
    """Services take it to their steps, and return it."""

    by: User | None
    requests: list[ResourceRequest] = field(default_factory=list)  # those made or acted on
    warnings: list[str] = field(default_factory=list)
    steps: list[RequestStep] = field(default_factory=list)
    _told: dict[Center, list[RequestStep]] = field(default_factory=lambda: defaultdict(list))
    _news: dict[Center, list[tuple[str, str]]] = field(default_factory=lambda: defaultdict(list))

    def record(
        self, request: ResourceRequest, kind: Kind, text: str, at: datetime, *, tell: Iterable[Center] = ()
    ) -> None:
        step = RequestStep.objects.create(
            request=request, kind=kind, text=text, happened_at=at, entered_by=self.by
        )
        self.steps.append(step)
        for center in set(tell):
            self._told[center].append(step)

    def tell(self, center: Center, text: str, link: str) -> None:
        self._news[center].append((text, link))

    def warn(self, *texts: str) -> None:
        self.warnings += [text for text in dict.fromkeys(texts) if text and text not in self.warnings]

    @property
    def summary(self) -> str:
        return " ".join(_sentences(self.steps))

    def is_at(self, center: Center) -> bool:
        """Nobody is told what they did themselves."""
        return self.by is not None and self.by.works_for(center)

    def close(self) -> None:
        by_incident = defaultdict(list)
        for step in self.steps:
            by_incident[step.request.incident_id].append(step)
        for incident_id, steps in by_incident.items():
            incident = keep_active(incident_id, by=self.by)
            records.log(incident, " ".join(_sentences(steps)), by=self.by, happened_at=steps[0].happened_at)
        for center in {*self._told, *self._news}:
            if not self.is_at(center):
                self._alert(center)

    def _alert(self, center: Center) -> None:
        news, steps = list(self._news[center]), self._told[center]
        if steps:
            first = steps[0].request
            is_one = all(step.request == first for step in steps)
            link = first.get_absolute_url() if is_one else first.incident.get_absolute_url()
            lead, *others = _sentences(steps)
            news += [(f"{first.incident.public_name}, {lead}", link), *((text, link) for text in others)]
            news += [(f"Need: {listed(dict.fromkeys(step.request.need for step in steps))}", link)]
        (title, link), *more = news
        announce(
            key=f"order:{uuid4()}",
            kind=ORDER_NEWS,
            title=title.rstrip("."),
            reasons=[text.rstrip(".") for text, _ in more],
            link=link,
            centers=[center],
            effective_at=timezone.now(),
        )


@contextmanager
def journal(by: User | None) -> Iterator[Journal]:
    with write():
        kept = Journal(by)
        yield kept
        kept.close()


def keep_active(incident_id: int, *, by: User | None) -> Incident:
    """An imported fire does not go stale under its resources."""
    incident = records.fresh(incident_id, as_it_stands=True)
    is_imported = incident.origin == Incident.Origin.IMPORTED
    if is_imported and (has_orders := bool(left_on([incident]))) != incident.has_open_orders:
        incident.has_open_orders = has_orders
        records.store(incident, by=by)
    return incident


def _sentences(steps: Iterable[RequestStep]) -> list[str]:
    """Requests to which the same happened are named together."""
    texts: dict[ResourceRequest, list[str]] = defaultdict(list)
    for step in steps:
        texts[step.request].append(step.text)
    alike: dict[str, list[ResourceRequest]] = defaultdict(list)
    for request, its in texts.items():
        alike[" ".join(its)].append(request)
    return [f"{listed(requests)}: {text}" for text, requests in alike.items()]
