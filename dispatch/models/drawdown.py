from django.core.validators import MaxValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from dispatch.models.catalog import ResourceType
from dispatch.models.settings import validate_codes
from office.models import Center

_CELL = "A leading number is the least to keep available, as in 2 - 5. Words alone set none."


class DrawdownRow(models.Model):
    """A row of the area's drawdown table, with its hosted capacity."""

    name = models.CharField(max_length=60, unique=True)
    types = models.JSONField(validators=[validate_codes], help_text="The codes of the types that it counts.")
    states = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_codes],
        help_text="To count each of these states apart.",
    )
    hosted = models.PositiveSmallIntegerField(null=True, blank=True, help_text="How many the area hosts.")
    level_1 = models.CharField(max_length=40, blank=True, help_text=_CELL)
    level_2 = models.CharField(max_length=40, blank=True)
    level_3 = models.CharField(max_length=40, blank=True)
    level_4 = models.CharField(max_length=40, blank=True)
    level_5 = models.CharField(max_length=40, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def cells(self) -> list[str]:
        return [self.level_1, self.level_2, self.level_3, self.level_4, self.level_5]


class LocalDrawdown(models.Model):
    """How many of a type a center keeps for its own initial attack. 0 keeps none."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="+", db_index=False)
    type = models.ForeignKey(ResourceType, models.PROTECT, related_name="+")
    keep = models.PositiveSmallIntegerField(validators=[MaxValueValidator(500)])
    reason = models.CharField(max_length=500, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["center__code", "type__position"]
        constraints = [models.UniqueConstraint(name="one_local_level", fields=["center", "type"])]

    def __str__(self) -> str:
        return f"{self.center} keeps {self.keep} {self.type}"
