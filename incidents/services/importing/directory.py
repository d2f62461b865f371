"""The units, centers and categories that rows name, looked up in memory."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import count
from zoneinfo import ZoneInfo

from incidents.models import Category
from incidents.rules.locations import is_inside
from incidents.rules.names import WILDFIRE
from incidents.wfigs.rows import ImportedRow
from office.data.history import IMPORTED
from office.data.writing import save
from office.models import Center, Unit, User
from office.rules.text import quoted
from office.selectors.area import current_area, our_centers
from office.selectors.units import ids_by_any_code
from office.services.units import add_provisional_centers, add_provisional_units


class Directory:
    def __init__(self, *, by: User | None, source_name: str, dry_run: bool) -> None:
        self.by, self.source_name, self.dry_run = by, source_name, dry_run
        self.reason = f"{IMPORTED} {source_name}"
        self.area = current_area()
        self.units, self.centers = ids_by_any_code(Unit), ids_by_any_code(Center)
        self.categories = {category.code: category for category in Category.objects.all()}
        self.our_centers = {center.pk: center for center in our_centers()}
        self.gacc_id = next(pk for pk, center in self.our_centers.items() if center.kind == Center.Kind.GACC)
        self.serving: dict[int, list[int]] = defaultdict(list)
        listed = Unit.centers.through.objects.filter(center__in=self.our_centers, unit__is_provisional=False)
        for unit_id, center_id in listed.values_list("unit_id", "center_id"):
            self.serving[unit_id].append(center_id)
        self._pretend_ids = count(-1, -1)

    def is_ours(self, row: ImportedRow) -> bool:
        if row.gacc:
            return row.gacc in self.area.gacc_codes
        if row.center:
            return self.centers.get(row.center) in self.our_centers
        if self.units.get(row.unit) in self.serving:
            return True
        return row.point is not None and is_inside(row.point, self.area.outline)

    def zone_of(self, center_id: int) -> ZoneInfo:
        return (self.our_centers.get(center_id) or self.area).zone

    def assumed_center(self, unit_id: int | None) -> int:
        """For a row that names none: the unit's only center, or else the GACC."""
        serving = self.serving.get(unit_id or 0, [])
        return serving[0] if len(serving) == 1 else self.gacc_id

    def add_missing(self, rows: Sequence[ImportedRow]) -> None:
        """Add what these rows name and we lack, as provisional, with a note on the first row that names it."""
        centers = self._unknown(rows, "center", self.centers)
        units = self._unknown(rows, "unit", self.units)
        if self.dry_run:
            self.centers |= dict(zip(centers, self._pretend_ids, strict=False))
            self.units |= dict(zip(units, self._pretend_ids, strict=False))
        else:
            self._add_centers(centers)
            self._add_units(units)
        for row in rows:
            self._settle_category(row)

    def _unknown(
        self, rows: Sequence[ImportedRow], kind: str, known: dict[str, int]
    ) -> dict[str, ImportedRow]:
        first_rows: dict[str, ImportedRow] = {}
        for row in rows:
            if (code := getattr(row, kind)) and code not in known and code not in first_rows:
                first_rows[code] = row
                row.notes.append(f"The {kind} {code} is not on our list, so it comes in as provisional.")
        return first_rows

    # Both look again first, since a dispatcher may have added one after the import began.

    def _add_centers(self, rows: dict[str, ImportedRow]) -> None:
        if rows:
            self.centers.update(Center.objects.filter(code__in=rows).values_list("code", "id"))
            zones = {code: self.area.time_zone for code in rows if code not in self.centers}
            self.centers |= add_provisional_centers(zones, by=self.by, reason=self.reason)

    def _add_units(self, rows: dict[str, ImportedRow]) -> None:
        if rows:
            self.units.update(Unit.objects.filter(code__in=rows).values_list("code", "id"))
            serving = {
                code: self.centers.get(row.center) for code, row in rows.items() if code not in self.units
            }
            self.units |= add_provisional_units(serving, by=self.by, reason=self.reason)

    def _settle_category(self, row: ImportedRow) -> None:
        if not row.category or row.category in self.categories:
            return
        if named := next((c for c in self.categories.values() if c.name.upper() == row.category), None):
            row.category = named.code
        elif re.fullmatch(r"[A-Z0-9/-]{1,12}", row.category):
            row.notes.append(f"The category {row.category} is not on our list, so it was added.")
            category = self.categories[row.category] = Category(code=row.category, name=row.category)
            if not self.dry_run:
                save(category, by=self.by, reason=self.reason)
        else:
            row.notes.append(
                f"{quoted(row.category)} is not a category, so a new incident is taken as {WILDFIRE}."
            )
            row.category = ""
