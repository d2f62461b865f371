from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.dispatch import receiver

from dispatch.signals import mac_ground_claimed
from preparedness.selectors.activations import has_mac_support
from preparedness.selectors.brief import brief_parts
from reporting.briefings.rules.document import Part
from reporting.signals import morning_brief_composed


@receiver(morning_brief_composed)
def add_the_outlooks(*, now: datetime, **signal: Any) -> list[Part]:
    return brief_parts(now)


@receiver(mac_ground_claimed)
def check_that_mac_support_is_active(*, at: datetime, **signal: Any) -> None:
    if not has_mac_support(at):
        raise ValidationError(
            {
                "ground": "MAC support is not active then. Activate it under Preparedness, or choose another ground."
            }
        )
