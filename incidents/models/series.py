"""What is only ever added to an incident. Each row keeps when it happened and when it was entered."""

from datetime import timedelta

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.utils import timezone

from incidents.models.choices import Ownership
from incidents.models.incident import Incident
from office.data.loading import QuickToLoad
from office.models import Unit


class Entry(QuickToLoad, models.Model):
    happened_at = models.DateTimeField()
    entered_at = models.DateTimeField(default=timezone.now)
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    # The duplicate that it was first entered on.
    moved_from = models.ForeignKey(
        Incident, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    class Meta:
        abstract = True
        ordering = ["happened_at", "id"]

    @property
    def was_entered_later(self) -> bool:
        return self.entered_at - self.happened_at > timedelta(minutes=2)


class AcresReading(Entry):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="readings")
    acres = models.DecimalField(max_digits=12, decimal_places=4)
    is_imported = models.BooleanField(default=False)
    # What a merge, or a complex's change of members, added to the size or took away. That is not growth.
    merged_acres = models.DecimalField(max_digits=12, decimal_places=4, default=0)

    class Meta(Entry.Meta):
        constraints = [models.CheckConstraint(name="reading_not_negative", condition=Q(acres__gte=0))]

    def __str__(self) -> str:
        return f"{self.acres} acres"


class AcresShare(Entry):
    """The acres so far on land that the fire has crossed onto. The rest of its size lies with the origin."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="shares")
    protecting_unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    ownership = models.CharField(max_length=14, choices=Ownership)
    acres = models.DecimalField(max_digits=12, decimal_places=4)

    class Meta(Entry.Meta):
        constraints = [models.CheckConstraint(name="share_not_negative", condition=Q(acres__gte=0))]

    def __str__(self) -> str:
        return f"{self.acres} acres of {self.get_ownership_display()} land"


class Perimeter(Entry):
    """The latest one stands."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="perimeters")
    polygons = models.JSONField()
    mapped_acres = models.DecimalField(max_digits=14, decimal_places=1)

    def __str__(self) -> str:
        return f"A perimeter of {self.mapped_acres} acres"


class LogEntry(Entry):
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="log")
    text = models.TextField()
    is_automatic = models.BooleanField(default=False)
    struck_at = models.DateTimeField(null=True, blank=True)
    struck_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    struck_reason = models.CharField(max_length=500, blank=True)

    class Meta(Entry.Meta):
        verbose_name_plural = "log entries"
        indexes = [models.Index(name="log_in_order", fields=["entered_at"])]

    def __str__(self) -> str:
        return self.text[:80]
