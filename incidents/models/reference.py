from datetime import timedelta

from django.core.validators import MaxValueValidator, MinValueValidator, RegexValidator
from django.db import models
from django.db.models.functions import Lower
from simple_history.models import HistoricalRecords

from incidents.rules.duplicates import Closeness
from incidents.rules.names import Concern
from office.data.loading import QuickToLoad
from office.data.reading import first_row, read_once


class Category(QuickToLoad, models.Model):
    """An NWCG event category, or an all-hazard type of the SIT-209 program."""

    KINDS = [("FI", "Fire (FI)"), ("FM", "Fire management (FM)"), ("AH", "All-hazard (AH)")]

    code = models.CharField(
        primary_key=True,
        max_length=12,
        validators=[RegexValidator(r"^[A-Z0-9/-]+$", "Use capital letters, digits, - and /.")],
    )
    name = models.CharField(max_length=80)
    kind = models.CharField(max_length=4, choices=KINDS, blank=True)
    required_word = models.CharField(max_length=20, blank=True, help_text="A word that every name must have.")
    position = models.PositiveSmallIntegerField(default=100, help_text="Lower comes first in lists.")
    is_active = models.BooleanField("active", default=True)
    history = HistoricalRecords()

    is_a_short_list = True

    class Meta:
        verbose_name_plural = "categories"
        ordering = ["position", "code"]

    def __str__(self) -> str:
        return f"{self.name} ({self.code})"


class WatchedWord(QuickToLoad, models.Model):
    """A word that draws a warning in an incident's name."""

    CONCERNS = [
        (Concern.REDUNDANT.value, "Adds nothing"),
        (Concern.PROPHETIC.value, "Prophetic or in poor taste"),
        (Concern.GENERIC_ENDING.value, "Generic ending (as the last word)"),
        (Concern.LIABILITY.value, "A cause or a liable party"),
        (Concern.PRIVATE.value, "Private property or a brand"),
        (Concern.CATASTROPHIC.value, "A catastrophic fire (as the whole name)"),
    ]

    word = models.CharField(
        max_length=50, validators=[RegexValidator(r"[^_\W]", "It needs a letter or a digit.")]
    )
    concern = models.CharField(max_length=20, choices=CONCERNS)
    history = HistoricalRecords()

    class Meta:
        ordering = ["concern", "word"]
        constraints = [
            models.UniqueConstraint(
                Lower("word"),
                "concern",
                name="word_listed_once",
                violation_error_message="It is listed already.",
            )
        ]

    def __str__(self) -> str:
        return self.word


class IncidentSettings(models.Model):
    """Limits that no standard at hand fixes. One row."""

    duplicate_miles = models.FloatField(
        default=0.5,
        validators=[MinValueValidator(0.01), MaxValueValidator(10)],
        help_text="Two wildfires this close, and within the hours below, may be one.",
    )
    duplicate_hours = models.PositiveSmallIntegerField(
        default=6,
        validators=[MaxValueValidator(72)],
        help_text="The most hours between their times of discovery.",
    )
    border_hours = models.PositiveSmallIntegerField(
        default=24,
        validators=[MaxValueValidator(48)],
        help_text="How soon a fire that threatens another area needs its ordering point and concurrences.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "incident rules"
        constraints = [models.CheckConstraint(name="one_set_of_incident_rules", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return "Incident rules"

    @classmethod
    @read_once
    def current(cls) -> "IncidentSettings":
        return first_row(cls) or cls()

    @property
    def closeness(self) -> Closeness:
        return Closeness(self.duplicate_miles, timedelta(hours=self.duplicate_hours))
