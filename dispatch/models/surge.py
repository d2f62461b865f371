from datetime import datetime, timedelta

from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Lower

from dispatch.models.base import Timed
from dispatch.models.resources import Resource
from incidents.models import Incident
from office.web.links import reverse


class SurgePackage(models.Model):
    """Resources that the GACC moves as one group through a list of incidents. Its steps are its history."""

    name = models.CharField(max_length=80)
    objective = models.CharField(max_length=500, blank=True)
    released_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(Lower("name"), name="package_named_once", condition=Q(released_at=None))
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("surge-package", args=[self.pk])


class SurgeMember(models.Model):
    package = models.ForeignKey(SurgePackage, models.PROTECT, related_name="members")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="+")
    is_released = models.BooleanField(default=False)  # with its package, and so free to join another

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="one_package_at_a_time", fields=["resource"], condition=Q(is_released=False)
            )
        ]

    def __str__(self) -> str:
        return str(self.resource)


class SurgeStop(models.Model):
    package = models.ForeignKey(SurgePackage, models.PROTECT, related_name="stops", db_index=False)
    position = models.PositiveSmallIntegerField()
    incident = models.ForeignKey(Incident, models.PROTECT, related_name="+")
    days = models.PositiveSmallIntegerField()
    began_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(name="stops_in_one_order", fields=["package", "position"]),
            models.UniqueConstraint(
                name="one_stop_at_a_time",
                fields=["package"],
                condition=Q(began_at__isnull=False, ended_at=None),
            ),
            models.CheckConstraint(name="stop_lasts_a_day", condition=Q(days__gte=1)),
            models.CheckConstraint(
                name="stop_runs_forward",
                condition=Q(ended_at=None) | Q(began_at__isnull=False, ended_at__gte=F("began_at")),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.incident.name} ({self.days} d)"

    @property
    def due_to_move_at(self) -> datetime | None:
        return self.began_at + timedelta(days=self.days) if self.began_at else None


class SurgeStep(Timed):
    """The trail. Only ever added."""

    package = models.ForeignKey(SurgePackage, models.PROTECT, related_name="steps")
    text = models.TextField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text
