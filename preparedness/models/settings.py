"""The area's worksheet, as data. An area without one has no rows here."""

from datetime import time

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from dispatch.models import ResourceType
from incidents.models import Category
from office.data.reading import first_row, read_once
from office.rules.text import quoted
from preparedness.models.validators import (
    validate_level_starts,
    validate_month_and_day,
    validate_texts,
    validate_whole_numbers,
)
from preparedness.rules.inputs import INPUTS, SCORED
from preparedness.rules.scoring import Row
from preparedness.rules.season import Season


class WorksheetSettings(models.Model):
    first_day = models.DateField(help_text="No worksheet is owed before this day.")
    season_from = models.CharField(
        max_length=5,
        default="06-01",
        validators=[validate_month_and_day],
        help_text="Month and day. A CIMT begins the season sooner.",
    )
    season_to = models.CharField(
        max_length=5,
        default="10-31",
        validators=[validate_month_and_day],
        help_text="The month and day of the last worksheet that is owed.",
    )
    outlooks_by = models.TimeField("grid and forecast due", default=time(10), help_text="In the area's time.")
    sign_by = models.TimeField("signature due", default=time(12), help_text="In the area's time.")
    levels_from = models.JSONField(
        "points for levels 2 to 5",
        validators=[validate_level_starts],
        help_text="The fewest of each, like [36, 56, 91, 121].",
    )
    days_to_step_down = models.PositiveSmallIntegerField(
        default=3,
        validators=[MinValueValidator(1), MaxValueValidator(30)],
        help_text="How many lower worksheets in a row propose a step down.",
    )
    carry_days = models.PositiveSmallIntegerField(
        "days that a grid stands in",
        default=3,
        validators=[MaxValueValidator(30)],
        help_text="How long the meteorologist's last figures stand in, with their age, before they are missing.",
    )
    plan_days = models.PositiveSmallIntegerField(
        "days ahead for burns and events",
        default=7,
        validators=[MinValueValidator(1), MaxValueValidator(60)],
        help_text="Burns and events count when they fall within this many days, beginning with today.",
    )
    crew_types = models.JSONField(default=list, blank=True, validators=[validate_texts])
    aircraft_types = models.JSONField(default=list, blank=True, validators=[validate_texts])
    event_categories = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_texts],
        help_text='Incidents of these categories count as planned non-fire events, like ["AH-CU/PG"].',
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "worksheet rules"
        constraints = [models.CheckConstraint(name="one_row_of_worksheet_settings", condition=Q(id=1))]

    def __str__(self) -> str:
        return "Worksheet rules"

    def clean(self) -> None:
        lists = {"crew_types": ResourceType, "aircraft_types": ResourceType, "event_categories": Category}
        for name, model in lists.items():
            known, given = list(model._default_manager.values_list("pk", flat=True)), getattr(self, name)
            if isinstance(given, list) and (unknown := [code for code in given if code not in known]):
                raise ValidationError({name: f"There is no {model._meta.verbose_name} {quoted(unknown[0])}."})

    @classmethod
    @read_once
    def current(cls) -> "WorksheetSettings | None":
        return first_row(cls)

    @property
    def season(self) -> Season:
        return Season(self.season_from, self.season_to)


class WorksheetRow(models.Model):
    key = models.CharField(
        "input", max_length=20, unique=True, choices=[(key, INPUTS[key].label) for key in SCORED]
    )
    counts_from = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_whole_numbers],
        help_text="Each column's lowest count, like [0, 6, 11].",
    )
    points = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_whole_numbers],
        help_text="Each column's points, like [0, 3, 6].",
    )
    points_each = models.PositiveSmallIntegerField(
        "points for each", default=0, validators=[MaxValueValidator(999)], help_text="In place of columns."
    )
    history = HistoricalRecords()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.get_key_display()

    def clean(self) -> None:
        self.counts_from, self.points = self.counts_from or [], self.points or []
        if not all(type(number) is int for each in (self.counts_from, self.points) for number in each):
            return  # Django calls this even when a field has been refused
        if fault := self.row.fault():
            raise ValidationError(fault)

    @property
    def row(self) -> Row:
        return Row(self.counts_from, self.points, self.points_each)
