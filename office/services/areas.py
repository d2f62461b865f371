"""Loading an area file. What the office has, or once had and changed, is left alone."""

from collections.abc import Collection, Mapping
from datetime import date, time
from typing import Any, TypeVar

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import models

from office.data.bulk import record_history
from office.data.writing import save, write
from office.models import Area, Center, Unit
from office.rules.text import Unreadable, quoted, suggestion
from office.rules.unit_ids import parse_unit_id
from office.selectors.units import ids_by_any_code
from office.services.units import OF_A_CENTER

REASON = "Loaded from the area file"

Record = TypeVar("Record", bound=models.Model)
Table = Mapping[str, Any]

# What TOML may give for each kind of field. Django would take 500.5 for 500, and true for 1.
_KINDS: list[tuple[type["models.Field[Any, Any]"], tuple[type, ...], str]] = [
    (models.BooleanField, (bool,), "true or false, with no quotes"),
    (models.IntegerField, (int,), "a whole number, with no quotes"),
    (models.FloatField, (int, float), "a number, with no quotes"),
    (models.TimeField, (str, time), 'an hour in quotes, like "18:00"'),
    (models.DateField, (str, date), "a day, like 2027-05-01"),
    (models.CharField, (str, int), "one value, in quotes"),
    (models.TextField, (str,), "one value, in quotes"),
]


def from_table(model: type[Record], table: Table, where: str, *, besides: Collection[str] = ()) -> Record:
    """An unsaved record from a table of the file, or an error that names the table and the key."""
    fields = {field.name: field for field in model._meta.concrete_fields}
    given = {key: value for key, value in table.items() if key not in besides}
    for key, value in given.items():
        if key not in fields:
            hint = suggestion(key, [*fields, *besides])
            raise Unreadable(f"{where}: there is no setting {quoted(key)}.{hint}")
        if value is not None and (wanted := _wanted(fields[key], value)):
            raise Unreadable(f"{where}, {key}: give {wanted}.")
    record = model(**given)
    try:
        record.clean_fields()
        record.clean()
    except ValidationError as error:
        key, (fault, *_) = next(iter(error.update_error_dict({}).items()))
        if key == NON_FIELD_ERRORS:
            raise Unreadable(f"{where}: {fault.messages[0]}") from error
        if fault.code in ("blank", "null") and key not in given:
            raise Unreadable(f"{where} lacks its {key}.") from error
        raise Unreadable(f"{where}, {key}: {fault.messages[0]}") from error
    return record


def _wanted(field: Any, value: object) -> str:
    """What to give in its place, if the value will not do."""
    if (
        field.choices
        and value != ""
        and not any(value == key and type(value) is type(key) for key, _ in field.choices)
    ):
        named = (f'"{key}"' if isinstance(key, str) else f"{key} ({label})" for key, label in field.choices)
        return f"one of {', '.join(named)}"
    for kind, types, wanted in _KINDS:
        if isinstance(field, kind):
            try:
                return "" if type(value) in types and field.to_python(value) is not None else wanted
            except ValidationError:
                return wanted
    return ""


def load_office(*, area: Table, centers: Mapping[str, Table], units: Mapping[str, Table]) -> Area:
    loaded = from_table(Area, {**area, "id": 1}, "[area]", besides=["geographic_area"])
    if not loaded.key:
        raise Unreadable('[area] lacks its key, a short name like "great-basin".')
    centers, units = _by_unit_id(centers, "[centers]"), _by_unit_id(units, "[units]")
    if sum(center.get("kind") == Center.Kind.GACC for center in centers.values()) != 1:
        raise Unreadable('[centers]: exactly one center needs kind = "gacc".')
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
        _add_centers(centers, loaded)
        _add_units(own_ids | units, area.get("geographic_area", ""))
    return existing or loaded


def _unit_id(text: str, where: str) -> str:
    try:
        return parse_unit_id(text)
    except Unreadable as error:
        raise Unreadable(f"{where}: {error}") from error


def _by_unit_id(tables: Mapping[str, Table], where: str) -> dict[str, Table]:
    by_id: dict[str, Table] = {}
    for text, table in tables.items():
        if (code := _unit_id(text, where)) in by_id:
            raise Unreadable(f"{where} has {code} twice.")
        if not isinstance(table, dict):
            raise Unreadable(f'{where} {code} needs a table, like {code} = {{ name = "..." }}.')
        by_id[code] = table
    return by_id


def _center_ids(codes: object, ids: Mapping[str, int], where: str) -> set[int]:
    if not isinstance(codes, list) or not all(isinstance(code, str) for code in codes):
        raise Unreadable(f'{where}: give a list in brackets, like ["UT-NUC"].')
    listed = {_unit_id(code, where) for code in codes}
    for code in sorted(listed - set(ids)):
        if not Center.history.filter(code=code).exists():
            raise Unreadable(f"{where}: {code} is not among the file's centers.{suggestion(code, ids)}")
    return {ids[code] for code in listed if code in ids}


def _center(code: str, table: Table, area: Area) -> Center:
    where, given = f"[centers.{code}]", {"time_zone": area.time_zone, **table, "code": code, "id": None}
    center = from_table(Center, given, where, besides=["neighbors"])
    if center.longitude and all(center.longitude * longitude < 0 for _, longitude in area.outline):
        raise Unreadable(f"{where}, longitude: its sign is not the outline's. West is negative.")
    return center


def _add_centers(tables: Mapping[str, Table], area: Area) -> None:
    had = set(Center.history.values_list("code", flat=True))
    added = Center.objects.bulk_create(
        _center(code, table, area) for code, table in tables.items() if code not in had
    )
    ids, gacc = ids_by_any_code(Center), Center.objects.get(kind=Center.Kind.GACC)
    for center in added:
        where = f"[centers.{center}], neighbors"
        neighbors = _center_ids(tables[center.code].get("neighbors", []), ids, where)
        if center.pk in neighbors or (neighbors and gacc.pk in {center.pk, *neighbors}):
            raise Unreadable(
                f"{where}: a center is not its own neighbor, nor the GACC's, which all can reach."
            )
        link = Center.neighbors.through
        pairs = [pair for other in neighbors for pair in ((center.pk, other), (other, center.pk))]
        link.objects.bulk_create(
            [link(from_center_id=one, to_center_id=other) for one, other in pairs], ignore_conflicts=True
        )
    record_history(Center, [center.pk for center in added], "+", by=None, reason=REASON)


def _add_units(tables: Mapping[str, Table], geographic_area: str) -> None:
    had, usual = set(Unit.history.values_list("code", flat=True)), {"geographic_area": geographic_area}
    added = Unit.objects.bulk_create(
        from_table(Unit, {**usual, **table, "code": code, "id": None}, f"[units] {code}", besides=["centers"])
        for code, table in tables.items()
        if code not in had
    )
    ids = ids_by_any_code(Center)
    link = Unit.centers.through
    link.objects.bulk_create(
        link(unit_id=unit.pk, center_id=center_id)
        for unit in added
        for center_id in _center_ids(tables[unit.code].get("centers", []), ids, f"[units] {unit}, centers")
    )
    record_history(Unit, [unit.pk for unit in added], "+", by=None, reason=REASON)
