from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from incidents.models.choices import Gacc
from incidents.models.incident import Incident
from incidents.models.series import Entry
from incidents.rules.borders import Border
from office.models import Center


class BorderFire(Entry):
    """A fire's standing at a dispatch boundary. The neighbor is a center of this area, or another area."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="borders")
    has_crossed = models.BooleanField(default=False)
    crossed_at = models.DateTimeField(null=True, blank=True)  # if it only threatened at first
    neighbor_center = models.ForeignKey(Center, models.PROTECT, null=True, blank=True, related_name="+")
    neighbor_gacc = models.CharField(max_length=10, choices=Gacc, blank=True)
    ordering_point = models.CharField(max_length=7, blank=True)  # a unit ID, since it may be the neighbor's
    originating_concurred_at = models.DateTimeField(null=True, blank=True)
    neighbor_concurred_at = models.DateTimeField(null=True, blank=True)
    nicc_concurred_at = models.DateTimeField(null=True, blank=True)
    ended_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        constraints = [
            models.UniqueConstraint(name="one_border", fields=["incident"], condition=Q(ended_at=None)),
            models.CheckConstraint(
                name="border_has_one_neighbor",
                condition=Q(neighbor_center=None) ^ Q(neighbor_gacc=""),
            ),
        ]

    def __str__(self) -> str:
        neighbor = self.neighbor_center or f"the {self.get_neighbor_gacc_display()} area"
        return f"{'Has crossed' if self.has_crossed else 'Threatens'} the boundary with {neighbor}"

    def rule(self, our_gacc: str) -> Border:
        return Border(
            declared_at=self.happened_at,
            crossed_at=(self.crossed_at or self.happened_at) if self.has_crossed else None,
            originating_gacc=self.incident.other_gacc or our_gacc,
            neighbor_gacc=self.neighbor_gacc,
            ordering_point=self.ordering_point,
            originating_concurred_at=self.originating_concurred_at,
            neighbor_concurred_at=self.neighbor_concurred_at,
            nicc_concurred_at=self.nicc_concurred_at,
        )
