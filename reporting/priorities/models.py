from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from office.models import Center
from office.rules.times import show_day
from reporting.priorities.rules import CRITERIA
from reporting.public_names import with_public_names


def usual_scale() -> list[int]:
    return [1, 3, 5]


def validate_scale(scale: object) -> None:
    is_numbers = isinstance(scale, list) and all(type(score) is int and 0 <= score <= 100 for score in scale)
    if not (isinstance(scale, list) and is_numbers and 2 <= len(scale) <= 10 and scale == sorted(set(scale))):
        raise ValidationError("Give 2 to 10 rising scores from 0 to 100, like [1, 3, 5].")


class PrioritySettings(models.Model):
    """One row."""

    scale = models.JSONField(
        default=usual_scale, validators=[validate_scale], help_text="The scores to choose from."
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "priority rules"
        constraints = [models.CheckConstraint(name="one_set_of_priority_rules", condition=Q(id=1))]

    def __str__(self) -> str:
        return "Priority rules"


class Ranking(models.Model):
    """One day's order of a center's fires, or the GACC's order of the whole area's."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="rankings", db_index=False)
    day = models.DateField()
    fires = models.JSONField()  # first to last: each one's id, name, number, acres and scores
    version = models.PositiveIntegerField(default=1)
    ranked_at = models.DateTimeField()
    ranked_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    history = HistoricalRecords()

    class Meta:
        ordering = ["-day", "center__code"]
        constraints = [models.UniqueConstraint(name="one_ranking_a_day", fields=["center", "day"])]

    def __str__(self) -> str:
        return f"Priorities, {self.center}, {show_day(self.day)}"

    @property
    def scored(self) -> list[tuple[dict[str, Any], list[int]]]:
        """Each fire with its scores in the criteria's order, which a database's JSON does not keep."""
        return [(fire, [fire["scores"][name] for name in CRITERIA]) for fire in with_public_names(self.fires)]
