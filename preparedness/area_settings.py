"""The PSAs, the worksheet and the levels of an area file. What the office has, or once had, is left alone."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils import timezone

from office.data.bulk import record_history
from office.data.writing import write
from office.models import Area
from office.rules.text import Unreadable
from office.rules.times import local_day
from office.services.areas import REASON, Record, Table, from_table
from preparedness.models import LevelAction, LevelSettings, Psa, StepDownRule, WorksheetRow, WorksheetSettings


def load_preparedness_rules(area: Area, tables: Mapping[str, Table]) -> None:
    psas, levels = tables.get("psas", {}), tables.get("levels", {})
    with write():
        _add(
            [from_table(Psa, {"code": code, "name": name}, f"[psas] {code}") for code, name in psas.items()],
            "code",
        )
        _add(
            [from_table(LevelSettings, {**levels, "id": 1}, "[levels]", besides=["actions", "steps_down"])],
            "id",
        )
        _add(list(_listed(StepDownRule, levels, "steps_down")), "from_level")
        _add(list(_listed(LevelAction, levels, "actions")), "level", "text")
        if (worksheet := tables.get("worksheet")) is not None:
            given = {"first_day": local_day(timezone.now(), area.zone), **worksheet, "id": 1}
            _add([from_table(WorksheetSettings, given, "[worksheet]", besides=["rows"])], "id")
            _add(list(_rows(worksheet.get("rows"))), "key")


def _listed(model: type[Record], levels: Table, name: str) -> Iterator[Record]:
    given = levels.get(name, [])
    if not isinstance(given, list) or not all(isinstance(each, dict) for each in given):
        raise Unreadable(f"[levels], {name}: give a list of tables.")
    for number, table in enumerate(given, 1):
        yield from_table(model, {**table, "id": None}, f"[levels], {name} {number}")


def _rows(given: object) -> Iterator[WorksheetRow]:
    if not given or not isinstance(given, dict) or not all(isinstance(each, dict) for each in given.values()):
        raise Unreadable("[worksheet.rows] needs a table for each input, like teams = { points_each = 10 }.")
    for key, table in given.items():
        yield from_table(WorksheetRow, {**table, "key": key, "id": None}, f"[worksheet.rows] {key}")


def _add(records: list[Any], *known_by: str) -> None:
    if not records:
        return
    model = type(records[0])
    by_key = {tuple(getattr(record, name) for name in known_by): record for record in records}
    if len(by_key) < len(records):
        raise Unreadable(f"The area file gives one {model._meta.verbose_name} twice.")
    had = set(model.history.values_list(*known_by))
    added = model.objects.bulk_create(record for key, record in by_key.items() if key not in had)
    record_history(model, [record.pk for record in added], "+", by=None, reason=REASON)
