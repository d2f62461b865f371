from datetime import UTC, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from dispatch.models.assignments import Assignment
from dispatch.models.resources import Resource, RosterMember
from dispatch.rules.work_rest import Work
from office.data.loading import QuickToLoad
from office.models import Center


class Shift(QuickToLoad, models.Model):
    """Hours of work or travel, of a whole resource or of one person on it."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="shifts", db_index=False)
    member = models.ForeignKey(
        RosterMember, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="person"
    )
    assignment = models.ForeignKey(Assignment, models.PROTECT, null=True, blank=True, related_name="+")
    began_at = models.DateTimeField("shift began")
    ended_at = models.DateTimeField("shift ended")
    is_for_pilots = models.BooleanField("pilots", default=False)

    fault = models.CharField(max_length=400, blank=True)  # why it needs a justification
    justified_by = models.CharField(max_length=120, blank=True)
    justification = models.TextField(max_length=2000, blank=True)
    mitigation = models.TextField(max_length=2000, blank=True)
    history = HistoricalRecords(excluded_fields=["fault"], no_db_index=["member", "assignment"])

    class Meta:
        ordering = ["began_at", "id"]
        indexes = [
            models.Index(name="shifts_of_a_resource", fields=["resource", "began_at"]),
            models.Index(name="recent_shifts", fields=["began_at"]),
            models.Index(
                name="shifts_to_justify", fields=["ended_at"], condition=~Q(fault="") & Q(justified_by="")
            ),
        ]
        constraints = [
            models.CheckConstraint(name="shift_runs_forward", condition=Q(ended_at__gt=F("began_at"))),
            models.CheckConstraint(
                name="justification_is_whole",
                condition=Q(justified_by="", justification="", mitigation="")
                | (~Q(justified_by="") & ~Q(justification="") & ~Q(mitigation="")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.member} of {self.resource}" if self.member else str(self.resource)

    @property
    def work(self) -> Work:
        return Work(self.began_at.astimezone(UTC), self.ended_at.astimezone(UTC))

    @property
    def hours(self) -> timedelta:
        return self.work.ended_at - self.work.began_at

    @property
    def decimal_hours(self) -> Decimal:
        return round(Decimal(self.hours.total_seconds()) / 3600, 2)

    @property
    def needs_justification(self) -> bool:
        return bool(self.fault) and not self.justified_by

    @property
    def center(self) -> Center:
        """Which answers for it."""
        return self.assignment.host if self.assignment else self.resource.center

    @property
    def zone(self) -> ZoneInfo:
        return (self.assignment.request.incident if self.assignment else self.resource).center.zone
