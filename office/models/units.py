from django.conf import settings
from django.db import models
from simple_history.models import HistoricalRecords

from office.data.loading import QuickToLoad
from office.models.area import Center
from office.models.validators import validate_unit_id


class Unit(QuickToLoad, models.Model):
    code = models.CharField(
        "unit ID",
        max_length=7,
        unique=True,
        validators=[validate_unit_id],
        help_text="Changing it changes no incident identifier already issued.",
    )
    name = models.CharField(max_length=200)
    agency = models.CharField(max_length=20, blank=True, help_text="Like BLM, USFS or State.")
    country = models.CharField(max_length=2, default="US")
    geographic_area = models.CharField(max_length=10, blank=True, help_text="As in the NWCG list: GB, NW.")
    unit_type = models.CharField(max_length=80, blank=True, help_text="As in the NWCG list.")
    wildland_role = models.CharField(max_length=80, blank=True, help_text="As in the NWCG list.")
    centers = models.ManyToManyField(Center, blank=True, related_name="units", verbose_name="served by")
    is_active = models.BooleanField(
        "active", default=True, help_text="An inactive unit keeps its incidents but takes no new ones."
    )
    is_provisional = models.BooleanField(
        "provisional",
        default=False,
        help_text="Added by a dispatcher or an import, and not yet checked by the data custodian.",
    )
    history = HistoricalRecords(m2m_fields=[centers])

    class Meta:
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code


class UnitRequest(models.Model):
    """The written request that a data custodian needs before entering a unit ID."""

    class Change(models.TextChoices):
        ADD = "add", "Add a unit"
        CORRECT = "correct", "Change a unit"
        DEACTIVATE = "deactivate", "Deactivate a unit"

    class Status(models.TextChoices):
        OPEN = "open"
        ENTERED = "entered"
        DECLINED = "declined"

    change = models.CharField(max_length=12, choices=Change)
    code = models.CharField("unit ID", max_length=7, validators=[validate_unit_id])
    new_code = models.CharField("new unit ID", max_length=7, blank=True, validators=[validate_unit_id])
    name = models.CharField("unit name", max_length=200, blank=True)
    agency = models.CharField(max_length=20, blank=True)
    center = models.ForeignKey(
        Center, models.PROTECT, null=True, blank=True, related_name="+", verbose_name="to be served by"
    )
    reason = models.TextField(max_length=4000)
    requested_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(auto_now_add=True)
    status = models.CharField(max_length=10, choices=Status, default=Status.OPEN)
    answer = models.TextField(max_length=4000, blank=True)
    answered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    answered_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["-requested_at", "-id"]

    def __str__(self) -> str:
        return f"{self.get_change_display()}: {self.code}" + (f" to {self.new_code}" if self.new_code else "")
