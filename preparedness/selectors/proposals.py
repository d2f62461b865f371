from dataclasses import dataclass, replace
from datetime import date, datetime, timedelta, tzinfo

from office.models import LevelChange
from office.rules.text import counted
from office.rules.times import local_day
from office.selectors.area import current_area
from office.selectors.levels import level_in_force
from preparedness.models import Declaration, StepDownRule, Worksheet, WorksheetSettings
from preparedness.rules.proposals import LOWEST_LEVEL, Standing, StepDown
from preparedness.selectors.worksheets import worksheet_on


@dataclass(frozen=True)
class Proposal:
    level: int
    is_rise: bool
    reasons: tuple[str, ...]
    since: datetime

    @property
    def title(self) -> str:
        return f"{'Raise' if self.is_rise else 'Lower'} the level to {self.level}"


def standing_of(
    day: date,
    worksheet: Worksheet | None,
    in_force: LevelChange | None,
    settings: WorksheetSettings,
    zone: tzinfo,
) -> Standing:
    """Until a level is set, it is the lowest."""
    level, days = in_force.level if in_force else LOWEST_LEVEL, settings.days_to_step_down
    earlier = Worksheet.objects.filter(day__gt=day - timedelta(days=days), day__lt=day)
    sheets = {each.day: each.indication for each in earlier.only("day", "level", "is_lower_bound")}
    if worksheet:
        sheets[day] = replace(worksheet.indication, level=max(worksheet.level, worksheet.latest_level))
    rule = StepDownRule.objects.filter(from_level=level).first()
    return Standing(
        day,
        level,
        changed_on=local_day(in_force.effective_at, zone) if in_force else None,
        sheets=sheets,
        cimts_available=worksheet.latest_cimts if worksheet else None,
        step=StepDown(rule.cimts, rule.conditions) if rule else StepDown(),
        days_needed=days,
    )


def open_proposal(standing: Standing, worksheet: Worksheet) -> Proposal | None:
    """One that the manager's last word of the day went against is not made again."""
    if not (level := standing.proposed):
        return None
    last = Declaration.objects.filter(day=standing.day).first()
    if last and last.proposed_level == level != last.level:
        return None
    if level < standing.level:
        reasons = [
            f"The last {counted(standing.days_needed, 'worksheet')} indicate less than level {standing.level}"
        ]
        if standing.step.cimts:
            reasons.append(f"{counted(standing.cimts_available or 0, 'CIMT')} available")
    elif worksheet.latest_level > worksheet.level:
        reasons = [
            f"Since the worksheet was signed, the records have come to {worksheet.latest_points} points"
        ]
    else:
        reasons = [f"The worksheet has {worksheet.sheet.summary}"]
    if level > standing.level:
        reasons.append(f"Level {standing.level} is in force" if standing.changed_on else "No level is set")
    return Proposal(level, level > standing.level, tuple(reasons), worksheet.latest_level_at)


@dataclass(frozen=True)
class Decision:
    """What the manager has before them today."""

    worksheet: Worksheet
    standing: Standing
    proposal: Proposal | None

    @property
    def waits_for(self) -> list[str]:
        """Why a worksheet that indicates less proposes no step down yet."""
        return self.standing.waits_for if (self.standing.indicated or 0) < self.standing.level else []


def decision_on(
    worksheet: Worksheet, in_force: LevelChange | None, settings: WorksheetSettings, zone: tzinfo
) -> Decision:
    standing = standing_of(worksheet.day, worksheet, in_force, settings, zone)
    return Decision(worksheet, standing, open_proposal(standing, worksheet))


def todays_decision(now: datetime) -> Decision | None:
    """None where the area has no worksheet."""
    if not (settings := WorksheetSettings.current()):
        return None
    zone = current_area().zone
    worksheet = worksheet_on(local_day(now, zone), settings, now)
    return decision_on(worksheet, level_in_force(LevelChange.Scope.AREA, now), settings, zone)
