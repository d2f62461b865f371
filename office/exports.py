"""Units as files: the list, under the NWCG's column names, and a month's changes."""

from collections.abc import Iterator
from datetime import date, time, timedelta

from django.db.models import QuerySet

from office.models import Unit
from office.rules.times import at_wall_time, show_time
from office.rules.unit_ids import compact
from office.selectors.area import current_area
from office.tables.writing import Value

UNIT_COLUMNS = [
    "UnitId", "Country", "State", "Code", "Name", "Agency", "UnitType", "WildlandRole", "GeographicArea",
    "Centers", "Active", "Provisional",
]  # fmt: skip
CHANGE_COLUMNS = ["When", "Unit ID", "Name", "Change", "By", "Reason"]


def unit_rows(units: QuerySet[Unit]) -> Iterator[list[Value]]:
    for unit in units.prefetch_related("centers"):
        yield [
            unit.country + compact(unit.code),
            unit.country,
            *unit.code.split("-"),
            unit.name,
            unit.agency,
            unit.unit_type,
            unit.wildland_role,
            unit.geographic_area,
            " ".join(center.code for center in unit.centers.all()),
            "yes" if unit.is_active else "no",
            "yes" if unit.is_provisional else "no",
        ]


def unit_change_rows(month: date) -> Iterator[list[Value]]:
    """What changed in the area's local month that holds this date."""
    zone = current_area().zone
    first = month.replace(day=1)
    start, end = (at_wall_time(day, time(), zone) for day in (first, (first + timedelta(32)).replace(day=1)))
    touched = Unit.history.filter(history_date__gte=start, history_date__lt=end).values("id")
    versions = Unit.history.filter(id__in=touched, history_date__lt=end).select_related("history_user")
    served: dict[int, list[str]] = {}
    links = Unit.history.model.centers.model.objects.filter(history__in=versions).order_by("center__code")
    for history_id, code in links.values_list("history_id", "center__code"):
        served.setdefault(history_id, []).append(code or "")
    before: dict[int, dict[str, object]] = {}
    for version in versions.order_by("history_id"):
        values = {str(field.verbose_name): getattr(version, field.name) for field in version.tracked_fields}
        values["served by"] = " ".join(served.get(version.history_id, ()))
        change = {"+": "Added", "-": "Deleted"}.get(version.history_type) or "; ".join(
            f"{label}: {old} → {values[label]}"
            for label, old in before.get(version.id, {}).items()
            if old != values[label]
        )
        before[version.id] = values
        if change and version.history_date >= start:
            when, by = show_time(version.history_date, zone), str(version.history_user or "")
            yield [when, version.code, version.name, change, by, version.history_change_reason or ""]
