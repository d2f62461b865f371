from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from simple_history.models import HistoricalRecords

from incidents.models.incident import Incident
from incidents.rules.locations import miles_between
from office.web.links import reverse


class DuplicatePair(models.Model):
    """Two records that may be one incident, and what was decided. A pair is asked about only once."""

    class Reason(models.TextChoices):
        CLOSE = "close", "Close in place and time"
        SAME_IDENTIFIER = "same_identifier", "The same identifier"
        SAME_NAME = "same_name", "Complexes of the same name"
        REPORTED = "reported", "Reported by a dispatcher"

    class Decision(models.TextChoices):
        OPEN = "open", "To review"
        BOTH_REAL = "both_real", "Both are real"
        DUPLICATE = "duplicate", "One is a duplicate"

    first = models.ForeignKey(Incident, models.PROTECT, related_name="+")
    second = models.ForeignKey(Incident, models.PROTECT, related_name="+")
    reason = models.CharField(max_length=16, choices=Reason)
    found_at = models.DateTimeField(default=timezone.now)
    decision = models.CharField(max_length=10, choices=Decision, default=Decision.OPEN)
    decided_at = models.DateTimeField(null=True, blank=True)
    decided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    kept = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="+")
    kept_version = models.PositiveIntegerField(null=True, blank=True)  # from before, for an undo
    history = HistoricalRecords()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(name="pair_listed_once", fields=["first", "second"]),
            models.CheckConstraint(name="earlier_record_first", condition=Q(first__lt=F("second"))),
        ]

    def __str__(self) -> str:
        return f"{self.first.name} and {self.second.name}"

    def get_absolute_url(self) -> str:
        return reverse("duplicate", args=[self.pk])

    @property
    def both(self) -> tuple[Incident, Incident]:
        return self.first, self.second

    def other_than(self, incident_id: int) -> Incident:
        return self.second if incident_id == self.first_id else self.first

    @property
    def miles_apart(self) -> float | None:
        one, other = self.first.point, self.second.point
        return round(miles_between(one, other), 2) if one and other else None

    @property
    def time_apart(self) -> timedelta | None:
        one, other = self.first.discovered_at, self.second.discovered_at
        return abs(one - other) if one and other else None
