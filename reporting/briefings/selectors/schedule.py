"""Whether a briefing is called for, and who reads it."""

from datetime import datetime

from office.models import LevelChange, User
from office.selectors.area import current_area, gacc_center
from office.selectors.levels import level_in_force
from reporting.briefings.models import BriefingSchedule
from reporting.briefings.rules.large_fires import is_called_for
from reporting.briefings.selectors.large_fires import teams_committed


def is_in_season(schedule: BriefingSchedule, now: datetime) -> bool:
    change = level_in_force(LevelChange.Scope.AREA, now)
    level = change.level if change else 1
    return level >= schedule.from_level or is_called_for(
        level, teams_committed(now), from_level=schedule.from_level, with_teams=schedule.with_teams
    )


def is_still_to_go(schedule: BriefingSchedule, now: datetime) -> bool:
    """Whether an issue is scheduled for later today."""
    is_ahead = now.astimezone(current_area().zone).time() < schedule.hour
    return schedule.is_on and is_ahead and is_in_season(schedule, now)


def readers_of(schedule: BriefingSchedule) -> list[str]:
    people = User.objects.filter(role__in=schedule.roles).exclude(email="").prefetch_related("centers")
    listed = [gacc_center().email, *schedule.addresses.replace(",", " ").split()]
    return sorted(
        {address.lower() for address in (*listed, *(p.email for p in people if p.has_access())) if address}
    )
