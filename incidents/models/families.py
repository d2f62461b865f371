"""The dated record of complexes and merges. An incident's own fields say how it stands now."""

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from incidents.models.incident import Incident
from incidents.models.series import Entry


class Membership(models.Model):
    complex = models.ForeignKey(Incident, models.PROTECT, related_name="memberships")
    fire = models.ForeignKey(Incident, models.PROTECT, related_name="complex_memberships")
    joined_at = models.DateTimeField()
    joined_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    left_at = models.DateTimeField(null=True, blank=True)
    left_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    left_reason = models.CharField(max_length=500, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["joined_at", "id"]
        constraints = [
            models.UniqueConstraint(name="one_complex_at_a_time", fields=["fire"], condition=Q(left_at=None)),
            models.CheckConstraint(name="joins_before_leaving", condition=Q(joined_at__lte=F("left_at"))),
        ]

    def __str__(self) -> str:
        return f"{self.fire.name} in {self.complex.name}"


class Merge(Entry):
    """One child's merge. Several fires merged at once have a row each."""

    child = models.ForeignKey(Incident, models.PROTECT, related_name="merges_as_child")
    parent = models.ForeignKey(Incident, models.PROTECT, related_name="merges_as_parent")
    administrator = models.CharField("agency administrator", max_length=120)
    final_acres = models.DecimalField(max_digits=12, decimal_places=4)
    is_imported = models.BooleanField(default=False)  # from another office's export
    undone_at = models.DateTimeField(null=True, blank=True)
    undone_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    undo_reason = models.CharField(max_length=500, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        constraints = [
            models.UniqueConstraint(name="one_parent", fields=["child"], condition=Q(undone_at=None)),
            models.CheckConstraint(name="merge_joins_two_fires", condition=~Q(child=F("parent"))),
        ]

    def __str__(self) -> str:
        return f"{self.child.name} into {self.parent.name}"
