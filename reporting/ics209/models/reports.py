from functools import cached_property

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.db.models import F, Q
from django.db.models.functions import Coalesce
from simple_history.models import HistoricalRecords

from incidents.models import Incident
from incidents.models.series import Entry
from office.web.links import reverse
from reporting.ics209.models.filings import Ics209Filing
from reporting.ics209.rules.blocks import Shape, revive
from reporting.ics209.rules.filling import other_measure
from reporting.ics209.rules.items import Values
from reporting.public_names import with_public_names

LISTED = (
    "report", "number", "period_from", "period_to", "acres", "size_unit", "percent_contained", "personnel", "cost",
)  # fmt: skip
NEWEST_FIRST = (Coalesce("approved_at", "happened_at").desc(), F("id").desc())


class Ics209Report(Entry):
    """One revision of a report made here. It happened when its draft was begun.

    A draft holds only what was typed, so the rest follows the incident. Approval freezes every block.
    """

    class Status(models.TextChoices):
        DRAFT = "draft"
        APPROVED = "approved"
        CORRECTED = "corrected"  # by a later revision
        WITHDRAWN = "withdrawn", "Taken back"
        DISCARDED = "discarded"

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="ics209_reports")
    status = models.CharField(max_length=9, choices=Status, default=Status.DRAFT)
    revision = models.PositiveSmallIntegerField(default=1)
    corrects = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="corrections")
    version = models.PositiveIntegerField(default=0)

    typed = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    unread = models.JSONField(default=dict)  # typing that makes no value yet, and why not
    typing = models.JSONField(default=dict, encoder=DjangoJSONEncoder)  # who typed each entry, and over what

    blocks = models.JSONField(default=dict, encoder=DjangoJSONEncoder)
    form = models.JSONField(default=dict)  # its shape at approval
    ordered_rows = models.JSONField(default=list)  # the part of its resources that was assigned here
    acknowledged = models.JSONField(default=list)
    filing = models.ForeignKey(Ics209Filing, models.PROTECT, null=True, blank=True, related_name="reports")
    approved_at = models.DateTimeField(null=True, blank=True)
    approver = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    handed_over_at = models.DateTimeField(null=True, blank=True)
    handed_over_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    # The blocks never change once they are written, and a draft saves at every pause in the typing.
    history = HistoricalRecords(excluded_fields=["typed", "unread", "typing", "blocks", "version"])

    class Meta(Entry.Meta):
        verbose_name = "ICS-209 report"
        indexes = [
            models.Index(
                name="ics209_to_hand_over",
                fields=["incident"],
                condition=Q(status="approved", handed_over_at=None),
            ),
            models.Index(*NEWEST_FIRST, name="newest_209_first"),
        ]
        constraints = [
            models.UniqueConstraint(name="one_209_draft", fields=["incident"], condition=Q(status="draft")),
            models.UniqueConstraint(
                name="one_209_revision_stands", fields=["filing"], condition=Q(status="approved")
            ),
            models.CheckConstraint(
                name="approved_209_is_filed",
                condition=~Q(status="approved") | Q(filing__isnull=False, approved_at__isnull=False),
            ),
        ]

    def __str__(self) -> str:
        return f"209 {self.short_name}"

    def get_absolute_url(self) -> str:
        return reverse("ics209-report", args=[self.pk])

    @property
    def short_name(self) -> str:
        name = f"{self.blocks['report'].capitalize()} #{self.blocks['number']}" if self.blocks else "draft"
        return f"{name}, revision {self.revision}" if self.revision > 1 else name

    @cached_property
    def values(self) -> Values:
        return revive(self.blocks)

    @cached_property
    def listed(self) -> Values:
        """The few values that a list shows."""
        return revive({name: self.blocks[name] for name in LISTED if name in self.blocks})

    @property
    def values_to_publish(self) -> Values:
        values = dict(self.values)
        if self.incident.name_is_unsuitable:
            values["incident_name"] = self.incident.public_name
        if members := values.get("members"):
            values["members"] = with_public_names(members)
        return values

    @property
    def other_measure(self) -> str:
        return other_measure(self.listed)

    @property
    def shape(self) -> Shape:
        return Shape(**self.form)

    @property
    def is_overtaken(self) -> bool:
        """The feed shows it, or a later report has taken its place: there is nothing left to hand over."""
        incident = self.incident
        if self.approved_at and incident.ics209_filed_at and incident.ics209_filed_at > self.approved_at:
            return True
        # An import drops the mark when it finds this same report. It cannot tell a correction from it.
        return self.revision == 1 and "ics209_status" not in incident.local_fields

    @property
    def awaits_hand_over(self) -> bool:
        return self.status == self.Status.APPROVED and not self.handed_over_at and not self.is_overtaken
