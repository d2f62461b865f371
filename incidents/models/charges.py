from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from incidents.models.incident import Incident
from incidents.models.series import Entry
from incidents.rules import charges


def validate_pattern(pattern: str) -> None:
    if fault := charges.pattern_fault(pattern):
        raise ValidationError(fault)


class ChargeActivity(models.Model):
    """A line of an agency's cost coding table."""

    agency = models.CharField(max_length=10, help_text="Its initials, like BLM.")
    name = models.CharField(max_length=80)
    pattern = models.CharField(
        max_length=100,
        validators=[validate_pattern],
        help_text=f"The code, with its parts in braces: {', '.join(charges.PARTS)}. {{fund?}} is optional.",
    )
    categories = models.JSONField(default=list, blank=True)
    is_severity = models.BooleanField(
        "severity", default=False, help_text="The incident's name then needs the word Severity."
    )
    is_active = models.BooleanField("active", default=True)
    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "charge activities"
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="activity_listed_once",
                fields=["agency", "name"],
                violation_error_message="The agency has an activity of that name.",
            )
        ]

    def __str__(self) -> str:
        return f"{self.agency} {self.name}"

    @property
    def rule(self) -> charges.Activity:
        return charges.Activity(
            self.pk, self.agency, self.name, self.pattern, tuple(self.categories), self.is_severity
        )


class ChargeCode(Entry):
    """A code that an incident's costs are charged to. A later change to the tables leaves it as it is."""

    incident = models.ForeignKey(Incident, models.PROTECT, related_name="charge_codes")
    activity = models.ForeignKey(ChargeActivity, models.PROTECT, related_name="+")
    code = models.CharField(max_length=charges.MAX_LENGTH)
    withdrawn_at = models.DateTimeField(null=True, blank=True)
    history = HistoricalRecords()

    class Meta(Entry.Meta):
        constraints = [models.CheckConstraint(name="charge_code_not_blank", condition=~Q(code=""))]

    def __str__(self) -> str:
        return self.code
