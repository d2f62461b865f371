from collections import Counter
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Max

from office.data.reading import sharing
from preparedness.models import Psa, PsaGrid
from preparedness.rules.grids import DRYNESS, TRIGGERS, Cells, Column, columns_of, within


def psa_names() -> dict[str, str]:
    """Of the active PSAs, by code."""
    return dict(Psa.objects.filter(is_active=True).values_list("code", "name"))


def grid_of(kind: str, day: date) -> PsaGrid | None:
    return sharing(PsaGrid.objects.filter(kind=kind, day=day), "saved_by").first()


def grid_to_carry(kind: str, day: date, psas: dict[str, str], *, own: Cells) -> PsaGrid | None:
    """The last one before that day, if it fills a blank among the day's own cells."""
    last = sharing(PsaGrid.objects.filter(kind=kind, day__lt=day), "saved_by").first()
    rows = within(last.cells, list(psas), columns_of(kind, day)) if last else {}
    return last if any(row.keys() - own.get(psa, ()) for psa, row in rows.items()) else None


@dataclass(frozen=True)
class ForecastDay:
    column: Column
    dryness: dict[str, int]  # PSAs, by its words
    triggers: dict[str, list[str]]  # their codes, by its words


def forecast_by_day(cells: Cells, day: date) -> list[ForecastDay]:
    days = []
    for column in columns_of("forecast", day):
        codes = {psa: row[column.key] for psa, row in sorted(cells.items()) if column.key in row}
        tally = Counter(code[0] for code in codes.values())
        triggers = {
            words: its
            for letter, words in TRIGGERS.items()
            if (its := [psa for psa, code in codes.items() if code[1:] == letter])
        }
        dryness = {words: tally[letter] for letter, words in DRYNESS.items()} if codes else {}
        days.append(ForecastDay(column, dryness, triggers))
    return days


def boundaries_version() -> int:
    """0 until boundaries are imported."""
    at = Psa.objects.filter(is_active=True).aggregate(at=Max("boundary_at"))["at"]
    return int(at.timestamp() * 1000) if at else 0


def boundaries_as_geojson() -> dict[str, Any]:
    features = [
        {
            "type": "Feature",
            "properties": {"code": psa.code, "name": psa.name},
            "geometry": {"type": "MultiPolygon", "coordinates": psa.boundary},
        }
        for psa in Psa.objects.filter(is_active=True, boundary_at__isnull=False)
    ]
    return {"type": "FeatureCollection", "features": features}
