from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils import timezone

from incidents.models.incident import Incident
from office.web.links import reverse


class ImportJob(models.Model):
    """An uploaded file on its way through preview and import."""

    class Status(models.TextChoices):
        CHECKING = "checking"
        PREVIEW = "preview", "Waiting for you"
        IMPORTING = "importing"
        DONE = "done", "Imported"
        REFUSED = "refused"
        FAILED = "failed", "Stopped"

    name = models.CharField(max_length=255)
    file = models.FileField(blank=True)
    all_areas = models.BooleanField(default=False)
    status = models.CharField(max_length=10, choices=Status, default=Status.CHECKING)
    percent_done = models.PositiveSmallIntegerField(default=0)
    worked_on_at = models.DateTimeField(null=True, blank=True)  # a worker's claim, renewed as it goes
    attempts = models.PositiveSmallIntegerField(default=0)
    refusal = models.TextField(blank=True)
    counts = models.JSONField(default=dict)
    problems = models.JSONField(default=list)
    newest_change_at = models.DateTimeField(null=True, blank=True)
    uploaded_at = models.DateTimeField(default=timezone.now)
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.pk])

    @property
    def is_running(self) -> bool:
        return self.status in (self.Status.CHECKING, self.Status.IMPORTING)


class ImportDifference(models.Model):
    """What the source says of a field that was set here, and so was not overwritten."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="differences")
    field = models.CharField(max_length=40)
    imported_value = models.TextField(blank=True)  # in words
    imported_columns = models.JSONField(default=dict, encoder=DjangoJSONEncoder)  # as they would be stored
    source_name = models.CharField(max_length=255)
    seen_at = models.DateTimeField(default=timezone.now)
    # Someone chose ours. The question comes back only if the source says something else again.
    ours_kept_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-seen_at", "-id"]
        constraints = [models.UniqueConstraint(name="one_difference_a_field", fields=["incident", "field"])]

    def __str__(self) -> str:
        return f"{self.field}: {self.imported_value}"
