from django.db import models
from django.db.models import Q

from dispatch.models.base import Timed, by_whom
from dispatch.models.requests import ResourceRequest
from dispatch.models.resources import Resource
from office.models import Center


class Notice(Timed):
    """Word that a center owes. Its clock runs until the GACC acknowledges it, or a call is logged."""

    class Kind(models.TextChoices):
        NATIONAL = "national", "National resource"
        SMOKEJUMPERS = "smokejumpers"
        RELEASE = "release"
        FOLLOW_UP = "follow_up", "Follow-up on a special route"  # owed to someone else than our GACC

    kind = models.CharField(max_length=12, choices=Kind)
    center = models.ForeignKey(Center, models.PROTECT, related_name="+")
    resource = models.ForeignKey(Resource, models.PROTECT, null=True, blank=True, related_name="notices")
    request = models.ForeignKey(
        ResourceRequest, models.PROTECT, null=True, blank=True, related_name="notices"
    )
    text = models.TextField()
    due_at = models.DateTimeField()
    answered_at = models.DateTimeField(null=True, blank=True)
    answered_by = by_whom()
    spoke_to = models.CharField(max_length=120, blank=True)  # blank if the GACC acknowledged it

    class Meta(Timed.Meta):
        indexes = [
            models.Index(name="unanswered_notices", fields=["due_at"], condition=Q(answered_at=None)),
            models.Index(name="notices_by_answer", fields=["answered_at", "id"]),
            models.Index(name="notices_in_order", fields=["happened_at", "id"]),
        ]

    def __str__(self) -> str:
        return self.text

    @property
    def is_to_the_gacc(self) -> bool:
        return self.kind != self.Kind.FOLLOW_UP

    @property
    def was_late(self) -> bool:
        return self.answered_at is not None and self.answered_at > self.due_at
