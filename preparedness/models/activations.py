from datetime import datetime

from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from office.models import Center
from office.web.links import reverse


class Activation(models.Model):
    """A spell of MAC support for the area, or of expanded dispatch at one center."""

    class Kind(models.TextChoices):
        MAC = "mac", "MAC support"
        EXPANDED = "expanded", "Expanded dispatch"

    kind = models.CharField(max_length=8, choices=Kind)
    center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    starts_at = models.DateTimeField("from")
    ends_at = models.DateTimeField("until", null=True, blank=True)
    location = models.CharField(max_length=200, blank=True)
    reason = models.CharField(max_length=500, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["-starts_at", "-id"]
        constraints = [
            models.CheckConstraint(name="activation_runs_forward", condition=Q(ends_at__gte=F("starts_at"))),
            models.UniqueConstraint(
                name="one_open_activation", fields=["kind", "center"], condition=Q(ends_at=None)
            ),
        ]

    def __str__(self) -> str:
        label = self.get_kind_display()
        return label if self.kind == self.Kind.MAC else f"{label}, {self.center}"

    def get_absolute_url(self) -> str:
        return reverse("activation", args=[self.pk])

    def standing_at(self, at: datetime) -> str:
        if self.ends_at and self.ends_at <= at:
            return "ended"
        return "planned" if at < self.starts_at else "active"


class Seat(models.Model):
    """One person on an activation's roster."""

    activation = models.ForeignKey(Activation, models.PROTECT, related_name="roster")
    name = models.CharField(max_length=120)
    position = models.CharField(max_length=60)
    phone = models.CharField(max_length=40, blank=True)
    first_date = models.DateField("first day")
    last_date = models.DateField("last day", null=True, blank=True)
    is_removed = models.BooleanField("entered by mistake", default=False)
    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(name="seat_runs_forward", condition=Q(last_date__gte=F("first_date")))
        ]

    def __str__(self) -> str:
        return f"{self.name}, {self.position}"
