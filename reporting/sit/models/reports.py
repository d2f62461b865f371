from datetime import date, datetime
from decimal import Decimal
from typing import Any

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from incidents.models import Incident
from incidents.models.choices import Ownership
from office.data.loading import QuickToLoad
from office.models import Center, Unit
from office.rules.times import show_day
from office.web.links import reverse
from reporting.sit.rules.burned import Cause
from reporting.sit.rules.ledger import Reason

CAUSES = [(cause.value, cause.capitalize()) for cause in Cause]


class SitReport(QuickToLoad, models.Model):
    """A center's submitted report for one day. Its last may be revised, and its history keeps each revision."""

    class Danger(models.TextChoices):
        LOW = "low"
        MODERATE = "moderate"
        HIGH = "high"
        VERY_HIGH = "very_high", "Very high"
        EXTREME = "extreme"

    center = models.ForeignKey(Center, models.PROTECT, related_name="sit_reports", db_index=False)
    day = models.DateField(db_index=True)
    period_from = models.DateTimeField()
    period_to = models.DateTimeField()
    revision = models.PositiveSmallIntegerField(default=1)

    # What the filer said
    fire_danger = models.CharField(max_length=9, choices=Danger, blank=True)
    level = models.PositiveSmallIntegerField("local level", null=True, blank=True)
    uncontrolled = models.PositiveIntegerField("uncontrolled class A to C fires")
    is_uncontrolled_typed = models.BooleanField(default=False)
    remarks = models.TextField(blank=True)
    overrules = models.JSONField(default=list, encoder=DjangoJSONEncoder)
    overrule_reason = models.CharField(max_length=500, blank=True)
    declined = models.JSONField(default=list)  # adjustments that were offered and left
    adjustment_remarks = models.JSONField(default=dict)
    year_to_date_only = models.BooleanField(default=False)

    # The other parts, as they stood
    planned_burns = models.JSONField(default=list, encoder=DjangoJSONEncoder)
    priorities = models.JSONField(default=list)
    differences = models.JSONField(default=list, encoder=DjangoJSONEncoder)  # from the incident records

    due_at = models.DateTimeField()  # the deadline that it answered
    missed_days = models.PositiveIntegerField(default=0)
    submitted_at = models.DateTimeField()
    revised_at = models.DateTimeField(null=True, blank=True)
    submitted_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")
    handed_over_at = models.DateTimeField(null=True, blank=True)
    handed_over_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = "SIT report"
        ordering = ["-day", "center__code"]
        indexes = [
            models.Index(name="sit_to_hand_over", fields=["center", "day"], condition=Q(handed_over_at=None))
        ]
        constraints = [
            models.UniqueConstraint(name="one_sit_a_day", fields=["center", "day"]),
            models.CheckConstraint(name="sit_runs_forward", condition=Q(period_from__lte=F("period_to"))),
            models.CheckConstraint(name="local_level_from_1_to_5", condition=Q(level__range=(1, 5))),
        ]

    def __str__(self) -> str:
        return f"SIT, {self.center}, {show_day(self.day)}"

    def get_absolute_url(self) -> str:
        return reverse("sit-report", args=[self.pk])

    @property
    def read_at(self) -> datetime:
        """When its figures were last taken from the records."""
        return self.revised_at or self.submitted_at

    @property
    def plans(self) -> list[dict[str, Any]]:
        """Its planned burns, back from JSON."""
        return [
            plan
            | {
                "planned_date": date.fromisoformat(plan["planned_date"]),
                "acres": plan["acres"] and Decimal(plan["acres"]),
            }
            for plan in self.planned_burns
        ]

    @property
    def was_late(self) -> bool:
        return self.submitted_at > self.due_at


class SitLine(QuickToLoad, models.Model):
    """One fire's part in one figure. The year to date is the sum of the lines that stand."""

    report = models.ForeignKey(SitReport, models.PROTECT, related_name="lines")
    revision = models.PositiveSmallIntegerField(default=1)
    incident = models.ForeignKey(Incident, models.PROTECT, null=True, blank=True, related_name="+")
    year = models.PositiveSmallIntegerField()
    protecting_unit = models.ForeignKey(Unit, models.PROTECT, null=True, blank=True, related_name="+")
    ownership = models.CharField(max_length=14, choices=Ownership, blank=True)
    cause = models.CharField(max_length=10, choices=CAUSES)
    is_undetermined = models.BooleanField(default=False)
    fires = models.IntegerField()
    acres = models.DecimalField(max_digits=14, decimal_places=4)
    reason = models.CharField(max_length=16, blank=True, choices=[(r.value, r.value) for r in Reason])
    remark = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.CheckConstraint(
                name="daily_figure_not_negative",
                condition=~Q(reason="") | Q(incident=None) | Q(fires__gte=0, acres__gte=0),
            ),
            models.CheckConstraint(name="adjustment_has_remark", condition=Q(reason="") | ~Q(remark="")),
        ]

    def __str__(self) -> str:
        return f"{self.fires} fires, {self.acres} acres"
