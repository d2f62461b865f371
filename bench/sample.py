"""An invented export, for when no real one is at hand."""

import csv
import random
import uuid
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

_DAY_MS = 86_400_000
_PLACES = [("GBCC", "UTNUC", "UTWDD"), ("GBCC", "NVEIC", "NVEKD"), ("GBCC", "IDBDC", "IDBOD")]
# A real export has about a hundred columns, and most are read past.
_UNUSED = {f"Unused{number}": "0" for number in range(75)}


def write_sample(path: Path, rows: int, *, ours: float = 0.05, repeat_every: int = 0) -> None:
    """`ours` is the Great Basin's share. With `repeat_every`, that many rows apart a neighbor enters a fire again."""
    chance = random.Random(1)
    newest = int(datetime(2026, 7, 22, 23, tzinfo=UTC).timestamp() * 1000)
    with path.open("w", newline="", encoding="utf-8") as file:
        writer, last = None, dict[str, Any]()
        for number in range(rows):
            elsewhere = ("SACC", f"TX{chance.randrange(150):03}", f"GA{chance.randrange(600):03}")
            gacc, center, unit = chance.choice(_PLACES) if chance.random() < ours else elsewhere
            age = chance.randrange(2, 200)
            found = newest - age * _DAY_MS - chance.randrange(_DAY_MS)
            row = {
                "IrwinID": f"{{{uuid.UUID(int=chance.getrandbits(128))}}}",
                "UniqueFireIdentifier": f"2026-{unit}-{number:06}",
                "IncidentName": f"Sample {number}",
                "IncidentTypeCategory": "WF",
                "GACC": gacc,
                "DispatchCenterID": center,
                "POOProtectingUnit": unit,
                "FireCause": chance.choice(["Human", "Natural", "Undetermined"]),
                "PrimaryFuelModel": chance.choice(["", "Short Grass (1 foot)", "Closed Timber Litter"]),
                "FireCode": "",
                "ICS209ReportStatus": "",
                "FireDiscoveryDateTime": found,
                "ContainmentDateTime": found + _DAY_MS if age > 10 else "",
                "ControlDateTime": found + 2 * _DAY_MS if age > 20 else "",
                "FireOutDateTime": found + 5 * _DAY_MS if age > 30 else "",
                "ModifiedOnDateTime_dt": min(newest, found + 6 * _DAY_MS),
                "IncidentSize": round(10 * chance.paretovariate(0.8) % 200_000, 2),
                "x": round(chance.uniform(-119, -110), 6),
                "y": round(chance.uniform(37, 44), 6),
                **_UNUSED,
            }
            if repeat_every and number % repeat_every == repeat_every - 1:
                neighbor = next(place for place in _PLACES if place[1] != last["DispatchCenterID"])
                row |= {name: last[name] for name in ("FireDiscoveryDateTime", "x")}
                row |= {"DispatchCenterID": neighbor[1], "y": last["y"] + 0.003}
            last = row
            if writer is None:
                writer = csv.DictWriter(file, list(row))
                writer.writeheader()
            writer.writerow(row)
