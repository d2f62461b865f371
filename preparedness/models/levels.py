from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from simple_history.models import HistoricalRecords

from dispatch.models.base import by_whom
from office.data.reading import first_row, read_once
from office.models import LevelChange
from preparedness.models.validators import validate_texts
from preparedness.rules.checklist import Answer, Direction, Kind
from preparedness.rules.inputs import HIGHEST_LEVEL
from reporting.briefings.models import validate_addresses


class LevelSettings(models.Model):
    needs_concurrence = models.BooleanField(
        default=False, help_text="A change of level must name who concurred for the coordinating group."
    )
    addresses = models.TextField(
        "also email",
        blank=True,
        validators=[validate_addresses],
        help_text="Who hears of a change besides every account and center. Addresses, with spaces or commas between.",
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "level rules"
        constraints = [models.CheckConstraint(name="one_row_of_level_settings", condition=Q(id=1))]

    def __str__(self) -> str:
        return "Level rules"

    @classmethod
    @read_once
    def current(cls) -> "LevelSettings":
        return first_row(cls) or cls()


class StepDownRule(models.Model):
    from_level = models.PositiveSmallIntegerField(
        unique=True, validators=[MinValueValidator(2), MaxValueValidator(HIGHEST_LEVEL)]
    )
    cimts = models.PositiveSmallIntegerField("CIMTs available", default=0)
    conditions = models.JSONField(
        default=list,
        blank=True,
        validators=[validate_texts],
        help_text='What the manager confirms, like ["One", "Two"].',
    )
    history = HistoricalRecords()

    class Meta:
        verbose_name = "step-down rule"
        ordering = ["-from_level"]

    def __str__(self) -> str:
        return f"Level {self.from_level} to {self.from_level - 1}"


class Declaration(models.Model):
    """The manager's decision, and what the worksheet said. With no `change`, the level was kept. Only ever added."""

    change = models.OneToOneField(
        LevelChange, models.PROTECT, null=True, blank=True, related_name="declaration"
    )
    day = models.DateField(db_index=True)
    level = models.PositiveSmallIntegerField()
    level_before = models.PositiveSmallIntegerField(null=True, blank=True)
    points = models.PositiveIntegerField(null=True, blank=True)
    indicated_level = models.PositiveSmallIntegerField(null=True, blank=True)
    proposed_level = models.PositiveSmallIntegerField(null=True, blank=True)
    concurred_by = models.CharField(max_length=120, blank=True)
    conditions = models.JSONField(default=list)  # those that were confirmed
    departures = models.JSONField(default=list)
    reason = models.CharField(max_length=500, blank=True)
    entered_at = models.DateTimeField()
    entered_by = by_whom()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.CheckConstraint(name="departure_has_a_reason", condition=Q(departures=[]) | ~Q(reason=""))
        ]

    def __str__(self) -> str:
        return f"Level {self.level} is {'declared' if self.change_id else 'kept'}"


class LevelAction(models.Model):
    level = models.PositiveSmallIntegerField(
        validators=[MinValueValidator(1), MaxValueValidator(HIGHEST_LEVEL)]
    )
    text = models.CharField(
        "action", max_length=200, help_text="The same words at two levels are one action."
    )
    responsible = models.CharField(max_length=200)
    kind = models.CharField(
        max_length=7,
        default=Kind.TASK.value,
        choices=[
            (Kind.TASK.value, "Marked done, and later stood down"),
            (Kind.ONGOING.value, "Ongoing: only listed"),
            (Kind.MAC.value, "Done by activating MAC support"),
        ],
    )
    replaced_at_level = models.PositiveSmallIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(2), MaxValueValidator(HIGHEST_LEVEL)],
        help_text="From this level a stronger action takes its place.",
    )
    from_cimts = models.PositiveSmallIntegerField(
        "CIMTs committed", default=0, help_text="It applies only while at least this many are."
    )
    on_team_order = models.BooleanField(default=False, help_text="Ordering a team prompts it at any level.")
    is_active = models.BooleanField("active", default=True)
    history = HistoricalRecords()

    class Meta:
        ordering = ["level", "id"]

    def __str__(self) -> str:
        return self.text

    @property
    def direction(self) -> Direction:
        return Direction(
            self.level,
            self.text,
            Kind(self.kind),
            self.from_cimts,
            self.on_team_order,
            self.replaced_at_level,
        )


class ActionTaken(models.Model):
    """An action in place until it is stood down, or declined until the level next rises."""

    action = models.ForeignKey(LevelAction, models.PROTECT, related_name="taken")
    is_declined = models.BooleanField("not needed", default=False)
    note = models.CharField(max_length=500, blank=True)
    done_at = models.DateTimeField()
    done_by = by_whom()
    stood_down_at = models.DateTimeField(null=True, blank=True)
    stood_down_by = by_whom()

    class Meta:
        verbose_name_plural = "actions taken"
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(
                name="action_in_place_once", fields=["action"], condition=Q(stood_down_at=None)
            )
        ]

    def __str__(self) -> str:
        return str(self.action)

    @property
    def answer(self) -> Answer:
        return Answer(self.done_at, self.is_declined)
