"""The priority worksheet: six criteria, a score on each, and the order that they propose. People decide."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from reporting.ics209.rules.filling import first_of
from reporting.ics209.rules.items import Values

# From the Great Basin Standards for Resource Mobilization, chapter 10, in its order: a heading, and its sense.
CRITERIA = {
    "life": ("Life", "The lives of firefighters and the public"),
    "communities": ("Values", "Communities, infrastructure, property, and natural and cultural resources"),
    "initial_attack": ("Initial attack", "Keeping up initial attack"),
    "cost": ("Cost", "Holding down cost, with no loss of safety"),
    "objectives": ("Objectives", "The agency's suppression objectives"),
    "national_tasking": ("NRF", "Taskings under the National Response Framework"),
}
Scores = Mapping[str, int]

_PEOPLE_IN_DANGER = {"evacuation_in_progress", "shelter_in_place_in_progress"}
_PEOPLE_WARNED = {"planning_for_evacuation", "planning_for_shelter_in_place", "potential_future_threat"}
_HOMES = ("single_residences_threatened", "multiple_residences_threatened", "mixed_structures_threatened")


def first_scores(report: Values, scale: Sequence[int]) -> dict[str, int]:
    """For a fire that nobody has scored: what its 209 shows of life and values, and the lowest for the rest."""
    low, middle, high = scale[0], scale[len(scale) // 2], scale[-1]
    measures = set(report.get("threat_management", ()))
    has_threats = report.get("structures_threatened") or first_of(report, "threats")
    return dict.fromkeys(CRITERIA, low) | {
        "life": high if measures & _PEOPLE_IN_DANGER else middle if measures & _PEOPLE_WARNED else low,
        "communities": high if any(report.get(name) for name in _HOMES) else middle if has_threats else low,
    }


def precedence(scores: Scores, acres: Decimal | None) -> tuple[Decimal | int, ...]:
    """Sorts first what comes first: the higher total, then each criterion in turn, then the larger fire."""
    return (-sum(scores.values()), *(-scores[criterion] for criterion in CRITERIA), -(acres or 0))
