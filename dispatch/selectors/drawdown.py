from dataclasses import dataclass
from datetime import datetime

from django.db.models import Count

from dispatch.models import DrawdownRow, LocalDrawdown, Resource, ResourceRequest
from dispatch.models.resources import free_at
from dispatch.rules.drawdown import Line
from office.data.reading import sharing, short_list
from office.models import LevelChange
from office.selectors.area import every_center
from office.selectors.levels import level_in_force


@dataclass(frozen=True)
class Drawdown:
    level: int
    lines: list[Line]
    local_lines: list[Line]

    @property
    def numbered(self) -> list[Line]:
        """An office that lists none of a type is not below drawdown on it."""
        return [line for line in self.lines if line.keep and line.has_any]

    def warnings_for(self, resource: Resource, request: ResourceRequest) -> list[str]:
        if resource.in_ready_reserve or not resource.is_free:
            return []
        # A center keeps its own level for its own initial attack.
        is_what_they_are_kept_for = (
            request.is_initial_attack and request.incident.center_id == resource.center_id
        )
        lines = [*self.lines, *(() if is_what_they_are_kept_for else self.local_lines)]
        covering = (line for line in lines if line.covers(resource.type_id, resource.center.code))
        return [warning for line in covering if (warning := line.warning_for_one_more())]


def drawdown(at: datetime, level: int | None = None) -> Drawdown:
    """Against the level in force, or level 1 until one is set."""
    if level is None:
        change = level_in_force(LevelChange.Scope.AREA, at)
        level = change.level if change else 1
    listed = Resource.objects.filter(is_active=True).values_list("type", "center", "in_ready_reserve")
    codes = {center.pk: center.code for center in every_center()}
    counts = [
        (kind, codes[center], held, free)
        for kind, center, held, free in listed.annotate(free=Count("pk", filter=free_at(at)))
    ]

    def line(name: str, types: list[str], cell: str, *, hosted: int | None = None, **where: str) -> Line:
        place = where.get("center") or where.get("state", "")
        fitting = [
            (held, n) for code, center, held, n in counts if code in types and center.startswith(place)
        ]
        available, in_reserve = (
            sum(n for held, n in fitting if held == is_held) for is_held in (False, True)
        )
        return Line(
            name, frozenset(types), cell, available, in_reserve, hosted, has_any=bool(fitting), **where
        )

    return Drawdown(
        level,
        lines=[
            line(row.name, row.types, row.cells[level - 1], hosted=row.hosted, state=state)
            for row in short_list(DrawdownRow)
            for state in row.states or [""]
        ],
        local_lines=[
            line(each.type.name, [each.type_id], str(each.keep), center=each.center.code)
            for each in sharing(LocalDrawdown.objects.filter(keep__gt=0), "center", "type")
        ],
    )
