"""Approved reports as a table: a row for each, and a column for each entry."""

from collections.abc import Iterator
from datetime import tzinfo
from typing import Any

from django.db.models import QuerySet

from office.tables.writing import Value
from reporting.ics209.models import Ics209Report
from reporting.ics209.rules.blocks import ITEMS
from reporting.ics209.rules.items import Item, Kind, shown

REPORT_COLUMNS = ["center", "revision", *ITEMS]


def report_rows(reports: QuerySet[Ics209Report]) -> Iterator[list[Value]]:
    for report in reports.iterator(200):
        center, values = report.incident.center, report.values_to_publish
        yield [
            center.code,
            report.revision,
            *(_cell(item, values.get(name), center.zone) for name, item in ITEMS.items()),
        ]


def _cell(item: Item, value: Any, zone: tzinfo) -> Value:
    if value is None or item.kind in (Kind.COUNT, Kind.AMOUNT):
        figure: Value = value
        return figure
    if item.kind is Kind.TIME:
        return str(value.astimezone(zone).isoformat(timespec="minutes"))
    return str(value) if item.kind is Kind.DAY else shown(item, value, zone)
