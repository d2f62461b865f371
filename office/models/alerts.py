from django.db import models
from django.db.models import Q
from django.utils import timezone

from office.data.loading import QuickToLoad
from office.models.area import Center
from office.rules.obligations import Stage


class Alert(QuickToLoad, models.Model):
    STAGES = [
        (Stage.DUE_SOON.value, "Due soon"),
        (Stage.OVERDUE.value, "Late"),
        (Stage.ESCALATED.value, "Late, GACC told"),
        (Stage.NOTICE.value, "Notice"),
    ]

    key = models.CharField(max_length=200, unique=True)  # the obligation, its due time and the stage
    kind = models.CharField(max_length=30)
    stage = models.CharField(max_length=10, choices=STAGES)
    center = models.ForeignKey(Center, models.PROTECT, related_name="alerts")
    title = models.TextField()
    reasons = models.JSONField(default=list)
    link = models.CharField(max_length=200)
    due_at = models.DateTimeField()
    raised_at = models.DateTimeField(db_index=True)
    is_open = models.BooleanField("still due", default=False)  # as of the last minute task; never a notice

    class Meta:
        ordering = ["-raised_at", "-id"]
        indexes = [models.Index(name="open_alert", fields=["raised_at"], condition=Q(is_open=True))]

    def __str__(self) -> str:
        return f"{self.get_stage_display()}: {self.title}"


class Attachment(models.Model):
    """A PDF that goes with an email. It is kept once, however many people get it."""

    name = models.CharField(max_length=120)
    content = models.BinaryField()

    def __str__(self) -> str:
        return self.name


class OutboxEmail(models.Model):
    recipient = models.EmailField()
    subject = models.TextField()
    body = models.TextField()
    html_body = models.TextField(blank=True)
    attachment = models.ForeignKey(Attachment, models.PROTECT, null=True, blank=True, related_name="emails")
    queued_at = models.DateTimeField(default=timezone.now)
    next_attempt_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveIntegerField(default=0)
    last_error = models.TextField(blank=True)
    sent_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        verbose_name = "email"
        ordering = ["-id"]
        indexes = [models.Index(name="unsent_email", fields=["next_attempt_at"], condition=Q(sent_at=None))]

    def __str__(self) -> str:
        return self.subject


class Heartbeat(models.Model):
    """When the minute task last raised its alerts. One row."""

    beat_at = models.DateTimeField()

    def __str__(self) -> str:
        return f"Heartbeat at {self.beat_at}"
