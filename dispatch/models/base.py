from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import models
from django.utils import timezone

from dispatch.rules.statuses import Status
from office.data.loading import QuickToLoad

STATUSES = [(status.value, status.label) for status in Status]


def by_whom() -> Any:
    return models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )


class Timed(QuickToLoad, models.Model):
    """Keeps when it happened, which rules use, and when it was entered."""

    happened_at = models.DateTimeField()
    entered_at = models.DateTimeField(default=timezone.now)
    entered_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )

    class Meta:
        abstract = True
        ordering = ["happened_at", "id"]

    @property
    def was_entered_later(self) -> bool:
        return self.entered_at - self.happened_at > timedelta(minutes=2)
