"""When the worksheets call for another level, and what a declaration must come with."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from office.rules.text import counted

LOWEST_LEVEL = 1


@dataclass(frozen=True)
class Indication:
    level: int
    is_lower_bound: bool = False


@dataclass(frozen=True)
class StepDown:
    """What it takes to leave a level downwards, besides the run of lower worksheets."""

    cimts: int = 0
    conditions: Sequence[str] = ()


@dataclass(frozen=True)
class Standing:
    day: date
    level: int  # in force
    changed_on: date | None
    sheets: Mapping[date, Indication]
    cimts_available: int | None
    step: StepDown
    days_needed: int

    @property
    def indicated(self) -> int | None:
        return self.sheets[self.day].level if self.day in self.sheets else None

    @property
    def days_lower(self) -> int:
        """The run that ends today. A lower bound proves nothing, and the worksheet of a change's own day is spent."""
        for run in range(self.days_needed):
            day = self.day - timedelta(days=run)
            sheet = self.sheets.get(day)
            is_spent = self.changed_on is not None and day <= self.changed_on
            if not sheet or is_spent or sheet.is_lower_bound or sheet.level >= self.level:
                return run
        return self.days_needed

    @property
    def waits_for(self) -> list[str]:
        """What still stands between the level and a step down."""
        lacking = []
        if self.days_lower < self.days_needed:
            lacking.append(
                f"It takes {counted(self.days_needed, 'complete worksheet')} in a row below level {self.level}, "
                f"and the run stands at {self.days_lower}"
            )
        if self.step.cimts > (self.cimts_available or 0):
            have = (
                "none is listed" if self.cimts_available is None else f"the area has {self.cimts_available}"
            )
            lacking.append(f"It takes {counted(self.step.cimts, 'CIMT')} available, and {have}")
        return lacking

    @property
    def proposed(self) -> int | None:
        if self.indicated and self.indicated > self.level:
            return self.indicated
        return self.level - 1 if self.level > LOWEST_LEVEL and not self.waits_for else None

    def departures(self, level: int, confirmed: Collection[str]) -> list[str]:
        """How declaring that level departs from the worksheet. Any departure takes a reason."""
        if self.indicated is None:
            return ["That day has no worksheet"]
        if level < self.level:
            unmet = sum(each not in confirmed for each in self.step.conditions)
            said = f"{counted(unmet, 'condition')} of the step down {'is' if unmet == 1 else 'are'} not confirmed"
            return [*self.waits_for, *([said] if unmet else [])]
        if level == (self.proposed or self.indicated):
            return []
        return [f"The worksheet calls for level {self.proposed or self.indicated}"]
