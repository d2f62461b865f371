from datetime import datetime

from django.db import models
from simple_history.models import HistoricalRecords

from incidents.models.incident import Incident
from incidents.models.series import Entry
from incidents.rules.accidents import NOTICES, Kind


class Accident(Entry):
    """An entrapment, fatality or serious injury. It has no free text, so that it cannot hold a victim's name."""

    class Care(models.TextChoices):
        GROUND_AMBULANCE = "ground_ambulance", "Ground ambulance"
        AIR_AMBULANCE = "air_ambulance", "Air ambulance"
        ADMITTED = "admitted", "Admitted to a hospital"

    KINDS = [(kind.value, kind.replace("_", " ").capitalize()) for kind in Kind]

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="accidents")
    kind = models.CharField(max_length=16, choices=KINDS)
    people = models.PositiveSmallIntegerField(default=1)
    care = models.CharField(max_length=16, choices=Care, blank=True)
    gacc_called_at = models.DateTimeField(null=True, blank=True)
    administrators_told_at = models.DateTimeField(null=True, blank=True)
    nicc_told_at = models.DateTimeField(null=True, blank=True)
    report_sent_at = models.DateTimeField(null=True, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        constraints = [models.CheckConstraint(name="accident_has_people", condition=models.Q(people__gte=1))]

    def __str__(self) -> str:
        care = f", {self.get_care_display().lower()}" if self.care else ""
        return f"{self.get_kind_display()}, {self.people} {'person' if self.people == 1 else 'people'}{care}"

    @property
    def notices_given(self) -> dict[str, datetime | None]:
        return {notice.field: getattr(self, notice.field) for notice in NOTICES}
