from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from incidents.models import Accident, Incident
from incidents.models.choices import ReportStatus
from incidents.models.series import Entry
from reporting.ics209.rules.facts import MARK_WORDS


class Ics209Filing(Entry):
    """That a report was made: approved here, or made in the national SIT-209 program and recorded here."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="filings")
    report = models.CharField(max_length=7, choices=ReportStatus)
    period_from = models.DateTimeField(null=True, blank=True)
    period_to = models.DateTimeField()
    due_at = models.DateTimeField(null=True, blank=True)  # the deadline that it answered
    missed_days = models.PositiveIntegerField(default=0)
    replaced_version = models.PositiveIntegerField()  # of the incident, for taking the filing back
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        verbose_name = "ICS-209 filing"
        constraints = [
            models.CheckConstraint(name="period_runs_forward", condition=Q(period_from__lte=F("period_to")))
        ]

    def __str__(self) -> str:
        return f"209 {self.get_report_display()}"

    @property
    def was_late(self) -> bool:
        return self.missed_days > 0 or (self.due_at is not None and self.happened_at > self.due_at)


class Ics209Mark(Entry):
    """An event, or a decision of the GACC, that bears on whether a report is owed."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="marks")
    kind = models.CharField(
        max_length=24, choices=[(mark.value, words) for mark, words in MARK_WORDS.items()]
    )
    accident = models.ForeignKey(Accident, models.PROTECT, null=True, blank=True, related_name="marks")
    remark = models.CharField(max_length=500, blank=True)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        verbose_name = "ICS-209 mark"

    def __str__(self) -> str:
        return self.get_kind_display()
