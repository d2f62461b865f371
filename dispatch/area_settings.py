"""The resource types, and the ordering rules of an area file. What the office has, or once had, is left alone."""

import tomllib
from collections.abc import Iterator, Mapping
from importlib.resources import files
from typing import Any

from dispatch.models import Catalog, DispatchSettings, DrawdownRow, ResourceType, SpecialRoute
from office.data.bulk import record_history
from office.data.writing import save, write
from office.rules.text import Unreadable
from office.services.areas import REASON, Table, from_table

LEVELS = 5


def load_ordering_rules(tables: Mapping[str, Table]) -> None:
    settings = from_table(DispatchSettings, {**tables.get("ordering", {}), "id": 1}, "[ordering]")
    routes = [from_table(SpecialRoute, table, where) for where, table in _named(tables, "routes")]
    rows = [_drawdown_row(table, where) for where, table in _named(tables, "drawdown")]
    with write():
        had = set(ResourceType.history.values_list("code", flat=True))
        added = ResourceType.objects.bulk_create(each for each in _shipped_types() if each.code not in had)
        record_history(ResourceType, [each.pk for each in added], "+", by=None, reason=REASON)
        known = set(ResourceType.history.values_list("code", flat=True))
        naming = {f"[drawdown] {row.name}": row.types for row in rows}
        for where, codes in (naming | {"[ordering] types_told_to_gacc": settings.types_told_to_gacc}).items():
            if unknown := sorted(set(codes) - known):
                raise Unreadable(f"{where}: there is no resource type {unknown[0]}.")
        if not DispatchSettings.objects.exists():
            save(settings, by=None, reason=REASON)
        for model, records in ((SpecialRoute, routes), (DrawdownRow, rows)):
            had = set(model.history.values_list("name", flat=True))
            for record in records:
                if record.name not in had:
                    save(record, by=None, reason=REASON)


def _named(tables: Mapping[str, Table], section: str) -> Iterator[tuple[str, dict[str, Any]]]:
    for name, table in tables.get(section, {}).items():
        if not isinstance(table, dict):
            raise Unreadable(f"[{section}] {name} needs a table.")
        yield f"[{section}] {name}", {**table, "name": name, "id": None}


def _drawdown_row(table: dict[str, Any], where: str) -> DrawdownRow:
    cells = table.pop("levels", [""] * LEVELS)
    if not isinstance(cells, list) or len(cells) != LEVELS:
        raise Unreadable(f'{where}, levels: give one for each of the {LEVELS} levels, like "2 - 5".')
    return from_table(DrawdownRow, table | {f"level_{n}": cell for n, cell in enumerate(cells, 1)}, where)


def _shipped_types() -> Iterator[ResourceType]:
    catalogs = tomllib.loads(files("dispatch").joinpath("catalog.toml").read_text(encoding="utf-8"))
    listed = [(letter, code, table) for letter, types in catalogs.items() for code, table in types.items()]
    for place, (letter, code, table) in enumerate(listed, 1):
        is_tactical = letter not in (Catalog.OVERHEAD, Catalog.SUPPLIES)
        usual = {"is_tactical": is_tactical, "ics209_type": table.pop("ics209", code if is_tactical else "")}
        yield ResourceType(code=code, catalog=letter, position=10 * place, **usual | table)
