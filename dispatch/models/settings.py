from datetime import time

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from simple_history.models import HistoricalRecords

from dispatch.rules.lengths import FEWEST_DAYS_OFF, MOST_DAYS_OFF, STANDARD, Employer
from office.data.reading import first_row, read_once


def validate_codes(codes: object) -> None:
    if not isinstance(codes, list) or not all(isinstance(code, str) and code.isupper() for code in codes):
        raise ValidationError('Give a list of codes in capitals, like ["AB", "CD"].')


def validate_days_off(by_agency: object) -> None:
    allowed = range(MOST_DAYS_OFF + 1)
    if not isinstance(by_agency, dict) or not all(
        type(n) is int and n in allowed for n in by_agency.values()
    ):
        raise ValidationError(f'Give each agency 0 to {MOST_DAYS_OFF} days, like {{"NPS": 2, "State": 1}}.')


class DispatchSettings(models.Model):
    """The area's clocks for resources, orders and assignments. One row."""

    status_time = models.TimeField(
        "morning status by",
        default=time(10),
        help_text="Initial attack resources are confirmed by this hour, the center's time.",
    )
    start_grace_minutes = models.PositiveSmallIntegerField(
        "minutes after a late start", default=30, help_text="Or this long after a later start time."
    )
    notice_minutes = models.PositiveSmallIntegerField(
        "minutes to tell the GACC",
        default=15,
        help_text="How soon the GACC must hear of a national resource.",
    )
    nicc_hours = models.PositiveSmallIntegerField(
        "NICC hours", default=48, help_text="How long NICC may hold a request before it is unable to fill."
    )
    mutual_aid_hours = models.PositiveSmallIntegerField(
        default=24, help_text="How long initial attack stays across a boundary without a formal order."
    )
    release_notice_hours = models.PositiveSmallIntegerField(
        default=24, help_text="How long before an out-of-area resource's release the GACC must hear of it."
    )
    release_notice_from_level = models.PositiveSmallIntegerField(
        default=3,
        validators=[MaxValueValidator(6)],
        help_text="That notice is asked from this level up. 6 is never.",
    )
    withdrawal_from_level = models.PositiveSmallIntegerField(
        default=4,
        validators=[MaxValueValidator(6)],
        help_text="From this level the GACC is asked whether to withdraw the neighborhood agreement.",
    )
    arrival_margin_minutes = models.PositiveSmallIntegerField(
        default=30, help_text="How long past its ETA a resource is late."
    )
    fire_code_minutes = models.PositiveSmallIntegerField(
        "FireCode minutes", default=60, help_text="How long initial attack may roll without a FireCode."
    )
    loan_hours = models.PositiveSmallIntegerField(
        "lend/lease hours", default=72, help_text="A longer loan warns."
    )
    subordinates_nest = models.BooleanField(default=True, help_text="Whether E-1.1 may have an E-1.1.1.")
    types_told_to_gacc = models.JSONField(
        "types told to the GACC",
        default=list,
        blank=True,
        validators=[validate_codes],
        help_text="The GACC hears of every order for these.",
    )

    shift_start = models.TimeField(
        "day 1 begins by",
        default=time(6),
        help_text="Arriving by this hour, a resource has its day 1 that same day.",
    )
    worked_from = models.TimeField(
        "a day counts from",
        default=time(12),
        help_text="Released from this hour on, a resource has worked that day.",
    )
    last_day_notice_days = models.PositiveSmallIntegerField(
        "days' notice of a last day",
        default=4,
        validators=[MaxValueValidator(STANDARD)],
        help_text="How long before its last day a resource comes on the board.",
    )
    federal_days_off = models.PositiveSmallIntegerField(
        default=3,
        validators=[MinValueValidator(FEWEST_DAYS_OFF), MaxValueValidator(MOST_DAYS_OFF)],
        help_text="After 14 days.",
    )
    other_days_off = models.PositiveSmallIntegerField(
        default=2,
        validators=[MaxValueValidator(MOST_DAYS_OFF)],
        help_text="After 14 days, for state, local and cooperator resources.",
    )
    days_off_by_agency = models.JSONField(
        default=dict,
        blank=True,
        validators=[validate_days_off],
        help_text='Exceptions to those, like {"NPS": 2}.',
    )
    # The GACC sets these two on the page of extensions.
    mac_concurs = models.BooleanField("MAC concurs in extensions", default=False, editable=False)
    nicc_agrees = models.BooleanField("NICC agrees to team extensions", default=False, editable=False)
    history = HistoricalRecords()

    class Meta:
        verbose_name = verbose_name_plural = "ordering and assignment rules"
        constraints = [models.CheckConstraint(name="one_set_of_ordering_rules", condition=models.Q(id=1))]

    def __str__(self) -> str:
        return "Ordering and assignment rules"

    @classmethod
    @read_once
    def current(cls) -> "DispatchSettings":
        return first_row(cls) or cls()

    def days_off_for(self, employer: Employer, agency: str) -> int:
        usual = self.federal_days_off if employer == Employer.FEDERAL else self.other_days_off
        own = {name.casefold(): days for name, days in self.days_off_by_agency.items()}
        return max(int(own.get(agency.casefold(), usual)), FEWEST_DAYS_OFF * (employer == Employer.FEDERAL))
