from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from office.data.loading import QuickToLoad
from office.models.validators import (
    degrees,
    validate_gacc_codes,
    validate_outline,
    validate_time_zone,
    validate_unit_id,
)


class Area(models.Model):
    """The one geographic area that this installation serves."""

    key = models.SlugField(editable=False)
    name = models.CharField(max_length=80)
    gacc_codes = models.JSONField(
        "GACC codes",
        validators=[validate_gacc_codes],
        help_text='How WFIGS names this area: today\'s code first, then older ones, like ["GBCC", "EBCC"].',
    )
    time_zone = models.CharField(max_length=60, validators=[validate_time_zone])
    outline = models.JSONField(
        validators=[validate_outline],
        help_text="A rough boundary as [latitude, longitude] corners. A point outside it warns.",
    )
    warn_before_minutes = models.PositiveSmallIntegerField(
        "minutes of warning", default=60, help_text="How long before a deadline the center is reminded."
    )
    escalate_after_minutes = models.PositiveSmallIntegerField(
        "minutes until the GACC is told",
        default=60,
        help_text="How long after a missed deadline the GACC is told.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name_plural = "area"
        constraints = [models.CheckConstraint(name="one_area", condition=Q(id=1))]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    @property
    def gacc_code(self) -> str:
        return str(self.gacc_codes[0])


class Center(QuickToLoad, models.Model):
    class Kind(models.TextChoices):
        GACC = "gacc", "The GACC"
        LOCAL = "local", "Local center"
        BASE = "base", "Base, with no fires of its own"
        OUTSIDE = "outside", "Not one of this area's"

    code = models.CharField("unit ID", max_length=7, unique=True, validators=[validate_unit_id])
    name = models.CharField(max_length=120)
    kind = models.CharField(max_length=10, choices=Kind, default=Kind.LOCAL)
    time_zone = models.CharField(max_length=60, validators=[validate_time_zone])
    first_number = models.PositiveIntegerField(
        "first incident number",
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(999_999)],
        help_text="Each year's numbers at this center begin here.",
    )
    email = models.EmailField(blank=True, help_text="The center's own mailbox. It gets the center's alerts.")
    town = models.CharField(max_length=60, blank=True, help_text="Shown on the map, at the position below.")
    latitude = models.FloatField(null=True, blank=True, validators=degrees(90))
    longitude = models.FloatField(
        null=True, blank=True, validators=degrees(180), help_text="West is negative."
    )
    neighbors = models.ManyToManyField("self", blank=True, help_text="They order from each other directly.")
    is_provisional = models.BooleanField(
        "provisional", default=False, help_text="Met in an import, and not yet checked by the data custodian."
    )
    history = HistoricalRecords(m2m_fields=[neighbors])

    is_a_short_list = True

    class Meta:
        ordering = ["code"]
        constraints = [
            models.UniqueConstraint(
                name="one_gacc",
                fields=["kind"],
                condition=Q(kind="gacc"),
                violation_error_message="An area has only one GACC.",
            ),
            models.CheckConstraint(
                name="first_number_has_six_digits",
                condition=Q(first_number__range=(1, 999_999)),
                violation_error_message="The first number lies between 1 and 999999.",
            ),
        ]

    def __str__(self) -> str:
        return self.code

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)


class LevelChange(models.Model):
    """A preparedness level taking effect. Rows are only added; the latest is the level in force."""

    class Scope(models.TextChoices):
        AREA = "area", "This area"
        NATIONAL = "national", "National"

    scope = models.CharField(max_length=10, choices=Scope, default=Scope.AREA)
    level = models.PositiveSmallIntegerField(choices=[(n, str(n)) for n in range(1, 6)])
    reason = models.CharField(max_length=500, blank=True)
    effective_at = models.DateTimeField()
    entered_at = models.DateTimeField(auto_now_add=True)
    entered_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+")

    class Meta:
        ordering = ["-effective_at", "-id"]
        constraints = [models.CheckConstraint(name="level_from_1_to_5", condition=Q(level__range=(1, 5)))]

    def __str__(self) -> str:
        return f"{self.get_scope_display()}: level {self.level}"
