from django.db import models
from django.db.models import F, Q
from simple_history.models import HistoricalRecords

from dispatch.models.assignments import Assignment
from dispatch.models.base import Timed
from dispatch.models.resources import Resource
from incidents.models import Incident
from office.web.links import reverse


class Loan(models.Model):
    """An assigned resource that works another incident for a while, with no order.

    One that ends by itself has no `ended_at` until the resource is lent again: `selectors.loans` derives it.
    """

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="loans")
    resource = models.ForeignKey(Resource, models.PROTECT, related_name="loans")
    to_incident = models.ForeignKey(Incident, models.PROTECT, related_name="+", verbose_name="lent to")
    purpose = models.CharField(max_length=200, blank=True)
    agreed_by = models.CharField(max_length=200, blank=True)
    lent_at = models.DateTimeField("lent")
    ended_at = models.DateTimeField("ended", null=True, blank=True)
    how_ended = models.CharField("how it ended", max_length=60, blank=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["-lent_at", "-id"]
        constraints = [
            models.UniqueConstraint(
                name="one_loan_at_a_time", fields=["resource"], condition=Q(ended_at=None)
            ),
            models.CheckConstraint(name="loan_runs_forward", condition=Q(ended_at__gte=F("lent_at"))),
        ]

    def __str__(self) -> str:
        return f"Loan of {self.resource}"

    def get_absolute_url(self) -> str:
        return reverse("loan", args=[self.pk])


class LoanValidation(Timed):
    """Operations' word, for one day, that the loan is still needed."""

    loan = models.ForeignKey(Loan, models.PROTECT, related_name="validations", db_index=False)
    day = models.DateField()
    validated_by = models.CharField(max_length=120)

    class Meta(Timed.Meta):
        constraints = [models.UniqueConstraint(name="one_validation_a_day", fields=["loan", "day"])]

    def __str__(self) -> str:
        return f"{self.day}: {self.validated_by}"
