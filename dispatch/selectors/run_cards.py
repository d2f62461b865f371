"""A center's run cards, and what one of them would send to a fire."""

from collections import Counter
from dataclasses import dataclass, replace
from datetime import datetime

from django.db.models import Prefetch, QuerySet

from dispatch.models import (
    Resource,
    ResourceRequest,
    ResourceType,
    ResponseZone,
    RunCard,
    RunCardLine,
    RunCardSending,
)
from dispatch.rules.drawdown import Line
from dispatch.rules.run_cards import Zone, card_level, likely_zone
from dispatch.selectors.available import Candidate, caution_for, find_available
from dispatch.selectors.drawdown import Drawdown, drawdown
from dispatch.selectors.requests import assignment_of
from incidents.models import Incident
from office.data.history import Change, changes
from office.data.reading import sharing
from office.models import Center


def all_zones() -> QuerySet[ResponseZone]:
    return sharing(ResponseZone.objects, "center")


def all_cards() -> QuerySet[RunCard]:
    lines = sharing(RunCardLine.objects, "type", "resource__type", "resource__center")
    return sharing(RunCard.objects, "zone__center").prefetch_related(Prefetch("lines", lines))


def all_sendings() -> QuerySet[RunCardSending]:
    """Newest first."""
    return sharing(RunCardSending.objects, "card__zone", "incident", "entered_by").order_by("-pk")


def card_for(zone: ResponseZone, danger_level: int) -> RunCard | None:
    cards = {card.danger_level: card for card in all_cards().filter(zone=zone, is_active=True)}
    return cards.get(card_level(danger_level, cards) or 0)


def zone_for(incident: Incident) -> int | None:
    zones = [
        Zone(each.pk, each.units.split(), each.point)
        for each in ResponseZone.objects.with_cards().filter(center=incident.center)
    ]
    unit = incident.protecting_unit.code if incident.protecting_unit else ""
    return likely_zone(zones, unit=unit, fire=incident.point)


def last_danger_level(center: Center) -> int | None:
    return all_sendings().filter(card__zone__center=center).values_list("danger_level", flat=True).first()


def card_version(card: RunCard) -> int:
    return int(card.history.latest("history_id").history_id)


def zone_history(zone: ResponseZone) -> list[Change]:
    """Its own changes and its cards', newest first."""
    clock = zone.center.zone
    own = zone.history.select_related("history_user", "center").order_by("history_id")
    found = list(changes(own, zone=clock, hidden=("id",)))
    versions = list(
        RunCard.history.filter(zone_id=zone.pk).select_related("history_user").order_by("history_id")
    )
    for pk in {version.id for version in versions}:
        its = [version for version in versions if version.id == pk]
        found += changes(its, zone=clock, hidden=("id", "zone", "danger_level"))
    return sorted(found, key=lambda change: change.at)[::-1]


@dataclass(frozen=True)
class Pick:
    """One request that the card would make."""

    type: ResourceType
    candidate: Candidate | None
    why_not: str = ""


@dataclass(frozen=True)
class Proposal:
    card: RunCard
    picks: list[Pick]
    passed_over: list[str]  # what the card lists and will not order, each with its reason

    @property
    def resource_ids(self) -> list[int]:
        return [pick.candidate.resource.pk for pick in self.picks if pick.candidate]


