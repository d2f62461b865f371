"""An invented export, for when no real one is at hand."""

import csv
import random
import uuid
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

_DAY_MS = 86_400_000
_PLACES = [("GBCC", "UTNUC", "UTWDD"), ("GBCC", "NVEIC", "NVEKD"), ("GBCC", "IDBDC", "IDBOD")]
# A real export has about a hundred columns, and about half its cells are empty. Most are read past.
_UNUSED = {f"Unused{number}": ("", "", "", 0, "No Decision")[number % 5] for number in range(65)}


def write_sample(
    path: Path, rows: int, *, ours: float = 0.05, repeat_every: int = 0, seasons: int = 1
) -> None:
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file)
        for number, row in enumerate(
            sample_rows(rows, ours=ours, repeat_every=repeat_every, seasons=seasons)
        ):
            if not number:
                writer.writerow(row)
            writer.writerow(row.values())


def sample_rows(rows: int, *, ours: float, repeat_every: int, seasons: int) -> Iterator[dict[str, Any]]:
    """`ours` is the Great Basin's share. With `repeat_every`, that many rows apart a neighbor enters a fire again."""
    chance, last = random.Random(1), dict[str, Any]()
    for number in range(rows):
        row = _fire(chance, number, year=2027 - seasons + number * seasons // rows, ours=ours)
        if repeat_every and number % repeat_every == repeat_every - 1:
            neighbor = next(place for place in _PLACES if place[1] != last["DispatchCenterID"])
            row |= {name: last[name] for name in ("FireDiscoveryDateTime", "x")}
            row |= {"DispatchCenterID": neighbor[1], "y": last["y"] + 0.003}
        yield (last := row)


def _fire(chance: random.Random, number: int, *, year: int, ours: float) -> dict[str, Any]:
    elsewhere = ("SACC", f"TX{chance.randrange(150):03}", f"GA{chance.randrange(600):03}")
    gacc, center, unit = chance.choice(_PLACES) if chance.random() < ours else elsewhere
    newest, age = int(datetime(year, 7, 22, 23, tzinfo=UTC).timestamp() * 1000), chance.randrange(2, 200)
    found = newest - age * _DAY_MS - chance.randrange(_DAY_MS)
    x, y = round(chance.uniform(-119, -110), 6), round(chance.uniform(37, 44), 6)
    return {
        "IrwinID": f"{{{uuid.UUID(int=chance.getrandbits(128))}}}",
        "GlobalID": str(uuid.UUID(int=chance.getrandbits(128))),
        "UniqueFireIdentifier": f"{year}-{unit}-{number:06}",
        "LocalIncidentIdentifier": f"{number:06}",
        "IncidentName": f"Sample {number}",
        "IncidentShortDescription": "" if number % 4 else f"{number % 30} miles from Miller’s Crossing",
        "IncidentTypeCategory": "WF",
        "GACC": gacc,
        "DispatchCenterID": center,
        "POODispatchCenterID": center,
        "POOProtectingUnit": unit,
        "POOLandownerCategory": chance.choice(["BLM", "USFS", "Private"]),
        "FireCause": chance.choice(["Human", "Natural", "Undetermined"]),
        "PredominantFuelGroup": "",
        "PrimaryFuelModel": chance.choice(["", "Short Grass (1 foot)", "Closed Timber Litter"]),
        "IncidentManagementOrganization": "",
        "TotalIncidentPersonnel": "",
        "EstimatedCostToDate": "",
        "FireCode": "",
        "ICS209ReportStatus": "",
        "FireDiscoveryDateTime": found,
        "ContainmentDateTime": found + _DAY_MS if age > 10 else "",
        "ControlDateTime": found + 2 * _DAY_MS if age > 20 else "",
        "FireOutDateTime": found + 5 * _DAY_MS if age > 30 else "",
        "ModifiedOnDateTime_dt": min(newest, found + 6 * _DAY_MS),
        "IncidentSize": round(10 * chance.paretovariate(0.8) % 200_000, 2),
        "PercentContained": 100 if age > 10 else "",
        "FireStrategyFullSuppPercent": 100,
        "IsValid": 1,
        "IsCpxChild": 0,
        "CpxName": "",
        "CpxID": "",
        "InitialLongitude": x,
        "InitialLatitude": y,
        "x": x,
        "y": y,
        **_UNUSED,
    }
