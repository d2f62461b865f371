from datetime import date

from django.db import models
from django.db.models import Q

from dispatch.models.assignments import Assignment
from dispatch.models.base import Timed
from dispatch.models.tours import Tour
from dispatch.rules.extensions import REASONS, STEPS, Step, steps_of
from dispatch.rules.lengths import Count
from office.rules.text import listed
from office.rules.times import show_day
from office.web.links import reverse


class Extension(Timed):
    """A longer assignment, from the asking until the last approval. The trail of its request is its history."""

    class State(models.TextChoices):
        WAITING = "waiting"
        APPROVED = "approved"
        DECLINED = "declined"
        WITHDRAWN = "withdrawn"

    tour = models.ForeignKey(Tour, models.PROTECT, related_name="extensions")
    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="+")
    length = models.PositiveSmallIntegerField()
    length_before = models.PositiveSmallIntegerField()
    days_off_inside = models.JSONField(default=list, blank=True)  # by their numbers
    reason = models.CharField(max_length=20, choices=REASONS)
    justification = models.TextField(max_length=2000, blank=True)
    asked_by = models.CharField(max_length=120, blank=True)
    is_team = models.BooleanField()
    is_directed = models.BooleanField(default=False)

    state = models.CharField(max_length=10, choices=State, default=State.WAITING)
    closed_at = models.DateTimeField(null=True, blank=True)
    closing_note = models.CharField(max_length=400, blank=True)

    class Meta:
        ordering = ["id"]
        indexes = [models.Index(name="extensions_by_close", fields=["closed_at", "id"])]
        constraints = [
            models.UniqueConstraint(
                name="one_extension_waits", fields=["tour"], condition=Q(state="waiting")
            ),
            models.CheckConstraint(
                name="extension_is_longer", condition=Q(length__gt=models.F("length_before"))
            ),
        ]

    def __str__(self) -> str:
        return f"Extension to {self.length} days"

    def get_absolute_url(self) -> str:
        return reverse("extension", args=[self.pk])

    @property
    def is_waiting(self) -> bool:
        return self.state == self.State.WAITING

    @property
    def count(self) -> Count | None:
        """As it would be with this extension, worked to its end."""
        first_day = self.tour.first_day
        return Count(first_day, self.length, tuple(self.days_off_inside)) if first_day else None

    @property
    def last_day(self) -> date | None:
        return self.count.limit_day if self.count else None

    @property
    def days_off(self) -> list[date]:
        return self.count.dates_off_inside if self.count else []

    @property
    def in_words(self) -> str:
        through = f", through {show_day(self.last_day)}" if self.last_day else ""
        off = f", with {listed(map(show_day, self.days_off))} off" if self.days_off else ""
        return f"to {self.length} days{through}{off}"

    @property
    def steps(self) -> list[tuple[Step, "Approval | None"]]:
        given = {approval.step: approval for approval in self.approvals.all()}
        # A word that was given stays on the form, though the direction is lifted.
        is_directed = self.is_directed or bool(given.keys() & {"mac", "nicc"})
        return [
            (step, given.get(step.key)) for step in steps_of(is_team=self.is_team, is_directed=is_directed)
        ]

    @property
    def next_step(self) -> Step | None:
        return next((step for step, given in self.steps if not given), None) if self.is_waiting else None


class Approval(Timed):
    """One person's answer. `name` is whose it is, and `entered_by` who recorded it. Only ever added."""

    class Way(models.TextChoices):
        PHONE = "phone", "By phone or radio"
        IN_PERSON = "in_person", "In person"
        IN_WRITING = "in_writing", "In writing"

    extension = models.ForeignKey(Extension, models.PROTECT, related_name="approvals", db_index=False)
    step = models.CharField(max_length=20, choices=[(key, step.who) for key, step in STEPS.items()])
    name = models.CharField(max_length=120)
    way = models.CharField(max_length=10, choices=Way, default=Way.PHONE)
    agrees = models.BooleanField(default=True)
    remark = models.CharField(max_length=400, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(name="one_answer_a_step", fields=["extension", "step"])]

    def __str__(self) -> str:
        return self.name
