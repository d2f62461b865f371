from datetime import date

from django.core.validators import RegexValidator
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from dispatch.models.base import by_whom
from office.rules.times import show_day
from office.web.links import reverse
from preparedness.rules.grid_counts import Grid
from preparedness.rules.grids import GridKind


class Psa(models.Model):
    """A Predictive Service Area."""

    code = models.CharField(
        max_length=8,
        unique=True,
        validators=[RegexValidator(r"^[A-Z0-9]+\Z", "Use capital letters and digits, like GB01.")],
    )
    name = models.CharField(max_length=80)
    is_active = models.BooleanField("active", default=True)
    boundary = models.JSONField(
        default=list, blank=True, editable=False
    )  # a GeoJSON MultiPolygon's coordinates
    boundary_at = models.DateTimeField("boundary imported", null=True, blank=True, editable=False)
    history = HistoricalRecords(excluded_fields=["boundary"])

    class Meta:
        verbose_name = "PSA"
        ordering = ["code"]

    def __str__(self) -> str:
        return f"{self.code} {self.name}"


class PsaGrid(models.Model):
    """One day's fuel conditions, or the forecast that begins on that day."""

    kind = models.CharField(max_length=10, choices=[(kind.value, kind.label) for kind in GridKind])
    day = models.DateField()
    cells = models.JSONField(default=dict)
    carried_from = models.DateField(null=True, blank=True)  # until someone saves it as this day's own
    saved_at = models.DateTimeField()
    saved_by = by_whom()
    history = HistoricalRecords(excluded_fields=["saved_at", "saved_by"])

    class Meta:
        verbose_name = "PSA grid"
        ordering = ["-day"]
        constraints = [
            models.UniqueConstraint(name="one_grid_a_day", fields=["day", "kind"]),
            models.CheckConstraint(name="carried_from_earlier", condition=Q(carried_from__lt=F("day"))),
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} of {show_day(self.day)}"

    def get_absolute_url(self) -> str:
        return reverse("grid", args=[self.kind, self.day])

    @property
    def as_of(self) -> date:
        return self.carried_from or self.day

    @property
    def grid(self) -> Grid:
        return Grid(GridKind(self.kind), self.day, self.cells, self.as_of)


class Outlook(models.Model):
    class Kind(models.TextChoices):
        FIRE_BEHAVIOR = "fire_behavior", "Fire behavior"
        MONTHLY = "monthly"
        SEASONAL = "seasonal"

    kind = models.CharField(max_length=13, choices=Kind)
    issued_date = models.DateField("issued")
    last_date = models.DateField("holds through")
    headline = models.CharField(max_length=200)
    text = models.TextField(max_length=20_000)
    is_withdrawn = models.BooleanField("withdrawn", default=False)
    written_by = by_whom()
    history = HistoricalRecords(excluded_fields=["written_by"])

    class Meta:
        ordering = ["-issued_date", "-id"]
        constraints = [
            models.CheckConstraint(name="outlook_runs_forward", condition=Q(last_date__gte=F("issued_date")))
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} outlook of {show_day(self.issued_date)}"

    def get_absolute_url(self) -> str:
        return reverse("outlook", args=[self.pk])
