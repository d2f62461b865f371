from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime
from typing import Any

from django.db.models import Q

from incidents.models import Incident
from office.data.narrowing import last_of_each_center
from office.data.reading import only_row, sharing
from office.models import Center
from office.rules.times import day_ended_by
from reporting.ics209.rules.filling import first_of
from reporting.ics209.rules.items import Values
from reporting.ics209.selectors.reports import REPORTS_FOR_ITSELF, last_approved, reporting_incidents
from reporting.priorities.models import PrioritySettings, Ranking
from reporting.priorities.rules import CRITERIA, Scores, first_scores, precedence


@dataclass(frozen=True)
class Candidate:
    incident: Incident
    report: Values  # its last 209 approved here
    scores: Scores
    is_ranked: bool  # or else it is new since the order was last kept
    center_rank: int | None = None  # on the GACC's sheet, what its own center made it

    @property
    def total(self) -> int:
        return sum(self.scores.values())

    @property
    def scored(self) -> list[tuple[str, str, str, int]]:
        return [(name, heading, sense, self.scores[name]) for name, (heading, sense) in CRITERIA.items()]

    @property
    def threats(self) -> str:
        return first_of(self.report, "threats")

    @property
    def needs(self) -> str:
        return first_of(self.report, "needs")


@dataclass(frozen=True)
class Worksheet:
    center: Center
    day: date
    candidates: Sequence[Candidate]
    scale: Sequence[int]
    kept: Ranking | None  # the day's, or the last before it

    @property
    def version(self) -> int:
        return self.kept.version if self.kept and self.kept.day == self.day else 0

    @property
    def unranked(self) -> int:
        return sum(not each.is_ranked for each in self.candidates)

    def not_reported(self) -> list[Incident]:
        """Its fires whose last 209 is for an earlier day."""
        fires = (each.incident for each in self.candidates)
        return [
            f
            for f in fires
            if f.ics209_period_to and day_ended_by(f.ics209_period_to, self.center.zone) < self.day
        ]

    def arranged(self, order: Sequence[int], scores: Mapping[int, Scores]) -> "Worksheet":
        """Fires that are not named stay below those that are."""
        places = {pk: place for place, pk in enumerate(order)}
        scored = (replace(c, scores={**c.scores, **scores.get(c.incident.pk, {})}) for c in self.candidates)
        return replace(self, candidates=sorted(scored, key=lambda c: places.get(c.incident.pk, len(places))))

    def proposed(self) -> "Worksheet":
        return replace(
            self, candidates=sorted(self.candidates, key=lambda c: precedence(c.scores, c.incident.acres))
        )

    def as_kept(self) -> list[dict[str, Any]]:
        return [
            {
                "incident": each.incident.pk,
                "name": each.incident.public_name,
                "number": each.incident.short_id,
                "acres": None if each.incident.acres is None else float(each.incident.acres),
                "scores": dict(each.scores),
                "total": each.total,
            }
            for each in self.candidates
        ]


def worksheet(center: Center, day: date, now: datetime) -> Worksheet:
    """Fires with an open 209, as last ranked. New ones follow, in the order that their scores propose."""
    is_gacc = center.kind == Center.Kind.GACC
    open_fires = reporting_incidents(now).filter(REPORTS_FOR_ITSELF)
    incidents = list(open_fires.filter(Q() if is_gacc else Q(center=center)))
    reports, scale = last_approved(incidents), only_row(PrioritySettings).scale
    latest = last_of_each_center(Ranking.objects.filter(day__lte=day), "day")
    rankings = {r.center_id: r for r in sharing(Ranking.objects.filter(latest).order_by(), "ranked_by")}
    lines = {
        (center_id, fire["incident"]): (rank, fire["scores"])
        for center_id, ranking in rankings.items()
        for rank, fire in enumerate(ranking.fires, 1)
    }
    last = rankings.get(center.pk)
    order = [fire["incident"] for fire in last.fires] if last else []
    heirs = _heirs(order, incidents)
    candidates = []
    for incident in incidents:
        made_here = reports.get(incident.pk)
        report = made_here.values if made_here else {"structures_threatened": incident.structures_threatened}
        own, local = lines.get((center.pk, incident.pk)), lines.get((incident.center_id, incident.pk))
        inherited = lines.get((center.pk, heirs.get(incident.pk, 0)))
        kept = (own or local or inherited or (0, {}))[1]
        scores = first_scores(report, scale) | {name: score for name, score in kept.items() if score in scale}
        center_rank = local[0] if local and incident.center != center else None
        candidates.append(
            Candidate(incident, report, scores, is_ranked=own is not None, center_rank=center_rank)
        )
    in_place_of = {fire: heir for heir, fire in heirs.items()}
    order = [in_place_of.get(pk, pk) for pk in order]
    return Worksheet(center, day, candidates, scale, last).proposed().arranged(order, {})


def _heirs(order: Sequence[int], incidents: Sequence[Incident]) -> dict[int, int]:
    """Each complex or parent that is new to the order, with the first of its fires that stood there."""
    now = {incident.pk for incident in incidents}
    new, gone = now - set(order), [pk for pk in order if pk not in now]
    families = Incident.objects.filter(pk__in=gone if new else ()).values_list("pk", "complex", "merged_into")
    heir_of = {pk: its_complex or parent for pk, its_complex, parent in families}
    return {heir: pk for pk in reversed(gone) if (heir := heir_of.get(pk)) and heir in new}
