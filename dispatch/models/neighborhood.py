from datetime import datetime

from django.db import models
from django.db.models import F, Q
from django.utils import timezone
from simple_history.models import HistoricalRecords

from dispatch.models.base import by_whom
from dispatch.models.settings import validate_codes
from incidents.models.choices import Gacc
from office.models import Center
from office.models.validators import validate_unit_id


class Withdrawal(models.Model):
    """One center's from the neighborhood agreement, or with no center, the GACC's for tactical resources."""

    class Ground(models.TextChoices):
        LARGE_FIRES = "large_fires", "Large fire activity"
        LEVEL = "level", "The preparedness level"
        MAC = "mac", "MAC support is active"

    center = models.ForeignKey(Center, models.PROTECT, null=True, blank=True, related_name="+")
    ground = models.CharField(max_length=12, choices=Ground, blank=True)
    reason = models.CharField(max_length=500, blank=True)
    group_approval = models.CharField("coordinating group's approval", max_length=120, blank=True)
    starts_at = models.DateTimeField("from")
    ends_at = models.DateTimeField("until", null=True, blank=True)
    asked_at = models.DateTimeField(default=timezone.now)
    asked_by = by_whom()
    is_approved = models.BooleanField("approved", null=True, blank=True)  # empty until it is decided
    decided_at = models.DateTimeField(null=True, blank=True)
    decided_by = by_whom()
    history = HistoricalRecords()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(name="withdrawal_runs_forward", condition=Q(ends_at__gte=F("starts_at"))),
            models.CheckConstraint(
                name="center_withdraws_for_a_time", condition=Q(center=None) | Q(ends_at__isnull=False)
            ),
        ]

    def __str__(self) -> str:
        return f"Withdrawal of {self.center}" if self.center else "Withdrawal for tactical resources"

    def standing_at(self, at: datetime) -> str:
        if self.is_approved is False:
            return "declined"
        if self.ends_at and (self.ends_at <= at or self.ends_at == self.starts_at):
            return "ended"
        if self.is_approved is None:
            return "waiting"
        return "in force" if self.starts_at <= at else "approved"


class BorderAgreement(models.Model):
    """A written agreement under which one of our centers and an adjoining one of another area order directly."""

    center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    outside_center = models.CharField("adjoining center", max_length=7, validators=[validate_unit_id])
    other_gacc = models.CharField("its area", max_length=10, choices=Gacc)
    document = models.CharField(max_length=255, help_text="Its title, and where the signed copy is kept.")
    first_date = models.DateField("first day")
    last_date = models.DateField("last day", null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["center__code", "outside_center", "id"]

    def __str__(self) -> str:
        return f"{self.center} and {self.outside_center}"


class SpecialRoute(models.Model):
    """Resources that are ordered through one place, whatever the neighborhood says."""

    name = models.CharField(max_length=80, unique=True)
    states = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_codes],
        help_text="Whose incidents may use it. Empty is all.",
    )
    through = models.CharField(
        max_length=60, help_text="A center's unit ID, or an outside party's ID or name."
    )
    special_needs = models.CharField(
        max_length=200, blank=True, help_text="Added to each request's special needs."
    )
    tells_gacc = models.BooleanField("the GACC is told", default=False)
    follow_up = models.CharField(
        max_length=200, blank=True, help_text="A call or copy that is due after placing."
    )
    is_active = models.BooleanField("active", default=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name
