from django.conf import settings
from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator, validate_email
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from office.data.loading import QuickToLoad
from office.models import Attachment
from office.models.validators import validate_words
from office.rules.roles import Role
from office.rules.times import show_day
from office.web.links import reverse


class Product(models.TextChoices):
    MORNING = "morning", "Morning brief"
    SITUATION = "situation", "Situation report"
    EVENING = "evening", "Evening summary"
    LATE = "late", "Late and missing reports"


def usual_readers() -> list[str]:
    return [
        Role.CENTER_MANAGER.value,
        Role.INTEL_COORDINATOR.value,
        Role.GACC_COORDINATOR.value,
        Role.GACC_MANAGER.value,
    ]


def validate_roles(roles: object) -> None:
    validate_words(roles)
    if isinstance(roles, list) and (unknown := sorted(set(roles) - set(Role))):
        raise ValidationError(f"“{unknown[0]}” is not one of {', '.join(Role)}.")


def validate_addresses(addresses: str) -> None:
    for address in addresses.replace(",", " ").split():
        try:
            validate_email(address)
        except ValidationError as error:
            raise ValidationError(f"“{address}” is not an email address.") from error


class BriefingSchedule(models.Model):
    """When one product goes out, and to whom."""

    product = models.CharField(max_length=9, choices=Product, unique=True, editable=False)
    is_on = models.BooleanField("issued on schedule", default=True)
    hour = models.TimeField(help_text="In the area's time zone.")
    roles = models.JSONField(default=usual_readers, blank=True, validators=[validate_roles])
    addresses = models.TextField(
        "other addresses", blank=True, validators=[validate_addresses], help_text="One on each line."
    )
    from_level = models.PositiveSmallIntegerField(
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(5)],
        help_text="It is issued from this preparedness level up.",
    )
    with_teams = models.PositiveSmallIntegerField(
        "or with CIMTs",
        default=2,
        help_text="It is issued one level lower too, when this many CIMTs are committed.",
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_product_display()


class Briefing(QuickToLoad, models.Model):
    """One issue, as it went out. It is never changed."""

    product = models.CharField(max_length=9, choices=Product)
    day = models.DateField()  # of its issue, in the area's time
    issued_at = models.DateTimeField()
    is_scheduled = models.BooleanField(default=False)
    issued_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, blank=True, related_name="+"
    )
    document = models.JSONField()
    pdf = models.OneToOneField(Attachment, models.PROTECT, related_name="+")

    class Meta:
        ordering = ["-issued_at", "-id"]
        indexes = [models.Index(name="briefings_in_order", fields=["issued_at", "id"])]
        constraints = [
            models.UniqueConstraint(
                name="one_scheduled_issue_a_day", fields=["product", "day"], condition=Q(is_scheduled=True)
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_product_display()}, {show_day(self.day)}"

    def get_absolute_url(self) -> str:
        return reverse("briefing", args=[self.pk])
