"""What a level sets going in the rest of the product, by this area's own settings."""

from collections.abc import Iterator
from datetime import datetime

from dispatch.models import DispatchSettings, DrawdownRow
from office.models import Center
from office.rules.text import counted
from office.web.links import reverse
from reporting.briefings.models import BriefingSchedule
from reporting.sit.models import SitSettings


def effects_of(_: datetime, level: int) -> list[tuple[str, str]]:
    """Each in words, with the page that has it."""
    return [(text, reverse(page)) for text, page in _effects(level)]


def _effects(level: int) -> Iterator[tuple[str, str]]:
    settings = DispatchSettings.current()
    if level >= settings.withdrawal_from_level and Center.neighbors.through.objects.exists():
        yield "The GACC decides whether to withdraw the neighborhood agreement", "neighborhood"
    if level >= settings.release_notice_from_level:
        hours = counted(settings.release_notice_hours, "hour")
        yield f"Another area's resource is released with a notice of {hours}", "assignments"
    if DrawdownRow.objects.exists():
        yield f"Drawdown follows the column of level {level}", "drawdown"
    for each in BriefingSchedule.objects.filter(is_on=True, from_level__range=(2, level)):
        yield f"The {str(each).lower()} goes out at {each.hour:%H%M}", "briefings"
    earlier = SitSettings.objects.values_list("earlier_times", flat=True).first() or {}
    if hours_due := [hour for since, hour in earlier.items() if int(since) <= level]:
        yield f"The SIT is due by {min(hours_due)[:5].replace(':', '')}", "sit-overview"
