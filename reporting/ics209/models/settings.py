import calendar
from datetime import time
from zoneinfo import ZoneInfo

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from incidents.models.choices import Organization
from office.models.validators import validate_time_zone, validate_words
from reporting.ics209.rules.blocks import BLOCK_TITLES, REQUIRED_BY_DEFAULT
from reporting.ics209.rules.facts import ACCIDENT_MARKS, TRIGGERS, Standard


def _validate_among(words: object, allowed: list[str]) -> None:
    validate_words(words)
    assert isinstance(words, list)
    if unknown := [word for word in words if word not in allowed]:
        raise ValidationError(f"“{unknown[0]}” is not one of {', '.join(allowed)}.")


def validate_triggers(words: object) -> None:
    _validate_among(words, [*TRIGGERS, *ACCIDENT_MARKS])  # naming an accident does no harm


def validate_teams(words: object) -> None:
    _validate_among(words, Organization.values)


def validate_blocks(words: object) -> None:
    _validate_among(words, list(BLOCK_TITLES))


def required_by_default() -> list[str]:
    return list(REQUIRED_BY_DEFAULT)


class Ics209Settings(models.Model):
    """The area's ICS-209 rules. One row."""

    due_time = models.TimeField(default=time(18))
    due_time_zone = models.CharField(
        max_length=60,
        blank=True,
        validators=[validate_time_zone],
        help_text="Blank is each center's own time.",
    )
    cutoff_time = models.TimeField(
        "national cut-off", default=time(2), help_text="For a fire that qualifies after the day's deadline."
    )
    cutoff_time_zone = models.CharField(
        "cut-off time zone", max_length=60, default="America/Denver", validators=[validate_time_zone]
    )
    timber_acres = models.PositiveIntegerField(
        default=100, help_text="Owed from this size in timber or slash."
    )
    grass_acres = models.PositiveIntegerField(default=300, help_text="Owed from this size in any fuel.")
    teams = models.JSONField(default=list, blank=True, validators=[validate_teams])
    triggers = models.JSONField(default=list, blank=True, validators=[validate_triggers])
    growth_acres = models.PositiveIntegerField(default=1000, help_text="Growth of this much is an event.")
    doubling_from_acres = models.PositiveIntegerField(
        default=10, help_text="A smaller fire may double freely."
    )
    uncontained_hours = models.PositiveSmallIntegerField(default=72, help_text="From its detection.")
    critical_resources = models.PositiveSmallIntegerField(
        default=1,
        validators=[MinValueValidator(1)],
        help_text="How many national tactical resources on one fire are significant.",
    )
    operational_period_hours = models.PositiveSmallIntegerField(
        default=24, help_text="A fire controlled within this time may file a lone Final."
    )
    weekly_allowed = models.BooleanField(
        default=False, help_text="Whether the GACC may allow weekly updates."
    )
    weekly_day = models.PositiveSmallIntegerField(default=3, choices=list(enumerate(calendar.day_name)))
    required_blocks = models.JSONField(default=required_by_default, blank=True, validators=[validate_blocks])
    hand_over = models.BooleanField(
        "ask for the hand-over",
        default=True,
        help_text="After approval, a line stays due until the report is filed in the national SIT-209 program.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "ICS-209 rules"
        constraints = [models.CheckConstraint(name="one_set_of_209_rules", condition=Q(id=1))]

    def __str__(self) -> str:
        return "ICS-209 rules"

    @property
    def standard(self) -> Standard:
        return Standard(
            due_time=self.due_time,
            due_zone=ZoneInfo(self.due_time_zone) if self.due_time_zone else None,
            cutoff_time=self.cutoff_time,
            cutoff_zone=ZoneInfo(self.cutoff_time_zone),
            triggers=frozenset(self.triggers),
            teams={team: str(Organization(team).label) for team in self.teams},
            timber_acres=self.timber_acres,
            grass_acres=self.grass_acres,
            growth_acres=self.growth_acres,
            doubling_from_acres=self.doubling_from_acres,
            uncontained_hours=self.uncontained_hours,
            critical_resources=self.critical_resources,
            operational_period_hours=self.operational_period_hours,
            weekly_allowed=self.weekly_allowed,
            weekly_day=self.weekly_day,
        )
