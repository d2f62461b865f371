from datetime import timedelta

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils import timezone
from simple_history.models import HistoricalRecords

from office.data.reading import first_row

_STATE = ["address", "bookmark", "worked_at", "failures", "last_error", "next_run_at", "running_since"]


class Feed(models.Model):
    """The public WFIGS service: whether we read it, and how far we have got. At most one row."""

    is_on = models.BooleanField(default=False)
    every_minutes = models.PositiveSmallIntegerField(
        default=5, validators=[MinValueValidator(5), MaxValueValidator(1440)]
    )
    address = models.TextField(blank=True)  # the service that the bookmark is for
    bookmark = models.DateTimeField(null=True, blank=True)  # the newest change read, by the service's clock
    worked_at = models.DateTimeField(null=True, blank=True)
    failures = models.PositiveIntegerField(default=0)  # since it last worked
    last_error = models.TextField(blank=True)
    next_run_at = models.DateTimeField(null=True, blank=True)
    running_since = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords(excluded_fields=_STATE)

    class Meta:
        constraints = [models.CheckConstraint(name="one_feed", condition=Q(id=1))]

    def __str__(self) -> str:
        return "The WFIGS feed"

    @classmethod
    def current(cls) -> "Feed":
        return first_row(cls) or cls(pk=1)

    @property
    def is_overdue(self) -> bool:
        """It should have worked again by now, whether runs fail or none starts."""
        patience = timedelta(minutes=3 * self.every_minutes)
        return self.is_on and (
            self.failures > 0 or bool(self.worked_at and timezone.now() - self.worked_at > patience)
        )


class FeedRun(models.Model):
    started_at = models.DateTimeField()
    asked_since = models.DateTimeField(null=True, blank=True)  # empty when it asked for everything
    error = models.TextField(blank=True)
    counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.error or "Worked"
