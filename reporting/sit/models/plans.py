from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from office.models import Center, Unit


class PlannedBurn(models.Model):
    center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    name = models.CharField(max_length=120)
    unit = models.ForeignKey(Unit, models.PROTECT, related_name="+")
    planned_date = models.DateField(db_index=True)
    acres = models.DecimalField(max_digits=12, decimal_places=4)
    is_broadcast = models.BooleanField("broadcast burn", default=True)
    is_cancelled = models.BooleanField("cancelled", default=False)
    history = HistoricalRecords()

    class Meta:
        ordering = ["planned_date", "id"]
        constraints = [models.CheckConstraint(name="planned_acres_not_negative", condition=Q(acres__gte=0))]

    def __str__(self) -> str:
        return self.name
