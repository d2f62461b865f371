"""What must stay available, against what is."""

import re
from dataclasses import dataclass


def low_end(cell: str) -> int | None:
    """Of a cell of the table, like "2 - 5" or "9 + CWN". "As allowed" and "On call" have no number."""
    match = re.match(r"\s*(\d+)", cell)
    return int(match[1]) if match else None


@dataclass(frozen=True)
class Line:
    """One row of the table at the level in force, for the area, one state or one center."""

    name: str
    types: frozenset[str]
    cell: str
    available: int
    in_reserve: int = 0  # held above drawdown, so not among the available
    hosted: int | None = None
    state: str = ""
    center: str = ""
    has_any: bool = True  # listed there, free or not

    @property
    def keep(self) -> int | None:
        return low_end(self.cell)

    @property
    def is_below(self) -> bool:
        return self.keep is not None and self.available < self.keep

    @property
    def is_at_the_limit(self) -> bool:
        return bool(self.keep) and self.available == self.keep

    @property
    def codes(self) -> list[str]:
        return sorted(self.types)

    def covers(self, type_code: str, center: str) -> bool:
        return type_code in self.types and center.startswith(self.state) and self.center in ("", center)

    def warning_for_one_more(self) -> str:
        if not self.keep or self.available > self.keep:
            return ""
        where = f"at {self.center}" if self.center else f"in {self.state or 'the area'}"
        left = max(self.available - 1, 0)
        return (
            f"Drawdown of {self.name}: this leaves {left} available {where}, below the {self.keep} to keep."
        )
