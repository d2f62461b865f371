"""What an import did, or would do."""

from dataclasses import asdict, dataclass, field
from typing import Any, Literal

COUNTS = ("rows", "created", "updated", "unchanged", "skipped", "rejected")


@dataclass(frozen=True, slots=True)
class Problem:
    level: Literal["warning", "rejected", "note"]  # a warning is about the whole file
    row: int | None
    record: str
    message: str


@dataclass
class ImportReport:
    rows: int = 0
    created: int = 0
    updated: int = 0
    unchanged: int = 0
    skipped: int = 0
    rejected: int = 0
    problems: list[Problem] = field(default_factory=list)

    def warn(self, message: str) -> None:
        self.problems.append(Problem("warning", None, "", message))

    def note(self, row: int, record: str, message: str) -> None:
        self.problems.append(Problem("note", row, record, message))

    def reject(self, row: int, record: str, message: str) -> None:
        self.rejected += 1
        self.problems.append(Problem("rejected", row, record, message))

    def as_json(self) -> dict[str, Any]:
        """The counts, and the problems: the file's first, then rejections, then notes, each by row."""
        order = ("warning", "rejected", "note")
        problems = sorted(self.problems, key=lambda problem: (order.index(problem.level), problem.row or 0))
        return {name: getattr(self, name) for name in COUNTS} | {"problems": list(map(asdict, problems))}
