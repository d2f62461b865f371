"""The reporting rules of an area file. What the office has already is left alone."""

from collections.abc import Mapping
from typing import Any

from django.utils import timezone

from office.data.writing import save, write
from office.models import Area, Center
from office.rules.text import Unreadable
from office.rules.times import local_day
from office.selectors.area import every_center
from office.services.areas import REASON, from_table
from reporting.briefings.models import Product
from reporting.models import BriefingSchedule, Ics209Settings, PrioritySettings, SitSettings
from reporting.sit.selectors.schedule import current_schedule

_USUAL_SCHEDULES: dict[Product, dict[str, Any]] = {
    Product.MORNING: {"hour": "07:00"},
    Product.SITUATION: {"hour": "07:00"},
    Product.EVENING: {"hour": "20:00", "from_level": 3},
    Product.LATE: {"hour": "07:30"},
}


def load_reporting_rules(area: Area, tables: Mapping[str, Mapping[str, Any]]) -> None:
    settings: list[Any] = [
        from_table(Ics209Settings, {**tables["ics209"], "id": 1}, "[ics209]"),
        _sit_settings(area, tables.get("sit", {})),
        from_table(PrioritySettings, {**tables.get("priorities", {}), "id": 1}, "[priorities]"),
    ]
    given = tables.get("briefings", {})
    if any(name not in Product.values or not isinstance(table, dict) for name, table in given.items()):
        raise Unreadable(f'[briefings] holds {", ".join(Product.values)}, each like {{ hour = "07:00" }}.')
    schedules = [
        from_table(
            BriefingSchedule,
            {**usual, **given.get(product, {}), "product": product.value, "id": None},
            f"[briefings] {product}",
        )
        for product, usual in _USUAL_SCHEDULES.items()
    ]
    with write():
        have = set(BriefingSchedule.objects.values_list("product", flat=True))
        for record in (
            *(s for s in settings if not type(s).objects.exists()),
            *(s for s in schedules if s.product not in have),
        ):
            save(record, by=None, reason=REASON)


def _sit_settings(area: Area, table: Mapping[str, Any]) -> SitSettings:
    now = timezone.now()
    settings = from_table(SitSettings, {"first_day": local_day(now, area.zone), **table, "id": 1}, "[sit]")
    if "first_day" not in table:
        zones = {center.zone for center in every_center() if center.kind == Center.Kind.LOCAL}
        settings.first_day = current_schedule(settings).first_day_from(now, zones)
    return settings
