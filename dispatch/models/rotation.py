from django.db import models

from dispatch.models.base import Timed
from dispatch.models.catalog import ResourceType


class RotationOrder(Timed):
    """The order in which the GACC set its teams of one type. Only ever added."""

    type = models.ForeignKey(ResourceType, models.PROTECT, related_name="+", db_index=False)
    teams = models.JSONField()  # their ids, first up first
    reason = models.CharField(max_length=200, blank=True)

    def __str__(self) -> str:
        return f"Rotation of {self.type}"
