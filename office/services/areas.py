"""Loading an area file. What the office has, or once had and changed, is left alone."""

from collections.abc import Collection, Mapping
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db import models

from office.bulk import record_history
from office.models import Area, Center, Unit
from office.rules.text import Unreadable
from office.rules.unit_ids import parse_unit_id
from office.selectors.units import ids_by_any_code
from office.services.units import OF_A_CENTER
from office.writing import save, write

REASON = "Loaded from the area file"

Record = TypeVar("Record", bound=models.Model)
Table = Mapping[str, Any]


def from_table(model: type[Record], table: Table, where: str, *, besides: Collection[str] = ()) -> Record:
    """An unsaved record from a table of the file, or an error that names the table and the key."""
    known = {field.name for field in model._meta.concrete_fields}
    if unknown := sorted(set(table) - known - set(besides)):
        raise Unreadable(f"{where}: there is no setting “{unknown[0]}”.")
    for key in known & set(table) - set(besides):
        value, takes_any = table[key], isinstance(model._meta.get_field(key), models.JSONField)
        if isinstance(value, list | dict) and not takes_any:
            raise Unreadable(f"{where}, {key}: give one value, and no list or table.")
    record = model(**{key: value for key, value in table.items() if key not in besides})
    try:
        record.clean_fields()
    except ValidationError as error:
        key, messages = next(iter(error.message_dict.items()))
        raise Unreadable(f"{where}, {key}: {messages[0]}") from error
    except (TypeError, OverflowError) as error:
        raise Unreadable(f"{where}: a value is of the wrong type.") from error
    return record


def load_office(*, area: Table, centers: Mapping[str, Table], units: Mapping[str, Table]) -> Area:
    loaded = from_table(Area, {**area, "id": 1}, "[area]", besides=["geographic_area"])
    if sum(center.get("kind") == Center.Kind.GACC for center in centers.values()) != 1:
        raise Unreadable('[centers]: exactly one center needs kind = "gacc".')
    centers = {parse_unit_id(code): table for code, table in centers.items()}
    # A center has a unit ID like any other unit.
    own_ids = {
        code: {"name": table.get("name"), "wildland_role": OF_A_CENTER} for code, table in centers.items()
    }
    with write():
        existing = Area.objects.first()
        if existing and existing.key != loaded.key:
            raise Unreadable(
                f"This office serves the {existing.name} area and cannot also load {loaded.name}. "
                "Set GACC_DATA_DIR to another folder for a second office."
            )
        if not existing:
            save(loaded, by=None, reason=REASON)
        _add_centers(centers, loaded.time_zone)
        _add_units(own_ids | dict(units), area.get("geographic_area", ""))
    return existing or loaded


def _center_ids(codes: Collection[str], ids: Mapping[str, int], where: str) -> set[int]:
    listed = {parse_unit_id(code) for code in codes}
    for code in sorted(listed - set(ids)):
        if not Center.history.filter(code=code).exists():
            raise Unreadable(f"{where}: {code} is not among the file's centers.")
    return {ids[code] for code in listed if code in ids}


def _add_centers(tables: Mapping[str, Table], time_zone: str) -> None:
    had = set(Center.history.values_list("code", flat=True))
    added = Center.objects.bulk_create(
        from_table(Center, {"time_zone": time_zone, **table, "code": code}, code, besides=["neighbors"])
        for code, table in tables.items()
        if code not in had
    )
    ids = ids_by_any_code(Center)
    for center in added:
        neighbors = _center_ids(tables[center.code].get("neighbors", ()), ids, center.code)
        link = Center.neighbors.through
        pairs = [pair for other in neighbors for pair in ((center.pk, other), (other, center.pk))]
        link.objects.bulk_create(
            [link(from_center_id=one, to_center_id=other) for one, other in pairs], ignore_conflicts=True
        )
    record_history(Center, [center.pk for center in added], "+", by=None, reason=REASON)


def _add_units(tables: Mapping[str, Table], geographic_area: str) -> None:
    tables = {parse_unit_id(code): table for code, table in tables.items()}
    had = set(Unit.history.values_list("code", flat=True))
    added = Unit.objects.bulk_create(
        from_table(
            Unit, {"geographic_area": geographic_area, **table, "code": code}, code, besides=["centers"]
        )
        for code, table in tables.items()
        if code not in had
    )
    ids = ids_by_any_code(Center)
    link = Unit.centers.through
    link.objects.bulk_create(
        link(unit_id=unit.pk, center_id=center_id)
        for unit in added
        for center_id in _center_ids(tables[unit.code].get("centers", ()), ids, unit.code)
    )
    record_history(Unit, [unit.pk for unit in added], "+", by=None, reason=REASON)