def propose(card: RunCard, incident: Incident, center: Center, at: datetime) -> Proposal:
    """What the fire has on order counts toward the card, so a second or a higher card sends only the balance."""
    standing = list(sharing(incident.requests.filter(state__in=("open", "filled")), "assignment"))
    coming = {
        sent.resource_id if (sent := assignment_of(each)) else each.wanted_id: each.type_id
        for each in standing
    }
    on_order = Counter(each.type_id for each in standing)
    chooser, lines = _Chooser(incident, center, at), list(card.lines.all())
    picks: dict[int, list[Pick]] = {}
    passed_over = []
    # Named resources go first, so that no line takes one as merely the nearest.
    for line in sorted(lines, key=lambda line: (not line.resource, line.resource_id not in coming)):
        kind = line.its_type
        if not kind.is_active:
            passed_over.append(f"{line}: the type is no longer in the catalog")
        elif line.resource and line.resource_id in coming:
            on_order[coming[line.resource_id]] -= 1
            passed_over.append(f"{line} is ordered already")
        elif line.resource:
            pick = chooser.named(line.resource)
            if not pick.candidate and on_order[kind.pk] > 0:
                on_order[kind.pk] -= 1
                passed_over.append(f"Another is ordered already in place of {line}")
            else:
                picks[line.pk] = [pick]
        else:
            if has := max(min(on_order[kind.pk], line.count), 0):
                passed_over.append(f"{has} × {kind} ordered already")
            picks[line.pk] = [chooser.nearest(kind) for _ in range(line.count - has)]
    return Proposal(card, [pick for line in lines for pick in picks.get(line.pk, ())], passed_over)


def is_spent(proposal: Proposal, incident: Incident) -> bool:
    """It would order nothing, and its contacts have heard."""
    return not proposal.picks and proposal.card.sendings.filter(incident=incident).exists()


class _Chooser:
    """Takes resources one by one. Each counts against the drawdown of the next."""

    def __init__(self, incident: Incident, center: Center, at: datetime) -> None:
        self.incident, self.center, self.at, self.levels = incident, center, at, drawdown(at)
        self.free: dict[str, dict[int, Candidate]] = {}
        asked_for = ResourceRequest.objects.filter(state="open", wanted__isnull=False)
        self.spoken_for = set(asked_for.exclude(wanted__center=center).values_list("wanted", flat=True))

    def named(self, resource: Resource) -> Pick:
        found = self._free(resource.type).get(resource.pk)
        if not found:
            status = resource.get_status_display().lower() if resource.is_active else "no longer listed"
            return Pick(resource.type, None, f"{resource} is {status}")
        if why_not := self._why_not(found):
            return Pick(resource.type, None, f"{resource}: {why_not}")
        return self._take(found)

    def nearest(self, kind: ResourceType) -> Pick:
        """The channels begin with the center's own, however near a neighbor's is."""
        usable = [each for each in self._free(kind).values() if not self._why_not(each)]
        found = min(usable, key=lambda each: each.resource.center != self.center, default=None)
        return (
            self._take(found)
            if found
            else Pick(kind, None, f"None that {self.center} may order is available")
        )

    def _draft(self, kind: ResourceType) -> ResourceRequest:
        hands = {"ordering_center": self.center, "holder": self.center}
        return ResourceRequest(incident=self.incident, type=kind, is_initial_attack=True, **hands)

    def _free(self, kind: ResourceType) -> dict[int, Candidate]:
        if kind.pk not in self.free:
            search = find_available(self._draft(kind), self.at, most=None)
            self.free[kind.pk] = {each.resource.pk: each for each in search.candidates}
        return self.free[kind.pk]

    def _why_not(self, candidate: Candidate) -> str:
        if candidate.resource.in_ready_reserve:
            return "Ready reserve"
        if not candidate.channel.is_allowed:
            return candidate.channel.why
        return "Asked for already" if candidate.resource.pk in self.spoken_for else ""

    def _take(self, candidate: Candidate) -> Pick:
        resource, draft = candidate.resource, self._draft(candidate.resource.type)
        warnings = [
            *self.levels.warnings_for(resource, draft),
            candidate.channel.warning,
            caution_for(resource, draft),
        ]
        self.levels = _without(self.levels, resource)
        del self.free[resource.type_id][resource.pk]
        return Pick(resource.type, replace(candidate, warnings=list(filter(None, warnings))))


def _without(levels: Drawdown, resource: Resource) -> Drawdown:
    def less(lines: list[Line]) -> list[Line]:
        return [
            replace(line, available=line.available - line.covers(resource.type_id, resource.center.code))
            for line in lines
        ]

    return replace(levels, lines=less(levels.lines), local_lines=less(levels.local_lines))
